package regexp9

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/find"
	"github.com/sam9-tools/sam9/utf"
)

// A Template is a replacement in the manner of sam and sed. It is safe for
// concurrent use.
type Template struct {
	pieces   []piece
	maxGroup int
	hasCase  bool
}

// A piece is text, a group, or a change of case.
type piece struct {
	text  string
	group int  // or -1
	shift byte // one of U L E u l, or 0
}

// NewTemplate reads a replacement. In it & is the match, \1 to \9 are its
// groups, \n is a newline, and a backslash quotes any other character.
//
// The Basic and Extended dialects add \0 for the match, \t and \r, \xHH for a
// byte, \x{H..} for a character, and GNU sed's changes of case: \U and \L for
// everything up to \E, and \u and \l for the next character.
//
// The Perl dialect has those too, but & is ordinary: the match is $0 or $&, a
// group is $1 or ${12}, and $$ is a dollar sign. For groups by name, use [Regexp.Expand].
func NewTemplate(text string, d Dialect) *Template {
	t := new(Template)
	gnu, special := d == Basic || d == Extended || d == Perl, `&\`
	if d == Perl {
		special = `$\`
	}
	for {
		i := strings.IndexAny(text, special)
		if i < 0 || text[i:] == `\` {
			t.addText(text)
			return t
		}
		t.addText(text[:i])
		text = text[i:]
		if text[0] == '$' {
			text = t.addDollar(text[1:])
			continue
		}
		if text[0] == '&' {
			t.addGroup(0)
			text = text[1:]
			continue
		}
		switch c := text[1]; {
		case '1' <= c && c <= '9', gnu && c == '0':
			t.addGroup(int(c - '0'))
		case c == 'n':
			t.addText("\n")
		case gnu && c == 't':
			t.addText("\t")
		case gnu && c == 'r':
			t.addText("\r")
		case gnu && c == 'x':
			coded, rest := cutCode(text[2:])
			t.addText(coded)
			text = rest
			continue
		case gnu && strings.IndexByte("ULEul", c) >= 0:
			t.pieces, t.hasCase = append(t.pieces, piece{group: -1, shift: c}), true
		default:
			t.addText(text[1:2])
		}
		text = text[2:]
	}
}

// addDollar adds what a dollar sign before s stands for, and returns the rest of s.
func (t *Template) addDollar(s string) string {
	if rest, ok := strings.CutPrefix(s, "&"); ok {
		t.addGroup(0)
		return rest
	}
	inside, braced := strings.CutPrefix(s, "{")
	rest := strings.TrimLeft(inside, "0123456789")
	group, err := strconv.ParseUint(inside[:len(inside)-len(rest)], 10, 24)
	if err != nil || braced && !strings.HasPrefix(rest, "}") {
		t.addText("$")
		return strings.TrimPrefix(s, "$")
	}
	t.addGroup(int(group))
	if braced {
		return rest[1:]
	}
	return rest
}

// cutCode splits off the front of s what follows \x, and returns what that
// stands for. With no code it is the letter, as in sed.
func cutCode(s string) (coded, rest string) {
	const hex = "0123456789abcdefABCDEF"
	if inside, braced := strings.CutPrefix(s, "{"); braced {
		rest = strings.TrimLeft(inside, hex)
		code, err := strconv.ParseUint(inside[:len(inside)-len(rest)], 16, 31)
		if err != nil || !utf8.ValidRune(rune(code)) || !strings.HasPrefix(rest, "}") {
			return "x", s
		}
		return string(rune(code)), rest[1:]
	}
	two := s[:min(len(s), 2)]
	digits := len(two) - len(strings.TrimLeft(two, hex))
	code, err := strconv.ParseUint(s[:digits], 16, 8)
	if err != nil {
		return "x", s
	}
	return string([]byte{byte(code)}), s[digits:]
}

func (t *Template) addText(text string) {
	const maxJoined = 256 // keeps joining linear
	n := len(t.pieces)
	switch {
	case text == "":
	// A quoted character's first byte must rejoin the rest of it.
	case n > 0 && t.pieces[n-1].text != "" && (len(t.pieces[n-1].text) < maxJoined || !utf8.RuneStart(text[0])):
		t.pieces[n-1].text += text
	default:
		t.pieces = append(t.pieces, piece{text: text, group: -1})
	}
}

func (t *Template) addGroup(group int) {
	t.pieces, t.maxGroup = append(t.pieces, piece{group: group}), max(t.maxGroup, group)
}

// MaxGroup returns the highest group that t uses: 0 if it uses only the whole
// match, and -1 if it is the same for every match.
func (t *Template) MaxGroup() int {
	highest := -1
	for _, p := range t.pieces {
		highest = max(highest, p.group)
	}
	return highest
}

// Append appends to dst the replacement for a match in src, as
// [Regexp.FindSubmatchIndex] gives it. A group that match lacks is empty.
func (t *Template) Append(dst, src []byte, match []int) []byte {
	var rest, next byte // the changes of case in force
	for i := range t.pieces {
		p := &t.pieces[i]
		text := find.View(p.text)
		if p.group >= 0 && 2*p.group+1 < len(match) && match[2*p.group] >= 0 {
			text = src[match[2*p.group]:match[2*p.group+1]]
		}
		switch {
		case !t.hasCase:
			dst = append(dst, text...)
		case p.shift == 'u' || p.shift == 'l':
			next = p.shift
		case p.shift != 0:
			rest = p.shift
		case len(text) > 0:
			dst, next = appendShifted(dst, text, next, rest), 0
		}
	}
	return dst
}

// appendShifted appends text with the case of its first character changed as
// first says, if it says anything, and that of the others as rest says.
func appendShifted(dst, text []byte, first, rest byte) []byte {
	shift := first
	if shift == 0 {
		shift = rest
	}
	for i := 0; i < len(text); shift = rest {
		r, width := utf.Next(text, i)
		switch {
		case r != utf.Invalid && shift|0x20 == 'u':
			dst = utf8.AppendRune(dst, unicode.ToUpper(r))
		case r != utf.Invalid && shift|0x20 == 'l':
			dst = utf8.AppendRune(dst, unicode.ToLower(r))
		default:
			dst = append(dst, text[i:i+width]...)
		}
		i += width
	}
	return dst
}
