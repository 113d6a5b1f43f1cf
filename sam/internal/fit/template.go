package fit

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"sync"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// A Template is a dollar template, taken apart. It is safe for concurrent use.
type Template struct {
	parts []part
	read  sync.Map // from each place to its *like.Fragment, or an error
}

// A part is some text, and then a value unless it is the last.
type part struct {
	text   []byte
	value  int
	casing *regexp9.Template // if it changes the value's case
	Hole
}

// A Hole says which of a pattern's a value is.
type Hole struct {
	Name string // empty if it is none of the nearest pattern for nodes
	Many bool
}

// NewTemplate takes apart one whose groups are some holes. If it is nil, it is the fixed text.
func NewTemplate(t *regexp9.Template, fixed []byte, holes []Hole) *Template {
	if t == nil {
		return &Template{parts: []part{{text: fixed}}}
	}
	// It is expanded with values that show where they go, and what becomes of a letter at each end.
	mark := '\uF8FF'
	for bytes.ContainsRune(t.Append(nil, nil, nil), mark) {
		mark++
	}
	probe := func(letter string) [][]byte {
		var values []byte
		var spans []int
		for n := range holes {
			start := len(values)
			values = fmt.Appendf(values, "%s%c%d%[2]c%[1]s", letter, mark, n)
			spans = append(spans, start, len(values))
		}
		return bytes.Split(t.Append(nil, values, spans), []byte(string(mark)))
	}
	lower, upper := probe("a"), probe("A")
	made, text := new(Template), lower[0]
	for i := 1; i < len(lower); i += 2 {
		n, _ := strconv.Atoi(string(lower[i]))
		p := part{text: text[:len(text)-1], value: n, Hole: holes[n]}
		escape := func(ofLower, ofUpper byte, escapes string) string {
			return map[string]string{"AA": escapes[:2], "aa": escapes[2:]}[string([]byte{ofLower, ofUpper})]
		}
		before := upper[i-1]
		first, rest := escape(text[len(text)-1], before[len(before)-1], `\u\l`), escape(lower[i+1][0], upper[i+1][0], `\U\L`)
		if first+rest != "" {
			p.casing = regexp9.NewTemplate(rest+first+"$0", regexp9.Perl)
		}
		made.parts, text = append(made.parts, p), lower[i+1][1:]
	}
	made.parts = append(made.parts, part{text: text})
	return made
}

func (t *Template) isEmpty() bool {
	return len(t.parts) == 1 && len(bytes.TrimSpace(t.parts[0].text)) == 0
}

// code returns the template with a text for each hole, and where those are. A hole's Number is its part's.
func (t *Template) code(standIn func(part int) []byte) (text []byte, holes []like.Hole) {
	for i, p := range t.parts {
		if text = append(text, p.text...); i < len(t.parts)-1 {
			holes = append(holes, like.Hole{Many: p.Many, Number: i, At: len(text)})
			text = append(text, standIn(i)...)
		}
	}
	return bytes.TrimRight(text, " \t\r\n"), holes
}

func underscore(int) []byte { return []byte("_") }

// A place is what decides how a template is read.
type place struct {
	language *code.Language
	first    grammar.Reading // to try, if it is not 0
	isOdd    bool            // what it replaces is neither a statement nor an operand
}

// fragment returns the template as it reads in a place.
func (t *Template) fragment(in place) (*like.Fragment, error) {
	known, ok := t.read.Load(in)
	if !ok {
		f, err := t.readIn(in)
		if known = f; err != nil {
			known = err
		}
		t.read.Store(in, known)
	}
	f, _ := known.(*like.Fragment)
	err, _ := known.(error)
	return f, err
}

func (t *Template) readIn(in place) (*like.Fragment, error) {
	text, holes := t.code(underscore)
	f, err := like.Scan(in.language, text, holes, true)
	if err != nil {
		return nil, fmt.Errorf(`the template has an %w; in a template, \\n is a backslash and an n`, err)
	}
	if bracket := f.Unbalanced(); bracket != "" {
		return nil, errors.New("the template's `" + bracket + "' has no partner")
	}
	readings := grammar.Operands()
	if in.first != 0 {
		readings = append([]grammar.Reading{in.first}, readings...)
	}
	if in.isOdd {
		readings = append(readings, grammar.Readings(in.language)...)
	}
	for _, as := range readings {
		// What reads as a label and a statement is more likely an entry.
		if tree, isSound := f.Parse(as); isSound && (as == in.first || f.With(tree).Root().First.Kind != grammar.Clause) {
			return f.With(tree), nil
		}
	}
	return f, nil
}

// Moves returns where the values that are ranges go, in what t makes of them at an offset.
func (t *Template) Moves(values []Value, at int) (all []Moved) {
	for _, p := range t.parts[:len(t.parts)-1] {
		if p.casing != nil { // which may change its length
			break
		}
		v := values[p.value]
		start := at + len(p.text)
		if at = start + len(v.Text); v.Start >= 0 {
			at = start + v.End - v.Start
			all = append(all, Moved{v.Range, code.Range{Start: start, End: at}})
		}
	}
	return all
}
