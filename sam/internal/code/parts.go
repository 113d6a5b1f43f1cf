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
		for first := s.partner(last) + 1; first < last; {
			end := first
			for end < last && !s.is(end, ",") {
				end = max(end, s.partner(end)) + 1
			}
			if !yield(Range{min(s.startOf(first), s.endOf(end-1)), s.endOf(end - 1)}) {
				return
			}
			first = end + 1
		}
	}
}

// closerOf returns the bracket that dot ends in, or -1. If that is in prose, it is a token of another Source.
func (s *Source) closerOf(dot Range) (_ *Source, token int) {
	for dot.End > dot.Start && isSpace(s.text[dot.End-1]) {
		dot.End--
	}
	if dot.End == dot.Start || !isCloser(s.text[dot.End-1]) {
		return s, -1
	}
	if around := s.stretchAt(dot.End - 1); around.kind != Code {
		s = Guess(s.text[:dot.End], max(dot.Start, int(around.start)+1))
	}
	if token = s.tokenFrom(dot.End - 1); token == s.count() || s.class(token) != closer {
		return s, -1
	}
	return s, token
}

// Block returns the end of the indented block that a match heads, by limit.
func (s *Source) Block(match Range, limit int) (end int) {
	limit = min(limit, len(s.text))
	around := s.stretchAt(match.Start)
	// A match may take a comment or a string whole, on its way to code.
	holdsMatch := int(around.start) < match.Start || match.End <= int(around.end)
	inProse := around.kind != Code && holdsMatch && s.language != unknown()
	if inProse {
		limit = min(limit, around.inside())
	}
	if match.End > limit {
		return match.End
	}
	text := s.text[:limit]
	first := startOfLine(text, s.start, match.Start)
	depth, _ := indentation(text, first)
	next := func(line int) int {
		if inProse {
			return min(endOfLine(text, line)+1, limit)
		}
		return min(s.endOfStatement(line), limit)
	}
	for end = next(max(first, min(int(around.start), match.Start))); end < match.End; {
		end = next(end)
	}
	for line := end; line < limit; {
		width, start := indentation(text, line)
		line = next(line)
		switch {
		case start == limit || isSpace(text[start]):
		case width > depth:
			end = line
		case inProse || !s.isOnlyComment(start, line):
			return end
		}
	}
	return end
}

// isContinued reports whether a backslash quotes the line end whose newline is at an offset.
func (s *Source) isContinued(newline int) bool {
	last := newline - 1
	if s.at(last) == '\r' {
		last--
	}
	return s.at(last) == '\\' && s.stretchAt(last).kind == Code
}

func (s *Source) isOnlyComment(start, end int) bool {
	i := s.tokenFrom(start)
	return s.KindAt(start) == Comment && (i == s.count() || s.startOf(i) >= end)
}

// indentation returns the width of the blanks that start a line, and their end.
func indentation(text []byte, line int) (width, end int) {
	const tab = 8
	for end = line; end < len(text) && isOneOf(text[end], " \t\f"); end++ {
		switch text[end] {
		case ' ':
			width++
		case '\t':
			width += tab - width%tab
		default: // a form feed starts the count again
			width = 0
		}
	}
	return width, end
}

// endOfStatement returns the offset after the first newline from pos on that no
// bracket, string, comment or backslash carries over.
func (s *Source) endOfStatement(pos int) int {
	for i := s.tokenFrom(pos); ; {
		end := endOfLine(s.text, pos)
		pos = end
		for ; i < s.count() && s.startOf(i) < end; i++ {
			i = max(i, s.partner(i))
			pos = max(pos, s.endOf(i))
		}
		if pos == len(s.text) {
			return pos
		}
		// A here-document starts on the line after its command.
		around, following := s.stretchAt(end), s.stretchAt(end+1)
		switch {
		case pos > end:
		case around.kind != Code:
			pos = int(around.end)
		case s.isContinued(end), following.kind == String && s.language.words:
			pos++
		default:
			return end + 1
		}
	}
}
