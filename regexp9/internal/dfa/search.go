package dfa

import (
	"context"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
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

// Find searches text[from:to] with a forward program. Stop is how far it read.
// It does not return Idle until it has passed offset busyUntil. With Restart, it
// adds matches to batch as it passes them, and the result is of the search that
// followed the last of them.
func (d *DFA) Find(ctx context.Context, in *prog.Input, from, to, busyUntil int, batch *Batch) (start, end, stop int, outcome Outcome) {
	text, row := in.Text, d.start(in, from)
	start, end = from, -1
	for at := from; ; {
		var next entry
		at, stop, row, next, start, end = d.walk(text[:to], at, row, start, end, batch)
		if batch.N >= batch.Limit {
			d.scanned += at - from
			return 0, 0, at, Full
		}
		if next == unknown {
			if next, stop = d.step(ctx, in, at, row, at-from); next == unknown {
				return 0, 0, at, GaveUp
			}
			if next&emitBit != 0 {
				d.scanned += at - from
				return start, at, at, Found
			}
			if next&matchBit != 0 {
				end = at
			}
			if next&freshBit != 0 {
				start = at
			}
		}
		switch {
		case next&deadBit != 0:
			if d.scanned += at - from; next&inexactBit != 0 {
				return 0, end, at, FoundEnd
			}
			return start, end, at, Found
		case at == to:
			d.scanned += at - from
			switch now := traits(d.state(next).key[0]); {
			case now&closed == 0:
				return 0, 0, to, NoMatch
			case now&matchTracked == 0:
				return 0, end, at, FoundEnd
			}
			return start, end, at, Found
		case next&loopBit != 0:
			stop = d.skipLoop(next, text, stop, to)
			if next&matchBit != 0 {
				end = utf.Start(text, stop-1)
			}
			if next&freshBit != 0 {
				start = utf.Start(text, stop-1)
			}
		case next&idleBit != 0 && stop > busyUntil:
			d.scanned += at - from
			return 0, 0, stop, Idle
		}
		at, row = stop, next&rowMask
	}
}

// walk is the inner loop. It follows plain entries, and stops at the character
// text[at:after] whose entry, next, is special. Next is unknown if the entry
// is, if the character is a rare one, or if the text has ended. It calls
// nothing, so that its variables stay in registers.
func (d *DFA) walk(text []byte, at int, row entry, start, end int, batch *Batch) (_, after int, _, next entry, _, _ int) {
	table, a, n := d.table, d.alphabet, batch.N
	for uint(at) < uint(len(text)) {
		var c class
		switch b := text[at]; {
		case b < utf8.RuneSelf:
			c, after = a.ascii[b], at+1
		case b-0xc2 < 0xe0-0xc2 && uint(at+1) < uint(len(text)) && text[at+1]&0xc0 == 0x80:
			c, after = a.cells[a.pages[b&0x1f]+uint32(text[at+1]&0x3f)], at+2
		case b&0xf0 == 0xe0 && uint(at+2) < uint(len(text)) && text[at+1]&0xc0 == 0x80 && text[at+2]&0xc0 == 0x80:
			page := uint(b&0x0f)<<6 | uint(text[at+1]&0x3f)
			if page < 0x800>>pageBits || page>>5 == 0xd800>>pageBits>>5 { // overlong, or a surrogate
				return at, 0, row, unknown, start, end
			}
			c, after = a.cells[a.pages[page]+uint32(text[at+2]&0x3f)], at+3
		default:
			return at, 0, row, unknown, start, end
		}
		next = table[uint(row)+uint(c)]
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
			return at, after, row, next, start, end
		}
		at, row = after, next
	}
	return at, 0, row, unknown, start, end
}

// step reads any one character, or the edge of the text, in the program's
// direction. It returns unknown only to give up.
func (d *DFA) step(ctx context.Context, in *prog.Input, at int, row entry, read int) (next entry, after int) {
	r, after := d.prog.Step(in.Text, at)
	c := d.alphabet.classOf(r)
	leavesRange := at == in.End && !d.prog.Backward || at == in.Start && d.prog.Backward
	if leavesRange && d.prog.Conds&syntax.RangeConds != 0 {
		c = d.alphabet.edge + 1 + class(d.alphabet.kinds[c])
	}
	if next = d.table[row+entry(c)]; next == unknown {
		next = d.transition(ctx, row, c, read)
	}
	return next, after
}

// Reach runs the program in its own direction, from one offset toward the
// other. It returns the last offset at which a match ends, or -1, and how far
// it read. If ends is not nil, it adds every such offset to it.
func (d *DFA) Reach(ctx context.Context, in *prog.Input, from, to int, ends *Ends) (end, stop int, ok bool) {
	text, row, ascii := in.Text, d.start(in, from), &d.alphabet.ascii
	ahead, stride := 0, 1
	if d.prog.Backward {
		ahead, stride = -1, -1
	}
	end = -1
	for at := from; ; {
		next, after := unknown, at+stride
		if i := at + ahead; at != to && text[i] < utf8.RuneSelf {
			next = d.table[row+entry(ascii[text[i]])]
		}
		if next == unknown {
			if next, after = d.step(ctx, in, at, row, (at-from)*stride); next == unknown {
				return -1, at, false
			}
		}
		if next&matchBit != 0 {
			if end = at; ends != nil {
				ends.Add(at)
			}
		}
		if next&deadBit != 0 || at == to {
			d.scanned += (at - from) * stride
			return end, at, true
		}
		at, row = after, next&rowMask
	}
}
