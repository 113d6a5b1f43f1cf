package prefilter

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

const (
	// maxShapes is as many as Teddy's eight buckets can usefully tell apart.
	maxShapes = 96
	// maxShapeLength holds most literals whole. Less is enough for a part of a match.
	maxShapeLength, factorLength = 96, 16
	// maxPrefixWork bounds, in nodes and shapes, the analysis of one pattern.
	maxPrefixWork = 20000
)

// A prefix is one way for a match to begin.
type prefix struct {
	shape shape
	whole bool // the shape spans all of what has been analysed, so it can grow
}

// An analysis finds prefixes within a budget of work.
type analysis struct {
	work   int
	length int // at which shapes are cut
	room   shape
	exact  bool // no shape so far fits more than the pattern does
}

// scratch holds most of the shapes of one analysis, which would be most of the garbage of preparing a pattern.
type scratch [256 * factorLength]scan.ByteSet

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// roomy returns s, with room to grow if that can be had for nothing.
func (a *analysis) roomy(s shape) shape {
	if len(s) < cap(s) || len(s) >= factorLength || len(a.room) < factorLength {
		return s
	}
	s, a.room = append(a.room[:0:factorLength], s...), a.room[factorLength:]
	return s
}

// unknownPrefix is true of every node.
func unknownPrefix() []prefix { return []prefix{{}} }

// prefixes returns shapes of which one fits the start of each match of n.
func (a *analysis) prefixes(n *syntax.Node) []prefix {
	if a.work++; a.work > maxPrefixWork {
		return unknownPrefix()
	}
	switch n.Op {
	case syntax.Char:
		if n.Set.Contains(utf.Invalid) {
			return []prefix{{shape: shape{BytesOf(n.Set)}}}
		}
		a.work += len(n.Set) / 16
		shapes, exact := encodings(n.Set)
		a.exact = a.exact && exact
		var all []prefix
		for _, s := range shapes {
			all = append(all, prefix{s, true})
		}
		return all
	case syntax.Assert:
		a.exact = false
		if n.Cond == syntax.LineEnd { // Filter.atEnd covers the end of the range
			return []prefix{{shape: newline()}}
		}
		return []prefix{{whole: true}}
	case syntax.Alternate:
		if len(n.Subs) > maxShapes {
			if first, ok := FirstBytes(n); ok {
				return []prefix{{shape: shape{first}}}
			}
			return unknownPrefix()
		}
		var all []prefix
		for _, sub := range n.Subs {
			all = append(all, a.prefixes(sub)...)
		}
		return reduce(all)
	case syntax.Repeat:
		return a.repeat(n)
	}
	return a.sequence(n.Subs)
}

func (a *analysis) sequence(nodes []*syntax.Node) []prefix {
	all := []prefix{{whole: true}}
	for _, n := range nodes {
		if !slices.ContainsFunc(all, func(p prefix) bool { return p.whole }) {
			break
		}
		if isASCII(n.Set) {
			a.extendInPlace(all, BytesOf(n.Set))
		} else {
			all = a.extend(all, a.prefixes(n))
		}
	}
	return all
}

func isASCII(set syntax.Set) bool { return len(set) > 0 && set[len(set)-1].Hi < utf8.RuneSelf }

// extendInPlace is extend for a tail of one byte. No two whole heads may share their memory.
func (a *analysis) extendInPlace(heads []prefix, tail scan.ByteSet) {
	a.work += len(heads)
	for i := range heads {
		head := &heads[i]
		if head.whole = head.whole && len(head.shape) < a.length; head.whole {
			head.shape = append(a.roomy(head.shape), tail)
		}
	}
}

func (a *analysis) repeat(n *syntax.Node) []prefix {
	turn := a.prefixes(n.Subs[0])
	all := []prefix{{whole: true}}
	for range min(int(n.Min), a.length) {
		if isASCII(n.Subs[0].Set) {
			a.extendInPlace(all, turn[0].shape[0])
		} else {
			all = a.extend(all, turn)
		}
	}
	if int(n.Min) > a.length {
		return cut(all)
	}
	if n.Max == n.Min {
		return all
	}
	// Either the repeat ends here, or another turn begins.
	if n.Max != n.Min+1 {
		turn = cut(turn)
	}
	return a.extend(all, append(turn, prefix{whole: true}))
}

// extend returns the prefixes of a head followed by a tail.
func (a *analysis) extend(heads, tails []prefix) []prefix {
	if len(heads)*len(tails) > 4*maxShapes || a.work > maxPrefixWork {
		return cut(heads)
	}
	all := make([]prefix, 0, len(heads)*len(tails))
	for _, head := range heads {
		if !head.whole {
			all = append(all, head)
			continue
		}
		for _, tail := range tails {
			taken := tail.shape[:min(len(tail.shape), a.length-len(head.shape))]
			all = append(all, prefix{slices.Concat(head.shape, taken), tail.whole && len(taken) == len(tail.shape)})
		}
	}
	a.work += len(all)
	return reduce(all)
}

func cut(all []prefix) []prefix {
	all = slices.Clone(all)
	for i := range all {
		all[i].whole = false
	}
	return all
}

// reduce replaces too many prefixes with the one shape that covers them.
func reduce(all []prefix) []prefix {
	if len(all) <= maxShapes {
		return all
	}
	return []prefix{{shape: outline(shapesOf(all))}}
}

func shapesOf(all []prefix) []shape {
	shapes := make([]shape, len(all))
	for i, p := range all {
		shapes[i] = p.shape
	}
	return shapes
}

// outline returns the longest shape that fits wherever one of shapes does.
func outline(shapes []shape) shape {
	if len(shapes) == 0 {
		return nil
	}
	all := slices.Clone(shapes[0])
	for _, s := range shapes[1:] {
		all = all[:min(len(all), len(s))]
		for i := range all {
			all[i] = all[i].Union(s[i])
		}
	}
	return all
}
