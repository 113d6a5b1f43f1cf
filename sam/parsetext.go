package sam

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// patternOperand takes a pattern with its opening delimiter.
func (p *parser) patternOperand() passage {
	if r := p.skipBlanks(); r == '\n' || r == endOfInput {
		p.failf("pattern expected")
	}
	return p.patternText(p.delimiter())
}

// patternText takes a pattern after its opening delimiter.
func (p *parser) patternText(delimiter string) passage {
	if p.isSed() && p.err == nil {
		if t, ok := p.bracketed(delimiter); ok {
			return t
		}
	}
	return p.delimited(delimiter)
}

// isSed reports whether the dialect is one of sed's.
func (p *parser) isSed() bool { return p.Dialect == regexp9.Basic || p.Dialect == regexp9.Extended }

// pattern compiles a pattern. It returns nil only if there is an error.
func (p *parser) pattern(t passage, ignoreCase bool) *pattern {
	at, written, delimiter := t.at, t.text, t.delimiter
	if p.err != nil || p.expansion > maxExpansion {
		return nil
	}
	if written == "" {
		if p.lastPattern == nil {
			p.refuse(at, terse("pattern", "an empty one repeats the last, and there is none"))
			return nil
		}
		repeated := *p.lastPattern
		if ignoreCase {
			return p.compile(t, repeated.String(), true)
		}
		return &repeated
	}
	unquoted := p.unquotedDelimiter(delimiter)
	expr := unescape(written, func(quoted string) string {
		if quoted == delimiter {
			return unquoted
		}
		return `\` + quoted
	})
	compiled := p.compile(t, expr, ignoreCase)
	if compiled != nil {
		p.checkPattern(t)
	}
	return compiled
}

// compile compiles expr, which t spells, and makes it the last pattern.
func (p *parser) compile(t passage, expr string, ignoreCase bool) *pattern {
	at := t.at
	re, err := regexp9.CompileWith(expr, regexp9.Options{Dialect: p.Dialect, IgnoreCase: p.IgnoreCase || ignoreCase})
	if e, ok := errors.AsType[*regexp9.Error](err); ok {
		p.refuse(t.place(writtenOffset(t.text, expr, e.Offset)), p.patternFault(e))
		return nil
	}
	p.lastPattern = newPattern(re)
	if p.expansion += max(p.lastPattern.traits.Size-4*len(expr), 0); p.expansion > maxExpansion {
		p.refuse(at, fmt.Errorf("script is too large: its repeat counts add more than the limit of %d instructions", maxExpansion))
	}
	p.noteText([]byte(expr))
	p.traits.NamesCR = p.traits.NamesCR || p.lastPattern.traits.NamesCR
	p.traits.LineEnd = p.traits.LineEnd || p.lastPattern.traits.LineEnd
	return p.lastPattern
}

// unquotedDelimiter returns what a quoted delimiter is in a pattern. Sam hands
// the bare character on, special or not; sed's dialects make it an ordinary one.
func (p *parser) unquotedDelimiter(delimiter string) string {
	if p.Dialect == regexp9.Extended || p.Dialect == regexp9.Basic && strings.Contains(".*[^$", delimiter) {
		return regexp9.QuoteMeta(delimiter)
	}
	return delimiter
}

// writtenOffset maps an offset in expr to one in written, which is expr with
// some more backslashes.
func writtenOffset(written, expr string, offset int) int {
	w := 0
	for e := 0; e < offset && w < len(written); e++ {
		if written[w] != expr[e] {
			w++
		}
		w++
	}
	return w
}

// textOperand parses the text of a, c or i: delimited, or the lines up to a lone period.
func (p *parser) textOperand(c *command) {
	spaced := isBlank(p.peek())
	if p.skipBlanks() == '\n' {
		p.textLines(c)
		return
	}
	t := p.delimited(p.delimiter())
	c.written = []passage{t}
	c.text = []byte(unescape(t.text, func(quoted string) string {
		switch quoted {
		case "n":
			return "\n"
		case t.delimiter, `\`:
			return quoted
		}
		return `\` + quoted
	}))
	if spaced {
		p.checkSpacedText(c, t)
	}
	p.noteText(c.text)
	p.end()
}

func (p *parser) textLines(c *command) {
	for p.take(); p.peek() != endOfInput; {
		t := passage{at: p.place}
		t.text = p.restOfLine()
		if t.text == "." {
			break
		}
		if strings.TrimRight(t.text, " \t") == "." {
			p.warn(t.place(1), "the blank after this period keeps it from ending the text, so what follows is text too; remove the blank")
		}
		c.text, c.written = append(append(c.text, t.text...), '\n'), append(c.written, t)
	}
	p.noteText(c.text)
}

func (p *parser) noteText(text []byte) {
	p.traits.NamesCR = p.traits.NamesCR || bytes.IndexByte(text, '\r') >= 0
	p.traits.NonASCII = p.traits.NonASCII || bytes.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

func (p *parser) template(text string) *regexp9.Template {
	t := regexp9.NewTemplate(text, p.Dialect)
	p.noteText(t.Append(nil, nil, nil))
	return t
}

// replacement takes the text of s or p, and returns its lines and what they spell.
func (p *parser) replacement(delimiter string) (lines []passage, text string) {
	if p.isSed() {
		lines = p.continued(delimiter)
	} else {
		lines = []passage{p.delimited(delimiter)}
	}
	texts := make([]string, len(lines))
	for i, t := range lines {
		texts[i] = t.text
	}
	return lines, strings.Join(texts, "\n")
}

func (p *parser) substitution(c *command) {
	numbered := isDigit(p.peek())
	c.count = p.number(1)
	written := p.patternOperand()
	lines, text := p.replacement(written.delimiter)
	// s/[/]/ is far more likely a slip than a class with no replacement.
	if !lines[len(lines)-1].closed && len(written.text) > plainLength(written) {
		p.place = written.at
		written = p.delimited(written.delimiter)
		lines, text = p.replacement(written.delimiter)
	}
	c.pattern = p.pattern(written, p.substitutionFlags(c, numbered))
	if p.Dialect == regexp9.Plan9 && written.delimiter == "&" { // sam unquotes it first
		text = strings.ReplaceAll(text, `\&`, "&")
	}
	c.template = p.template(text)
	c.maxGroup = c.template.MaxGroup()
	if c.maxGroup < 0 {
		c.text, c.template = c.template.Append(nil, nil, nil), nil
	}
	// Sam takes a missing group as empty; sed's users expect to be told.
	if c.pattern != nil && c.maxGroup > c.pattern.NumSubexp() && p.Dialect != regexp9.Plan9 {
		p.refuse(lines[0].at, missingGroup(c.maxGroup, c.pattern, p.Dialect))
	}
	for _, t := range lines {
		p.checkReplacement(c, t, c.pattern)
	}
	p.end()
}

// plainLength returns the length that t would have if brackets hid no delimiter.
func plainLength(t passage) int {
	l := lexer{place: t.at, readErr: io.EOF}
	return len(l.delimited(t.delimiter).text)
}

// substitutionFlags parses what follows the text of s, and reports whether it
// asks to ignore case.
func (p *parser) substitutionFlags(c *command, numbered bool) (ignoreCase bool) {
	for {
		switch r := p.peek(); {
		case r == 'g' && !c.global:
			c.global = p.accept("g")
		case r == 'i' || r == 'I':
			ignoreCase = p.take() != ""
		case isDigit(r):
			at := p.place
			c.count = p.number(0)
			if numbered || c.count == 0 {
				p.refuse(at, errors.New("s takes one number, and matches count from 1"))
			}
			numbered = true
		default:
			return ignoreCase
		}
	}
}

// A formatPiece is a stretch of a print template, and then perhaps a field.
type formatPiece struct {
	template *regexp9.Template
	field    byte // '%' for the file's name, '=' for the line's number, or 0
}

func (p *parser) printOperand(c *command) {
	r := p.skipBlanks()
	if r > ' ' && !isAlnum(r) && !strings.ContainsRune(`;}\`, r) {
		delimiter := p.take()
		var text string
		c.written, text = p.replacement(delimiter)
		from := 0
		for i := 0; i+1 < len(text); i++ {
			if text[i] != '\\' {
				continue
			}
			if i++; (text[i] == '%' || text[i] == '=') && text[i:i+1] != delimiter {
				c.format = append(c.format, formatPiece{p.template(text[from : i-1]), text[i]})
				from, p.traits.Places = i+1, true
			}
		}
		c.format = append(c.format, formatPiece{template: p.template(text[from:])})
	}
	p.end()
}
