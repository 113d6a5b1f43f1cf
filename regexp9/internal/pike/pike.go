// Package pike is the Pike VM, which defines what a match is. It runs every
// thread of a program in step, so it takes time linear in the text and can
// always answer. The faster engines are tested against it.
package pike

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
)

// A Query is one search.
type Query struct {
	*prog.Input
	From, To int // in the program's direction: From >= To for a backward one
	Fragment prog.Fragment
	Anchored bool // the match must start at From
	Shortest bool
	// First, if set, holds the first byte of every match of a forward search.
	First *scan.ByteSet
	// Accept, if set, is asked at each place where a match could end.
	Accept func(end int) bool
	// Resume says that this search continues the last one: the rest of the
	// Query is the same, and From is at or just after that match's end.
	Resume bool
}

type thread struct {
	pc    prog.PC
	start int // where it began, or doomed
}

// doomed is the start of a thread that an earlier search ran to its death.
// Such a thread is kept only to absorb new threads that would repeat its
// work, which is what makes iteration over all matches linear.
const doomed = -1

// A VM runs one program, for one goroutine.
type VM struct {
	prog       *prog.Prog
	closure    prog.Closure
	threads    []thread // ordered by start
	next       []thread
	waiting    []prog.PC
	leftover   []thread // those that went on when the latest match ended
	leftoverAt int      // one character past that end
	inherited  []thread // the leftover of the search before

	// room spares a short search most of its allocations.
	room struct {
		threads, next [6]thread
		waiting       [8]prog.PC
	}
}

// New returns a VM for p.
func New(p *prog.Prog) *VM {
	vm := &VM{prog: p, closure: prog.NewClosure(p)}
	vm.threads, vm.next, vm.waiting = vm.room.threads[:0], vm.room.next[:0], vm.room.waiting[:0]
	return vm
}

// Search returns the match that starts first, and of those the longest or
// shortest. End is -1 if there is none. The only error is that of ctx.
func (vm *VM) Search(ctx context.Context, q *Query) (start, end int, err error) {
	start, end = -1, -1
	threads, next := vm.threads[:0], vm.next
	vm.inherited, vm.leftover = vm.leftover, vm.inherited[:0]
	inheritedAt := vm.leftoverAt
	if !q.Resume {
		vm.inherited = vm.inherited[:0]
	}

	for pos := q.From; ; {
		for q.First != nil && end < 0 && len(threads)+len(vm.inherited) == 0 && pos < q.To && !q.First.Has(q.Text[pos]) {
			pos++
		}
		if pos == inheritedAt {
			threads = slices.Insert(threads, 0, vm.inherited...)
		}
		if end < 0 && (!q.Anchored || pos == q.From) {
			threads = append(threads, thread{q.Fragment.Entry, pos})
		}
		if len(threads) == 0 || threads[len(threads)-1].start == doomed {
			break
		}
		r, after := rune(0), pos+1
		if pos < len(q.Text) && q.Text[pos] < utf8.RuneSelf && !vm.prog.Backward {
			r = rune(q.Text[pos])
		} else {
			r, after = vm.prog.Step(q.Text, pos)
		}
		holding := vm.prog.Holding(q.Input, pos)
		vm.closure.Advance()
		next = next[:0]
		for _, t := range threads {
			// Threads are ordered by start, so once one matches, those that
			// started after it cannot be leftmost.
			if end == pos && t.start != start {
				break
			}
			if vm.closure.Visited(t.pc) {
				continue
			}
			var matched bool
			vm.waiting, matched = vm.closure.Follow(vm.waiting[:0], t.pc, q.Fragment.Exit, holding)
			if matched && (q.Accept == nil || q.Accept(pos)) {
				start, end = t.start, pos
			}
			for _, pc := range vm.waiting {
				if inst := &vm.prog.Insts[pc]; inst.Set.Contains(r) {
					next = append(next, thread{inst.Next, t.start})
				}
			}
		}
		if end == pos {
			for q.Shortest && len(next) > 0 && next[len(next)-1].start == start {
				next = next[:len(next)-1]
			}
			vm.remember(next, after)
			if after == inheritedAt {
				vm.leftover = append(vm.leftover, vm.inherited...)
			}
		}
		if pos == q.To {
			break
		}
		pos, threads, next = after, next, threads
		if vm.closure.Visits > 1<<16 {
			if vm.closure.Visits, err = 0, ctx.Err(); err != nil {
				return -1, -1, err
			}
		}
	}
	vm.threads, vm.next = threads, next
	return start, end, nil
}

// remember notes the threads that outlive a match. If that match stands, none
// of them can reach another.
func (vm *VM) remember(threads []thread, pos int) {
	vm.leftover, vm.leftoverAt = vm.leftover[:0], pos
	for _, t := range threads {
		vm.leftover = append(vm.leftover, thread{t.pc, doomed})
	}
}

// Overran reports whether the last search read on past its match.
func (vm *VM) Overran() bool { return len(vm.leftover) > 0 }
