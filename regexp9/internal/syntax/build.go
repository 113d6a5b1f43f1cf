package syntax

import "unicode"

// A builder makes nodes. It takes them from slabs, because allocation is most
// of the cost of compiling a short pattern.
type builder struct {
	slabSize   int
	nodes      []Node
	singletons []Range
	ordered    bool    // a pattern's choices are in order of preference
	stack      []*Node // the finished children of every unfinished node
}

func (b *builder) node(op Op) *Node {
	if len(b.nodes) == 0 {
		b.nodes = make([]Node, b.slabSize)
	}
	n := &b.nodes[0]
	b.nodes = b.nodes[1:]
	n.Op, n.size = op, 1
	return n
}

func (b *builder) singleton(r rune) Set {
	if len(b.singletons) == 0 {
		b.singletons = make([]Range, b.slabSize)
	}
	set := b.singletons[:1:1]
	b.singletons = b.singletons[1:]
	set[0] = Range{r, r}
	return set
}

func (b *builder) letter(r rune, fold bool) *Node {
	if fold && unicode.SimpleFold(r) != r {
		return b.char(orbit(r))
	}
	return b.char(b.singleton(r))
}

func (b *builder) char(set Set) *Node {
	n := b.node(Char)
	n.Set = set
	return n
}

func (b *builder) parent(op Op, subs ...*Node) *Node {
	n := b.node(op)
	n.Subs = subs
	for _, sub := range subs {
		n.height = max(n.height, sub.height+1)
		n.size = min(n.size+sub.size, tooLarge)
		n.Captures = n.Captures || sub.Captures
	}
	return n
}

// list pops the stack down to base and returns those nodes under one op.
func (b *builder) list(op Op, base int) *Node {
	subs := b.stack[base:]
	b.stack = b.stack[:base]
	if len(subs) == 1 {
		return subs[0]
	}
	return b.parent(op, append([]*Node(nil), subs...)...)
}

// alternate is list for alternatives. Single characters become one class,
// which makes ([^a]|\n)+ a plain run.
func (b *builder) alternate(base int) *Node {
	subs := b.stack[base:]
	if len(subs) == 1 {
		return b.list(Alternate, base)
	}
	const maxMerged = 256 // keeps copying linear in the pattern
	var ranges []Range
	for _, sub := range subs {
		if sub.Op != Char || len(sub.Set) > maxMerged/len(subs)+1 {
			return b.list(Alternate, base)
		}
		ranges = append(ranges, sub.Set...)
	}
	b.stack = b.stack[:base]
	return b.char(normalize(ranges))
}

func (b *builder) repeat(sub *Node, least, most int32, lazy bool) *Node {
	if least == 1 && most == 1 && b.ordered {
		return sub
	}
	simple := func(least, most int32) bool { return least <= 1 && (most == 1 || most == Unbounded) }
	// Any stack of *, + and ? is one of them, but one that mixes them has another order.
	same := sub.Min == least && sub.Max == most && sub.Lazy == lazy
	if sub.Op == Repeat && simple(least, most) && simple(sub.Min, sub.Max) && (same || !b.ordered) {
		least, most, sub = least*sub.Min, min(most, sub.Max), sub.Subs[0]
	}
	n := b.parent(Repeat, sub)
	n.Min, n.Max, n.Lazy = least, most, lazy
	n.size = int32(min(int64(sub.size+1)*int64(max(least, most, 1)), tooLarge))
	return n
}

func (b *builder) capture(sub *Node, index int) *Node {
	n := b.parent(Group, sub)
	n.Index, n.Captures, n.size = int32(index), true, n.size+groupSize
	return n
}

func (b *builder) assertion(c Cond) *Node {
	n := b.node(Assert)
	n.Cond = c
	return n
}

// backref makes a reference to group. The automata cannot follow one, so its
// child stands in for them: a run of the characters that the group can hold.
func (b *builder) backref(group *Node, fold bool) *Node {
	set := group.Alphabet()
	if fold {
		set = set.folded()
	}
	const maxCounted = 16 // tighter bounds than these would swell the automata
	shortest, longest := group.Width()
	if longest > maxCounted {
		shortest, longest = min(shortest, 1), Unbounded
	}
	n := b.parent(Backref, b.repeat(b.char(set), int32(shortest), int32(longest), false))
	n.Index, n.Fold, n.Captures = group.Index, fold, true
	return n
}
