package code

import "bytes"

// Arguments returns the items between the commas of the brackets that close at the
// end of dot, less blanks and comments.
func (s *Source) Arguments(dot Range) (items []Range) {
	for dot.End > dot.Start && isSpace(s.text[dot.End-1]) {
		dot.End--
	}
	if dot.End == dot.Start || !isCloser(s.text[dot.End-1]) {
		return nil
	}
	if around := s.stretchAt(dot.End - 1); around.kind != Code {
		s = Guess(s.text[:dot.End], max(dot.Start, around.Start+1))
	}
	last := s.tokenFrom(dot.End - 1)
	if last == len(s.tokens) || s.tokens[last].class != closer {
		return nil
	}
	for first := int(s.tokens[last].partner) + 1; first < last; {
		end := first
		for end < last && !s.is(end, ",") {
			end = max(end, int(s.tokens[end].partner)) + 1
		}
		item := Range{int(s.tokens[first].start), int(s.tokens[end-1].end)}
		item.Start = min(item.Start, item.End)
		items, first = append(items, item), end+1
	}
	return items
}

// Block returns the end of the indented block that a match heads, by limit.
func (s *Source) Block(match Range, limit int) (end int) {
	limit = min(limit, len(s.text))
	around := s.stretchAt(match.Start)
	// A match may take a comment or a string whole, on its way to code.
	inProse := around.kind != Code && (around.Start < match.Start || match.End <= around.End) && s.language != unknown()
	if inProse {
		limit = min(limit, s.inside(around))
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
	for end = next(max(first, min(around.Start, match.Start))); end < match.End; {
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

func (s *Source) isOnlyComment(start, end int) bool {
	i := s.tokenFrom(start)
	return s.KindAt(start) == Comment && (i == len(s.tokens) || int(s.tokens[i].start) >= end)
}

// indentation returns the width of the blanks that start a line, and their end.
func indentation(text []byte, line int) (width, end int) {
	const tab = 8
	for end = line; end < len(text) && isOneOf(text[end], " \t\f"); end++ {
		if width++; text[end] == '\t' {
			width = (width + tab - 1) / tab * tab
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
		for ; i < len(s.tokens) && int(s.tokens[i].start) < end; i++ {
			i = max(i, int(s.tokens[i].partner))
			pos = max(pos, int(s.tokens[i].end))
		}
		if pos == len(s.text) {
			return pos
		}
		// A here-document starts on the line after its command.
		around, following := s.stretchAt(end), s.stretchAt(end+1)
		switch {
		case pos > end:
		case around.kind != Code:
			pos = around.End
		case bytes.HasSuffix(s.text[:end], []byte(`\`)) && s.KindAt(end-1) == Code, following.kind == String && s.language.words:
			pos++
		default:
			return end + 1
		}
	}
}
