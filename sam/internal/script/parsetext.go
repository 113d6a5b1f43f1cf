package script

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// textOperand parses the text of a, c or i: delimited, or the lines up to a lone period.
func (p *parser) textOperand(c *Command) {
	text, spaced := new(Text), isBlank(p.peek())
	c.Operand = text
	dollar := unicode.IsUpper(rune(p.source[p.offset-1]))
	if p.skipBlanks() == '\n' {
		p.textLines(text)
		if dollar {
			p.dollarLines(text, false)
			text.parts = append(text.parts, part{spelled: strings.Repeat("\n", min(len(text.Fixed), 1))})
			text.Fixed = nil
		}
		return
	}
	t := p.delimited(p.delimiter())
	if spaced || dollar {
		p.checkSpacedText(c, t)
	}
	if dollar {
		text.written = []passage{t}
		p.dollarLines(text, false)
		p.end()
		return
	}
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
	p.noteText(text.Fixed)
	p.end()
}

// dollarLines makes the lines that have been written for a text its dollar template.
func (p *parser) dollarLines(text *Text, printing bool) {
	text.parts = []part{}
	for i, t := range text.written {
		if i > 0 {
			text.parts = append(text.parts, part{spelled: "\n"})
		}
		text.parts = append(text.parts, p.dollarParts(t, printing)...)
		p.noteText(regexp9.NewTemplate(t.text, regexp9.Perl).Append(nil, nil, nil))
		p.checkDollarEscapes(t)
	}
	text.written = nil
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
	if p.isSed() || p.Dialect == regexp9.Perl {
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
	if p.Dialect == regexp9.Perl {
		s.written = lines
		p.dollarLines(&s.Text, false)
	} else {
		p.sedReplacement(c, lines, text)
	}
	p.end()
}

// sedReplacement makes the text of s from a replacement in the manner of sam and sed.
func (p *parser) sedReplacement(c *Command, lines []passage, text string) {
	if p.Dialect == regexp9.Plan9 && lines[0].delimiter == "&" { // sam unquotes it first
		text = strings.ReplaceAll(text, `\&`, "&")
	}
	template := p.template(text)
	c.Text().setTemplate(template)
	// Sam takes a missing group as empty; sed's users expect to be told.
	if n := template.MaxGroup(); c.Pattern != nil && n > c.Pattern.NumSubexp() && p.Dialect != regexp9.Plan9 {
		p.refuse(lines[0].at, missingGroup(n, c.Pattern, p.Dialect))
	}
	for _, t := range lines {
		p.checkReplacement(c, t, c.Pattern)
	}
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

func (p *parser) printOperand(c *Command) {
	if r := p.skipBlanks(); r > ' ' && !isAlnum(r) && !strings.ContainsRune(`;}\`, r) {
		c.Operand = p.printTemplate(p.take(), c.At)
	}
	p.end()
}

func (p *parser) printTemplate(delimiter string, at Place) *Text {
	lines, text := p.replacement(delimiter)
	t := &Text{written: lines}
	if p.Dialect == regexp9.Perl {
		p.dollarLines(t, true)
		return t
	}
	p.template(text)
	t.parts = p.printParts(text, delimiter, at)
	return t
}

// NewRefit returns an R with a template, for patterns that have some holes.
func NewRefit(template string, holes []string) (*Command, *Fault) {
	p := parser{holes: holes}
	text := &Text{written: []passage{{text: template, at: Place{Line: 1, source: template}}}}
	p.dollarLines(text, false)
	return &Command{Kind: Refit, Operand: text}, p.refusal
}
