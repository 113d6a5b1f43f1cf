package sam

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// delimitedPattern parses a pattern with its opening delimiter.
func (p *parser) delimitedPattern() (_ *pattern, delimiter string) {
	if r := p.skipBlanks(); r == '\n' || r == endOfInput {
		p.failf("pattern expected")
	}
	delimiter = p.delimiter()
	return p.pattern(delimiter), delimiter
}

// pattern parses a pattern after its opening delimiter. It returns nil only
// if there is an error.
func (p *parser) pattern(delimiter string) *pattern {
	at := p.place
	written := p.delimited(delimiter)
	if p.err != nil || p.expansion > maxExpansion {
		return nil
	}
	if written == "" {
		if p.lastPattern == nil {
			p.refuse(at, terse("pattern", "an empty one repeats the last, and there is none"))
			return nil
		}
		repeated := *p.lastPattern
		return &repeated
	}
	unquoted := p.unquotedDelimiter(delimiter)
	expr := unescape(written, func(quoted string) string {
		if quoted == delimiter {
			return unquoted
		}
		return `\` + quoted
	})
	re, err := regexp9.CompileWith(expr, regexp9.Options{Dialect: p.Dialect, IgnoreCase: p.IgnoreCase})
	if e, ok := errors.AsType[*regexp9.Error](err); ok {
		at.offset += writtenOffset(written, expr, e.Offset)
		p.refuse(at, patternError{e})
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
	for e := range offset {
		if written[w] != expr[e] {
			w++
		}
		w++
	}
	return w
}

// A patternError leaves the position to the script's Error.
type patternError struct{ err *regexp9.Error }

func (e patternError) Error() string { return e.err.Cause }
func (e patternError) Unwrap() error { return e.err }

// textOperand parses the text of a, c or i: delimited, or the lines up to a lone period.
func (p *parser) textOperand(c *command) {
	if p.skipBlanks() == '\n' {
		for p.take(); p.peek() != endOfInput; {
			line := p.restOfLine()
			if line == "." {
				break
			}
			c.text = append(append(c.text, line...), '\n')
		}
	} else {
		delimiter := p.delimiter()
		c.text = []byte(unescape(p.delimited(delimiter), func(quoted string) string {
			switch quoted {
			case "n":
				return "\n"
			case delimiter, `\`:
				return quoted
			}
			return `\` + quoted
		}))
		p.end()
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

func (p *parser) substitution(c *command) {
	c.count = p.number(1)
	var delimiter string
	c.pattern, delimiter = p.delimitedPattern()
	at := p.place
	text := p.delimited(delimiter)
	if p.Dialect == regexp9.Plan9 && delimiter == "&" { // sam unquotes it first
		text = strings.ReplaceAll(text, `\&`, "&")
	}
	c.template = p.template(text)
	if c.maxGroup = c.template.MaxGroup(); c.maxGroup < 0 {
		c.text, c.template = c.template.Append(nil, nil, nil), nil
	}
	// Sam takes a missing group as empty; sed's users expect to be told.
	if c.pattern != nil && c.maxGroup > c.pattern.NumSubexp() && p.Dialect != regexp9.Plan9 {
		p.refuse(at, fmt.Errorf("the pattern has no group %d", c.maxGroup))
	}
	c.global = p.accept("g")
	p.end()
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
		text, from := p.delimited(delimiter), 0
		for i := 0; i+1 < len(text); i++ {
			if text[i] != '\\' {
				continue
			}
			if i++; (text[i] == '%' || text[i] == '=') && text[i:i+1] != delimiter {
				c.format = append(c.format, formatPiece{p.template(text[from : i-1]), text[i]})
				from = i + 1
			}
		}
		c.format = append(c.format, formatPiece{template: p.template(text[from:])})
	}
	p.end()
}
