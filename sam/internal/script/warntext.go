package script

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// checkReplacement looks through the text of s or p for the spellings of other
// tools. Its groups are those of a pattern that may be nil.
func (p *parser) checkReplacement(c *Command, t passage, groups *Pattern) {
	for i := 0; i < len(t.text); i++ {
		at, rest := t.place(i), t.text[i:]
		switch {
		case p.namesArg(rest):
			p.warn(at, "this is plain text here; for the value of Options.Args, pass regexp9.Perl, or use C")
		case rest[0] == '$':
			name, after := cutDollarName(rest[1:])
			if written, n := dollarGroup(rest, groups); n > 0 {
				p.warn(at, `%s is plain text here; for the group, %s; for the text, write \%[1]s`, written, groupSpelling(n))
			} else if meant := printedValues[name]; meant != "" && c.Kind == Print {
				p.warn(at, `%s is plain text here; for %s; for the text, write \%[1]s`, rest[:len(rest)-len(after)], meant)
			}
		case rest[0] == '&' && p.Dialect == regexp9.Literal && c.Kind == Substitute:
			p.warn(at, `& is the match, even under regexp9.Literal; for an ampersand, write \&`)
		case strings.HasPrefix(rest, `:\n`) && p.Dialect == regexp9.Literal && isDrive(t.text[:i]):
			p.warn(t.place(i+1), `\n is a newline, even under regexp9.Literal; for a backslash before the letter, write \\n`)
		case rest[0] == '\\' && len(rest) > 1:
			if !strings.HasPrefix(rest[1:], t.delimiter) {
				p.checkEscape(c, at, rest, groups)
			}
			i++
		}
	}
}

// printedValues has the names that only a dollar template knows, and how to get each.
var printedValues = map[string]string{
	"file": `the file's name, write \%, or pass regexp9.Perl`,
	"line": `the line's number, write \=, or pass regexp9.Perl`,
	"turn": "the turn of the loop, pass regexp9.Perl",
	"0":    "dot, write &, or pass regexp9.Perl",
}

// isDrive reports whether s ends in a capital letter that stands by itself.
func isDrive(s string) bool {
	n := len(s)
	return n > 0 && 'A' <= s[n-1] && s[n-1] <= 'Z' && (n == 1 || !isAlnum(rune(s[n-2])))
}

