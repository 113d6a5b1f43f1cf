package script

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/fit"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// A Text is the operand of a, c, d and i, and of p if it has a template.
type Text struct {
	Fixed []byte // all of it, if there is no Template
	// Group n of the Template is Values[n-1], and its match is dot. In an s with
	// no Values, they are simply those of the match.
	Template *regexp9.Template
	Values   []Value
	UsesDot  bool // the Template may
	// Apart is the same for a command whose values may be changed before they are used.
	Apart *fit.Template

	parts   []part    // until Link makes the Template
	written []passage // for the warnings that need its scope
}

// A Value is something that a template names.
type Value struct {
	Source  Source
	Pattern *Pattern // of a Group
	N       int      // likewise
	Counter *Counter // of a LoopTurn
	Text    string   // if Given
}

// A Source is where a Value comes from.
type Source uint8

const (
	Group Source = iota
	LoopTurn
	MatchTurn // of an s
	LineNumber
	FileName
	Given // with the script
)

// Has reports whether any of t's values come from a source.
func (t *Text) Has(source Source) bool {
	return slices.ContainsFunc(t.Values, func(v Value) bool { return v.Source == source })
}

// Text returns c's text, or nil if it has none.
func (c *Command) Text() *Text {
	switch operand := c.Operand.(type) {
	case *Text:
		return operand
	case *Substitution:
		return &operand.Text
	}
	return nil
}

// A part is a stretch of a template, spelled as regexp9's Perl dialect has it,
// and then perhaps a reference: a number, a name, or the % or = of a print template.
type part struct {
	spelled, reference string
	at                 Place
}

// dollarParts reads a line of a dollar template.
func (p *parser) dollarParts(t passage, printing bool) (parts []part) {
	from := 0
	refer := func(start, end int, reference string) int {
		parts = append(parts, part{t.text[from:start], reference, t.place(start)})
		p.traits.Places = p.traits.Places || slices.Contains([]string{"line", "file", "%", "="}, reference)
		p.noteText([]byte(p.Args[reference]))
		from = end
		return end - 1
	}
	for i := 0; i+1 < len(t.text); i++ {
		c, next := t.text[i], t.text[i+1:i+2]
		name, rest := "", ""
		if c == '$' {
			name, rest = cutDollarName(t.text[i+1:])
		}
		if c == '$' && next == "*" { // a hole may be spelled as it is in its pattern
			if hole, after := cutDollarName(t.text[i+2:]); slices.Contains(p.holes, hole) {
				name, rest = hole, after
			}
		}
		switch {
		case c == '\\' && strings.HasPrefix(t.text[i+1:], t.delimiter) && t.delimiter != "":
			i++
		case c == '\\' && strings.Contains("123456789", next), c == '\\' && printing && strings.Contains("%=", next):
			i = refer(i, i+2, next)
		case c == '\\', c == '$' && next == "$":
			i++
		case c == '$' && name != "":
			i = refer(i, len(t.text)-len(rest), name)
		case c == '$' && next == "{":
			p.refuse(t.place(i), errors.New("${ needs a name or a number, and then }; for a dollar sign, write $$"))
		}
	}
	return append(parts, part{spelled: t.text[from:]})
}

