// Package backtrack matches patterns with back-references, which no automaton
// can. It tries every path, remembers the states it has been in, and stops
// with an error when its budget is spent.
package backtrack

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"unicode"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// ErrBudget reports a search that was too costly to finish.
var ErrBudget = errors.New("back-reference search is too costly; narrow the pattern or the range")

const (
	// maxSteps is about a second of work. Each byte of progress earns
	// stepsPerByte back, so the length of a text alone never spends it.
	maxSteps     = 200_000_000
	stepsPerByte = 4000

	// Most attempts never reach a state twice, so the memo rests at first, and
	// again whenever it has missed many times running.
	restSteps = 4096
	maxMisses = 48
	memoSteps = 100 // what a look-up costs
	maxMemo   = 1 << 20
	maxStack  = 1 << 22
)

// A Budget limits the work of one series of searches.
type Budget struct{ spent, checked int }

// Spend charges for some steps. It fails when too many have been spent, or
// when ctx is done.
func (b *Budget) Spend(ctx context.Context, steps int) error {
	b.spent += steps
	if b.spent > maxSteps {
		return ErrBudget
	}
	b.checked += steps
	if b.checked > 1<<16 {
		b.checked = 0
		return ctx.Err()
	}
	return nil
}

// Earn credits progress through some bytes of text.
func (b *Budget) Earn(bytes int) {
	b.spent = max(b.spent-min(bytes, maxSteps/stepsPerByte)*stepsPerByte, 0)
}

// A Goal says which of the matches at a start is wanted.
type Goal uint8

const (
	Longest Goal = iota
	Shortest
	First   // the most preferred
	AtLimit // one that ends at the limit
)

// A job is a path to try later, or, if pc is negative, a slot to restore.
type job struct {
	pc  prog.PC
	pos int
}

// A Backtracker runs one program, for one goroutine.
type Backtracker struct {
	prog       *prog.Prog
	referenced uint16
	slots      []int
	careful    bool // the memo never rests
	stack      []job
	seen       map[string]struct{}
	key        []byte
	rest       int // steps until the memo is used
	misses     int
}

// New returns a Backtracker for a pattern and its program that records groups.
func New(pattern *syntax.Pattern, p *prog.Prog) *Backtracker {
	// Where order counts, only the memo ends a loop of empty turns at the right one.
	careful := pattern.Ordered && pattern.Root.HasEmptyLoop()
	slots := make([]int, 2*len(pattern.Names))
	return &Backtracker{prog: p, referenced: pattern.Referenced, slots: slots, careful: careful}
}

// Groups returns the slots of the groups that the program records, as the last
// match for First or AtLimit left them.
func (b *Backtracker) Groups() []int { return b.slots[2:] }

// MatchAt returns the end of a match within text[start:limit] that begins at
// start, or -1.
func (b *Backtracker) MatchAt(ctx context.Context, budget *Budget, in *prog.Input, start, limit int, goal Goal) (end int, err error) {
	for i := range b.slots {
		b.slots[i] = -1
	}
	b.stack, b.seen = append(b.stack[:0], job{b.prog.Whole.Entry, start}), nil
	end, b.rest, b.misses = -1, restSteps, 0
	for len(b.stack) > 0 {
		j := b.stack[len(b.stack)-1]
		b.stack = b.stack[:len(b.stack)-1]
		if j.pc < 0 {
			b.slots[^j.pc] = j.pos
			continue
		}
		if j.pos > limit {
			continue
		}
		reached, steps := b.follow(in, j.pc, j.pos, limit, goal)
		if err := budget.Spend(ctx, steps); err != nil {
			return -1, err
		}
		switch {
		case len(b.stack) > maxStack:
			return -1, ErrBudget
		case reached < 0:
		case goal == Shortest:
			end, limit = reached, reached
		case reached == limit, goal == First:
			return reached, nil
		case goal == Longest:
			end = max(end, reached)
		}
	}
	return end, nil
}

