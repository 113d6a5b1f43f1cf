package syntax

import (
	"slices"
	"unicode/utf8"
)

// Infinite is the width of a match that has no bound.
const Infinite = 1 << 30

// Width returns the fewest and the most characters that n can match.
func (n *Node) Width() (shortest, longest int) {
	switch n.Op {
	case Char:
		return 1, 1
	case Alternate:
		shortest = Infinite
		for _, sub := range n.Subs {
			lo, hi := sub.Width()
			shortest, longest = min(shortest, lo), max(longest, hi)
		}
	case Repeat:
		lo, hi := n.Subs[0].Width()
		turns := int64(n.Max)
		if n.Max == Unbounded {
			turns = Infinite
		}
		return int(min(int64(lo)*int64(n.Min), Infinite)), int(min(int64(hi)*turns, Infinite))
	default:
		for _, sub := range n.Subs {
			lo, hi := sub.Width()
			shortest, longest = min(shortest, Infinite-lo)+lo, min(longest, Infinite-hi)+hi
		}
	}
	return shortest, longest
}

// Alphabet returns every character that a match of n can hold.
func (n *Node) Alphabet() Set {
	var ranges []Range
	seen := map[*Range]bool{} // large sets are shared
	n.Walk(func(n *Node) {
		if len(n.Set) > 4 {
			if seen[&n.Set[0]] {
				return
			}
			seen[&n.Set[0]] = true
		}
		ranges = append(ranges, n.Set...)
	})
	return normalize(ranges)
}

// Walk calls visit for n and everything below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, sub := range n.Subs {
		sub.Walk(visit)
	}
}

// First calls visit with sets that between them hold the first character of
// every match of n, and reports whether n may match no character at all.
func (n *Node) First(visit func(Set)) (empty bool) {
	switch n.Op {
	case Char:
		visit(n.Set)
		return false
	case Alternate:
		for _, sub := range n.Subs {
			empty = sub.First(visit) || empty
		}
		return empty
	case Repeat:
		return n.Subs[0].First(visit) || n.Min == 0
	}
	return !slices.ContainsFunc(n.Subs, func(sub *Node) bool { return !sub.First(visit) })
}

// Sequence appends to items the parts that n matches one after another,
// looking through groups.
func (n *Node) Sequence(items []*Node) []*Node {
	if n.Op != Concat && n.Op != Group && n.Op != Backref {
		return append(items, n)
	}
	for _, sub := range n.Subs {
		items = sub.Sequence(items)
	}
	return items
}

// Run returns the set of a node that repeats one character, or nil.
func (n *Node) Run() Set {
	if n.Op == Repeat && n.Subs[0].Ungrouped().Op == Char {
		return n.Subs[0].Ungrouped().Set
	}
	return nil
}

// An ASCIISet has a bit for each ASCII character.
type ASCIISet [2]uint64

// Has reports whether c, which must be ASCII, is in s.
func (s ASCIISet) Has(c byte) bool { return s[c>>6]>>(c&63)&1 != 0 }

func (s ASCIISet) with(t ASCIISet) ASCIISet { return ASCIISet{s[0] | t[0], s[1] | t[1]} }

// Continues returns the ASCII characters that a match of n can hold, and those
// that anything, an assertion included, can follow within a match.
func (n *Node) Continues() (holds, continues ASCIISet) {
	for _, r := range n.Set {
		if r.Lo >= utf8.RuneSelf {
			break
		}
		for c := r.Lo; c <= min(r.Hi, utf8.RuneSelf-1); c++ {
			holds[c>>6] |= 1 << (c & 63)
		}
	}
	for _, sub := range n.Subs {
		if n.Op == Concat {
			continues = continues.with(holds)
		}
		h, c := sub.Continues()
		holds, continues = holds.with(h), continues.with(c)
	}
	if n.Op == Repeat && n.Max != 1 {
		continues = holds
	}
	return holds, continues
}

// IsLine reports whether n is .*\n, with or without groups and a leading ^.
func (n *Node) IsLine() bool {
	items := n.Sequence(nil)
	if len(items) == 3 && items[0].Cond == LineStart {
		items = items[1:]
	}
	return len(items) == 2 && items[0].Min == 0 && items[0].Max == Unbounded &&
		slices.Equal(items[0].Run(), notNewline) && slices.Equal(items[1].Set, Set{{'\n', '\n'}})
}

// Rune returns the one character that n is, or -1.
func (n *Node) Rune() rune {
	if n.Op != Char || len(n.Set) != 1 || n.Set[0].Lo != n.Set[0].Hi || !utf8.ValidRune(n.Set[0].Lo) {
		return -1
	}
	return n.Set[0].Lo
}

// MayBeEmpty reports whether n can match no character at all.
func (n *Node) MayBeEmpty() bool { return n.First(func(Set) {}) }

// HasEmptyLoop reports whether a repeat with no bound can take a turn that is empty.
func (n *Node) HasEmptyLoop() bool {
	return n.Op == Repeat && n.Max == Unbounded && n.Subs[0].MayBeEmpty() ||
		slices.ContainsFunc(n.Subs, (*Node).HasEmptyLoop)
}

// StartsWith reports whether every match of n starts with an assertion that implies one in c.
func (n *Node) StartsWith(c Cond) bool { return n.hasAtEdge(c, false) }

// EndsWith is StartsWith for the end of every match.
func (n *Node) EndsWith(c Cond) bool { return n.hasAtEdge(c, true) }

func (n *Node) hasAtEdge(c Cond, last bool) bool {
	switch {
	case n.Op == Assert:
		return n.Cond&^c == 0
	case n.Op == Alternate:
		return !slices.ContainsFunc(n.Subs, func(sub *Node) bool { return !sub.hasAtEdge(c, last) })
	case len(n.Subs) == 0, n.Op == Repeat && n.Min == 0:
		return false
	case last:
		return n.Subs[len(n.Subs)-1].hasAtEdge(c, last)
	}
	return n.Subs[0].hasAtEdge(c, last)
}
