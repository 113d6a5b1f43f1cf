package dfa

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// An Outcome says how a search ended.
type Outcome uint8

const (
	NoMatch  Outcome = iota
	Found            // a match, with its start
	FoundEnd         // a match whose start the reversed program must find
	Idle             // no match starts before stop, and none is under way
	Full             // the batch is
	GaveUp
)

// BatchSize is the room in a Batch. It is a power of two, so that the inner
// loop needs no bounds check.
const BatchSize = 2048

// A Batch collects the starts and ends of matches.
type Batch struct {
	N     int // entries in Spans
	Limit int // at which it is full; at most BatchSize-2
	Spans [BatchSize + 1]int
}

// A Result is how a search ended.
type Result struct {
	Outcome
	Start, End int
	Stop       int // how far it read
}

// A position is where a forward search stands.
type position struct {
	at, after  int   // the character that it is to take
	row, next  entry // the states before and after that character
	start, end int   // of the match so far
}

// Find searches from one offset to another with a forward program. It does not
// end as Idle until it has passed offset busyUntil. With Restart, it adds matches
// to batch as it passes them, and the result is of the search that followed the
// last of them.
func (d *DFA) Find(r *Run, from, to, busyUntil int, batch *Batch) Result {
	p := position{at: from, row: d.start(r, from), start: from, end: -1}
	outcome, text := GaveUp, r.Input.Text[:to]
	for outcome == GaveUp {
		r.table.walk(d.alphabet, text, &p, batch)
		if batch.N >= batch.Limit {
			outcome = Full
			break
		}
		if p.next == unknown {
			if p.next, p.after = d.step(r, p.at, p.row, p.at-from); p.next == unknown {
				break
			}
			if p.next&emitBit != 0 {
				outcome, p.end = Found, p.at
				break
			}
			p.note(p.at)
		}
		switch {
		case p.next&deadBit != 0:
			outcome = found(p.next&inexactBit == 0)
		case p.at == to:
			now := traits(r.table.state(p.next).key[0])
			outcome = found(now&matchTracked != 0)
			if now&closed == 0 {
				outcome = NoMatch
			}
		case p.next&loopBit != 0:
			end := d.skipLoop(r, p.next, p.after, to)
			r.Read -= (end - p.after) - (end-p.after)/scanSpeed
			p.note(utf.Start(text, end-1))
			p.at, p.row = end, p.next&rowMask
		default:
			if p.next&idleBit != 0 && p.after > busyUntil {
				outcome = Idle
			}
			p.at, p.row = p.after, p.next&rowMask
		}
	}
	r.Read += p.at - from
	return Result{outcome, p.start, p.end, p.at}
}

// scanSpeed is about how many bytes a vector scan passes in the time of one step.
const scanSpeed = 32

// note heeds the flags of the state that the character at an offset leads to.
func (p *position) note(at int) {
	if p.next&matchBit != 0 {
		p.end = at
	}
	if p.next&freshBit != 0 {
		p.start = at
	}
}

func found(withStart bool) Outcome {
	if withStart {
		return Found
	}
	return FoundEnd
}

// walk is the inner loop. It follows plain entries, and stops at a character whose
// entry is special. That is unknown if the entry is, if the character is a rare
// one, or if the text has ended. It calls nothing, so that its variables stay in
// registers.
func (t *table) walk(a *Alphabet, text []byte, p *position, batch *Batch) {
	cells, n := t.cells, batch.N
	at, row, start, end := p.at, p.row, p.start, p.end
	for uint(at) < uint(len(text)) {
		var c class
		var after int
		switch b := text[at]; {
		case b < utf8.RuneSelf:
			c, after = a.ascii[b], at+1
		case b-0xc2 < 0xe0-0xc2 && uint(at+1) < uint(len(text)) && text[at+1]&0xc0 == 0x80:
			c, after = a.cells[a.pages[b&0x1f]+uint32(text[at+1]&0x3f)], at+2
		case b&0xf0 == 0xe0 && uint(at+2) < uint(len(text)) && text[at+1]&0xc0 == 0x80 && text[at+2]&0xc0 == 0x80:
			page := uint(b&0x0f)<<6 | uint(text[at+1]&0x3f)
			if page < 0x800>>pageBits || page>>5 == 0xd800>>pageBits>>5 { // overlong, or a surrogate
				goto rare
			}
			c, after = a.cells[a.pages[page]+uint32(text[at+2]&0x3f)], at+3
		default:
			goto rare
		}
		next := cells[uint(row)+uint(c)].load()
		// The match is stored whether or not there is one: a branch on it would
		// be mispredicted for every word of a text.
		batch.Spans[n&(BatchSize-1)], batch.Spans[n&(BatchSize-1)+1] = start, at
		n += int(next & emitBit >> 1)
		batch.N = n
		if next&matchBit != 0 {
			end = at
		}
		if next&freshBit != 0 {
			start = at
		}
		if next >= special || n >= batch.Limit {
			*p = position{at, after, row, next, start, end}
			return
		}
		at, row = after, next
	}
rare:
	*p = position{at, 0, row, unknown, start, end}
}

// step reads any one character, or the edge of the text, in the program's
// direction. It returns unknown only to give up.
func (d *DFA) step(r *Run, at int, row entry, read int) (next entry, after int) {
	in := r.Input
	char, after := d.prog.Step(in.Text, at)
	c := d.alphabet.classOf(char)
	leavesRange := at == in.End && !d.prog.Backward || at == in.Start && d.prog.Backward
	if leavesRange && d.prog.Conds&syntax.RangeConds != 0 {
		c = d.alphabet.edge + 1 + class(d.alphabet.kinds[c])
	}
	if next = r.table.at(row + entry(c)); next == unknown {
		next = d.transition(r, row, c, read)
	}
	return next, after
}

// Reach runs the program in its own direction, from one offset toward the
// other. It returns the last offset at which a match ends, or -1, and how far
// it read. If ends is not nil, it adds every such offset to it.
func (d *DFA) Reach(r *Run, from, to int, ends *Ends) (end, stop int, ok bool) {
	text, row, ascii := r.Input.Text, d.start(r, from), &d.alphabet.ascii
	ahead, stride := 0, 1
	if d.prog.Backward {
		ahead, stride = -1, -1
	}
	end = -1
	for at, cells := from, r.table.cells; ; {
		next, after := unknown, at+stride
		if at != to && text[at+ahead] < utf8.RuneSelf {
			next = cells[row+entry(ascii[text[at+ahead]])].load()
		}
		if next == unknown {
			if next, after = d.step(r, at, row, (at-from)*stride); next == unknown {
				return -1, at, false
			}
			cells = r.table.cells
		}
		if next&matchBit != 0 {
			end = at
			if ends != nil {
				ends.Add(at)
			}
		}
		if next&deadBit != 0 || at == to {
			r.Read += (at - from) * stride
			return end, at, true
		}
		at, row = after, next&rowMask
	}
}
