package engine

import "bytes"

// searchBack returns the match of the program that ends rightmost, at or before
// to, or an end of -1.
func (m *Matcher) searchBack(to int) (start, end int) {
	for size := m.firstBlock(); ; size = min(2*size, maxBlock) {
		from := m.blockStart(to, size)
		if from == m.from || m.mayHold(from, to) {
			if start = m.reach(searchingBack, to, from, nil); start >= 0 {
				return start, m.reach(findingEnd, start, to, nil)
			}
		}
		if from == m.from || m.Err != nil {
			return -1, -1
		}
		to = from
	}
}

// The filters run forward, so a backward search goes by blocks of lines, and
// passes over those in which they find nothing. The first is short, as most matches
// are near, and the longest is where a call's cost is lost in that of its scan.
const minBlock, maxBlock = 1 << 10, 16 << 10

func (m *Matcher) firstBlock() int {
	if m.config.Eager {
		return 2
	}
	return minBlock
}

// blockStart returns that of a block of about some size, or of the whole range if it cannot be cut.
func (m *Matcher) blockStart(to, size int) int {
	if m.filter() != nil && to-size > m.from && !m.fast.crossesLines(m.Program) {
		for ; to-size > m.from; size *= 2 {
			if i := bytes.IndexByte(m.run.Input.Text[to-size:to-1], '\n'); i >= 0 {
				return to - size + i + 1
			}
			if size > maxBlock { // a long line must not be searched for each match near its end
				break
			}
		}
	}
	return m.from
}

func (f *tuning) crossesLines(p *Program) bool {
	return *f.crosses.get(func() *bool {
		_, continues := p.Root.Continues()
		return new(continues.Has('\n'))
	})
}

func (m *Matcher) mayHold(from, to int) bool {
	m.cursor.Reset(m.fast.filter, from, to)
	if m.fast.filter.Exact {
		return m.cursor.Matches(m.run.Input.Text, from, m.batch.Spans[:]) > 0
	}
	candidate, _ := m.cursor.Next(m.run.Input.Text, from)
	return candidate >= 0
}
