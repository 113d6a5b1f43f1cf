package regexp9

import (
	"context"

	"github.com/sam9-tools/sam9/regexp9/internal/engine"
	"github.com/sam9-tools/sam9/utf"
)

// A Searcher steps through the matches in a range of a text:
//
//	s := re.Searcher()
//	defer s.Close()
//	for s.Reset(ctx, text, from, to); s.Next(); {
//		start, end := s.Span()
//		...
//	}
//	return s.Err()
//
// Matches lie within the range, whose edges \A and \z match. Other assertions see
// the whole text. An empty match directly after another match is skipped. When
// the range ends with a newline, its end belongs to the next line: a match starts
// there only if the search for it does, or if the pattern has a \z.
//
// A Searcher serves one goroutine, and may be reset any number of times.
type Searcher struct {
	spans   []int // the starts and ends of a batch of matches
	next    int   // the current match is the pair before this index
	re      *Regexp
	slots   []int
	slotsAt int // the value of next that slots is for, or 0
	closed  bool
	single  [2]int
	matcher engine.Matcher
}

// Searcher returns a Searcher for re, with nothing yet to search.
func (re *Regexp) Searcher() *Searcher {
	s := re.searcher()
	s.Reset(context.Background(), nil, 1, 0)
	return s
}

func (re *Regexp) searcher() *Searcher {
	// The pool costs more to set up than a cold Searcher does to make.
	if re.program.Warm() {
		if s, ok := re.searchers.Get().(*Searcher); ok {
			s.closed = false
			return s
		}
	}
	return &Searcher{re: re, matcher: engine.Matcher{Program: re.program}}
}

// Close hands the Searcher's memory on to later searches. It is optional, and
// the Searcher must not be used afterwards.
func (s *Searcher) Close() {
	if s.re.program.Warm() && !s.closed {
		s.closed, s.spans = true, nil
		s.matcher.Release()
		s.re.searchers.Put(s)
	}
}

// Reset starts a search of text[from:to], which must not change while it
// lasts. The range is clipped to the text, and an offset inside a character
// moves inward. A range that ends before it starts holds no match.
func (s *Searcher) Reset(ctx context.Context, text []byte, from, to int) {
	from, to = inward(text, max(from, 0), min(to, len(text)))
	s.spans, s.next = nil, 0
	s.matcher.Reset(ctx, text, from, to)
}

// Narrow starts again on a part of the range that Reset was given. The edges
// that \A and \z match stay those of the whole range.
func (s *Searcher) Narrow(from, to int) {
	in := s.matcher.Input()
	s.spans, s.next = nil, 0
	s.matcher.Narrow(inward(in.Text, max(from, in.Start), min(to, in.End)))
}

// inward shrinks a range of text to whole characters.
func inward(text []byte, from, to int) (int, int) {
	if to < from {
		return from, to
	}
	for utf.Start(text, from) != from {
		from++
	}
	return from, utf.Start(text, to)
}

// Next moves to the next match, and reports whether there is one.
func (s *Searcher) Next() bool {
	s.next += 2
	return s.next <= len(s.spans) || s.refill()
}

//go:noinline
func (s *Searcher) refill() bool {
	s.spans, s.next, s.slotsAt = s.matcher.Next(), 2, 0
	return len(s.spans) > 0
}

// Last searches backward from the end of the range. It moves to the match
// that ends rightmost, and of those the longest, and reports whether there is
// one. Next finds nothing after it.
func (s *Searcher) Last() bool {
	s.spans, s.next, s.slotsAt = nil, 2, 0
	if s.single[0], s.single[1] = s.matcher.Last(); s.single[1] >= 0 {
		s.spans = s.single[:]
	}
	return len(s.spans) > 0
}

// Span returns the start and end of the match that Next or Last has found,
// or -1 for both if there is none.
func (s *Searcher) Span() (start, end int) {
	if last := uint(s.next - 1); last < uint(len(s.spans)) {
		return s.spans[last-1], s.spans[last]
	}
	return -1, -1
}

// Submatch returns the starts and ends of the current match and its groups,
// with -1 for a group that took no part. The slice is the Searcher's own, and
// serves the next match too. It is nil if there is no match, or if finding the
// groups fails, and then Err says why.
func (s *Searcher) Submatch() []int {
	start, end := s.Span()
	if start < 0 {
		return nil
	}
	if s.slotsAt == s.next {
		return s.slots
	}
	if s.slots == nil {
		s.slots = make([]int, 2*len(s.re.program.Names))
	}
	s.slots[0], s.slots[1] = start, end
	if err := s.matcher.Submatch(s.slots); err != nil {
		s.matcher.Err, s.spans = err, s.spans[:s.next]
		return nil
	}
	s.slotsAt = s.next
	return s.slots
}

// Err returns what cut the search short: the context's error, [ErrBudget], or nil.
func (s *Searcher) Err() error { return s.matcher.Err }
