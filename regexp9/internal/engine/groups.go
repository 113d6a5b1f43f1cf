package engine

import (
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/descent"
	"github.com/sam9-tools/sam9/regexp9/internal/submatch"
)

// Submatch returns the starts and ends of the current match and its groups, in a
// slice that serves the next match too. It is nil if there is no match, or if
// finding the groups fails, and then Err says why.
func (m *Matcher) Submatch() []int {
	start, end := m.Span()
	if start < 0 {
		return nil
	}
	slots := m.slots
	areKnown := len(slots) == 2 || m.slotsReady && slots[0] == start && slots[1] == end
	if !areKnown && !m.splitByDescent(start, end) {
		slots[0], slots[1] = start, end
		if err := m.split(); err != nil {
			m.Err, m.spans, m.slotsReady = err, m.spans[:m.next], false
			return nil
		}
	}
	slots[0], slots[1], m.slotsReady = start, end, true
	return slots
}

// splitByDescent reports whether descent could find the groups of a match.
func (m *Matcher) splitByDescent(start, end int) bool {
	// POSIX's rule has a splitter that reads a match only a few times, so there descent may waste little.
	const thrift = 8
	if m.fast == nil && !m.Ordered {
		return false
	}
	p := m.descentProg()
	if p == nil {
		return false
	}
	searching := m.machine.Credit
	if m.machine.Credit = baseCredit + creditPerByte*min(end-start, maxCreditedBytes); !m.Ordered {
		m.machine.Credit /= thrift
	}
	unset(m.slots)
	found := m.machine.Search(p, &m.run.Input, start, start, end, m.slots) == descent.Found && m.slots[1] == end
	m.machine.Credit = searching
	return found
}

// split finds the groups of the match in m.slots[0:2] by means that always can.
func (m *Matcher) split() error {
	switch {
	case m.Ordered && m.Referenced != 0:
		m.backtrack(m.slots[0], m.slots[1], backtrack.AtLimit)
		copy(m.slots[2:], m.backtracker.Groups())
		return m.Err
	case m.Ordered:
		return m.recorder.Split(m.run.Context, m.GroupsProg(), &m.run.Input, m.slots)
	}
	job := submatch.Job{Run: &m.aside, Budget: &m.budget, Alphabet: m.alphabet(m.fast)}
	job.Plan = m.plan.get(func() *submatch.Plan { return submatch.NewPlan(m.Pattern) })
	if job.Alphabet != nil {
		job.Options = m.dfaOptions()
	}
	m.aside.Context, m.aside.Input = m.run.Context, m.run.Input
	return m.splitter.Split(job, m.slots)
}

// unset makes every slot -1.
func unset(slots []int) {
	const few = 8 // a call to copy costs more
	if len(slots) <= few {
		for i := range slots {
			slots[i] = -1
		}
		return
	}
	for ; len(slots) > len(unsetSlots); slots = slots[len(unsetSlots):] {
		copy(slots, unsetSlots)
	}
	copy(slots, unsetSlots)
}

var unsetSlots = slices.Repeat([]int{-1}, 256)
