package script

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// textOperand parses the text of a, c or i: delimited, or the lines up to a lone period.
func (p *parser) textOperand(c *Command) {
	text, spaced := new(Text), isBlank(p.peek())
	c.Operand = text
	if p.skipBlanks() == '\n' {
		p.textLines(text)
		return
	}
	t := p.delimited(p.delimiter())
	text.written = []passage{t}
	text.Fixed = []byte(unescape(t.text, func(quoted string) string {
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
	p.noteText(text.Fixed)
	p.end()
}

func (p *parser) textLines(text *Text) {
	for p.take(); p.peek() != endOfInput; {
		t := passage{at: p.Place}
		t.text = p.restOfLine()
		if t.text == "." {
			break
		}
		if strings.TrimRight(t.text, " \t") == "." {
			p.warn(t.place(1), "the blank after this period keeps it from ending the text, so what follows is text too; remove the blank")
		}
		text.Fixed = append(append(text.Fixed, t.text...), '\n')
		text.written = append(text.written, t)
	}
	p.noteText(text.Fixed)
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

func (p *parser) substitution(c *Command) {
	numbered := isDigit(p.peek())
	s := &Substitution{Nth: p.number(1)}
	c.Operand = s
	written := p.patternOperand()
	lines, text := p.replacement(written.delimiter)
	// s/[/]/ is far more likely a slip than a class with no replacement.
	if !lines[len(lines)-1].closed && len(written.text) > plainLength(written) {
		p.Place = written.at
		written = p.delimited(written.delimiter)
		lines, text = p.replacement(written.delimiter)
	}
	c.Pattern = p.pattern(written, p.substitutionFlags(s, numbered))
	if p.Dialect == regexp9.Plan9 && written.delimiter == "&" { // sam unquotes it first
		text = strings.ReplaceAll(text, `\&`, "&")
	}
	if template := p.template(text); template.MaxGroup() < 0 {
		s.Fixed = template.Append(nil, nil, nil)
	} else {
		s.add(template, NoField)
	}
	// Sam takes a missing group as empty; sed's users expect to be told.
	if c.Pattern != nil && s.MaxGroup > c.Pattern.NumSubexp() && p.Dialect != regexp9.Plan9 {
		p.refuse(lines[0].at, missingGroup(s.MaxGroup, c.Pattern, p.Dialect))
	}
	for _, t := range lines {
		p.checkReplacement(c, t, c.Pattern)
	}
	p.end()
}

// plainLength returns the length that t would have if brackets hid no delimiter.
func plainLength(t passage) int {
	l := lexer{Place: t.at, readErr: io.EOF}
	return len(l.delimited(t.delimiter).text)
}

// substitutionFlags parses what follows the text of s, and reports whether it
// asks to ignore case.
func (p *parser) substitutionFlags(s *Substitution, numbered bool) (ignoreCase bool) {
	for {
		switch r := p.peek(); {
		case r == 'g' && !s.Global:
			s.Global = p.accept("g")
		case r == 'i' || r == 'I':
			ignoreCase = p.take() != ""
		case isDigit(r):
			at := p.Place
			s.Nth = p.number(0)
			if numbered || s.Nth == 0 {
				p.refuse(at, errors.New("s takes one number, and matches count from 1"))
			}
			numbered = true
		default:
			return ignoreCase
		}
	}
}

func (t *Text) add(template *regexp9.Template, field Field) {
	t.Pieces, t.MaxGroup = append(t.Pieces, Piece{template, field}), max(t.MaxGroup, template.MaxGroup())
}

func (p *parser) printOperand(c *Command) {
	if r := p.skipBlanks(); r > ' ' && !isAlnum(r) && !strings.ContainsRune(`;}\`, r) {
		c.Operand = p.printTemplate(p.take())
	}
	p.end()
}

func (p *parser) printTemplate(delimiter string) *Text {
	lines, text := p.replacement(delimiter)
	t, from := &Text{written: lines}, 0
	for i := 0; i+1 < len(text); i++ {
		if text[i] != '\\' {
			continue
		}
		i++
		if field := map[byte]Field{'%': FileName, '=': LineNumber}[text[i]]; field != NoField && text[i:i+1] != delimiter {
			t.add(p.template(text[from:i-1]), field)
			from, p.traits.Places = i+1, true
		}
	}
	t.add(p.template(text[from:]), NoField)
	return t
}
