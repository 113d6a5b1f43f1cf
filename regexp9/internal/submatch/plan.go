// Package submatch finds the groups within a known match.
//
// It applies the POSIX rule as stated: from left to right, each part of the
// pattern takes as much of the span as leaves a match for the rest. Where a
// part's end is not plain from its shape, automata for the part and for the
// rest decide it.
package submatch

import (
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

type kind uint8

const (
	leaf      kind = iota // holds no group
	group                 // subs[0], captured
	sequence              // subs in order
	choice                // the first of subs that fits
	optional              // subs[0] if it fits, even if empty
	extraTurn             // subs[0], unless the span is empty
	loop                  // one or more of subs[0]
	turn                  // subs[0], with the groups of earlier turns forgotten
	backref
)

// varies is the width of a part whose matches differ in width.
const varies = -1

// A part is a node of the tree, with counted repeats written out.
type part struct {
	kind kind
	node *syntax.Node // what a leaf, group, turn or backref matches
	subs []*part

	width int          // in characters, or varies
	ascii bool         // it matches only ASCII
	first scan.ByteSet // how a match that is not empty can begin
	empty bool         // it may match the empty string

	// These are set for the subs of a sequence.
	restWidth int        // the width of the subs after it
	run       *[256]bool // it is a run of runSet that the rest cannot continue; by byte, for ASCII
	runSet    syntax.Set

	firstSlot, endSlot int // the slots of a turn's groups

	fragments [2]prog.Fragment // by direction
	entered   prog.PC          // of a counted turn: the backward program passes here only on its way from the turn after
	id        int
}

// The directions of a program.
const (
	forward = iota
	backward
)

// A Plan is how to split the matches of one pattern. It never changes.
type Plan struct {
	pattern  *syntax.Pattern
	root     *part
	parts    int
	programs func() [2]*prog.Prog         // many patterns never need them
	dfas     [2][]atomic.Pointer[dfa.DFA] // by direction and part; made with the programs
}

// NewPlan returns the plan for p.
func NewPlan(p *syntax.Pattern) *Plan {
	plan := &Plan{pattern: p}
	plan.root = plan.build(p.Root)
	plan.programs = sync.OnceValue(func() (programs [2]*prog.Prog) {
		for direction := range programs {
			programs[direction] = prog.New(p, direction == backward)
			plan.dfas[direction] = make([]atomic.Pointer[dfa.DFA], 2*min(plan.parts, maxPartsWithDFAs)+1)
			plan.root.emit(programs[direction], direction, 0)
		}
		return programs
	})
	return plan
}

func (plan *Plan) build(n *syntax.Node) *part {
	switch {
	case !n.Captures || n.Op == syntax.Repeat && n.Max == 0:
		return plan.opaque(leaf, n)
	case n.Op == syntax.Backref:
		return plan.opaque(backref, n)
	case n.Op == syntax.Repeat:
		return plan.buildRepeat(n)
	}
	subs := make([]*part, len(n.Subs))
	for i, sub := range n.Subs {
		subs[i] = plan.build(sub)
	}
	switch n.Op {
	case syntax.Group:
		return plan.join(group, n, subs...)
	case syntax.Alternate:
		return plan.join(choice, n, subs...)
	}
	return plan.join(sequence, n, subs...)
}

func (plan *Plan) buildRepeat(n *syntax.Node) *part {
	firstSlot, endSlot := 0, 0
	n.Walk(func(n *syntax.Node) {
		if n.Op == syntax.Group {
			if endSlot = 2*int(n.Index) + 2; firstSlot == 0 {
				firstSlot = endSlot - 2
			}
		}
	})
	var turns []*part
	count := max(n.Min, n.Max, 1)
	for i := range count {
		t := plan.join(turn, n.Subs[0], plan.build(n.Subs[0]))
		t.firstSlot, t.endSlot = firstSlot, endSlot
		if n.Max == syntax.Unbounded && i == count-1 {
			t = plan.join(loop, nil, t)
		}
		switch {
		case i < n.Min:
		case i == 0:
			t = plan.join(optional, nil, t)
		default:
			t = plan.join(extraTurn, nil, t)
		}
		turns = append(turns, t)
	}
	if count == 1 {
		turns[0].runSet = n.Run()
		return turns[0]
	}
	return plan.join(sequence, n, turns...)
}

func (plan *Plan) newPart(k kind, n *syntax.Node) *part {
	plan.parts++
	return &part{kind: k, node: n, id: plan.parts, ascii: true}
}

// opaque returns a part that is not split further.
func (plan *Plan) opaque(k kind, n *syntax.Node) *part {
	p := plan.newPart(k, n)
	shortest, longest := n.Width()
	if p.width = shortest; shortest != longest {
		p.width = varies
	}
	p.first, _ = prefilter.FirstBytes(n)
	p.empty = shortest == 0
	n.Walk(func(n *syntax.Node) {
		p.ascii = p.ascii && (len(n.Set) == 0 || n.Set[len(n.Set)-1].Hi < utf8.RuneSelf)
	})
	p.runSet = n.Run()
	return p
}

func (plan *Plan) join(k kind, n *syntax.Node, subs ...*part) *part {
	p := plan.newPart(k, n)
	p.subs = subs
	if k == sequence {
		p.empty = true
		for _, sub := range slices.Backward(subs) {
			p.prepend(sub)
		}
		return p
	}
	p.width, p.empty = subs[0].width, k == optional || k == extraTurn
	for _, sub := range subs {
		if sub.width != p.width || k == optional || k == extraTurn || k == loop {
			p.width = varies
		}
		p.first, p.empty, p.ascii = p.first.Union(sub.first), p.empty || sub.empty, p.ascii && sub.ascii
	}
	if k == group {
		p.runSet = subs[0].runSet
	}
	return p
}

// prepend makes p, which describes the rest of a sequence, describe sub too.
func (p *part) prepend(sub *part) {
	sub.restWidth = p.width
	if bytes := prefilter.BytesOf(sub.runSet); sub.runSet != nil && p.width == varies && !bytes.Meets(p.first) {
		sub.run = new([256]bool)
		for b := range bytes.All() {
			sub.run[b] = b < utf8.RuneSelf
		}
	}
	if p.width == varies || sub.width == varies {
		p.width = varies
	} else {
		p.width += sub.width
	}
	if !sub.empty {
		p.first, p.empty = scan.ByteSet{}, false
	}
	p.first, p.ascii = p.first.Union(sub.first), p.ascii && sub.ascii
}

// emit compiles p, noting where each part lies in the program.
func (p *part) emit(to *prog.Prog, direction int, next prog.PC) prog.PC {
	entry := next
	switch p.kind {
	case leaf, backref:
		entry = to.Emit(p.node, next)
	case choice:
		entry = p.subs[0].emit(to, direction, next)
		for _, sub := range p.subs[1:] {
			entry = to.Fork(entry, sub.emit(to, direction, next))
		}
	case optional, extraTurn:
		entry = to.Fork(p.subs[0].emit(to, direction, next), next)
	case loop:
		entry, _ = to.Loop(func(next prog.PC) prog.PC { return p.subs[0].emit(to, direction, next) }, next)
	default:
		for i := range p.subs {
			if direction == forward {
				i = len(p.subs) - 1 - i
			}
			entry = p.subs[i].emit(to, direction, entry)
			if direction == backward && p.kind == sequence && p.node.Op == syntax.Repeat {
				entry = to.Fork(entry, entry)
				p.subs[i].entered = entry
			}
		}
	}
	p.fragments[direction] = prog.Fragment{Entry: entry, Exit: next}
	return entry
}
