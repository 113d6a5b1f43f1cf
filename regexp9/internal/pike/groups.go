package pike

import (
	"context"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Recorder is a Pike VM whose threads carry the groups that they have passed.
// It defines the groups of a pattern whose choices are in order: those of the
// most preferred thread to make the match. It takes a character at a time.
type Recorder struct {
	prog          *prog.Prog // which records groups
	slots         int
	visited       []bool
	seen          []prog.PC
	threads, next []recorded // in order of preference
	stack         []recorded

	// Best has the match so far, and then its groups, or is nil.
	Best []int
}

// A recorded is a thread with the changes that it has made to its slots, the latest first.
type recorded struct {
	pc    prog.PC
	start int
	saves *save
}

type save struct {
	slot, pos int
	earlier   *save
	depth     int
}

// Reset starts afresh on p, for a pattern with so many slots.
func (r *Recorder) Reset(p *prog.Prog, slots int) {
	r.prog, r.slots, r.threads, r.Best = p, slots, r.threads[:0], nil
	if len(r.visited) < len(p.Insts) {
		r.visited = make([]bool, len(p.Insts))
	}
}

// Begin adds a thread that starts at pos, and is less preferred than the others.
func (r *Recorder) Begin(pos int) {
	r.threads = append(r.threads, recorded{pc: r.prog.Whole.Entry, start: pos})
}

// Alive reports whether any thread is left.
func (r *Recorder) Alive() bool { return len(r.threads) > 0 }

// Step notes any match that ends at pos, where the assertions in holding are true,
// and moves the threads over c, the character there. If first, a match ends the
// threads that are less preferred; otherwise only those that started later.
func (r *Recorder) Step(pos int, c rune, holding syntax.Cond, first bool) {
	next, matched := r.next[:0], false
	r.stack = append(r.stack[:0], r.threads...)
	slices.Reverse(r.stack)
	for len(r.stack) > 0 {
		t := r.stack[len(r.stack)-1]
		r.stack = r.stack[:len(r.stack)-1]
		if matched && (first || t.start > r.Best[0]) {
			break
		}
		if r.visited[t.pc] {
			continue
		}
		r.visited[t.pc], r.seen = true, append(r.seen, t.pc)
		inst := &r.prog.Insts[t.pc]
		t.pc = inst.Next
		switch inst.Op {
		case prog.Match:
			matched, r.Best = true, t.slots(r.Best, r.slots)
			r.Best[1] = pos
		case prog.Char:
			if inst.Set.Contains(c) {
				next = append(next, t)
			}
		case prog.Split:
			r.stack = append(r.stack, recorded{inst.Alt, t.start, t.saves}, t)
		case prog.Assert:
			if inst.Cond&holding != 0 {
				r.stack = append(r.stack, t)
			}
		default:
			t.saves = t.saves.with(2*int(inst.Alt)+int(inst.Op-prog.Open), pos, r.slots)
			r.stack = append(r.stack, t)
		}
	}
	for _, pc := range r.seen {
		r.visited[pc] = false
	}
	r.seen, r.threads, r.next = r.seen[:0], next, r.threads
}

// with returns the list s with one more save. A list that has grown long loses
// those that later ones override.
func (s *save) with(slot, pos, slots int) *save {
	if s == nil {
		return &save{slot: slot, pos: pos}
	}
	if s.depth > 4*slots {
		values := recorded{saves: s}.slots(nil, slots)
		s = nil
		for slot, pos := range values {
			s = s.with(slot, pos, slots)
		}
	}
	return &save{slot, pos, s, s.depth + 1}
}

// slots returns the thread's start and groups, in dst if that is not nil.
func (t recorded) slots(dst []int, n int) []int {
	if dst == nil {
		dst = make([]int, n)
	}
	const unset = -2
	for i := range dst {
		dst[i] = unset
	}
	for s := t.saves; s != nil; s = s.earlier {
		if dst[s.slot] == unset {
			dst[s.slot] = s.pos
		}
	}
	for i := range dst {
		dst[i] = max(dst[i], -1)
	}
	dst[0] = t.start
	return dst
}

// Split fills slots with the groups of the match in slots[0:2].
func (r *Recorder) Split(ctx context.Context, p *prog.Prog, in *prog.Input, slots []int) error {
	r.Reset(p, len(slots))
	r.Begin(slots[0])
	for pos, steps := slots[0], 0; ; steps++ {
		c, after := p.Step(in.Text, pos)
		r.Step(pos, c, p.Holding(in, pos), false)
		if pos == slots[1] {
			copy(slots, r.Best)
			return nil
		}
		if steps%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		pos = after
	}
}
