package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
)

// A loop may search backward from each of many places in one text, as for the heading above
// each hit. Once that has read more than the text holds, one pass forward finds where all matches end.

// A retrospect is what backward searches from the start of a range have learnt since Reset.
type retrospect struct {
	isBegun bool // or else the rest is of another text
	read    int
	charted bool
	ends    dfa.Ends // of all matches, if charted
	// An address that finds nothing searches again from the end, so two answers are kept.
	answers [2]answer
}

// An answer is a match that is known to be the last, for any search that starts between its end and to. An end of -1 is none.
type answer struct {
	start, end, to int
	isKnown        bool
}

// last returns the match that ends rightmost in the part being searched, or an end of -1.
func (m *Matcher) last() (start, end int) {
	past := &m.past
	if !past.isBegun {
		*past = retrospect{isBegun: true}
	}
	if m.from != m.run.Input.Start {
		return m.lastAfter(-1)
	}
	known := &past.answers[0]
	if m.to == m.run.Input.End {
		known = &past.answers[1]
	}
	if !past.charted && past.read > m.run.Input.End-m.run.Input.Start && m.Err == nil {
		m.chartEnds()
	}
	floor := -1
	if known.isKnown && known.end <= m.to {
		floor = known.to
	}
	if start, end = m.lastAfter(floor); m.Err != nil {
		return -1, -1
	}
	if end < 0 && floor >= 0 {
		start, end = known.start, known.end
	}
	*known = answer{start, end, max(m.to, floor), true}
	return start, end
}

// lastAfter is last for a match that ends after an offset.
func (m *Matcher) lastAfter(floor int) (start, end int) {
	switch {
	case m.to <= floor:
		return -1, -1
	case m.Referenced != 0:
		return m.lastWithBackrefs(floor)
	}
	return m.findLast(m.to, floor)
}

// findLast returns the match of the program that ends rightmost, after floor and by to, or an end of -1.
func (m *Matcher) findLast(to, floor int) (start, end int) {
	if past := &m.past; past.charted && m.from == m.run.Input.Start {
		if to = past.ends.Between(floor, to+1); to < 0 {
			return -1, -1
		}
	}
	start, end = m.searchBack(to)
	m.past.read += to - max(start, m.from)
	if end <= floor {
		return -1, -1
	}
	return start, end
}

func (m *Matcher) chartEnds() {
	in := &m.run.Input
	m.past.ends.Reset(in.Start)
	m.reach(findingAllEnds, in.Start, in.End, &m.past.ends)
	m.past.charted = m.Err == nil
}
