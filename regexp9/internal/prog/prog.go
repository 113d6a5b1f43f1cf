// Package prog compiles a tree to the rune program that every engine runs.
package prog

import (
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// An Op is the kind of an instruction.
type Op uint8

const (
	Match  Op = iota
	Char      // consume a character of Set, then go to Next
	Split     // go to both Next and Alt; where order counts, Next is preferred
	Assert    // go to Next if Cond holds

	// Only the programs that record groups hold these. Alt is the group.
	Open
	Close
	Forget // a new turn of a repeat starts, so the group is unset
	Backref
	FoldedBackref
)

// A PC is the index of an instruction.
type PC int32

// An Inst is one instruction.
type Inst struct {
	Op        Op
	Cond      syntax.Cond
	Next, Alt PC
	Set       *syntax.Set
}

// A Fragment is a stretch of a program: a thread that enters at Entry has
// matched when it reaches Exit.
type Fragment struct{ Entry, Exit PC }

// A Prog is a nondeterministic automaton over characters. It records no
// groups: submatches are found afterwards, within the match.
type Prog struct {
	Insts    []Inst
	Whole    Fragment
	Conds    syntax.Cond // the assertions it may test
	Backward bool        // it reads the text from right to left

	ordered    bool   // the order of choices counts
	referenced uint16 // the groups that back-references name
	groups     bool   // it records groups: all if ordered, and else those referenced
}

// New returns a program that holds only its Match instruction, at 0.
func New(p *syntax.Pattern, backward bool) *Prog {
	return &Prog{Insts: make([]Inst, 1, p.Root.Size()+1), Conds: p.Conds, Backward: backward,
		ordered: p.Ordered && !backward}
}

// Compile returns the program of p. A back-reference is compiled as its
// stand-in, so the program of such a pattern matches more than the pattern.
func Compile(p *syntax.Pattern, backward bool) *Prog {
	pr := New(p, backward)
	pr.Whole.Entry = pr.Emit(p.Root, 0)
	if len(pr.Insts) < cap(pr.Insts)/2 { // a trie is much smaller than its words
		pr.Insts = slices.Clone(pr.Insts)
	}
	return pr
}

// CompileFloating returns the program of any text and then p, in which no choice is preferred.
func CompileFloating(p *syntax.Pattern) *Prog {
	pr := Compile(p, false)
	anything := syntax.Set{{Lo: 0, Hi: utf.Invalid}}
	skip := func(next PC) PC { return pr.add(Inst{Op: Char, Set: &anything, Next: next}) }
	_, pr.Whole.Entry = pr.Loop(skip, pr.Whole.Entry)
	return pr
}

// CompileGroups returns a program for p that follows back-references, and records groups.
func CompileGroups(p *syntax.Pattern) *Prog {
	pr := New(p, false)
	pr.referenced, pr.groups = p.Referenced, true
	pr.Whole.Entry = pr.Emit(p.Root, 0)
	return pr
}

// Emit adds code that matches n and goes on to next, and returns its entry.
func (p *Prog) Emit(n *syntax.Node, next PC) PC {
	switch n.Op {
	case syntax.Char:
		return p.add(Inst{Op: Char, Set: &n.Set, Next: next})
	case syntax.Assert:
		return p.add(Inst{Op: Assert, Cond: n.Cond, Next: next})
	case syntax.Concat:
		return p.sequence(n.Subs, next)
	case syntax.Alternate:
		return p.alternate(n.Subs, next)
	case syntax.Repeat:
		return p.repeat(n, next)
	}
	switch group := PC(n.Index); {
	case !p.records(n):
		return p.Emit(n.Subs[0], next)
	case n.Op == syntax.Group:
		body := p.Emit(n.Subs[0], p.add(Inst{Op: Close, Alt: group, Next: next}))
		return p.add(Inst{Op: Open, Alt: group, Next: body})
	case n.Fold:
		return p.add(Inst{Op: FoldedBackref, Alt: group, Next: next})
	default:
		return p.add(Inst{Op: Backref, Alt: group, Next: next})
	}
}

// Fork adds a choice between two entries.
func (p *Prog) Fork(first, second PC) PC { return p.add(Inst{Op: Split, Next: first, Alt: second}) }

// Loop adds one or more turns of the code that body emits. It returns the
// entry of the first turn and the choice that follows each turn.
func (p *Prog) Loop(body func(next PC) PC, next PC) (entry, again PC) {
	again = p.Fork(0, next)
	entry = body(again)
	p.Insts[again].Next = entry
	return entry, again
}

func (p *Prog) optional(turn, next PC, lazy bool) PC {
	if lazy {
		return p.Fork(next, turn)
	}
	return p.Fork(turn, next)
}

func (p *Prog) add(inst Inst) PC {
	p.Insts = append(p.Insts, inst)
	return PC(len(p.Insts) - 1)
}

func (p *Prog) records(n *syntax.Node) bool {
	return p.groups && (p.ordered || p.referenced>>n.Index&1 != 0)
}

func (p *Prog) sequence(nodes []*syntax.Node, next PC) PC {
	for i := range nodes {
		if !p.Backward {
			i = len(nodes) - 1 - i
		}
		next = p.Emit(nodes[i], next)
	}
	return next
}

func (p *Prog) repeat(n *syntax.Node, next PC) PC {
	var inner []PC
	if p.groups && !p.ordered && n.Captures {
		n.Walk(func(n *syntax.Node) {
			if n.Op == syntax.Group && p.records(n) {
				inner = append(inner, PC(n.Index))
			}
		})
	}
	turn := func(next PC) PC {
		next = p.Emit(n.Subs[0], next)
		for _, group := range inner {
			next = p.add(Inst{Op: Forget, Alt: group, Next: next})
		}
		return next
	}
	entry, required := next, n.Min
	if n.Max == syntax.Unbounded {
		first, again := p.Loop(turn, next)
		if n.Lazy {
			loop := &p.Insts[again]
			loop.Next, loop.Alt = loop.Alt, loop.Next
		}
		switch {
		// As in Go, a star whose turn may be empty is an optional plus, so that such a turn counts.
		case n.Min == 0 && p.ordered && n.Subs[0].MayBeEmpty():
			return p.optional(first, next, n.Lazy)
		case n.Min == 0:
			return again
		}
		entry, required = first, n.Min-1
	} else {
		for range n.Max - n.Min {
			entry = p.optional(turn(entry), next, n.Lazy)
		}
	}
	for range required {
		entry = turn(entry)
	}
	return entry
}
