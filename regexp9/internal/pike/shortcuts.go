package pike

import (
	"slices"
)

// Shortcuts spare a search some work, and never change its result.
type Shortcuts struct {
	// Skip, if set, returns the first offset from pos on at which a match of a
	// forward search may start, or else To.
	Skip func(pos int) int
	// Resume says that this search continues the last one: the rest of the
	// Query is the same, and From is at or just after that match's end.
	Resume bool
}

// takeShortcuts is called before each step, and returns where to take it.
func (vm *VM) takeShortcuts(q *Query, pos int) int {
	switch {
	case len(vm.doomed.inherited) > 0:
		vm.threads = vm.doomed.join(vm.threads, pos)
	case len(vm.threads) == 0 && vm.end < 0 && q.Skip != nil:
		pos = q.Skip(pos)
	}
	return pos
}

// doomedStart is the start of a thread that an earlier search ran to its death.
// Such a thread is kept only to absorb new threads that would repeat its
// work, which is what makes iteration over all matches linear.
const doomedStart = -1

// anyAlive reports whether any of the threads, which are in order, may yet match.
func anyAlive(threads []thread) bool {
	return len(threads) > 0 && threads[len(threads)-1].start != doomedStart
}

// doomedThreads are those that outlive a match. If it stands, none of them can reach another.
type doomedThreads struct {
	left, inherited     []thread // by this search; by the one before, until they join this one
	leftAt, inheritedAt int      // one character past the end of that search's match
}

func (d *doomedThreads) begin(resume bool) {
	d.inherited, d.inheritedAt, d.left = d.left, d.leftAt, d.inherited[:0]
	if !resume {
		d.inherited = d.inherited[:0]
	}
}

// join returns threads with the inherited ones before them, if pos is where those stand.
func (d *doomedThreads) join(threads []thread, pos int) []thread {
	if pos == d.inheritedAt {
		threads, d.inherited = slices.Insert(threads, 0, d.inherited...), d.inherited[:0]
	}
	return threads
}

// note is told of the threads that stand at pos, just past a match.
func (d *doomedThreads) note(threads []thread, pos int) {
	d.left, d.leftAt = d.left[:0], pos
	for _, t := range threads {
		d.left = append(d.left, thread{t.pc, doomedStart})
	}
	if pos == d.inheritedAt {
		d.left = append(d.left, d.inherited...)
	}
}

// Overran reports whether the last search read on past its match.
func (vm *VM) Overran() bool { return len(vm.doomed.left) > 0 }
