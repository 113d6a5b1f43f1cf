package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/descent"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/utf"
)

// Descent gives up when it has wasted more than another way would spend, in bytes of a plain scan.
const (
	creditPerByte = 64   // about a step of the Pike VM
	baseCredit    = 4096 // about the cost of starting that
	// On a short text it may waste more, which is still less than building a DFA's states.
	shortCredit = 1024
	// Credit is not saved up without end, or one bad stretch could spend that of a whole file.
	maxCreditedBytes = 1 << 22
)

// find returns the leftmost match of the program at or after pos, or an end of none or
// paused. If the pattern's matches are never empty, it may first add some to the batch,
// and return the one after them. Each call must start at or just after the end of the last.
func (m *Matcher) find(pos int) (start, end int) {
	in := &m.run.Input
	if m.rulesOut(in.Text, pos, m.to, pos == in.Start, m.to == in.End) {
		return none, none
	}
	for {
		switch {
		case m.way == fromEnd:
			start, end = m.findFromEnd(pos)
		case m.way == byDescent:
			start, end = m.findByDescent(pos)
		case m.way == byDFA && !m.resuming && !m.rereadsTooMuch(pos):
			start, end = m.findByDFA(pos, -1, false)
		default:
			return m.findByPike(pos)
		}
		if end != Unsure {
			return start, end
		}
		pos = start
		m.giveUp()
	}
}

// giveUp leaves the present way, for the rest of the range, to one that has not been tried.
func (m *Matcher) giveUp() {
	if m.way == byDFA && m.Err == nil && m.run.Context.Err() == nil {
		m.fast.thrashed.Store(true)
	}
	switch m.failed |= 1 << m.way; {
	case m.fast != nil && m.failed&(1<<byDFA) == 0:
		m.way = byDFA
	case m.descends && m.failed&(1<<byDescent) == 0: // it has no states to run out of
		m.way = byDescent
	default:
		m.way = byPike
	}
}

// findByDescent leaves the groups of any match in m.slots.
func (m *Matcher) findByDescent(pos int) (start, end int) {
	in, p := &m.run.Input, m.descentProg()
	for p != nil {
		lastStart := m.to - m.minBytes
		switch {
		case m.atStart:
			lastStart = pos
		case m.filter() != nil:
			var until int
			if pos, until = m.cursor.Next(in.Text, pos); pos < 0 {
				return none, none
			}
			lastStart = min(lastStart, max(until, pos))
		}
		m.machine.Credit += creditPerByte * min(max(lastStart-m.credited, 0), maxCreditedBytes)
		m.machine.Credit = min(m.machine.Credit, creditPerByte*maxCreditedBytes)
		m.credited = max(m.credited, lastStart)
		unset(m.slots)
		had := m.machine.Credit
		outcome := m.machine.Search(p, in, pos, lastStart, m.to, m.slots)
		m.spend(priceOfSearch+had-m.machine.Credit+max(lastStart-pos, 0), outcome)
		switch m.slotsReady = outcome == descent.Found; {
		case outcome == descent.Found:
			return m.slots[0], m.slots[1]
		case outcome == descent.GaveUp:
			return pos, Unsure
		case m.atStart || lastStart >= m.to-m.minBytes:
			return none, none
		}
		if m.Err = m.run.Context.Err(); m.Err != nil {
			return none, none
		}
		for pos = lastStart + 1; utf.Start(in.Text, pos) != pos; {
			pos++
		}
	}
	return pos, Unsure
}

// spend counts the work of descent toward the price of a DFA.
func (m *Matcher) spend(work int, outcome descent.Outcome) {
	if f := m.fast; f != nil && m.spent.Load() < f.priceOfDFA {
		if outcome == descent.GaveUp { // the DFA is built now in any case
			m.spent.Store(f.priceOfDFA)
		}
		m.spent.Add(int64(work))
	}
}

func (m *Matcher) descentProg() *descent.Program {
	switch {
	case m.config.PikeOnly || m.config.NoDescent:
		return nil
	case m.fast == nil:
		return m.rough.get(func() *descent.Program { return descent.Compile(m.Pattern, false) })
	}
	return m.fast.descent.get(func() *descent.Program { return descent.Compile(m.Pattern, true) })
}

func (m *Matcher) findByPike(pos int) (start, end int) {
	p, vm := m.forwardProg(), &m.vms[0]
	q := pike.Query{Prog: p, Input: &m.run.Input, From: pos, To: m.to, Fragment: p.Whole}
	q.Anchored, q.Shortest, q.First, q.Resume = m.atStart, m.Shortest, m.takesFirst(), m.resuming
	if m.minBytes > 0 && !m.atStart {
		q.Skip = m.skip
	}
	start, end, m.Err = vm.Search(m.run.Context, &q)
	m.resuming = vm.Overran()
	return start, end
}

// skip returns the first offset from pos on where a match may start, or else m.to.
func (m *Matcher) skip(pos int) int {
	text := m.run.Input.Text
	if f := m.filter(); f != nil && !f.Exact && pos > m.busyUntil {
		if pos, m.busyUntil = m.cursor.Next(text, pos); pos < 0 {
			return m.to
		}
	}
	for pos < m.to && !m.first.Has(text[pos]) {
		pos++
	}
	return pos
}