func groupSpelling(n int) string {
	if n > 9 {
		return "pass regexp9.Perl"
	}
	return `write \` + strconv.Itoa(n) + ", or pass regexp9.Perl"
}

// checkEscape checks the escape that s starts with, in a replacement.
func (p *parser) checkEscape(c *Command, at Place, s string, groups *Pattern) {
	letter, width := utf8.DecodeRuneInString(s[1:])
	escape := s[:1+width]
	switch {
	case strings.ContainsRune(`n\&`, letter), c.Kind == Print && (letter == '%' || letter == '='):
	case '1' <= letter && letter <= '9':
		if n := int(letter - '0'); groups != nil && n > groups.NumSubexp() {
			p.warn(at, "%s is empty, as %s", escape, Explain(missingGroup(n, groups, p.Dialect)))
		}
	case p.Dialect == regexp9.Literal:
		p.warn(at, `the backslash in %s vanishes, even under regexp9.Literal; to keep it, write \%[1]s`, printable(escape))
	case !isAlnum(letter):
	case p.Dialect == regexp9.Plan9 && strings.ContainsRune("ULEul", letter):
		p.warn(at, "%s is the letter %c in Plan 9 syntax; to change case, pass regexp9.Extended or regexp9.Perl", escape, letter)
	case p.Dialect == regexp9.Plan9 && letter == '0':
		p.warn(at, `\0 is the digit 0 in Plan 9 syntax; for the match, write &, or pass regexp9.Extended or regexp9.Perl`)
	case p.Dialect == regexp9.Plan9 && strings.ContainsRune("trx", letter):
		p.warn(at, "%s is the letter %c in Plan 9 syntax; for %s, pass regexp9.Extended or regexp9.Perl", escape, letter, escapeMeanings[byte(letter)])
	case letter == 'x':
		p.checkCode(at, s, groups)
	case !strings.ContainsRune("0trULEul", letter):
		p.warn(at, `%s is the letter %c here; %s`, escape, letter, sedEscapeAdvice(s))
	}
}

// checkDollarEscapes checks the escapes of a line of a dollar template.
func (p *parser) checkDollarEscapes(t passage) {
	for i := 0; i+1 < len(t.text); i++ {
		if t.text[i] != '\\' {
			continue
		}
		switch letter := rune(t.text[i+1]); {
		case letter == 'x':
			p.checkCode(t.place(i), t.text[i:], p.lastPattern)
		case isAlnum(letter) && !isDigit(letter) && !strings.ContainsRune("ntrULEul", letter):
			p.warn(t.place(i), `\%c is the letter %[1]c here; %s`, letter, sedEscapeAdvice(t.text[i:]))
		}
		i++
	}
}

// checkCode checks the \x that s starts with.
func (p *parser) checkCode(at Place, s string, matched *Pattern) {
	const longest = len(`\xf0\x9f\x98\x80`)
	coded := regexp9.NewTemplate(s[:min(len(s), longest)], regexp9.Extended).Append(nil, nil, nil)
	switch r, width := utf8.DecodeRune(coded); {
	case r == 'x' && !strings.HasPrefix(s, `\x78`) && !strings.HasPrefix(s, `\x{78}`):
		p.warn(at, `\x is the letter x here, as no code follows; write \xHH for a byte, or \x{H..} for a character`)
	case r == utf8.RuneError && width == 1 && coded[0] >= 0xc0 && matched != nil && p.traits.HighBytes:
		p.warnOf(at, byteWritten(s[2:4]))
	}
}

// byteWritten is the warning for a code that is a byte, beside a pattern in which it is a character.
type byteWritten string

func (b byteWritten) Error() string {
	return `in a replacement \x` + string(b) + ` is one byte, as in sed, which is not UTF-8; for the character, write \x{` + string(b) + "}"
}

// AssumesUTF8 is as for bytesMeant.
func (byteWritten) AssumesUTF8() {}

// sedEscapeAdvice says how to get what the escape that s starts with gives in GNU sed.
func sedEscapeAdvice(s string) string {
	code, known := map[byte]uint64{'a': 7, 'f': 12, 'v': 11}[s[1]]
	switch argument := s[2:min(len(s), 5)]; {
	case s[1] == 'c' && argument != "":
		code, known = uint64(strings.ToUpper(argument)[0]^0x40), true
	case s[1] == 'd' || s[1] == 'o':
		var err error
		number := argument[:len(argument)-len(strings.TrimLeft(argument, digits))]
		code, err = strconv.ParseUint(number, map[byte]int{'d': 10, 'o': 8}[s[1]], 8)
		known = err == nil
	}
	if !known {
		return `for a backslash before it, write \` + s[:2]
	}
	return `for sed's character, write \x` + strconv.FormatUint(0x100+code, 16)[1:] + " under regexp9.Extended, regexp9.Basic or regexp9.Perl"
}

// dollarGroup returns the $1, ${1}, $name or ${name} that s starts with, and the
// number of that group of p. The number is 0 if there is no such group.
func dollarGroup(s string, p *Pattern) (written string, n int) {
	if p == nil {
		return "", 0
	}
	name, rest := cutDollarName(s[1:])
	n, err := strconv.Atoi(name)
	if err != nil {
		n = p.SubexpIndex(name)
	}
	if n < 0 || n > p.NumSubexp() {
		return "", 0
	}
	return s[:len(s)-len(rest)], n
}

// namesArg reports whether s starts with $name or ${name}, for a name that has been given a value.
func (p *parser) namesArg(s string) bool {
	if s[0] != '$' || len(p.Args) == 0 {
		return false
	}
	name, _ := cutDollarName(s[1:])
	_, given := p.Args[name]
	return given
}

// cutDollarName splits a number or a name, with or without braces, off the
// front of s. The name is empty if there is none.
func cutDollarName(s string) (name, rest string) {
	inside, braced := strings.CutPrefix(s, "{")
	rest = strings.TrimLeft(inside, digits)
	if braced || rest == inside {
		rest = strings.TrimLeftFunc(inside, func(r rune) bool { return r == '_' || isAlnum(r) })
	}
	name = inside[:len(inside)-len(rest)]
	if !braced {
		return name, rest
	}
	if rest, closed := strings.CutPrefix(rest, "}"); closed {
		return name, rest
	}
	return "", s
}

// checkPlainText looks through the text of a, c or i for groups, which it cannot name.
func (p *parser) checkPlainText(c *Command, t passage) {
	upper := strings.ToUpper(c.Name())
	for i := 0; i+1 < len(t.text); i++ {
		switch rest := t.text[i:]; {
		case p.namesArg(rest):
			p.warn(t.place(i), "this is plain text in %s; for the value of Options.Args, write %s", c.Name(), upper)
		case rest[0] == '\\':
			if n := int(rest[1]) - '0'; c.Groups != nil && 1 <= n && n <= min(9, c.Groups.NumSubexp()) {
				p.warn(t.place(i), "%s is plain text in %s; for the group, write %s/$%d/", rest[:2], c.Name(), upper, n)
			}
			i++
		case rest[0] == '$':
			if written, n := dollarGroup(rest, c.Groups); n > 0 && t.delimiter != "" {
				p.warn(t.place(i), "%s is plain text in %s; for the group, write %s/%[1]s/; for the text, %[3]s/$%[1]s/",
					written, c.Name(), upper)
			}
		}
	}
}

// checkSpacedText checks a text with a blank before its delimiter, which in sed
// is the text's first character.
func (p *parser) checkSpacedText(c *Command, t passage) {
	isComment := t.delimiter == "/" && strings.HasPrefix(t.text, "*") && strings.HasSuffix(t.text, "*")
	if p.err == nil && (!t.closed && t.delimiter != "/" || isComment) {
		p.warn(t.place(-len(t.delimiter)), `%s is the text's delimiter here, and no part of it; to add a line, write %s/text\n/`,
			printable(t.delimiter), c.Name())
	}
}
