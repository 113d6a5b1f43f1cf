package script

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// A patternCheck looks through a pattern that has compiled for the spellings
// that mean something else in other dialects.
type patternCheck struct {
	*parser
	passage
	groups int
}

func (p *parser) checkPattern(t passage, compiled *Pattern) {
	if p.Dialect == regexp9.Literal {
		return
	}
	k := patternCheck{p, t, compiled.NumSubexp()}
	previous := "(" // nothing before can be repeated
	for i := 0; i < len(t.text); {
		item := k.itemAt(i)
		switch {
		case p.namesArg(t.text[i:]):
			p.warn(t.place(i), "in a pattern, $ is the end of a line; the values of Options.Args serve only templates")
		case p.Dialect == regexp9.Perl:
			item = k.perl(i, item)
		case item[0] == '[':
			k.class(i, item)
		case p.Dialect == regexp9.Plan9:
			k.plan9(i, item, previous)
		default:
			item = k.sed(i, item, previous)
		}
		i, previous = i+len(item), item
	}
}

// itemAt returns the class, the escape, the count or else the byte at an offset.
func (k patternCheck) itemAt(i int) string {
	rest, length := k.text[i:], 1
	switch {
	case rest[0] == '[' && k.Dialect == regexp9.Plan9:
		length = plan9ClassLength(rest)
	case rest[0] == '[':
		length = max(bracketLength(rest, k.Dialect == regexp9.Perl), 1)
	case countLength(rest, "{", "}") > 0:
		length = countLength(rest, "{", "}")
	case countLength(rest, `\{`, `\}`) > 0:
		length = countLength(rest, `\{`, `\}`)
	case rest[0] == '\\':
		length = min(2, len(rest))
	}
	return rest[:length]
}

func plan9ClassLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case ']':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(s)
}

// countLength returns the length of the repeat count that s starts with, or 0.
func countLength(s, open, close string) int {
	inside, opened := strings.CutPrefix(s, open)
	if !opened {
		return 0
	}
	rest := strings.TrimLeft(inside, digits)
	rest = strings.TrimLeft(strings.TrimPrefix(rest, ","), digits)
	if !strings.HasPrefix(rest, close) || !strings.ContainsAny(inside[:len(inside)-len(rest)], digits) {
		return 0
	}
	return len(s) - len(rest) + len(close)
}

const digits, hexDigits = "0123456789", "0123456789abcdefABCDEF"

// escapeMeanings are what letters after a backslash mean in the other dialects.
var escapeMeanings = map[byte]string{
	'd': "a digit", 'D': "anything but a digit", 'w': "a word character", 'W': "anything but a word character",
	's': "white space", 'S': "anything but white space", 'b': "the edge of a word", 'B': "no edge of a word",
	't': "a tab", 'r': "a carriage return", 'f': "a form feed", 'v': "a vertical tab", 'a': "a bell",
	'x': "a character by its code", 'p': "a Unicode class", 'P': "a Unicode class", 'A': "the start of dot", 'z': "the end of dot",
}

