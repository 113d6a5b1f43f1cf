// Package dfa runs a program as a deterministic automaton, whose states it
// builds as the text asks for them. It may give up, and then the Pike VM
// must answer.
//
// A state is the Pike VM's threads without their starts: threads that began
// together form a group, and groups are in order of age. Assertions need the
// next character, so a state reports a match that ended one character ago.
package dfa

import (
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
	// examined says that stay has been decided, and restless that its scans have proved short.
	examined, restless bool
}

// A builder works out states.
type builder struct {
	Options
	prog     *prog.Prog
	alphabet *Alphabet
	closure  prog.Closure

	waiting, group []prog.PC
	key            []byte
}

// successor leaves in b.key the state that follows the given one on class c.
func (b *builder) successor(from string, c class) {
	was := traits(from[0])
	before, after := syntax.Kind(from[1]), b.alphabet.kinds[c]
	now := was & (closed | matchTracked)
	if b.prog.Backward {
		before, after = after, before
	}
	holding := syntax.Between(before, after)

	// step advances one thread, and reports whether it matched.
	step := func(pc prog.PC) (matched bool) {
		b.waiting, matched = b.closure.Follow(b.waiting[:0], pc, b.Fragment.Exit, holding, b.First)
		for _, pc := range b.waiting {
			if inst := &b.prog.Insts[pc]; inst.Set.Contains(b.alphabet.samples[c]) {
				b.group = append(b.group, inst.Next)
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
			if b.Shortest {
				b.group = b.group[:0]
			}
		}
		if tracked && len(b.group) > 0 {
			now |= oldestTracked
		}
		b.endGroup()
	}

	b.closure.Advance()
	b.key, b.group = append(b.key[:0], 0, byte(b.alphabet.kinds[c])), b.group[:0]
	matched, tracked := false, was&oldestTracked != 0
	// Once a group matches, the younger ones cannot be leftmost.
	for threads := from[header:]; threads != "" && now&matchedHere == 0; threads = threads[4:] {
		pc := prog.PC(threads[0]) | prog.PC(threads[1])<<8 | prog.PC(threads[2])<<16 | prog.PC(threads[3])<<24
		if pc != endOfGroup {
			matched = matched && b.First || step(pc) || matched
			continue
		}
		finish(matched, tracked)
		tracked = false
	}
	if now&closed == 0 {
		alone := len(b.key) == header
		if alone {
			now |= fresh | oldestTracked
		}
		finish(step(b.Fragment.Entry), alone)
	}
	b.key[0] = byte(now)
}

// endGroup moves b.group to b.key, in an order that makes equal states equal.
func (b *builder) endGroup() {
	if len(b.group) == 0 {
		return
	}
	if !b.First { // where their order counts, it stays
		slices.Sort(b.group)
	}
	for _, pc := range append(slices.Compact(b.group), endOfGroup) {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(pc))
	}
	b.group = b.group[:0]
}

// initial leaves in b.key the state in which a search begins after a kind of character.
func (b *builder) initial(kind syntax.Kind) {
	b.key = append(b.key[:0], byte(fresh|oldestTracked), byte(kind))
	if b.Anchored {
		b.key[0] |= byte(closed)
		b.group = append(b.group[:0], b.Fragment.Entry)
		b.endGroup()
	}
}

// loops reports whether s, which class c leads back to, is left so seldom that
// a vector scan for the next byte that leaves it pays.
func (b *builder) loops(s *state, c class) bool {
	const maxClasses, maxKey = 128, 1024
	if !s.examined && !b.prog.Backward && len(b.alphabet.samples) <= maxClasses && len(s.key) <= maxKey {
		s.stay = b.staying(s)
	}
	s.examined = true
	// A non-ASCII character that the scan would stop at gains nothing from it.
	return s.stay != nil && !s.restless && (b.alphabet.samples[c] < utf8.RuneSelf || s.stay.Wide())
}

// staying returns the bytes that lead back to s, unless a text is likely to leave it soon.
func (b *builder) staying(s *state) *scan.Class {
	const maxExitRate = 0.12
	a := b.alphabet
	stays := make([]bool, len(a.samples))
	for c := range stays {
		b.successor(s.key, class(c))
		stays[c] = string(b.key) == s.key
	}
	var set scan.ByteSet
	for char, c := range a.ascii {
		if stays[c] {
			set.AddRange(byte(char), byte(char))
		}
	}
	firstWide, _ := slices.BinarySearch(a.starts, utf8.RuneSelf)
	if !slices.ContainsFunc(a.classes[firstWide:], func(c class) bool { return !stays[c] }) {
		set.AddRange(utf8.RuneSelf, 0xff)
	}
	// What is read past a match is read again for the next, so there even a short scan pays.
	overruns := traits(s.key[0])&(closed|matchedHere) == closed && !b.Anchored
	if set.Complement().ASCIIFrequency() >= maxExitRate && !overruns {
		return nil
	}
	return scan.NewClass(set)
}
