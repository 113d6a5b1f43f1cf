// Package naive is the reference for tests: it matches by reading the rules
// off the tree, with no regard for time. It shares only the parser and the
// meaning of assertions with the engines.
package naive

import (
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

type matcher struct {
	*syntax.Pattern
	text  []byte
	stops []int // the offsets between characters
}

type groups = []int

// then receives each way of matching, best first, until it returns true.
type then func(groups) bool

func newMatcher(p *syntax.Pattern, text []byte, from, to int) *matcher {
	m := &matcher{p, text, []int{from}}
	for i := from; i < to; {
		_, width := utf.Next(text, i)
		i += width
		m.stops = append(m.stops, i)
	}
	return m
}

// All returns the submatches of every match that a loop over text[from:to] visits.
func All(p *syntax.Pattern, text []byte, from, to int) [][]int {
	m := newMatcher(p, text, from, to)
	var all [][]int
	last := len(m.stops) - 1
	for begin, lastEnd := 0, -1; begin <= last; {
		var found groups
		for i := begin; i <= last && found == nil; i++ {
			if i == last && i > begin && text[to-1] == '\n' && p.Conds&syntax.RangeEnd == 0 {
				break
			}
			if p.First {
				found = m.preferred(i, -1)
				continue
			}
			for k := 0; k <= last-i && found == nil; k++ {
				if p.Shortest {
					found = m.whole(i, i+k)
				} else {
					found = m.whole(i, last-k)
				}
			}
		}
		if found == nil {
			break
		}
		if found[0] < found[1] || found[0] != lastEnd {
			all = append(all, found)
		}
		begin, lastEnd = slices.Index(m.stops, found[1]), found[1]
		if found[0] == found[1] {
			begin++
		}
	}
	return all
}

// Last returns the submatches of the match that a backward search finds, or nil.
func Last(p *syntax.Pattern, text []byte, from, to int) []int {
	m := newMatcher(p, text, from, to)
	for j := len(m.stops) - 1; j >= 0; j-- {
		for k := range j + 1 {
			if p.Shortest {
				k = j - k
			}
			if found := m.whole(k, j); found != nil {
				return found
			}
		}
	}
	return nil
}

func (m *matcher) whole(i, j int) (found groups) {
	if m.Ordered {
		return m.preferred(i, j)
	}
	g := slices.Repeat(groups{-1}, 2*len(m.Names))
	g[0], g[1] = m.stops[i], m.stops[j]
	m.match(m.Root, i, j, g, func(g groups) bool {
		found = g
		return true
	})
	return found
}

// match offers next every way in which n matches from stop i to stop j.
func (m *matcher) match(n *syntax.Node, i, j int, g groups, next then) bool {
	from, to := m.stops[i], m.stops[j]
	switch n.Op {
	case syntax.Char:
		r, _ := utf.Next(m.text, from)
		return j == i+1 && n.Set.Contains(r) && next(g)
	case syntax.Assert:
		before, _ := utf.Prev(m.text, from)
		after, _ := utf.Next(m.text, from)
		holding := syntax.Between(syntax.KindOf(before, m.Conds), syntax.KindOf(after, m.Conds))
		if i == 0 {
			holding |= syntax.RangeStart
		}
		if i == len(m.stops)-1 {
			holding |= syntax.RangeEnd
		}
		return i == j && n.Cond&holding != 0 && next(g)
	case syntax.Backref:
		if g[2*n.Index] < 0 {
			return false
		}
		want, got := string(m.text[g[2*n.Index]:g[2*n.Index+1]]), string(m.text[from:to])
		return (want == got || n.Fold && strings.EqualFold(want, got)) && next(g)
	case syntax.Group:
		g = slices.Clone(g)
		g[2*n.Index], g[2*n.Index+1] = from, to
		return m.match(n.Subs[0], i, j, g, next)
	case syntax.Alternate:
		return slices.ContainsFunc(n.Subs, func(sub *syntax.Node) bool { return m.match(sub, i, j, g, next) })
	case syntax.Concat:
		return m.sequence(n.Subs, i, j, g, next)
	}
	return m.repeat(n, 0, i, j, g, next)
}

func (m *matcher) sequence(nodes []*syntax.Node, i, j int, g groups, next then) bool {
	if len(nodes) == 0 {
		return i == j && next(g)
	}
	for k := j; k >= i; k-- {
		if m.match(nodes[0], i, k, g, func(g groups) bool { return m.sequence(nodes[1:], k, j, g, next) }) {
			return true
		}
	}
	return false
}

func (m *matcher) repeat(n *syntax.Node, turns int32, i, j int, g groups, next then) bool {
	if turns == n.Max {
		return i == j && next(g)
	}
	fresh := slices.Clone(g)
	n.Walk(func(n *syntax.Node) {
		if n.Op == syntax.Group {
			fresh[2*n.Index], fresh[2*n.Index+1] = -1, -1
		}
	})
	if i == j && turns >= n.Min {
		// An empty turn beats none at all, but is otherwise a last resort.
		return turns > 0 && next(g) || m.match(n.Subs[0], i, j, fresh, next) || turns == 0 && next(g)
	}
	for k := j; k > i || k == i && turns < n.Min; k-- {
		if m.match(n.Subs[0], i, k, fresh, func(g groups) bool { return m.repeat(n, turns+1, k, j, g, next) }) {
			return true
		}
	}
	return false
}
