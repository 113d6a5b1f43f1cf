package script

import (
	"errors"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A Statement is a top-level command: the unit that is applied and undone.
type Statement struct {
	*Command
	Patterns     []*Pattern // by slot
	Loops        int
	Marks        bool // it has a k
	PreserveCase bool
	Language     *code.Language // of every file, if it is not nil
}

// A scope is what encloses a command.
type scope struct {
	counter  *Counter
	loop     Kind
	patterns []*Pattern // that offer groups, the nearest last
	args     map[string]string
	inFiles  bool // within X or Y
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
	st.addPattern(c.Pattern, hasMatch, &in)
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
