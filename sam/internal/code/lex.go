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
		s.tokens = tokens{starts: make([]int32, 0, most), marks: make([]mark, 0, most), links: make([]link, 0, most)}
	}
	g := grouper{Source: s, spliced: s.spliced, top: -1}
	text, rest, before := s.text, s.stretches, Newline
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
				g.add(start, pos, Literal, before)
				before = Joined
			} else if before = max(before, Blank); breaks {
				before = Newline
			}
			if breaks {
				g.lineStart = s.Count()
			}
			continue
		case b == '\n':
			pos, before, g.lineStart = pos+1, Newline, s.Count()
			continue
		case IsSpace(b):
			for pos, before = pos+1, max(before, Blank); pos < limit && text[pos] == ' '; {
				pos++
			}
			continue
		case b == '\\' && (s.has(pos+1, "\n") || s.has(pos+1, "\r\n")): // the line goes on
			pos, before = endOfLine(text, pos)+1, max(before, Blank)
			continue
		}
		class, end := s.lex(pos, limit, g.angles())
		g.add(start, end, class, before)
		pos, before = end, Joined
	}
	for g.top >= 0 {
		g.drop()
	}
}

// lex returns the class and the end of the token that starts at pos, in code that ends at limit.
func (s *Source) lex(pos, limit int, angles int) (Class, int) {
	text, inName := s.text[:limit], &s.language.inName
	b, end := text[pos], pos+1
	switch {
	case s.language.Words && (s.has(pos, "[[ ") || s.has(pos, "]]") && IsSpace(s.at(pos-1))) && end < limit:
		if b == '[' {
			return Opener, end + 1
		}
		return Closer, end + 1
	case IsDigit(b) && !s.language.Words:
		return Literal, s.endOfNumber(text, pos)
	case b == '.' && IsDigit(s.at(end)) && !inName[b] && !inName[s.at(pos-1)] && !s.language.closures: // as in .5, but not Rust's f().0
		return Literal, s.endOfNumber(text, pos)
	case inName[b]:
		if b == 'r' && s.language.closures && s.at(end) == '#' && inName[s.at(end+1)] { // Rust's r#type
			end++
		}
		for end < len(text) && inName[text[end]] {
			end++
		}
		return Name, end
	case IsOpener(b):
		return Opener, end
	case isCloser(b):
		return Closer, end
	case b == '<' && s.language.closures && s.startsQualifiedPath(end):
		return Operator, end
	case b == '>' && (s.at(end) != '=' || IsSpace(s.at(end+1)) && !IsSpace(s.at(pos-1))) && (angles > 1 || angles == 1 && s.at(end) != '>'):
		return Operator, end
	}
	for _, op := range s.language.longer[b] {
		if end = pos + len(op); end <= limit && s.has(pos, op) {
			break
		}
		end = pos + 1
	}
	if b == ',' || b == ';' {
		return Separator, end
	}
	return Operator, end
}

// endOfNumber takes 1.5e+3, 1. and 1'000 whole, but not the dots of 1..2 and 1.max(2).
func (s *Source) endOfNumber(text []byte, start int) (end int) {
	isHex, exponent := s.at(start+1)|0x20 == 'x', byte('e')
	if isHex {
		exponent = 'p'
	}
	for end = start + 1; end < len(text); end++ {
		b, next := text[end], s.at(end+1)
		isSign := (b == '+' || b == '-') && text[end-1]|0x20 == exponent
		endsInPoint := b == '.' && next != '.' && !IsWordByte(next) && IsDigit(text[end-1])
		if !IsWordByte(b) && !endsInPoint && !((isSign || b == '.' || b == '\'') && IsDigit(next) || isHex && b == '.' && s.isHexFraction(end+1)) {
			break
		}
	}
	return end
}

// startsQualifiedPath reports whether Rust's <T as U> is at an offset, so that a < before it does not shift.
func (s *Source) startsQualifiedPath(offset int) bool {
	const longest = 80
	end := offset
	for end < offset+longest && (IsWordByte(s.at(end)) || isOneOf(s.at(end), "<>:&$")) {
		end++
	}
	return s.at(offset) == '<' && end > offset+1 && s.has(end, " as ") && !IsDigit(s.at(offset+1))
}

func (s *Source) isHexFraction(offset int) bool {
	return s.at(s.skip(offset, "0123456789abcdefABCDEF"))|0x20 == 'p'
}
