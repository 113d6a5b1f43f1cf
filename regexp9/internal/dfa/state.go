// Package dfa runs a program as a deterministic automaton, whose states it
// builds as the text asks for them. It may give up, and then the Pike VM
// must answer.
//
// A state is the Pike VM's threads without their starts: threads that began
// together form a group, and groups are in order of age. Assertions need the
// next character, so a state reports a match that ended one character ago.
package dfa

import (
	"context"
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// An entry is a cell of the transition table. Its low bits are the offset of
// the next state's row. Rows are placed so that the three lowest bits of that
// offset are flags, which the search loop tests without masking them away.
type entry uint32

const (
	matchBit entry = 1 << 0 // a match ended before the character just read
	freshBit entry = 1 << 1 // the oldest group began at the character just read
	emitBit  entry = 1 << 2 // a match ended before it for good, and the next search has read it

	inexactBit entry = 1 << 27 // with deadBit: the match did not begin at the last freshBit
	loopBit    entry = 1 << 28 // the state loops on most bytes
	idleBit    entry = 1 << 29 // no thread is left, and none has matched
	deadBit    entry = 1 << 30 // the search is over
	unknown    entry = 1 << 31 // not yet computed

	special = inexactBit // any entry this large needs attention
	rowMask = special - 1
)

// traits are what a state knows besides its threads.
type traits uint8

const (
	matchedHere   traits = 1 << iota // matchBit
	fresh                            // freshBit
	emitted                          // emitBit
	closed                           // no new group may begin
	oldestTracked                    // the oldest group began at the last freshBit
	matchTracked                     // so did the latest match
)

// header is the size of what a state's key holds before its threads: its traits
// and the kind of the last character.
const header = 2

const endOfGroup prog.PC = -1

type state struct {
	key  string      // its header, then its threads
	stay *scan.Class // the bytes it loops on, if a scan for others pays
	// examined says that stay has been decided.
	examined bool
	credit   int32 // the bytes that stay has skipped, less what its scans cost
}

// Options say what a DFA looks for.
type Options struct {
	Fragment prog.Fragment
	Anchored bool
	Shortest bool
	// StopWhenIdle makes Find return whenever a prefilter could take over.
	StopWhenIdle bool
	// Restart makes Find go on after a match when it can. No match may be empty.
	Restart    bool
	CacheBytes int
	// Patient makes it go on however often the cache fills.
	Patient bool
}

// A DFA is an automaton and its cache, for one goroutine.
type DFA struct {
	Options
	prog     *prog.Prog
	alphabet *Alphabet
	closure  prog.Closure

	table   []entry // a row has a cell for each class, after one with the state's index
	states  []state
	rows    map[string]entry
	starts  [syntax.Kinds]entry
	used    int // bytes of cache
	scanned int // bytes of text since the cache was last emptied

	waiting, group []prog.PC
	key            []byte
}

// New returns a DFA for p.
func New(p *prog.Prog, a *Alphabet, o Options) *DFA {
	return &DFA{Options: o, prog: p, alphabet: a, closure: prog.NewClosure(p), rows: map[string]entry{}}
}

func (d *DFA) state(row entry) *state { return &d.states[d.table[row&rowMask-1]] }

// start returns the state in which a search begins at offset i.
func (d *DFA) start(in *prog.Input, i int) entry {
	if d.prog.Conds == 0 && d.starts[syntax.Other] != 0 {
		return d.starts[syntax.Other]
	}
	return d.startAfter(in, i)
}

func (d *DFA) startAfter(in *prog.Input, i int) entry {
	kind := syntax.Other
	switch {
	case d.prog.Conds == 0:
	case d.prog.Backward:
		kind = d.prog.KindAfter(in, i)
	case i > in.Start && in.Text[i-1] < utf8.RuneSelf:
		kind = d.alphabet.kinds[d.alphabet.ascii[in.Text[i-1]]]
	default:
		kind = d.prog.KindBefore(in, i)
	}
	if d.starts[kind] == 0 {
		d.key = append(d.key[:0], byte(fresh|oldestTracked), byte(kind))
		if d.Anchored {
			d.key[0] |= byte(closed)
			d.group = append(d.group[:0], d.Fragment.Entry)
			d.endGroup()
		}
		d.starts[kind] = d.intern()
	}
	return d.starts[kind]
}

// successor leaves in d.key the state that follows the given one on class c.
func (d *DFA) successor(from string, c class) {
	was := traits(from[0])
	before, after := syntax.Kind(from[1]), d.alphabet.kinds[c]
	now := was & (closed | matchTracked)
	if d.prog.Backward {
		before, after = after, before
	}
	holding := syntax.Between(before, after)

	// step advances one thread, and reports whether it matched.
	step := func(pc prog.PC) (matched bool) {
		d.waiting, matched = d.closure.Follow(d.waiting[:0], pc, d.Fragment.Exit, holding)
		for _, pc := range d.waiting {
			if inst := &d.prog.Insts[pc]; inst.Set.Contains(d.alphabet.samples[c]) {
				d.group = append(d.group, inst.Next)
			}
		}
		return matched
	}
	finish := func(matched, tracked bool) {
		if matched {
			now = now&^matchTracked | matchedHere | closed
			if tracked {
				now |= matchTracked
			}
			if d.Shortest {
				d.group = d.group[:0]
			}
		}
		if tracked && len(d.group) > 0 {
			now |= oldestTracked
		}
		d.endGroup()
	}

	d.closure.Advance()
	d.key, d.group = append(d.key[:0], 0, byte(d.alphabet.kinds[c])), d.group[:0]
	matched, tracked := false, was&oldestTracked != 0
	// Once a group matches, the younger ones cannot be leftmost.
	for threads := from[header:]; threads != "" && now&matchedHere == 0; threads = threads[4:] {
		pc := prog.PC(threads[0]) | prog.PC(threads[1])<<8 | prog.PC(threads[2])<<16 | prog.PC(threads[3])<<24
		if pc != endOfGroup {
			matched = step(pc) || matched
			continue
		}
		finish(matched, tracked)
		tracked = false
	}
	if now&closed == 0 {
		alone := len(d.key) == header
		if alone {
			now |= fresh | oldestTracked
		}
		finish(step(d.Fragment.Entry), alone)
	}
	d.key[0] = byte(now)
}

// endGroup moves d.group to d.key, in an order that makes equal states equal.
func (d *DFA) endGroup() {
	if len(d.group) == 0 {
		return
	}
	slices.Sort(d.group)
	for _, pc := range append(slices.Compact(d.group), endOfGroup) {
		d.key = binary.LittleEndian.AppendUint32(d.key, uint32(pc))
	}
	d.group = d.group[:0]
}

// intern returns the row of the state in d.key.
func (d *DFA) intern() entry {
	if row, ok := d.rows[string(d.key)]; ok {
		return row
	}
	key, size := string(d.key), len(d.table)
	row := entry(size+8)&^7 | entry(key[0])&(matchBit|freshBit|emitBit)
	end := int(row) + len(d.alphabet.samples)
	d.table = slices.Grow(d.table, end-size)[:end]
	for i := int(row); i < end; i++ {
		d.table[i] = unknown
	}
	d.table[row-1] = entry(len(d.states))
	d.states = append(d.states, state{key: key})
	d.rows[key] = row
	const overhead = 96 // of a state and its map slot
	d.used += 4*(end-size) + len(key) + overhead
	return row
}

// transition computes the cell of row for class c. The search has read the
// given number of bytes that d.scanned does not count yet. If the cache is
// full it is emptied, and only the result stays valid; if that happens too
// often to pay, or ctx is done, the result is unknown.
func (d *DFA) transition(ctx context.Context, row entry, c class, read int) entry {
	if ctx.Err() != nil {
		return unknown
	}
	from := d.state(row).key
	if d.used > d.CacheBytes {
		// Building a state costs several steps of the Pike VM.
		const minBytesPerState = 4
		thrashing := d.scanned+read < minBytesPerState*len(d.states)
		d.table, d.states, d.starts = d.table[:0], d.states[:0], [syntax.Kinds]entry{}
		d.used, d.scanned = 0, -read
		clear(d.rows)
		if thrashing && !d.Patient {
			d.scanned = 0
			return unknown
		}
		d.key = append(d.key[:0], from...)
		row = d.intern()
	}

	d.successor(from, c)
	const finished = matchedHere | matchTracked
	if d.Restart && len(d.key) == header && traits(d.key[0])&finished == finished {
		d.successor(string([]byte{0, from[1]}), c)
		d.key[0] |= byte(emitted)
	}
	now, empty := traits(d.key[0]), len(d.key) == header
	var next entry
	switch {
	case empty && now&closed != 0:
		if next = deadBit | entry(now)&(matchBit|freshBit); now&matchTracked == 0 {
			next |= inexactBit
		}
	case empty && d.StopWhenIdle:
		next = d.intern() | idleBit
	default:
		if next = d.intern(); next == row && d.loops(d.state(row), c) {
			next |= loopBit
		}
	}
	d.table[row+entry(c)] = next
	return next
}

// loops reports whether s, which class c leads back to, is left so seldom that
// a vector scan for the next byte that leaves it pays.
func (d *DFA) loops(s *state, c class) bool {
	const maxClasses, maxKey, maxExitRate = 128, 1024, 0.12
	a := d.alphabet
	if !s.examined && !d.prog.Backward && len(a.samples) <= maxClasses && len(s.key) <= maxKey {
		stays := make([]bool, len(a.samples))
		for c := range stays {
			d.successor(s.key, class(c))
			stays[c] = string(d.key) == s.key
		}
		var set scan.ByteSet
		for b, c := range a.ascii {
			if stays[c] {
				set.AddRange(byte(b), byte(b))
			}
		}
		firstWide, _ := slices.BinarySearch(a.starts, 0x80)
		if !slices.ContainsFunc(a.classes[firstWide:], func(c class) bool { return !stays[c] }) {
			set.AddRange(0x80, 0xff)
		}
		if set.Complement().ASCIIFrequency() < maxExitRate {
			s.stay = scan.NewClass(set)
			d.used += 320
		}
	}
	s.examined = true
	// A non-ASCII character that the scan would stop at gains nothing from it.
	return s.stay != nil && (a.samples[c] < 0x80 || s.stay.Wide())
}

// skipLoop returns the first offset from at on whose byte leaves the looping
// state in row. A state whose scans prove short goes back to plain steps.
func (d *DFA) skipLoop(row entry, text []byte, at, to int) int {
	const scanCost, maxCredit = 8, 1 << 12 // in bytes of plain steps
	s := d.state(row)
	end := s.stay.Skip(text, at, to)
	if s.credit = min(s.credit+int32(min(end-at, maxCredit))-scanCost, maxCredit); s.credit < -maxCredit {
		s.stay = nil
		for c := range d.alphabet.samples {
			d.table[int(row&rowMask)+c] &^= loopBit
		}
	}
	return end
}
