package submatch

import (
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
)

// With back-references the automata only rule splits out, so the splits that
// remain are tried in the order that POSIX prefers until one holds.

const (
	maxDepth = 200_000 // keeps the goroutine's stack far below its limit
	trySteps = 20      // what one call of try costs the budget
	runSteps = 2       // and each byte that an automaton may read
)

// try reports whether p matches text[from:to] in a way that lets then
// succeed. The automata must already allow p there. On failure the slots are
// as they were.
func (s *Splitter) try(p *part, from, to int, then func() bool) bool {
	if s.err == nil {
		s.err = s.Budget.Spend(s.Run.Context, trySteps+runSteps*min(to-from, 256))
	}
	if s.depth > maxDepth {
		s.err = backtrack.ErrBudget
	}
	if s.err != nil {
		return false
	}
	s.depth++
	defer func() { s.depth-- }()
	tryIfAllowed := func(sub *part) bool { return s.matches(sub, from, to) && s.try(sub, from, to, then) }

	switch p.kind {
	case backref:
		return s.endOfCopy(p, from, to) == to && then()
	case group, turn:
		changed := s.slots[p.firstSlot:p.endSlot]
		if p.kind == group {
			changed = s.slots[2*p.node.Index:][:2]
		}
		before := slices.Clone(changed)
		if unset(changed); p.kind == group {
			changed[0], changed[1] = from, to
		}
		if s.try(p.subs[0], from, to, then) {
			return true
		}
		copy(changed, before)
		return false
	case choice:
		return slices.ContainsFunc(p.subs, tryIfAllowed)
	case optional:
		return tryIfAllowed(p.subs[0]) || from == to && then()
	case extraTurn:
		return from == to && then() || tryIfAllowed(p.subs[0])
	case sequence:
		return s.trySequence(p, 0, from, to, then)
	case loop:
		if from == to {
			return s.try(p.subs[0], from, to, then)
		}
		return s.tryLoop(p, from, to, then)
	}
	return then()
}

// endOfCopy returns the one end that a back-reference can have, or -1.
func (s *Splitter) endOfCopy(p *part, from, to int) int {
	start, end := s.slots[2*p.node.Index], s.slots[2*p.node.Index+1]
	if end < 0 {
		return -1
	}
	return backtrack.Repeats(s.Text[start:end], s.Text[:to], from, p.node.Fold)
}

// sole returns the back-reference that p is, with or without groups around it, or nil.
func (p *part) sole() *part {
	for p.kind == turn || p.kind == group {
		p = p.subs[0]
	}
	if p.kind != backref {
		return nil
	}
	return p
}

// ends is findEnds, which for a back-reference would give far too many.
func (s *Splitter) ends(p *part, from, to int, ends *dfa.Ends) (end, stop int) {
	copied := p.sole()
	if copied == nil {
		return s.findEnds(p, from, to, ends)
	}
	ends.Reset(from)
	if end = s.endOfCopy(copied, from, to); end >= 0 {
		ends.Add(end)
	}
	return end, from
}

func (s *Splitter) trySequence(seq *part, i, from, to int, then func() bool) bool {
	if i == len(seq.subs)-1 {
		return s.try(seq.subs[i], from, to, then)
	}
	var cuts, rest dfa.Ends
	cut, stop := s.ends(seq.subs[i], from, to, &cuts)
	s.findRestStarts(seq, i+1, from, to, &rest)
	s.charge(stop - from + to - from)
	for ; cut >= 0 && s.err == nil; cut = cuts.Before(cut) {
		tryRest := func() bool { return s.trySequence(seq, i+1, cut, to, then) }
		if rest.Has(cut) && s.try(seq.subs[i], from, cut, tryRest) {
			return true
		}
	}
	return false
}

func (s *Splitter) tryLoop(p *part, from, to int, then func() bool) bool {
	body := p.subs[0]
	if copied := body.sole(); copied != nil { // only its last turn leaves a trace
		end := s.endOfCopy(copied, from, to)
		for from < end && end < to {
			from, end = end, s.endOfCopy(copied, end, to)
		}
		return end == to && s.try(body, from, to, then)
	}
	var rest dfa.Ends
	s.findStarts(p, from, to, &rest)
	s.charge(to - from)
	// A turn forgets the one before, so what follows depends only on its start.
	failed := map[int]bool{}
	var turnsFrom func(pos int) bool
	turnsFrom = func(pos int) bool {
		if pos == to {
			return then() || s.matches(body, to, to) && s.try(body, to, to, then)
		}
		if failed[pos] {
			return false
		}
		var cuts dfa.Ends
		cut, stop := s.ends(body, pos, to, &cuts)
		s.charge(stop - pos)
		for ; cut > pos && s.err == nil; cut = cuts.Before(cut) {
			if (cut == to || rest.Has(cut)) && s.try(body, pos, cut, func() bool { return turnsFrom(cut) }) {
				return true
			}
		}
		failed[pos] = true
		return false
	}
	return turnsFrom(from)
}

func (s *Splitter) charge(bytes int) {
	if s.err == nil {
		s.err = s.Budget.Spend(s.Run.Context, runSteps*bytes)
	}
}
