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

// Find searches from one offset to another with a forward program. It does not end as Idle
// until it has passed offset busyUntil. With Restart and a batch, it adds matches to that
// as it passes them, and the result is of the search that followed the last of them.
// Without one, it may be asked for any match, and then stops at the first end that it sees.
func (d *DFA) Find(r *Run, from, to, busyUntil int, batch *Batch, anyMatch bool) Result {
	at, row, start, end := from, d.start(r, from), from, -1
	outcome, text, final := GaveUp, r.Input.Text[:to], emitBit
	if anyMatch {
		final |= matchBit
	}
	for outcome == GaveUp {
		var after int
		var next entry
		if batch == nil {
			at, after, row, next, start, end = r.table.walkOne(d.alphabet, text, at, row, start, end, final)
		} else {
			at, after, row, next, start, end = r.table.walk(d.alphabet, text, at, row, start, end, batch)
		}
		if batch != nil && batch.N >= batch.Limit {
			outcome = Full
			break
		}
		if next == unknown {
			if next, after = d.step(r, at, row, at-from); next == unknown {
				break
			}
			if next&final != 0 {
				outcome, end = Found, at
				break
			}
			start, end = next.note(at, start, end)
		}
		switch {
		case next&deadBit != 0 && end < 0:
			outcome = NoMatch
		case next&deadBit != 0:
			outcome = found(next&inexactBit == 0)
		case at == to && end < 0:
			outcome = NoMatch
		case at == to:
			now := traits(r.table.state(next).key[0])
			outcome = found(now&matchTracked != 0)
			if now&closed == 0 {
				outcome = NoMatch
			}
		case next&loopBit != 0:
			at, row = d.skipLoop(r, next, after, to), next&rowMask
			r.Read -= (at - after) - (at-after)/scanSpeed
			if next&(matchBit|freshBit) != 0 {
				start, end = next.note(utf.Start(text, at-1), start, end)
			}
		default:
			if next&idleBit != 0 && after > busyUntil {
				outcome = Idle
			}
			at, row = after, next&rowMask
		}
	}
	r.Read += at - from
	return Result{outcome, start, end, at}
}

// walkOne is walk for a search that gathers nothing. It also stops, as if at an unknown entry, at one that has a final bit.
func (t *table) walkOne(a *Alphabet, text []byte, at int, row entry, start, end int,
	final entry) (_, after int, _, next entry, _, _ int) {
	cells, notable := t.cells, final|^rowMask
	for ; uint(at) < uint(len(text)); at, row = after, next {
		var c class
		switch b := text[at]; {
		case b < utf8.RuneSelf:
			c, after = a.ascii[b], at+1
		case b-0xc2 < 0xe0-0xc2 && uint(at+1) < uint(len(text)) && text[at+1]&0xc0 == 0x80:
			c, after = a.cells[a.pages[b&0x1f]+uint32(text[at+1]&0x3f)], at+2
		case b&0xf0 == 0xe0 && uint(at+2) < uint(len(text)) && isCommon(b, text[at+1], text[at+2]):
			c, after = a.cells[a.pages[uint(b&0x0f)<<6|uint(text[at+1]&0x3f)]+uint32(text[at+2]&0x3f)], at+3
		default:
			return at, 0, row, unknown, start, end
		}
		if next = cells[uint(row)+uint(c)].load(); next&notable != 0 {
			if next&final != 0 {
				break
			}
			start, end = next.note(at, start, end)
			return at, after, row, next, start, end
		}
		start, end = next.note(at, start, end)
	}
	return at, 0, row, unknown, start, end
}

// isCommon reports whether three bytes that start as a character of that width does are one: not overlong, and no surrogate.
func isCommon(lead, second, third byte) bool {
	page := uint(lead&0x0f)<<6 | uint(second&0x3f)
	return second&0xc0 == 0x80 && third&0xc0 == 0x80 && page >= 0x800>>pageBits && page>>5 != 0xd800>>pageBits>>5
}

// scanSpeed is about how many bytes a vector scan passes in the time of one step.
const scanSpeed = 32

