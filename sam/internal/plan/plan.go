// Package plan works out whether a script can run on a text chunk by chunk, and where to cut it.
package plan

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// maxStages bounds the statements of a streamed script, since each has its own
// buffers.
const maxStages = 8

// A Plan says where a text can be cut so that a statement, run on each
// chunk, does what it would do to the whole.
type Plan struct {
	stream.Stage
	Statement *script.Statement
	Prints    bool
}

// Of returns a plan for each statement, or nil if one cannot stream.
func Of(statements []*script.Statement) []*Plan {
	if len(statements) == 0 || len(statements) > maxStages {
		return nil
	}
	var plans []*Plan
	for i, st := range statements {
		// Dot is the whole text only for the first, and only the last may
		// print, or what they print would interleave.
		if st.Address == nil && i > 0 || st.Address != nil && !st.Address.IsComma() {
			return nil
		}
		plan := ofStatement(st)
		if plan == nil || plan.Prints && i < len(statements)-1 {
			return nil
		}
		plans = append(plans, plan)
	}
	return plans
}

func ofStatement(st *script.Statement) *Plan {
	plan := &Plan{Statement: st}
	sub, _ := st.Operand.(*script.Substitution)
	isLocalLoop := st.Kind.Is(script.Loop) && !st.Inverse && !st.Counter.Used
	local := isLocalLoop || sub != nil && sub.Global && !sub.CountsMatches()
	looksAhead := false
	st.Walk(func(c *script.Command) {
		local = local && (c == st.Command || c.Address == nil) && isLocal(c)
		plan.Prints = plan.Prints || c.Kind == script.Print
		looksAhead = looksAhead || c != st.Command && c.Pattern != nil && c.Pattern.Traits.LooksAhead
	})
	if !local || !footprintOf(st.Command).ordered {
		return nil
	}

	holdsNewline := true
	if st.Pattern == nil {
		plan.CutAfter['\n'] = true
	} else {
		t := st.Pattern.Traits
		holdsNewline = t.Holds('\n')
		for c := range byte(utf8.RuneSelf) {
			plan.CutAfter[c] = !t.Empty && !t.Crosses(c) && !(looksAhead && t.Holds(c))
		}
		plan.CutAfter['\n'] = !t.Crosses('\n') && !(t.Empty && holdsNewline)
	}
	if plan.CutAfter == [256]bool{} {
		return nil
	}
	plan.Lookahead = plan.CutAfter['\n'] && holdsNewline && st.Body != nil && seesNextLine(st.Body, true)
	return plan
}

// isLocal reports whether c itself concerns only dot, and fails only if its
// changes are out of order.
func isLocal(c *script.Command) bool {
	if text := c.Text(); text != nil && text.Has(script.LineNumber) {
		return false
	}
	return c.Kind.Is(script.Local) && (c.Pattern == nil || !c.Pattern.Traits.Backrefs)
}

// seesNextLine reports whether c, run where dot may end with or lie after a
// newline, may depend on what follows. If filled, dot is not empty.
func seesNextLine(c *script.Command, filled bool) bool {
	if c.Pattern != nil {
		t := c.Pattern.Traits
		sub, _ := c.Operand.(*script.Substitution)
		isX := c.Kind == script.Matches && !c.Inverse
		searchesOnce := c.Kind == script.Holds || sub != nil && !sub.Global && sub.Nth <= 1
		reachesEnd := t.Holds('\n') || t.Empty && !(filled && searchesOnce)
		if reachesEnd && t.LooksAhead {
			return true
		}
		if isX && !reachesEnd {
			return false
		}
		filled = c.Kind == script.Holds && filled || isX && !t.Empty
	}
	for _, sub := range c.Block {
		if seesNextLine(sub, filled) {
			return true
		}
	}
	return c.Body != nil && seesNextLine(c.Body, filled)
}

// A footprint is where in dot a command may make changes.
type footprint struct {
	changes   bool
	fromEnd   bool // they all start at the end of dot
	upToStart bool // they all end at its start
	ordered   bool // they are sure to be in sequence
}

func footprintOf(c *script.Command) footprint {
	switch {
	case c.Kind.Is(script.Edit):
		return footprint{changes: true, fromEnd: c.Kind == script.Append, upToStart: c.Kind == script.Insert, ordered: true}
	case c.Kind.Is(script.Loop):
		inner := footprintOf(c.Body)
		return footprint{changes: inner.changes, ordered: inner.ordered}
	case c.Kind.Is(script.Guard):
		return footprintOf(c.Body)
	}
	all := footprint{fromEnd: true, upToStart: true, ordered: true}
	for _, sub := range c.Block {
		if next := footprintOf(sub); next.changes {
			all = footprint{true, all.fromEnd && next.fromEnd, all.upToStart && next.upToStart,
				all.ordered && next.ordered && (all.upToStart || next.fromEnd)}
		}
	}
	return all
}
