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
	matcher *engine.Matcher // nil once it is closed
	err     error           // as it was then
}

// Searcher returns a Searcher for re, with nothing yet to search.
func (re *Regexp) Searcher() *Searcher {
	s := &Searcher{matcher: re.program.Matcher()}
	s.Reset(context.Background(), nil, 1, 0)
	return s
}

// Close hands the Searcher's memory on to later searches. It is optional, and
// the Searcher must not be used afterwards.
func (s *Searcher) Close() {
	if m := s.matcher; m != nil {
		s.matcher, s.err = nil, m.Err
		m.Close()
	}
}

// Reset starts a search of text[from:to], which must not change while it
// lasts. The range is clipped to the text, and an offset inside a character
// moves inward. A range that ends before it starts holds no match.
func (s *Searcher) Reset(ctx context.Context, text []byte, from, to int) {
	from, to = inward(text, max(from, 0), min(to, len(text)))
	s.matcher.Reset(ctx, text, from, to)
}

// Narrow starts again on a part of the range that Reset was given. The edges
// that \A and \z match stay those of the whole range.
func (s *Searcher) Narrow(from, to int) {
	in := s.matcher.Input()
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
func (s *Searcher) Next() bool { return s.matcher.Next() }

// Last searches backward from the end of the range. It moves to the match
// that ends rightmost, and of those the longest, and reports whether there is
// one. Next finds nothing after it.
func (s *Searcher) Last() bool { return s.matcher.Last() }

// Span returns the start and end of the match that Next or Last has found,
// or -1 for both if there is none.
func (s *Searcher) Span() (start, end int) { return s.matcher.Span() }

// Submatch returns the starts and ends of the current match and its groups,
// with -1 for a group that took no part. The slice is the Searcher's own, and
// serves the next match too. It is nil if there is no match, or if finding the
// groups fails, and then Err says why.
func (s *Searcher) Submatch() []int { return s.matcher.Submatch() }

// Err returns what cut the search short: the context's error, [ErrBudget], or nil.
func (s *Searcher) Err() error {
	if s.matcher == nil {
		return s.err
	}
	return s.matcher.Err
}
