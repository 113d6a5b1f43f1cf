package sam

import (
	"errors"
	"fmt"
)

// A statement is a top-level command: the unit that is applied and undone.
type statement struct {
	*command
	patterns []*pattern // by slot
	loops    int
	marks    bool // it has a k
}

// A scope is what encloses a command.
type scope struct {
	loop    *command
	groups  *pattern
	inFiles bool // within X or Y
}

// link numbers the patterns and loops of c, and ties each command to the
// enclosing ones that it asks about.
func link(c *command) (*statement, *Error) {
	st := &statement{command: c}
	return st, st.link(c, scope{})
}

func (st *statement) link(c *command, in scope) *Error {
	add := func(p *pattern, offersGroups bool) {
		if p == nil {
			return
		}
		p.slot, st.patterns = len(st.patterns), append(st.patterns, p)
		if offersGroups && p.NumSubexp() > 0 {
			in.groups = p
		}
	}
	c.steps(func(s step) { add(s.pattern, s.kind == '/') })
	add(c.pattern, c.op == 'x' || c.op == 'g' && !c.negated)
	c.groupsFrom = in.groups

	switch c.op {
	case 'X':
		if in.inFiles {
			return c.at.error(errors.New("can't nest X or Y"))
		}
		in.inFiles = true
		fallthrough
	case 'x', 'y':
		c.slot, in.loop = st.loops, c
		st.loops++
	case 'k':
		st.marks = true
	case opTurn:
		if c.loop = in.loop; c.loop == nil {
			return c.at.error(errors.New("a counted guard needs a loop around it"))
		}
		c.loop.counted = true
		c.loop.needsTotal = c.loop.needsTotal || c.turns.First == LastTurn
	case 'p':
		for _, piece := range c.format {
			c.maxGroup = max(c.maxGroup, piece.template.MaxGroup())
			if n := c.maxGroup; n > 0 && (in.groups == nil || n > in.groups.NumSubexp()) {
				return c.at.error(fmt.Errorf("the nearest pattern with groups has no group %d", n))
			}
		}
	}
	if c.body != nil {
		return st.link(c.body, in)
	}
	for _, sub := range c.block {
		if err := st.link(sub, in); err != nil {
			return err
		}
	}
	return nil
}
