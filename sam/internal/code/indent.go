package code

import "slices"

// Strands returns what deleting an indented block from an offset on would leave behind, or "".
func (s *Source) Strands(start int) string {
	if !s.StartsLine(start) {
		return ""
	} else if s.skipBack(start, blanks) < start {
		return "its indentation stays, and adds to that of the next line; start the pattern with ^ and the blanks"
	}
	if start > s.start {
		if _, first := indentation(s.text, startOfLine(s.text, s.start, start-1)); s.text[first] == '@' {
			return `its decorator stays, and goes to what follows; start the pattern with (^ *@.*\n)*`
		}
	}
	return ""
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
		case start == limit || IsSpace(text[start]):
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
	i := s.TokenFrom(start)
	return s.KindAt(start) == Comment && (i == s.Count() || s.StartOf(i) >= end)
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
	for i := s.TokenFrom(pos); ; {
		end := endOfLine(s.text, pos)
		pos = end
		for ; i < s.Count() && s.StartOf(i) < end; i++ {
			i = max(i, s.Mate(i))
			pos = max(pos, s.EndOf(i))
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
		case s.isContinued(end), following.kind == String && s.language.Words:
			pos++
		default:
			return end + 1
		}
	}
}

// Indent returns the blanks that start the line that holds an offset.
func (s *Source) Indent(offset int) []byte {
	line := startOfLine(s.text, s.start, offset)
	return s.text[line:s.skip(line, blanks)]
}

// Column returns the width of what comes before a token that starts its line.
func (s *Source) Column(token int) int {
	text, line := s.text[s.start:s.StartOf(token)], s.StartOf(token)-s.start
	for line > 0 && text[line-1] == ' ' {
		line--
	}
	if line == 0 || text[line-1] == '\n' {
		return len(text) - line
	}
	width, _ := indentation(s.text, s.skipBack(s.start+line, " \t\f"))
	return width
}

// MayIndent reports whether the indentation of the line at an offset is no part of a string's value.
func (s *Source) MayIndent(line int) bool {
	_, startsHere := slices.BinarySearch(s.heres, int32(line))
	return !startsHere && (s.KindAt(line-1) != String || s.IsJSXText(line-1))
}
