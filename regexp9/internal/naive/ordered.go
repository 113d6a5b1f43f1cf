package naive

import (
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// onward receives each way of matching, with the stop at which it ends, until it returns true.
type onward func(j int, g groups) bool

// preferred returns the first way to match from stop i, for a pattern whose
// choices are in order. It must end at stop j, unless that is -1.
func (m *matcher) preferred(i, j int) (found groups) {
	m.descend(m.Root, i, slices.Repeat(groups{-1}, 2*len(m.Names)), func(end int, g groups) bool {
		if j < 0 || end == j {
			found = append(groups{m.stops[i], m.stops[end]}, g[2:]...)
		}
		return found != nil
	})
	return found
}

// descend offers next, in order, every way in which n matches from stop i. No loop's turn may be empty.
func (m *matcher) descend(n *syntax.Node, i int, g groups, next onward) bool {
	switch n.Op {
	case syntax.Group:
		return m.descend(n.Subs[0], i, g, func(j int, g groups) bool {
			g = slices.Clone(g)
			g[2*n.Index], g[2*n.Index+1] = m.stops[i], m.stops[j]
			return next(j, g)
		})
	case syntax.Alternate:
		return slices.ContainsFunc(n.Subs, func(sub *syntax.Node) bool { return m.descend(sub, i, g, next) })
	case syntax.Concat:
		return m.descendEach(n.Subs, i, g, next)
	case syntax.Repeat:
		return m.descendTurns(n, 0, i, g, next)
	}
	for j := i; j < len(m.stops); j++ {
		if m.match(n, i, j, g, func(g groups) bool { return next(j, g) }) {
			return true
		}
	}
	return false
}

func (m *matcher) descendEach(nodes []*syntax.Node, i int, g groups, next onward) bool {
	if len(nodes) == 0 {
		return next(i, g)
	}
	return m.descend(nodes[0], i, g, func(j int, g groups) bool { return m.descendEach(nodes[1:], j, g, next) })
}

func (m *matcher) descendTurns(n *syntax.Node, turns int32, i int, g groups, next onward) bool {
	stop := func() bool { return turns >= n.Min && next(i, g) }
	more := func() bool {
		return turns != n.Max &&
			m.descend(n.Subs[0], i, g, func(j int, g groups) bool { return m.descendTurns(n, turns+1, j, g, next) })
	}
	if n.Lazy {
		return stop() || more()
	}
	return more() || stop()
}