// note returns the start and end of the match so far, once the character at an offset has led to e.
func (e entry) note(at, start, end int) (int, int) {
	if e&matchBit != 0 {
		end = at
	}
	if e&freshBit != 0 {
		start = at
	}
	return start, end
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
// registers; so do its results, which as a struct cost a quarter of the speed.
func (t *table) walk(a *Alphabet, text []byte, at int, row entry, start, end int,
	batch *Batch) (_, after int, _, next entry, _, _ int) {
	cells, n := t.cells, batch.N
	for uint(at) < uint(len(text)) {
		var c class
		switch b := text[at]; {
		case b < utf8.RuneSelf:
			c, after = a.ascii[b], at+1
		case b-0xc2 < 0xe0-0xc2 && uint(at+1) < uint(len(text)) && text[at+1]&0xc0 == 0x80:
			c, after = a.cells[a.pages[b&0x1f]+uint32(text[at+1]&0x3f)], at+2
		case b&0xf0 == 0xe0 && uint(at+2) < uint(len(text)) && isCommon(b, text[at+1], text[at+2]):
			c, after = a.cells[a.pages[uint(b&0x0f)<<6|uint(text[at+1]&0x3f)]+uint32(text[at+2]&0x3f)], at+3
		default:
			return at, 0, row, unknown, start, end
		}
		next = cells[uint(row)+uint(c)].load()
		// The match is stored whether or not there is one: a branch on it would
		// be mispredicted for every word of a text.
		batch.Spans[n&(BatchSize-1)], batch.Spans[n&(BatchSize-1)+1] = start, at
		n += int(next & emitBit >> 1)
		batch.N = n
		start, end = next.note(at, start, end)
		if next >= special || n >= batch.Limit {
			return at, after, row, next, start, end
		}
		at, row = after, next
	}
	return at, 0, row, unknown, start, end
}

// step reads any one character, or the edge of the text, in the program's
// direction. It returns unknown only to give up.
func (d *DFA) step(r *Run, at int, row entry, read int) (next entry, after int) {
	var c class
	switch in, forward := &r.Input, !d.prog.Backward; {
	case forward && at < in.End && in.Text[at] < utf8.RuneSelf:
		c, after = d.alphabet.ascii[in.Text[at]], at+1
	case forward && at == in.End && at == len(in.Text), !forward && at == 0 && in.Start == 0:
		c, after = d.edgeClass, at
	default:
		var char rune
		char, after = d.prog.Step(in.Text, at)
		c = d.alphabet.classOf(char)
		leavesRange := forward && at == in.End || !forward && at == in.Start
		if leavesRange && d.prog.Conds&syntax.RangeConds != 0 {
			c = d.alphabet.edge + 1 + class(d.alphabet.kinds[c])
		}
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
	row, ahead, stride := d.start(r, from), 0, 1
	if d.prog.Backward {
		ahead, stride = -1, -1
	}
	notable := ^rowMask
	if ends != nil {
		notable |= matchBit
	}
	end = -1
	for at := from; ; {
		var next entry
		at, row, next, end = r.table.stride(&d.alphabet.ascii, r.Input.Text,
			at+ahead, to+ahead, stride, row, notable, end+ahead)
		at, end = at-ahead, end-ahead
		after := at + stride
		if next == unknown {
			if next, after = d.step(r, at, row, (at-from)*stride); next == unknown {
				return -1, at, false
			}
		}
		if next&matchBit != 0 {
			if end = at; ends != nil {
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

// stride is Reach's inner loop. It passes ASCII bytes, and stops at one whose entry has a notable bit. That is unknown at any other byte.
func (t *table) stride(ascii *[utf8.RuneSelf]class, text []byte, at, to, by int, row, notable entry, end int) (_ int, _, next entry, _ int) {
	for cells := t.cells; at != to && text[at] < utf8.RuneSelf; at, row = at+by, next {
		if next = cells[uint(row)+uint(ascii[text[at]])].load(); next&notable != 0 {
			return at, row, next, end
		}
		if next&matchBit != 0 {
			end = at
		}
	}
	return at, row, unknown, end
}
