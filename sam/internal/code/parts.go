package code

import "iter"

// Arguments yields the items between the commas of the brackets that close at the
// end of dot, less blanks and comments.
func (s *Source) Arguments(dot Range) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		s, last := s.closerOf(dot)
		if last < 0 {
			return
		}
		for first := s.Mate(last) + 1; first < last; {
			end := first
			for end < last && !s.Is(end, ",") {
				end = max(end, s.Mate(end)) + 1
			}
			if !yield(Range{min(s.StartOf(first), s.EndOf(end-1)), s.EndOf(end - 1)}) {
				return
			}
			first = end + 1
		}
	}
}

// closerOf returns the bracket that dot ends in, or -1. If that is in prose, it is a token of another Source.
func (s *Source) closerOf(dot Range) (_ *Source, token int) {
	for dot.End > dot.Start && IsSpace(s.text[dot.End-1]) {
		dot.End--
	}
	if dot.End == dot.Start || !isCloser(s.text[dot.End-1]) {
		return s, -1
	}
	if around := s.stretchAt(dot.End - 1); around.kind != Code {
		s = Guess(s.text[:dot.End], max(dot.Start, int(around.start)+1))
	}
	if token = s.TokenFrom(dot.End - 1); token == s.Count() || s.Class(token) != Closer {
		return s, -1
	}
	return s, token
}
