package sam

import "unicode/utf8"

// maxStages bounds the statements of a streamed script, since each has its own
// buffers.
const maxStages = 8

// A streamPlan says where a text can be cut so that a statement, run on each
// chunk, does what it would do to the whole.
type streamPlan struct {
	*statement
	cutAfter [256]bool
	// lookahead says that a chunk needs to see the character after it.
	lookahead bool
	prints    bool
}

// planStream returns a plan for each statement, or nil if one cannot stream.
func planStream(statements []*statement) []*streamPlan {
	if len(statements) == 0 || len(statements) > maxStages {
		return nil
	}
	var plans []*streamPlan
	for i, st := range statements {
		// Dot is the whole text only for the first, and only the last may
		// print, or what they print would interleave.
		if st.address == nil && i > 0 || st.address != nil && !st.address.isWhole() {
			return nil
		}
		plan := planStatement(st)
		if plan == nil || plan.prints && i < len(statements)-1 {
			return nil
		}
		plans = append(plans, plan)
	}
	return plans
}

func planStatement(st *statement) *streamPlan {
	plan := &streamPlan{statement: st}
	local := st.op == 'x' && !st.counted || st.op == 's' && st.global && st.count <= 1
	looksAhead := false
	st.walk(func(c *command) {
		local = local && (c == st.command || c.address == nil) && c.isLocal()
		plan.prints = plan.prints || c.op == 'p'
		looksAhead = looksAhead || c != st.command && c.pattern != nil && c.pattern.traits.LooksAhead
	})
	if !local || !st.footprint().ordered {
		return nil
	}

	holdsNewline := true
	if st.pattern == nil {
		plan.cutAfter['\n'] = true
	} else {
		t := st.pattern.traits
		holdsNewline = t.Holds('\n')
		for c := range byte(utf8.RuneSelf) {
			plan.cutAfter[c] = !t.Empty && !t.Crosses(c) && !(looksAhead && t.Holds(c))
		}
		plan.cutAfter['\n'] = !t.Crosses('\n') && !(t.Empty && holdsNewline)
	}
	if plan.cutAfter == [256]bool{} {
		return nil
	}
	plan.lookahead = plan.cutAfter['\n'] && holdsNewline && st.body != nil && st.body.seesNextLine(true)
	return plan
}

// isLocal reports whether c itself concerns only dot, and fails only if its
// changes are out of order.
func (c *command) isLocal() bool {
	for _, piece := range c.format {
		if piece.field == '=' {
			return false
		}
	}
	switch c.op {
	case 'x', 'y', 'g', 's':
		return !c.balanced && (c.pattern == nil || !c.pattern.traits.Backrefs)
	case 'a', 'c', 'i', 'd', 'p', opTurn, opBlock:
		return true
	}
	return false
}

// seesNextLine reports whether c, run where dot may end with or lie after a
// newline, may depend on what follows. If filled, dot is not empty.
func (c *command) seesNextLine(filled bool) bool {
	if c.pattern != nil {
		t := c.pattern.traits
		searchesOnce := c.op == 'g' || c.op == 's' && !c.global && c.count <= 1
		reachesEnd := t.Holds('\n') || t.Empty && !(filled && searchesOnce)
		if reachesEnd && t.LooksAhead {
			return true
		}
		if c.op == 'x' && !reachesEnd {
			return false
		}
		filled = c.op == 'g' && filled || c.op == 'x' && !t.Empty
	}
	for _, sub := range c.block {
		if sub.seesNextLine(filled) {
			return true
		}
	}
	return c.body != nil && c.body.seesNextLine(filled)
}

// A footprint is where in dot a command may make changes.
type footprint struct {
	changes   bool
	fromEnd   bool // they all start at the end of dot
	upToStart bool // they all end at its start
	ordered   bool // they are sure to be in sequence
}

func (c *command) footprint() footprint {
	switch c.op {
	case 'a', 'c', 'i', 'd', 's':
		return footprint{changes: true, fromEnd: c.op == 'a', upToStart: c.op == 'i', ordered: true}
	case 'x', 'y':
		inner := c.body.footprint()
		return footprint{changes: inner.changes, ordered: inner.ordered}
	case 'g', opTurn:
		return c.body.footprint()
	}
	all := footprint{fromEnd: true, upToStart: true, ordered: true}
	for _, sub := range c.block {
		if next := sub.footprint(); next.changes {
			all = footprint{true, all.fromEnd && next.fromEnd, all.upToStart && next.upToStart,
				all.ordered && next.ordered && (all.upToStart || next.fromEnd)}
		}
	}
	return all
}
