package code

import (
	"iter"
	"slices"
)

// IsOpener reports whether b is (, [ or {.
func IsOpener(b byte) bool { return b == '(' || b == '[' || b == '{' }

func isCloser(b byte) bool { return b == ')' || b == ']' || b == '}' }

// CloserOf returns the partner of an opening bracket.
func CloserOf(opener byte) byte {
	if opener == '(' {
		return ')'
	}
	return opener + 2
}

// brackets is what a Source has learnt of them, for each kind.
type brackets [3]struct {
	code, prose unclosed
	// passages has, by its end, the partners in each that has a bracket with none on its own line or in its own piece.
	passages map[int32]map[int]int
	judged   bool
	misread  bool
}

func kindOf(opener byte) int { return int(opener>>5) - 1 }

// unclosed has the brackets that a search in vain has passed, and that have no partner
// by its limit either. Without it, each of many such would cost a search to there.
type unclosed struct {
	searched Range
	offsets  []int32
}

func (u *unclosed) covers(open, limit int) bool {
	return u.searched.Start <= open && limit == u.searched.End
}

func (u *unclosed) has(open, limit int) bool {
	_, found := slices.BinarySearch(u.offsets, int32(open))
	return found && u.covers(open, limit)
}

// survey notes the brackets like the one at open that have no partner in some pieces of text, which end at limit.
func (u *unclosed) survey(text []byte, open, limit int, pieces iter.Seq[Range]) {
	u.searched, u.offsets = Range{open, limit}, u.offsets[:0]
	for offset, step := range bracketsIn(text, text[open], pieces) {
		if step > 0 {
			u.offsets = append(u.offsets, int32(offset))
		} else if len(u.offsets) > 0 {
			u.offsets = u.offsets[:len(u.offsets)-1]
		}
	}
}

// bracketsIn yields the offset of each bracket of one kind, with 1 if it opens and -1 if it closes.
func bracketsIn(text []byte, opener byte, pieces iter.Seq[Range]) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		closer := CloserOf(opener)
		for piece := range pieces {
			for i, b := range text[piece.Start:piece.End] {
				if b == opener && !yield(piece.Start+i, 1) || b == closer && !yield(piece.Start+i, -1) {
					return
				}
			}
		}
	}
}

// countToPartner returns the offset after the partner of the bracket that some pieces of text start with, or -1.
func countToPartner(text []byte, open int, pieces iter.Seq[Range]) int {
	depth := 0
	for offset, step := range bracketsIn(text, text[open], pieces) {
		if depth += step; depth == 0 {
			return offset + 1
		}
	}
	return -1
}

// balances reports whether each bracket of a kind in the code has a partner.
func (s *Source) balances(opener byte) bool {
	depth := 0
	for _, step := range bracketsIn(s.text, opener, s.codeBetween(s.start, len(s.text))) {
		if depth += step; depth < 0 {
			return false
		}
	}
	return depth == 0
}

// misreads reports whether the general rule pairs all the brackets of a kind, and the language does not.
func (s *Source) misreads(opener byte) bool {
	known := &s.brackets[kindOf(opener)]
	if !known.judged {
		known.judged, known.misread = true, !s.balances(opener) && Guess(s.text, s.start).balances(opener)
	}
	return known.misread
}

// codeBetween yields the pieces of text between two offsets whose brackets count. The first must be in code.
func (s *Source) codeBetween(from, to int) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		pos := from
		for _, next := range s.stretches[s.after(from):] {
			if int(next.start) >= to {
				break
			}
			if !yield(Range{pos, int(next.start)}) {
				return
			}
			pos = int(next.end)
		}
		yield(Range{min(pos, to), to})
	}
}

// Partner returns the offset after the bracket that closes the one at open, by limit, or -1. It counts only
// brackets of that kind. One in a comment or a string has its partner in that passage or nowhere.
func (s *Source) Partner(open, limit int) (end int) {
	limit = min(limit, len(s.text))
	known, around := &s.brackets[kindOf(s.text[open])], s.stretchAt(open)
	if around.kind != Code {
		if isDelimiter := open-int(around.start) < int(around.end-around.passage); isDelimiter { // as in Lua's [[
			around.passage = around.end
		}
		return s.partnerInProse(open, min(limit, int(around.passage)), around)
	}
	if known.code.has(open, limit) {
		return -1
	}
	if end = countToPartner(s.text, open, s.codeBetween(open, limit)); end < 0 {
		known.code.survey(s.text, open, limit, s.codeBetween(open, limit))
	}
	return end
}