// printParts reads the template of a p whose dialect has no dollars.
func (p *parser) printParts(text, delimiter string, at Place) (parts []part) {
	var spelled strings.Builder
	refer := func(reference string) {
		parts = append(parts, part{spelled.String(), reference, at})
		spelled.Reset()
	}
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '&':
			spelled.WriteString("$&")
		case c == '$':
			spelled.WriteString("$$")
		case c != '\\' || i+1 == len(text):
			spelled.WriteByte(c)
		default:
			i++
			switch next := text[i : i+1]; {
			case strings.Contains("123456789", next):
				refer(next)
			case strings.Contains("%=", next) && next != delimiter:
				p.traits.Places = true
				spelled.WriteString(`\E`)
				refer(next)
			case p.isSed() || next == "n" || !isAlnum(rune(text[i])):
				spelled.WriteString(`\` + next)
			default:
				spelled.WriteString(next)
			}
		}
	}
	return append(parts, part{spelled: spelled.String()})
}

// resolve makes t's Template from its parts, for a command c in a scope.
func (t *Text) resolve(c *Command, in scope) *Fault {
	var values []Value
	direct := c.Kind == Substitute
	for _, part := range t.parts {
		if part.reference == "" || part.reference == "0" {
			continue
		}
		v, err := in.lookup(part.reference, c)
		if err != nil {
			return part.at.fault(err)
		}
		values, direct = append(values, v), direct && (v.Pattern == c.Pattern || v.Source == Given)
	}
	var spelled strings.Builder
	for _, part := range t.parts {
		spelled.WriteString(part.spelled)
		namesMatch := strings.Contains(part.spelled, "$&") || strings.Contains(part.spelled, `\0`)
		t.UsesDot = t.UsesDot || part.reference == "0" || namesMatch
		if part.reference == "" {
			continue
		}
		n := 0
		if part.reference != "0" {
			v := values[0]
			values, n = values[1:], v.N
			if v.Source == Given {
				// As codes, a value cannot join with what is beside it to mean more.
				for _, b := range []byte(v.Text) {
					fmt.Fprintf(&spelled, `\x%02x`, b)
				}
				continue
			}
			if !direct {
				t.Values = append(t.Values, v)
				n = len(t.Values)
			}
		}
		fmt.Fprintf(&spelled, "${%d}", n)
	}
	t.setTemplate(regexp9.NewTemplate(spelled.String(), regexp9.Perl))
	return nil
}

func (t *Text) takeApart(c *Command) {
	holes := make([]fit.Hole, 1+len(t.Values))
	for i, v := range t.Values {
		if v.Source != Group || v.Pattern.Like == nil {
			continue
		}
		hole, name := &holes[1+i], v.Pattern.Like.Names[v.N]
		hole.Many = slices.ContainsFunc(v.Pattern.Like.Holes, func(h like.Hole) bool { return h.Number == v.N && h.Many })
		if c.Match != nil && v.Pattern.Like.Nodes && c.Match.SubexpIndex(name) > 0 {
			hole.Name = name
		}
	}
	t.Apart = fit.NewTemplate(t.Template, t.Fixed, holes)
}

func (t *Text) setTemplate(template *regexp9.Template) {
	if template.MaxGroup() < 0 {
		t.Fixed = template.Append([]byte{}, nil, nil)
	} else {
		t.Template = template
	}
}

// lookup returns what a reference in the text of c stands for.
func (in scope) lookup(reference string, c *Command) (Value, error) {
	if n, err := strconv.Atoi(reference); err == nil {
		if len(in.patterns) == 0 || n > in.nearest().NumSubexp() {
			return Value{}, in.missing(n, c)
		}
		return Value{Source: Group, Pattern: in.nearest(), N: n}, nil
	}
	for _, p := range slices.Backward(in.patterns) {
		if n := p.SubexpIndex(reference); n > 0 {
			return Value{Source: Group, Pattern: p, N: n}, nil
		}
	}
	if text, given := in.args[reference]; given {
		return Value{Source: Given, Text: text}, nil
	}
	switch {
	case reference == "line" || reference == "=":
		return Value{Source: LineNumber}, nil
	case reference == "file" || reference == "%":
		return Value{Source: FileName}, nil
	case reference == "turn" && c.Kind == Substitute:
		return Value{Source: MatchTurn}, nil
	case reference == "turn" && in.counter == nil:
		return Value{}, errors.New("$turn needs a loop around it")
	case reference == "turn":
		in.counter.Used = true
		return Value{Source: LoopTurn, Counter: in.counter}, nil
	}
	return Value{}, fmt.Errorf("nothing is named %s: no group, hole or Options.Args; for a dollar sign, write $$", reference)
}

func (in scope) missing(n int, c *Command) error {
	if c.Kind == Substitute {
		return missingGroup(n, c.Pattern, regexp9.Perl)
	}
	return fmt.Errorf("the nearest pattern with groups has no group %d", n)
}
