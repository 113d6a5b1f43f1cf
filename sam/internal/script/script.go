package script

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/code"
)

// Options say how to read a script. They are those of package sam.
type Options struct {
	Dialect    regexp9.Dialect
	IgnoreCase bool
	Allow      func(command string) error
	Args       map[string]string
	Language   *code.Language

	PreserveCase, WholeWords bool
}

// Traits are facts about a script. They are those of package sam.
type Traits struct {
	NamesCR, LineEnd, HighBytes, Places, NonASCII, Addressed, Code, NeedsLanguage bool
}

// A Script is a parsed script.
type Script struct {
	Statements []*Statement
	Traits     Traits
	Warnings   []*Fault // in order
}

// Parse parses a whole script.
func Parse(text string, o Options) (*Script, *Fault) {
	p := parser{Options: o}
	p.readLine = func() (line string, err error) {
		i := strings.IndexByte(text, '\n')
		if i < 0 {
			return text, io.EOF
		}
		line, text = text[:i+1], text[i+1:]
		return line, nil
	}
	var statements []*Statement
	for {
		st, fault := p.statement()
		if fault != nil {
			return nil, fault
		}
		if st == nil {
			p.keepToWords()
			return p.script(statements), nil
		}
		statements = append(statements, st)
	}
}

// keepToWords applies WholeWords to the script's last pattern.
func (p *parser) keepToWords() {
	if last := p.latestUse; p.WholeWords && last != nil {
		p.lastPattern = new(*p.lastPattern) // an empty pattern may yet repeat it as it was
		last.options.WholeWords = true
		last.Regexp = regexp9.MustCompileWith(last.String(), last.options)
		last.Traits = last.Regexp.Traits()
	}
}

// Replacement returns the script that puts one plain text for another throughout dot.
func Replacement(old, text string, o Options) (*Script, error) {
	if old == "" {
		return nil, errors.New("the text to replace is empty")
	}
	p := parser{Options: o}
	p.noteText([]byte(old + text))
	at := Place{Line: 1, source: fmt.Sprintf("replace %q with %q", old, text)}
	c := &Command{Kind: Substitute, At: at, Written: at.source}
	c.Operand = &Substitution{Text: Text{Fixed: []byte(text)}, Global: true}
	if utf8.ValidString(old) {
		literal := regexp9.Options{Dialect: regexp9.Literal, IgnoreCase: o.IgnoreCase, WholeWords: o.WholeWords}
		re, err := regexp9.CompileWith(old, literal)
		if err != nil {
			return nil, err
		}
		c.Pattern = NewPattern(re)
	} else { // no pattern can spell it
		change := &Command{Kind: Change, At: at, Written: "c", Operand: c.Text()}
		c.Kind, c.Operand, c.Body = Bytes, Argument(old), change
		p.traits.NonASCII = false
	}
	st, _ := Link(c, nil)
	st.PreserveCase = o.PreserveCase
	return p.script([]*Statement{st}), nil
}

func (p *parser) script(statements []*Statement) *Script {
	s := &Script{statements, p.traits, p.warnings}
	s.Traits.Addressed = len(statements) > 0 && statements[0].Address != nil
	slices.SortStableFunc(s.Warnings, func(a, b *Fault) int {
		return cmp.Or(a.At.Line-b.At.Line, a.At.offset-b.At.offset)
	})
	return s
}

// A Reader parses statements one at a time, as a terminal delivers them.
type Reader struct{ parser parser }

// NewReader returns a Reader of the statements in r.
func NewReader(r io.Reader, o Options) *Reader {
	lines := bufio.NewReader(r)
	p := parser{Options: o}
	p.interactive = true
	p.readLine = func() (string, error) { return lines.ReadString('\n') }
	return &Reader{p}
}

// Next returns the next statement as a script, or a fault in it, or an error from
// reading, which at the end is [io.EOF]. After any of these it may be called again.
func (r *Reader) Next() (*Script, *Fault, error) {
	p := &r.parser
	p.traits, p.expansion, p.warnings, p.latestUse = Traits{}, 0, nil, nil
	st, fault := p.statement()
	if err := p.inputError(); err != nil {
		p.readErr, p.offset = nil, len(p.source)
		return nil, nil, err
	}
	switch {
	case fault != nil:
		return nil, fault, nil
	case st == nil:
		p.readErr = nil // a terminal can go on after an end of file
		return nil, nil, io.EOF
	}
	p.keepToWords()
	return p.script([]*Statement{st}), nil, nil
}
