// Package pike is the Pike VM, which defines what a match is. It runs every
// thread of a program in step, so it takes time linear in the text and can
// always answer. The faster engines are tested against it.
package pike

import (
	"context"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
)

// A Query is one search.
type Query struct {
	Prog *prog.Prog
	*prog.Input
	From, To int // in the program's direction: From >= To for a backward one
	Fragment prog.Fragment
	Anchored bool // the match must start at From
	Shortest bool
	First    bool // the match is the most preferred, whatever its length
	// Accept, if set, is asked at each place where a match could end.
	Accept func(end int) bool

	Shortcuts
}

type thread struct {
	pc    prog.PC
	start int // where it began
}

// A VM runs searches, for one goroutine.
type VM struct {
	closure    prog.Closure
	threads    []thread // ordered by start
	next       []thread
	waiting    []prog.PC
	start, end int // of the best match so far
	doomed     doomedThreads
}

// Search returns the match that starts first, and of those the longest, the
// shortest or the first. End is -1 if there is none. The only error is that of ctx.
func (vm *VM) Search(ctx context.Context, q *Query) (start, end int, err error) {
	vm.closure.Use(q.Prog)
	vm.start, vm.end, vm.threads = -1, -1, vm.threads[:0]
	vm.doomed.begin(q.Resume)
	for pos := q.From; ; {
		pos = vm.takeShortcuts(q, pos)
		if vm.end < 0 && (!q.Anchored || pos == q.From) {
			vm.threads = append(vm.threads, thread{q.Fragment.Entry, pos})
		}
		if !anyAlive(vm.threads) {
			return vm.start, vm.end, nil
		}
		r, after := q.Prog.Step(q.Text, pos)
		vm.step(q, pos, r)
		if vm.end == pos {
			vm.doomed.note(vm.threads, after)
		}
		if pos == q.To {
			return vm.start, vm.end, nil
		}
		if err := vm.closure.Poll(ctx); err != nil {
			return -1, -1, err
		}
		pos = after
	}
}

// step notes any match that ends at pos, and moves the threads over r, the character there.
func (vm *VM) step(q *Query, pos int, r rune) {
	holding := q.Prog.Holding(q.Input, pos)
	next := vm.next[:0]
	vm.closure.Advance()
	for _, t := range vm.threads {
		// Threads are ordered by start and then by preference, so once one matches,
		// those after it are less preferred, and if they started later, not leftmost.
		if vm.end == pos && (q.First || t.start != vm.start) {
			break
		}
		if vm.closure.Visited(t.pc) {
			continue
		}
		var matched bool
		vm.waiting, matched = vm.closure.Follow(vm.waiting[:0], t.pc, q.Fragment.Exit, holding, q.First)
		if matched && (q.Accept == nil || q.Accept(pos)) {
			vm.start, vm.end = t.start, pos
		}
		for _, pc := range vm.waiting {
			if inst := &q.Prog.Insts[pc]; inst.Set.Contains(r) {
				next = append(next, thread{inst.Next, t.start})
			}
		}
	}
	// The threads of the match itself could only make it longer.
	for q.Shortest && vm.end == pos && len(next) > 0 && next[len(next)-1].start == vm.start {
		next = next[:len(next)-1]
	}
	vm.threads, vm.next = next, vm.threads
}
