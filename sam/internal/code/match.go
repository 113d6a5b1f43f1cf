package code

import (
	"bytes"
	"context"
	"errors"
	"slices"
)

// errBudget is for a pattern that uses a name twice, whose cost has no linear bound.
var errBudget = errors.New("the pattern uses a name twice, and has too many ways to fit this text")

// MayMatch reports whether a text has the words of l, so that it is worth reading in a language.
func (l *Like) MayMatch(language *Language, text []byte) (bool, error) {
	t := l.template(language)
	missing := func(word []byte) bool { return !bytes.Contains(text, word) }
	return t.err == nil && (l.ignoreCase || !slices.ContainsFunc(t.words, missing)), t.err
}

// A matcher finds the matches of a pattern among some tokens.
type matcher struct {
	*Source
	items        []item
	ignoreCase   bool
	first, limit int
	taken        []Range // tokens, by hole number
	// failed has, for each hole, a bit for each token at which it has been let end and go on
	// in vain. No such way is tried twice, which bounds the work by holes times tokens.
	failed [][]uint64
	budget int
}

// Each calls visit with the start and end of each match in a range, and then of its holes.
func (l *Like) Each(ctx context.Context, s *Source, within Range, visit func(groups []int) error) error {
	const baseBudget, budgetPerStep = 1 << 26, 16
	t := l.template(s.language)
	m := matcher{Source: s, items: t.items, ignoreCase: l.ignoreCase}
	m.first, m.limit = s.tokenFrom(within.Start), s.tokenFrom(within.End)
	if m.limit > m.first && s.endOf(m.limit-1) > within.End {
		m.limit--
	}
	m.taken, m.failed = make([]Range, len(l.Names)), make([][]uint64, len(t.items))
	m.budget = baseBudget + budgetPerStep*min(m.limit-m.first, baseBudget)
	groups := make([]int, 2*len(l.Names))
	for start := m.first; start < m.limit && t.err == nil; start++ {
		if start%(1<<12) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if !m.mayStart(start) {
			continue
		}
		end := m.match(0, start)
		if m.budget < 0 {
			return errBudget
		}
		if end < 0 {
			continue
		}
		m.taken[0] = Range{start, end}
		for n, r := range m.taken {
			last := s.endOf(max(r.End-1, start))
			groups[2*n], groups[2*n+1] = last, last
			if r.Start < r.End {
				groups[2*n] = s.startOf(r.Start)
			}
		}
		if err := visit(groups); err != nil {
			return err
		}
		start = end - 1
	}
	return t.err
}

func (m *matcher) same(a, b []byte) bool {
	return string(a) == string(b) || m.ignoreCase && bytes.EqualFold(a, b)
}

func (m *matcher) mayStart(at int) bool {
	switch it := &m.items[0]; {
	case it.operand:
		return !m.picksMember(at-1) && !m.continuesOperand(at)
	case it.spelling != nil:
		return m.same(it.spelling, m.spelling(at)) && (it.class != name || !m.picksMember(at-1))
	}
	return true
}

// match returns the token after the match of the items from i on at a token, or -1.
func (m *matcher) match(i, at int) int {
	for ; i < len(m.items); i++ {
		it := &m.items[i]
		switch {
		case it.spelling == nil && !it.repeats:
			return m.fill(i, at)
		case it.spelling == nil:
			if at = m.again(i, at); at < 0 {
				return -1
			}
		case at == m.limit:
			return -1
		case m.same(it.spelling, m.spelling(at)) && !(i > 0 && m.items[i-1].spelling == nil && m.breaks(it, at)):
			at++
		case !it.optional || m.class(at) != closer:
			return -1
		}
	}
	return at
}

// fill is match for a hole, which takes as few tokens as will do.
func (m *matcher) fill(i, start int) int {
	it, at := &m.items[i], start
	if !it.Many {
		at = m.extend(i, start, at)
	}
	for ; at >= 0 && m.budget >= 0; at = m.extend(i, start, at) {
		if it.bound {
			m.budget--
		} else if at > start && m.hasFailed(i, at) {
			break
		}
		if !m.mayEnd(i, at) {
			continue
		}
		m.taken[it.number] = Range{start, at}
		if at == start && !it.bound && m.hasFailedEmpty(i, at) {
			continue
		}
		if end := m.match(i+1, at); end >= 0 {
			return end
		}
	}
	return -1
}

// hasFailed reports whether a hole has reached a token before, and notes that it has.
// If that led to a match, the token is behind the search for good.
func (m *matcher) hasFailed(i, at int) bool { return m.visit(i, 2*(at-m.first)) }

// hasFailedEmpty is the same for a hole that has taken nothing, which is bound by other rules.
func (m *matcher) hasFailedEmpty(i, at int) bool {
	return i > 0 && i < len(m.items)-1 && m.visit(i, 2*(at-m.first)+1)
}

func (m *matcher) visit(i, bit int) bool {
	if missing := bit/64 + 1 - len(m.failed[i]); missing > 0 {
		m.failed[i] = append(m.failed[i], make([]uint64, missing)...)
	}
	word := &m.failed[i][bit/64]
	before := *word
	*word |= 1 << (bit % 64)
	return before == *word
}

// again matches a hole whose name has taken tokens already, and returns the token after it, or -1.
func (m *matcher) again(i, start int) int {
	earlier := m.taken[m.items[i].number]
	end, at := start+earlier.End-earlier.Start, start
	for 0 <= at && at < end {
		at = m.extend(i, start, at)
		m.budget--
	}
	if at != end || !m.mayEnd(i, end) || end == start && !m.items[i].Many {
		return -1
	}
	for k := range end - start {
		if m.budget--; !m.same(m.spelling(earlier.Start+k), m.spelling(start+k)) {
			return -1
		}
	}
	return end
}

// extend returns where a hole ends that takes one more token or group, or -1 if it cannot.
func (m *matcher) extend(i, start, at int) int {
	if at >= m.limit {
		return -1
	}
	it, class, last := &m.items[i], m.class(at), m.partner(at)
	unpaired := last == at && class >= opener
	switch {
	case last < at || last >= m.limit || unpaired, class == separator && !it.Many:
		return -1
	case it.enclosed:
	case m.spansLines(at), at > start && m.gap(at) == newline, at == start && i > 0 && m.breaks(it, at):
		return -1
	case !it.operand:
	case at == start && (class == operator || class == separator), at > start && !m.continuesOperand(at):
		return -1
	}
	return last + 1
}

func (m *matcher) mayEnd(i, at int) bool {
	switch {
	case !m.items[i].operand:
		return true
	case m.picksMember(at - 1):
		return false
	}
	return i < len(m.items)-1 || !m.continuesOperand(at) && !m.picksMember(at)
}

// breaks reports whether a statement ends before a token, where the pattern has an item next to a hole.
func (m *matcher) breaks(it *item, at int) bool {
	if it.enclosed || m.gap(at) != newline || !m.language.newlineEnds || at == 0 || m.class(at) == operator {
		return false
	}
	return m.class(at-1) <= literal || m.class(at-1) == closer
}
