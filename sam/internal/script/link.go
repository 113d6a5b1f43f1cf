package script

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A Statement is a top-level command: the unit that is applied and undone.
type Statement struct {
	*Command
	Patterns     []*Pattern // by slot
	Loops        int
	Marks        bool // it has a k
	Nests        bool // it has an xnode or an R, so its changes may nest and come in any order
	PreserveCase bool
	Language     *code.Language // of every file, if it is not nil
}

// A scope is what encloses a command.
type scope struct {
	counter   *Counter
	loop      Kind
	patterns  []*Pattern // that offer groups, the nearest last
	args      map[string]string
	inFiles   bool     // within X or Y
	match     *Pattern // of the nearest xnode
	mayRepeat bool
}

// nearest returns the nearest pattern with groups, or nil.
func (in scope) nearest() *Pattern {
	if len(in.patterns) == 0 {
		return nil
	}
	return in.patterns[len(in.patterns)-1]
}

func (in scope) fartherNamed() (named []*Pattern) {
	for i := len(in.patterns) - 2; i >= 0; i-- {
		if slices.ContainsFunc(in.patterns[i].SubexpNames(), func(name string) bool { return name != "" }) {
			named = append(named, in.patterns[i])
		}
	}
	return named
}

// Link numbers the patterns and loops of c, and ties each command to the
// enclosing ones that it asks about.
func Link(c *Command, args map[string]string) (*Statement, *Fault) {
	st := &Statement{Command: c}
	return st, st.link(c, scope{args: args})
}

func (st *Statement) link(c *Command, in scope) *Fault {
	for a := c.Address; a != nil; a = a.Rest {
		st.addSteps(a.Steps, &in)
	}
	if target, ok := c.Operand.(Target); ok {
		st.addSteps(target, &in)
	}
	hasMatch := c.Kind.Is(Loop|Guard) && !c.Inverse && c.Kind != Files || c.Kind == Substitute
	if err := c.bindHoles(in); err != nil {
		return &Fault{c.At, err}
	}
	st.addPattern(c.Pattern, hasMatch, &in)
	in.mayRepeat = in.mayRepeat || in.match != nil && (c.Address != nil || c.Kind.Is(Loop))
	c.MayRepeat, c.Match = in.mayRepeat && !c.Kind.Is(Loop|Guard) && c.Kind != Block, in.match
	if c.Kind == Nodes && !c.Inverse {
		in.match = c.Pattern
	}
	st.Nests = st.Nests || in.match != nil || c.Kind == Refit
	if c.Kind.Is(Loop) {
		in.counter = &Counter{Slot: st.Loops}
		st.Loops++
		in.loop = c.Kind
		if c.Inverse {
			in.loop = Show
		}
	}
	c.Groups, c.Counter, c.Within = in.nearest(), in.counter, in.loop
	if c.Kind == Print || c.Kind == Show || c.Kind == Call {
		c.Farther = in.fartherNamed()
	}
	st.Marks = st.Marks || c.Kind == Mark
	if err := c.bind(in); err != nil {
		return &Fault{c.At, err}
	}
	if t := c.Text(); t != nil && t.parts != nil {
		if fault := t.resolve(c, in); fault != nil {
			return fault
		}
	}
	if t := c.Text(); t != nil && (c.Kind == Refit || c.Kind.Is(Edit) && c.Kind != Substitute && t.Template != nil) {
		t.takeApart(c)
	}
	in.inFiles = in.inFiles || c.Kind == Files

	if c.Body != nil {
		return st.link(c.Body, in)
	}
	for _, sub := range c.Block {
		if err := st.link(sub, in); err != nil {
			return err
		}
	}
	return nil
}

func (st *Statement) addSteps(steps []Step, in *scope) {
	for _, s := range steps {
		st.addPattern(s.Pattern, s.Term == AtMatch, in)
	}
}

func (st *Statement) addPattern(p *Pattern, offersGroups bool, in *scope) {
	if p == nil {
		return
	}
	p.Slot = len(st.Patterns)
	st.Patterns = append(st.Patterns, p)
	if offersGroups && p.NumSubexp() > 0 {
		in.patterns = append(slices.Clip(in.patterns), p)
	}
}

// bindHoles ties the names of holes to those of the patterns around c.
func (c *Command) bindHoles(in scope) (err error) {
	if r, ok := c.Operand.(*Reference); ok {
		if r.Value, err = in.lookup(r.Name, c); r.Name == "0" || err != nil || r.Source != Group {
			return fmt.Errorf("%s: no pattern around it has a hole or a group %s", c.Name(), r.Name)
		}
	}
	if !c.Kind.SeeksNodes() || c.Pattern == nil {
		return nil
	}
	names := c.Pattern.SubexpNames()
	for n, name := range names {
		for _, p := range in.patterns {
			if outer := p.SubexpIndex(name); outer > 0 && p.Like != nil && p.Like.Nodes {
				if c.Pattern.Outer == nil {
					c.Pattern.Outer = make([]Value, len(names))
				}
				c.Pattern.Outer[n] = Value{Source: Group, Pattern: p, N: outer}
			}
		}
	}
	return nil
}

// bind checks that what c asks of its scope is there.
func (c *Command) bind(in scope) error {
	if turns, ok := c.Operand.(Turns); ok {
		if in.counter == nil {
			return errors.New("a counted guard needs a loop around it")
		}
		in.counter.Used = true
		in.counter.NeedsTotal = in.counter.NeedsTotal || turns.First == LastTurn
	}
	if c.Kind == Files && in.inFiles {
		return errors.New("can't nest X or Y")
	}
	return nil
}
