package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/descent"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/utf"
)

const (
	// The DFA may read this much for each byte of progress, and then some, before
	// the slower but linear Pike VM is the better choice.
	rereadFactor    = 48
	rereadAllowance = 256 // for each instruction

	// Descent may waste as much, in its own measure.
	creditPerByte    = 64
	shortCredit      = 1024 // more, for each of the first bytes
	descentCredit    = 4096
	maxCreditedBytes = 1 << 22

	// A filter that skips less than minSkip bytes for each of judgeEvery
	// candidates costs more than it saves, and rests for restBytes.
	judgeEvery = 128
	minSkip    = 4
	restBytes  = 1 << 16
)

// paused is the end that find returns when it has filled the batch.
const paused = -2

// find returns the leftmost match of the program at or after pos, or an end
// of -1. If the pattern's matches are never empty, it may first add some to the
// batch, and return the one after them. Each call must start at or just after
// the end of the last.
func (m *Matcher) find(pos int) (start, end int) {
	if m.to-pos < m.minBytes || m.atStart && pos > m.in.Start || m.atEnd && m.to < m.in.End {
		return -1, -1
	}
	if m.atEnd && !m.atStart && m.fast != nil && !m.config.DescentOnly {
		if start = m.reach(findingStart, m.to, pos); start < 0 {
			return -1, -1
		}
		return start, m.to
	}
	if m.descending {
		var outcome descent.Outcome
		if pos, outcome = m.findByDescent(pos); outcome == descent.Found {
			return m.slots[0], m.slots[1]
		} else if outcome == descent.NoMatch {
			return -1, -1
		}
		m.descending = false
	}
	if m.alphabet() == nil || m.resuming || m.rereadsTooMuch(pos) {
		return m.findWithPike(pos)
	}
	return m.findWithDFA(pos)
}

func (m *Matcher) rereadsTooMuch(pos int) bool {
	excess := m.run.Read - rereadAllowance*min(m.Root.Size(), maxSmall)
	return excess > 0 && excess/rereadFactor > pos-m.from
}

// prefersDescent reports whether descent should search the range. It is the quickest
// to prepare, and where a match can start in only one place, the quickest to run.
func (m *Matcher) prefersDescent() bool {
	f := m.fast
	if !m.takesFirst() || m.config.PikeOnly || m.config.NoDescent {
		return false
	}
	switch {
	case f == nil || m.config.DescentOnly || f.thrashed.Load():
		return true
	case !m.atStart && m.to-m.from > shortText || f.patience.Load() <= 0:
		return false
	case m.Root.Size() > maxSmall || m.to-m.from > shortText:
		return true
	case f.coolness.Load() > 0:
		f.coolness.Add(-1)
		return true
	}
	// Descent finds groups as it goes, but the DFA must have its turns to learn what glances need.
	if f.unlearned.Load() || f.dfas[searching].peek() == nil && f.dfas[verifying].peek() == nil {
		f.unlearned.Store(false)
		return false
	}
	return m.forGroups
}

// findByDescent leaves any match in m.slots. If it gives up, no match starts before the offset that it returns.
func (m *Matcher) findByDescent(pos int) (int, descent.Outcome) {
	for {
		lastStart := m.to - m.minBytes
		switch f := m.fast; {
		case m.atStart:
			lastStart = pos
		case f != nil && f.filter != nil:
			var until int
			if pos, until = m.cursor.Next(pos); pos < 0 {
				return -1, descent.NoMatch
			}
			lastStart = min(lastStart, max(until, pos))
		}
		p := m.descentProg()
		if p == nil {
			return pos, descent.GaveUp
		}
		m.machine.Credit += creditPerByte * min(max(lastStart-m.credited, 0), maxCreditedBytes)
		m.machine.Credit = min(m.machine.Credit, creditPerByte*maxCreditedBytes)
		m.credited = max(m.credited, lastStart)
		had := m.machine.Credit
		unset(m.slots)
		outcome := m.machine.Search(p, &m.in, pos, lastStart, m.to, m.slots)
		m.slotsReady = outcome == descent.Found
		wasted := had - m.machine.Credit + max(lastStart-pos, 0)
		if outcome == descent.GaveUp {
			wasted *= 16 // the search must now be made again
		} else if m.atStart { // a DFA would read as much
			wasted -= min(m.to-pos, shortText) + creditPerByte
		}
		if f := m.fast; f != nil && wasted > 0 && f.patience.Load() > 0 {
			f.patience.Add(-int64(wasted))
		}
		if outcome != descent.NoMatch || m.atStart || lastStart >= m.to-m.minBytes {
			return pos, outcome
		}
		if m.Err = m.run.Context.Err(); m.Err != nil {
			return -1, descent.NoMatch
		}
		pos = lastStart + 1
		for utf.Start(m.in.Text, pos) != pos {
			pos++
		}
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

func (m *Matcher) findWithDFA(pos int) (start, end int) {
	f, b := m.fast, &m.batch
	gathers := m.minBytes > 0 && m.Referenced == 0 && !m.atStart
	for {
		kind, busyUntil := searching, 0
		if f.filter != nil && m.resting <= 0 {
			var candidate int
			if candidate, busyUntil = m.cursor.Next(pos); candidate < 0 {
				return -1, -1
			}
			m.judge(candidate - pos)
			kind, pos = verifying, candidate
		}
		had := b.N
		d := f.dfas[kind].peek()
		if d == nil {
			d = m.dfa(kind)
		}
		found := d.Find(&m.run, pos, m.to, busyUntil, b)
		if m.resting > 0 {
			m.resting -= found.Stop - pos + 1
		}
		if b.N > had {
			pos = b.Spans[b.N-1]
		}
		switch found.Outcome {
		case dfa.Full:
			m.pos = pos
			return -1, paused
		case dfa.Idle:
			pos = found.Stop
			continue
		case dfa.NoMatch:
			return -1, -1
		case dfa.GaveUp:
			return m.findAfterDFA(pos)
		case dfa.FoundEnd:
			found.Start = pos
			if !m.atStart {
				found.Start = m.reach(findingStart, found.End, pos)
			}
		}
		if m.Err != nil {
			return -1, -1
		}
		if !gathers || b.N+2 >= b.Limit || found.End == m.to || m.rereadsTooMuch(found.End) {
			return found.Start, found.End
		}
		b.Spans[b.N], b.Spans[b.N+1], pos = found.Start, found.End, found.End
		b.N += 2
	}
}

// findAfterDFA is find for when the DFA has too many states. Descent has none, and gets one try.
func (m *Matcher) findAfterDFA(pos int) (start, end int) {
	if !m.fast.thrashed.Swap(true) && m.prefersDescent() {
		m.descending = true
		return m.find(pos)
	}
	return m.findWithPike(pos)
}

func (m *Matcher) judge(skipped int) {
	m.skipped += skipped
	m.candidates++
	if m.candidates == judgeEvery {
		if m.skipped < judgeEvery*minSkip {
			m.resting = restBytes
		}
		m.candidates, m.skipped = 0, 0
	}
}

func (m *Matcher) findWithPike(pos int) (start, end int) {
	p, vm := m.forwardProg(), &m.vms[0]
	q := pike.Query{Prog: p, Input: &m.in, From: pos, To: m.to, Fragment: p.Whole}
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
	if f := m.fast; f != nil && f.filter != nil && !f.filter.Exact && pos > m.busyUntil {
		if pos, m.busyUntil = m.cursor.Next(pos); pos < 0 {
			return m.to
		}
	}
	for pos < m.to && !m.first.Has(m.in.Text[pos]) {
		pos++
	}
	return pos
}