func (k patternCheck) plan9(i int, item, previous string) {
	at, follows := k.place(i), !strings.Contains("(|^", previous)
	switch {
	case item == `\`+k.delimiter:
	case len(item) == 2 && escapeMeanings[item[1]] != "":
		k.warn(at, "%s is the letter %c in Plan 9 syntax; for %s, pass regexp9.Extended or regexp9.Perl", item, item[1], escapeMeanings[item[1]])
	case item == `\<` || item == `\>` && endsWord(previous) && !strings.Contains(k.text[:i], `\<`):
		k.warn(at, `%s is the character %c in Plan 9 syntax; for the edge of a word, pass regexp9.Extended, or write \b with regexp9.Perl`, item, item[1])
	case len(item) == 2 && '1' <= item[1] && item[1] <= '9':
		k.warn(at, "%s is the digit %c in Plan 9 syntax; for a back-reference, pass regexp9.Extended or regexp9.Perl, or regexp9.Basic if the group is \\( \\)", item, item[1])
	case len(item) > 2 && item[0] == '{' && follows:
		k.warn(at, `%s is plain text in Plan 9 syntax; for a repeat count, pass regexp9.Extended or regexp9.Perl; for the text, write \%[1]s`, item)
	case len(item) > 2 && follows && (strings.Contains(item, ",") || isClassOrGroup(previous)):
		k.warn(at, "%s is plain text in Plan 9 syntax; for a repeat count, pass regexp9.Basic; for the text, start with [{]", item)
	case item == "?" && strings.Contains("*+?", previous):
		k.warn(k.place(i-1), "%s? is greedy in Plan 9 syntax; for a lazy repeat, pass regexp9.Perl", previous)
	}
}

func endsWord(item string) bool {
	return isAlnum(rune(item[len(item)-1])) || strings.Contains("+)]", item[len(item)-1:])
}

func isClassOrGroup(item string) bool { return item == "." || item == `\)` || item[0] == '[' }

// sed checks an item of a Basic or Extended pattern, and returns it with any that it has taken in.
func (k patternCheck) sed(i int, item, previous string) string {
	optional, count := "?", "{"
	if k.Dialect == regexp9.Basic {
		optional, count = `\?`, `\{`
	}
	isCount := len(previous) > 2 && strings.HasPrefix(previous, count)
	switch {
	case item == `\`+k.delimiter:
	case item == optional && (previous == optional || isCount):
		k.warn(k.place(i-len(previous)), "%s%s is an optional repeat here, and greedy; for a lazy one, pass regexp9.Perl", previous, item)
	case item == `\x`:
		return k.codes(i)
	}
	return item
}

// perl is sed for a pattern in the Perl dialect.
func (k patternCheck) perl(i int, item string) string {
	rest := k.text[i+len(item):]
	switch {
	case item == `\`+k.delimiter:
	case item == `\Q`:
		quoted, _, _ := strings.Cut(rest, `\E`)
		return item + quoted
	case item == `\x`:
		return k.codes(i)
	case item[0] == '[':
		for _, code := range strings.Split(item, `\x`)[1:] {
			k.traits.HighBytes = k.traits.HighBytes || strings.IndexAny(code, "89abcdefABCDEF") == 0
		}
	case item == `\<` && strings.Contains(rest, `\>`) && !strings.Contains(rest, `\<\/`):
		k.warn(k.place(i), `\< and \> are those characters in Perl syntax; for the edge of a word, write \b`)
	case len(item) == 2 && isDigit(rune(item[1])) && item[1] != '0':
		number := k.text[i+1 : len(k.text)-len(strings.TrimLeft(rest, digits))]
		if n, _ := strconv.Atoi(number); 10 <= n && n <= k.groups {
			k.warn(k.place(i), `\%d is no back-reference here, as those go up to \9; make an earlier group (?:…)`, n)
		}
	case item == "{" && i > 0:
		k.spacedCount(i)
	case strings.HasPrefix(item, "{,") && i > 0:
		k.warn(k.place(i), `%s is plain text in Perl syntax; for a repeat count, write {0%s; for the text, \%[1]s`, item, item[1:])
	}
	return item
}

// spacedCount checks whether the brace at an offset starts what would be a count, but for its blanks.
func (k patternCheck) spacedCount(i int) {
	const longest = len("{ 32767 , 32767 }")
	inside, _, closed := strings.Cut(k.text[i:min(i+longest, len(k.text))], "}")
	if count := strings.ReplaceAll(inside, " ", "") + "}"; closed && countLength(count, "{", "}") > 0 {
		k.warn(k.place(i), `%s} is plain text here; for a repeat count, write %s; for the text, \%[1]s}`, inside, count)
	}
}

// codes checks the run of \xHH at an offset, and returns it.
func (k patternCheck) codes(i int) string {
	var coded []byte
	rest := k.text[i:]
	for len(rest) >= 4 && strings.HasPrefix(rest, `\x`) {
		code, err := strconv.ParseUint(rest[2:4], 16, 8)
		if err != nil || code < utf8.RuneSelf {
			break
		}
		coded, rest = append(coded, byte(code)), rest[4:]
	}
	if coded == nil {
		return `\x`
	}
	k.traits.HighBytes = true
	if r, width := utf8.DecodeRune(coded); width > 1 {
		k.warnOf(k.place(i), bytesMeant{k.text[i : i+4*width], r})
	}
	return k.text[i : len(k.text)-len(rest)]
}

// bytesMeant is the warning for codes that spell a character's bytes in UTF-8.
type bytesMeant struct {
	written string
	r       rune
}

func (b bytesMeant) Error() string {
	return b.written + ` is several characters here, not the bytes of one; for that one, write \x{` +
		strconv.FormatInt(int64(b.r), 16) + "}; to take each byte as a character, decode the text as Latin-1"
}

// AssumesUTF8 lets a caller that knows of another encoding drop the warning.
func (bytesMeant) AssumesUTF8() {}

// class checks the class at an offset.
func (k patternCheck) class(start int, class string) {
	for i := 1; i+1 < len(class); i++ {
		at, rest := k.place(start+i), class[i:]
		if name, _, closed := strings.Cut(k.text[start+i:min(start+i+len("[:xdigit:]"), len(k.text))], ":]"); closed &&
			k.Dialect == regexp9.Plan9 && strings.HasPrefix(name, "[:") {
			k.warn(at, "%s:] is a list of characters in Plan 9 syntax; for the named class, pass regexp9.Extended or regexp9.Perl", name)
		}
		if rest[0] != '\\' {
			continue
		}
		i++
		escape, meaning := rest[:2], escapeMeanings[rest[1]]
		switch {
		case strings.HasPrefix(rest[1:], k.delimiter):
		case k.Dialect == regexp9.Plan9:
			if meaning != "" {
				k.warn(at, "%s is the letter %c in Plan 9 syntax; for %s in a class, pass regexp9.Perl", escape, rest[1], meaning)
			}
		case strings.Contains("wWdDsS", rest[1:2]), isCoded(rest):
			k.warn(at, "inside brackets %s is a backslash and the letter %c; for %s, pass regexp9.Perl%s", escape, rest[1], meaning, namedClassFor(rest[1]))
		case escape == `\[`, escape == `\-`, escape == `\]` && hasStrayBracket(k.text[start+len(class):]):
			k.warn(at, "inside brackets a backslash is an ordinary character, and does not quote %c; "+
				"leave it out and put ] first and - last, or pass regexp9.Perl", rest[1])
		}
	}
}

// isCoded reports whether s starts with \x or \p and what may follow them.
func isCoded(s string) bool {
	if len(s) < 4 {
		return false
	}
	isHex := s[1] == 'x' && strings.Contains(hexDigits+"{", s[2:3])
	isProperty := (s[1] == 'p' || s[1] == 'P') && strings.Contains("{CLMNPSZ", s[2:3])
	return isHex || isProperty
}

func namedClassFor(letter byte) string {
	if name := map[byte]string{'w': "word", 'd': "digit", 's': "space"}[letter]; name != "" {
		return ", or write [:" + name + ":] in its place"
	}
	return ""
}

// hasStrayBracket reports whether s closes a bracket before it opens one.
func hasStrayBracket(s string) bool {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '[':
			return false
		case ']':
			return true
		}
	}
	return false
}