// follow runs one path, stacking the others that it passes, until it matches
// or fails. It returns the end of the match, or -1, and the steps it took.
func (b *Backtracker) follow(in *prog.Input, pc prog.PC, pos, limit int, goal Goal) (end, steps int) {
	text := in.Text
	for ; len(b.stack) <= maxStack; steps, b.rest = steps+1, b.rest-1 {
		inst := &b.prog.Insts[pc]
		switch inst.Op {
		case prog.Match:
			return pos, steps + 1
		case prog.Char:
			r, width := utf.Next(text[:limit], pos)
			pos += width
			if !inst.Set.Contains(r) {
				return -1, steps + 1
			}
		case prog.Assert:
			if inst.Cond&b.prog.Holding(in, pos) == 0 {
				return -1, steps + 1
			}
		case prog.Split:
			if b.rest <= 0 || b.careful {
				steps += memoSteps
				if b.revisits(pc, pos) {
					return -1, steps
				}
			}
			if goal == Shortest { // Alt leaves a repeat
				b.stack, pc = append(b.stack, job{inst.Next, pos}), inst.Alt
				continue
			}
			b.stack = append(b.stack, job{inst.Alt, pos})
		case prog.Open:
			b.set(2*inst.Alt, pos)
		case prog.Close:
			b.set(2*inst.Alt+1, pos)
		case prog.Forget:
			b.set(2*inst.Alt, -1)
			b.set(2*inst.Alt+1, -1)
		default:
			from, to := b.slots[2*inst.Alt], b.slots[2*inst.Alt+1]
			if to < from || from < 0 {
				return -1, steps + 1
			}
			fold := inst.Op == prog.FoldedBackref
			steps += (to - from) / 64
			if fold {
				steps += to - from
			}
			if pos = Repeats(text[from:to], text[:limit], pos, fold); pos < 0 {
				return -1, steps + 1
			}
		}
		pc = inst.Next
	}
	return -1, steps
}

func (b *Backtracker) set(slot prog.PC, pos int) {
	b.stack = append(b.stack, job{^slot, b.slots[slot]})
	b.slots[slot] = pos
}

// revisits reports whether this state has been reached before, and notes it.
func (b *Backtracker) revisits(pc prog.PC, pos int) bool {
	b.key = binary.AppendVarint(binary.AppendVarint(b.key[:0], int64(pc)), int64(pos))
	for groups := b.referenced; groups != 0; groups &= groups - 1 {
		slot := 2 * bits.TrailingZeros16(groups)
		b.key = binary.AppendVarint(binary.AppendVarint(b.key, int64(b.slots[slot])), int64(b.slots[slot+1]))
	}
	if _, ok := b.seen[string(b.key)]; ok {
		b.misses = min(b.misses, 0) - maxMisses // a hit buys more tries
		return true
	}
	b.misses++
	if b.misses >= maxMisses {
		b.rest, b.misses = restSteps, 0
	}
	if b.seen == nil || len(b.seen) >= maxMemo {
		b.seen = map[string]struct{}{}
	}
	b.seen[string(b.key)] = struct{}{}
	return false
}

// Repeats returns the end of a copy of group that starts at text[pos], or -1.
func Repeats(group, text []byte, pos int, fold bool) int {
	if !fold {
		// A copy of an invalid byte can be the first part of a character.
		if end := pos + len(group); bytes.HasPrefix(text[pos:], group) && utf.Start(text, end) == end {
			return end
		}
		return -1
	}
	for i := 0; i < len(group); {
		want, wantWidth := utf.Next(group, i)
		got, gotWidth := utf.Next(text, pos)
		for r := want; r != got; {
			if r = unicode.SimpleFold(r); r == want {
				return -1
			}
		}
		if want == utf.Invalid && group[i] != text[pos] {
			return -1
		}
		i, pos = i+wantWidth, pos+gotWidth
	}
	return pos
}