// partnerInProse tries the general rule, first in the bracket's own stretch and then in the
// rest of its passage. Failing that, it counts brackets in that stretch, whatever quotes it has.
func (s *Source) partnerInProse(open, limit int, around stretch) int {
	known, own := &s.brackets[kindOf(s.text[open])], s.text[:min(limit, int(around.end))]
	if open >= len(own) {
		return -1
	}
	if known.passages[around.passage] == nil {
		g := guesser{noComments: around.alone}
		if end, _ := g.partner(own, open); end >= 0 {
			return end
		} else if known.passages == nil {
			known.passages = map[int32]map[int]int{}
		}
		known.passages[around.passage] = s.pairPassage(open, around)
	}
	if end, ok := known.passages[around.passage][open]; ok && end <= limit {
		return end
	}
	rest := func(yield func(Range) bool) { yield(Range{open, len(own)}) }
	if !known.prose.covers(open, len(own)) {
		known.prose.survey(own, open, len(own), rest)
	}
	if known.prose.has(open, len(own)) {
		return -1
	}
	return countToPartner(own, open, rest)
}

// pairPassage returns the end of the partner of each bracket like the one at open, from there to the end
// of its passage. It passes over quotations, and over the code and the other prose that the passage holds.
func (s *Source) pairPassage(open int, around stretch) map[int]int {
	opener, ends, waiting := s.text[open], map[int]int{}, []int(nil)
	for i := s.after(open); i < len(s.stretches) && s.stretches[i].start < around.passage; i++ {
		piece := s.stretches[i]
		if piece.passage != around.passage && piece.extent != around.extent {
			i = max(i, s.after(int(piece.passage))-1)
			continue
		}
		text, g := s.text[:min(piece.end, around.passage)], guesser{noComments: true}
		for at := max(int(piece.start), open); at < len(text); _, at = g.skip(text, at) {
			if last := len(waiting) - 1; text[at] == opener {
				waiting = append(waiting, at)
			} else if text[at] == CloserOf(opener) && last >= 0 {
				ends[waiting[last]], waiting = at+1, waiting[:last]
			}
		}
	}
	return ends
}

// A Pairer finds the partners of brackets for one pass through a text, by its language if it can.
type Pairer struct {
	general guesser
	failed  bool // the general rule has, at the cost of a search to the end
}

// A Pairing says how a bracket has fared.
type Pairing uint8

const (
	Paired     Pairing = iota
	InProse            // it is in a comment or a string, and has no partner there
	Unclosed           // it has no partner
	Guessed            // by the general rule, as the language finds none
	Overruled          // likewise, as the language reads the text worse
	Straggling         // there is no language, and other brackets nest wrongly on the way to its partner
)

// Pair returns the offset after the partner of the bracket at open, and of any that nests wrongly. The Source may be nil.
func (p *Pairer) Pair(s *Source, text []byte, open int) (end, stray int, how Pairing) {
	isProse := s != nil && s.stretchAt(open).kind != Code
	isDoubted := s != nil && !isProse && !p.failed && s.misreads(text[open])
	if s != nil && !isDoubted {
		if end = s.Partner(open, len(text)); end >= 0 {
			return end, -1, Paired
		} else if isProse {
			return -1, -1, InProse
		}
	}
	end, stray = p.general.partner(text, open)
	switch {
	case end < 0 && isDoubted:
		p.failed = true
		return p.Pair(s, text, open)
	case end < 0:
		how = Unclosed
	case s == nil && stray >= 0:
		how = Straggling
	case s != nil && !isDoubted:
		how = Guessed
	case s != nil && countToPartner(text, open, s.codeBetween(open, min(end, len(s.text)))) != end:
		how = Overruled
	}
	return end, stray, how
}
