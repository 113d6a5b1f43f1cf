package code

import "bytes"

// tokenize leaves out comments, and a comma before a closing bracket.
func (s *Source) tokenize() {
	// Room that is never used costs nothing, and growing would leave copies behind.
	most := len(s.text) - s.start
	for _, each := range s.stretches {
		most -= int(each.end-each.start) - 1
	}
	if s.tokenized = true; cap(s.marks) < most {
		s.tokens = tokens{make([]place, 0, most), make([]mark, 0, most)}
	}
	g := grouper{Source: s, spliced: s.spliced, top: -1}
	text, rest, before := s.text, s.stretches, newline
	for pos := s.start; pos < len(text); {
		start, limit := pos, len(text)
		if len(rest) > 0 {
			limit = int(rest[0].start)
		}
		switch b := text[pos]; {
		case pos == limit:
			kind := rest[0].kind
			pos, rest = int(rest[0].end), rest[1:]
			breaks := bytes.IndexByte(text[start:pos], '\n') >= 0
			if kind != Comment {
				g.add(start, pos, literal, before)
				before = joined
			} else if before = max(before, blank); breaks {
				before = newline
			}
			if breaks {
				g.lineStart = s.count()
			}
			continue
		case b == '\n':
			pos, before, g.lineStart = pos+1, newline, s.count()
			continue
		case isSpace(b):
			pos, before = pos+1, max(before, blank)
			continue
		case b == '\\' && (s.has(pos+1, "\n") || s.has(pos+1, "\r\n")): // the line goes on
			pos, before = endOfLine(text, pos)+1, max(before, blank)
			continue
		}
		class, end := s.lex(pos, limit, g.angles())
		g.add(start, end, class, before)
		pos, before = end, joined
	}
	for g.top >= 0 {
		g.drop()
	}
}

// lex returns the class and the end of the token that starts at pos, in code that ends at limit.
func (s *Source) lex(pos, limit int, angles int) (class, int) {
	text, inName := s.text[:limit], &s.language.inName
	b, end := text[pos], pos+1
	switch {
	case s.language.words && (s.has(pos, "[[ ") || s.has(pos, "]]") && isSpace(s.at(pos-1))) && end < limit:
		if b == '[' {
			return opener, end + 1
		}
		return closer, end + 1
	case isDigit(b) && !s.language.words:
		return literal, s.endOfNumber(text, pos)
	case inName[b]:
		for end < len(text) && inName[text[end]] {
			end++
		}
		return name, end
	case IsOpener(b):
		return opener, end
	case isCloser(b):
		return closer, end
	case b == '>' && s.at(end) != '=' && (angles > 1 || angles == 1 && s.at(end) != '>'):
		return operator, end
	}
	for _, op := range s.language.longer[b] {
		if end = pos + len(op); end <= limit && s.has(pos, op) {
			break
		}
		end = pos + 1
	}
	if b == ',' || b == ';' {
		return separator, end
	}
	return operator, end
}

// endOfNumber takes 1.5e+3, 1. and 1'000 whole, but not the dots of 1..2 and 1.max(2).
func (s *Source) endOfNumber(text []byte, start int) (end int) {
	isHex := s.at(start+1)|0x20 == 'x'
	for end = start + 1; end < len(text); end++ {
		b, next := text[end], s.at(end+1)
		isSign := (b == '+' || b == '-') && text[end-1]|0x20 == 'e' && !isHex
		endsInPoint := b == '.' && next != '.' && !isWordByte(next) && isDigit(text[end-1])
		if !isWordByte(b) && !endsInPoint && !((isSign || b == '.' || b == '\'') && isDigit(next)) {
			break
		}
	}
	return end
}
