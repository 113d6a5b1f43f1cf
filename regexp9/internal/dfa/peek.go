package dfa

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// On a short text, setting up a Run costs more than the search. These search a
// whole text with only the states that are there, and give up at any other.

// peekStart returns the table, and its state for a search next to a character, which is negative at an edge.
func (d *DFA) peekStart(behind rune) (*table, entry) {
	t, kind := d.table.Load(), d.edgeKind
	if behind >= 0 {
		kind = d.alphabet.kinds[d.alphabet.classOf(behind)]
	}
	return t, t.starts[kind].load()
}

// edges returns how a program sees the edge of a whole text: as a kind, and as a class.
func edges(conds syntax.Cond, a *Alphabet) (syntax.Kind, class) {
	switch {
	case conds == 0:
		return syntax.Other, a.edge
	case conds&syntax.RangeConds == 0:
		return syntax.Edge, a.edge
	}
	return syntax.Edge + syntax.Outside, a.edge + 1 + class(syntax.Edge)
}

// Peek is [DFA.Find] for one match. If anyMatch, it returns with the first end that it sees.
func (d *DFA) Peek(text []byte, from, busyUntil int, anyMatch bool) (_ Outcome, start, end int) {
	behind := rune(-1)
	if from > 0 {
		behind, _ = utf.Prev(text, from)
	}
	t, row := d.peekStart(behind)
	if row == 0 {
		return GaveUp, 0, 0
	}
	a, cells := d.alphabet, t.cells
	start, end = from, -1
	for at := from; ; {
		c, after := d.edgeClass, at+1
		if uint(at) < uint(len(text)) {
			if b := text[at]; b < utf8.RuneSelf {
				c = a.ascii[b]
			} else {
				r, width := utf.Next(text, at)
				c, after = a.classOf(r), at+width
			}
		}
		next := cells[uint(row)+uint(c)].load()
		if next&(^rowMask|matchBit|emitBit) == 0 && after <= len(text) {
			if next&freshBit != 0 {
				start = at
			}
			at, row = after, next
			continue
		}
		switch {
		case next == unknown:
			return GaveUp, 0, 0
		case next&emitBit != 0 || anyMatch && next&matchBit != 0:
			return Found, start, at
		case next&loopBit != 0 && at < len(text):
			after = t.state(next).stay.Skip(text, after, len(text))
			at = utf.Start(text, after-1)
		}
		start, end = next.note(at, start, end)
		switch {
		case (next&deadBit != 0 || at == len(text)) && end < 0:
			return NoMatch, 0, 0
		case next&deadBit != 0:
			return found(next&inexactBit == 0), start, end
		case at == len(text):
			return found(traits(t.state(next).key[0])&matchTracked != 0), start, end
		case next&idleBit != 0 && after > busyUntil:
			return Idle, after, 0
		}
		at, row = after, next&rowMask
	}
}

// PeekBack is [DFA.Reach] for a backward program.
func (d *DFA) PeekBack(text []byte, from, to int) (end int, ok bool) {
	behind := rune(-1)
	if from < len(text) {
		behind, _ = utf.Next(text, from)
	}
	t, row := d.peekStart(behind)
	if row == 0 {
		return -1, false
	}
	a, cells := d.alphabet, t.cells
	end = -1
	for at := from; ; {
		c, after := d.edgeClass, at-1
		if uint(after) < uint(len(text)) {
			if b := text[after]; b < utf8.RuneSelf {
				c = a.ascii[b]
			} else {
				r, width := utf.Prev(text, at)
				c, after = a.classOf(r), at-width
			}
		}
		next := cells[uint(row)+uint(c)].load()
		if next&matchBit != 0 {
			end = at
		}
		if next >= special || at == to {
			return end, next != unknown
		}
		at, row = after, next
	}
}
