package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
)

// A search is the part of a Matcher that the filters and the DFAs need. It is small
// enough to stand on the stack, where it answers for most short texts by itself.
type search struct {
	*Program
	fast     *tuning // nil while the Program is cold
	run      dfa.Run // has the text and the context
	from, to int
	bulk     *gathering // nil outside a Matcher
}

// gathering is the memory in which candidates and matches are gathered many at a time.
type gathering struct {
	cursor prefilter.Cursor
	batch  dfa.Batch
	// The filter is judged every so many candidates, and rests if it misfires.
	candidates, skipped, resting int
}

// These are the ends that stand for no match.
const (
	none = -1
	// Unsure says that another way must search, from the start that goes with it.
	Unsure = -2
	paused = -3 // the batch is full
)

// Find returns the first match in text that starts at or after pos, if that takes no Matcher. Its
// end is -1 if there is none, and else may be Unsure. For AnyMatch, only the sign of its end means anything.
func (p *Program) Find(text []byte, pos int, want Want) (start, end int) {
	switch {
	case p.rulesOut(text, pos, len(text), pos == 0, true):
		return none, none
	case want == AnyMatch && p.alwaysMatches:
		return 0, 0
	}
	fast := p.tuned.Load()
	if fast == nil {
		return pos, p.findCold(text[pos:])
	}
	// A long text has enough candidates to gain by gathering them.
	length, busyUntil := len(text)-pos, 0
	if length > 4*shortText && !p.isReadFromEnd() {
		return pos, Unsure
	}
	if f := fast.filter; f != nil {
		if start, busyUntil = f.First(text, pos); start < 0 {
			return none, none
		} else if f.Exact && f.Width() > 0 {
			return start, start + f.Width()
		} else if !p.atStart {
			pos = start
		}
	}
	way := p.choose(fast, length, want)
	if way == byDescent || way == byFilter || p.Referenced != 0 {
		return pos, Unsure
	}
	var s search // a literal would be made elsewhere and copied, which takes as long as a short search
	s.Program, s.fast, s.from, s.to = p, fast, pos, len(text)
	s.run.Input.Text, s.run.Input.End = text, len(text)
	if way == fromEnd {
		return s.findFromEnd(pos)
	}
	start, end = s.findByDFA(pos, busyUntil, want == AnyMatch || way == byTrial)
	mayBeNextLines := p.minBytes == 0 && end == len(text) && end > 0 && text[end-1] == '\n'
	if mayBeNextLines || way == byTrial && end != none {
		return pos, Unsure
	}
	return start, end
}

// rulesOut reports whether a range is plainly too short or too long for a match, or starts wrongly.
func (p *Program) rulesOut(text []byte, from, to int, isStart, isEnd bool) bool {
	return to-from < p.minBytes || p.atEnd && !isEnd ||
		p.atStart && (!isStart || p.minBytes > 0 && !p.first.Has(text[from]) || p.atEnd && to-from > p.maxBytes)
}

// findCold is Find for a pattern that has nothing prepared.
func (p *Program) findCold(text []byte) (end int) {
	if len(text) > shortText || p.config != (Config{}) || prefilter.MayHold(text, p.Root) {
		return Unsure
	}
	p.tune(len(text))
	return none
}

func (s *search) findFromEnd(pos int) (start, end int) {
	switch start, ok := s.reachByDFA(findingStart, s.to, pos); {
	case !ok:
		return pos, Unsure
	case start < 0:
		return none, none
	default:
		return start, s.to
	}
}

// findByDFA returns the leftmost match at or after pos. The filter has nothing to say
// before busyUntil, if that is not negative. With bulk, it may first add some matches to the batch.
func (s *search) findByDFA(pos, busyUntil int, anyMatch bool) (start, end int) {
	var batch *dfa.Batch
	if s.bulk != nil {
		batch = &s.bulk.batch
	}
	for ; ; busyUntil = -1 {
		kind := searching
		if s.fast.filter != nil && !s.atStart && (s.bulk == nil || s.bulk.resting <= 0) {
			if kind = verifying; busyUntil < 0 {
				if pos, busyUntil = s.candidate(pos); pos < 0 {
					return none, none
				}
			}
		}
		d := s.fast.dfas[kind].peek()
		if d == nil {
			if d = s.dfa(s.fast, kind); d == nil {
				return pos, Unsure
			}
		}
		found := d.Find(&s.run, pos, s.to, busyUntil, batch, anyMatch)
		if batch != nil {
			if s.bulk.resting > 0 {
				s.bulk.resting -= found.Stop - pos + 1
			}
			if batch.N > 0 {
				pos = max(pos, batch.Spans[batch.N-1])
			}
		}
		switch found.Outcome {
		case dfa.Full:
			return pos, paused
		case dfa.Idle:
			pos = found.Stop
			continue
		case dfa.NoMatch:
			return none, none
		case dfa.GaveUp:
			return pos, Unsure
		case dfa.FoundEnd:
			ok := true
			if found.Start = pos; !s.atStart && !anyMatch {
				found.Start, ok = s.reachByDFA(findingStart, found.End, pos)
			}
			if !ok {
				return pos, Unsure
			}
		}
		hasRoom := batch != nil && batch.N+2 < batch.Limit
		if !hasRoom || !s.gathers() || found.End == s.to || s.rereadsTooMuch(found.End) {
			return found.Start, found.End
		}
		batch.Spans[batch.N], batch.Spans[batch.N+1], pos = found.Start, found.End, found.End
		batch.N += 2
	}
}

// candidate returns where the filter lets a match start, and how far it has looked.
func (s *search) candidate(pos int) (from, until int) {
	// Skipping under minSkip bytes a candidate costs more than it saves. The sample
	// is large enough to outlast a dense line, and the rest to make the judging cheap.
	const minSkip, sample, restBytes = 4, 128, 1 << 16
	b := s.bulk
	if b == nil {
		return s.fast.filter.First(s.run.Input.Text, pos)
	}
	from, until = b.cursor.Next(s.run.Input.Text, pos)
	b.skipped += max(from-pos, 0)
	if b.candidates++; b.candidates == sample {
		if b.skipped < sample*minSkip {
			b.resting = restBytes
		}
		b.candidates, b.skipped = 0, 0
	}
	return from, until
}

// rereadsTooMuch reports whether the DFA has read so far past its matches that the Pike VM, which never rereads, is the quicker.
func (s *search) rereadsTooMuch(pos int) bool {
	// A step of the Pike VM costs as much as stepsPerPike of a DFA, and starting it as much as headStart for each instruction.
	const stepsPerPike, headStart = 48, 256
	const mostThreads = 128 // of any program, few are in use at once
	excess := s.run.Read - headStart*min(s.Root.Size(), mostThreads)
	return excess > 0 && excess/stepsPerPike > pos-s.from
}
