package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/utf"
)

// For a pattern with back-references, the program matches more than the
// pattern. Its matches are the only places where the backtracker need look.

func (m *Matcher) findWithBackrefs(pos int) (start, end int) {
	goal := backtrack.Longest
	if m.Shortest {
		goal = backtrack.Shortest
	} else if m.First {
		goal = backtrack.First
	}
	for pos <= m.to {
		if pos > m.suspectTo {
			from := pos
			if pos, m.suspectTo = m.find(pos); m.suspectTo < 0 {
				break
			}
			m.budget.Earn(pos - from)
		}
		if end = m.backtrack(pos, m.to, goal); m.Err != nil {
			break
		}
		if end >= 0 {
			m.budget.Earn(end - pos)
			// The Pike VM can resume only next to its own last match.
			m.resuming = m.resuming && end <= m.suspectTo
			return pos, end
		}
		_, width := utf.Next(m.run.Input.Text, pos)
		pos += max(width, 1)
		m.budget.Earn(1)
	}
	return -1, -1
}

func (m *Matcher) lastWithBackrefs(floor int) (start, end int) {
	for to, tried := m.to, 0; to >= m.from; {
		if _, end = m.findLast(to, floor); end < 0 {
			break
		}
		// Each end may have to try every start, so it is soon cheaper to try each start once.
		earliest := m.reach(findingStart, end, m.from, nil)
		tried += end - earliest
		if tried > m.to-m.from {
			return m.lastOfAllStarts(end)
		}
		if start = m.startWithBackrefs(earliest, end); start >= 0 {
			return start, end
		}
		if m.Err != nil {
			break
		}
		m.budget.Earn(to - end + 1)
		_, width := utf.Prev(m.run.Input.Text, end)
		to = end - max(width, 1)
	}
	return -1, -1
}

// startWithBackrefs returns the start of the best match that has the given end, or -1.
func (m *Matcher) startWithBackrefs(earliest, end int) int {
	pos, last, step := earliest, end, m.forwardProg().Step
	if m.Shortest {
		pos, last, step = last, pos, m.backwardProg().Step
	}
	for ; m.Err == nil; _, pos = step(m.run.Input.Text, pos) {
		if m.backtrack(pos, end, backtrack.AtLimit) == end {
			return pos
		}
		m.budget.Earn(1)
		if pos == last {
			break
		}
	}
	return -1
}

// lastOfAllStarts returns the match that ends rightmost, by limit.
func (m *Matcher) lastOfAllStarts(limit int) (start, end int) {
	start, end = -1, -1
	for pos := m.from; pos <= limit; {
		reached := m.backtrack(pos, limit, backtrack.Longest)
		if m.Err != nil {
			return -1, -1
		}
		if reached > end || reached == end && end >= 0 && m.Shortest {
			start, end = pos, reached
		}
		_, width := utf.Next(m.run.Input.Text, pos)
		pos += max(width, 1)
		m.budget.Earn(1)
	}
	return start, end
}

func (m *Matcher) backtrack(start, limit int, goal backtrack.Goal) (end int) {
	if m.backtracker == nil {
		m.backtracker = backtrack.New(m.Pattern, m.GroupsProg())
	}
	end, m.Err = m.backtracker.MatchAt(m.run.Context, &m.budget, &m.run.Input, start, limit, goal)
	return end
}
