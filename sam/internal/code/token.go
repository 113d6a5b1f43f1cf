package code

import (
	"bytes"
	"slices"
	"sort"
)

// A token is a name, a number, a part of a string or an operator.
type token struct {
	start, end int32
	// partner is, for a token that opens or closes a group, the index of the other
	// one, and else its own. Besides brackets, a string with code in it is a group,
	// and so is a list that has no brackets, such as the parameters of a lambda.
	partner int32
	line    int32
	class   class
	gap     gap  // before it
	nested  bool // within brackets
}

type class uint8

const (
	name class = iota
	literal
	operator
	separator // a comma or a semicolon
	opener
	closer
)

type gap uint8

const (
	joined gap = iota
	blank
	newline
)

func (s *Source) spelling(t *token) []byte { return s.text[t.start:t.end] }

func (s *Source) is(i int, spelling string) bool {
	return i >= 0 && i < len(s.tokens) && string(s.spelling(&s.tokens[i])) == spelling
}

// tokenFrom returns the index of the first token that starts at or after an offset.
func (s *Source) tokenFrom(offset int) int {
	if !s.tokenized {
		s.tokenize()
	}
	return sort.Search(len(s.tokens), func(i int) bool { return int(s.tokens[i].start) >= offset })
}

// tokenize leaves out comments, and a comma before a closing bracket.
func (s *Source) tokenize() {
	const bytesPerToken = 4
	s.tokens, s.tokenized = slices.Grow(s.tokens, (len(s.text)-s.start)/bytesPerToken), true
	g := grouper{Source: s, spliced: s.spliced}
	text, rest := s.text, s.stretches
	line, before := int32(0), newline
	for pos := s.start; pos < len(text); {
		limit := len(text)
		if len(rest) > 0 {
			limit = rest[0].Start
		}
		t := token{start: int32(pos), line: line, gap: before}
		switch b := text[pos]; {
		case pos == limit:
			next := rest[0]
			lines := int32(bytes.Count(text[pos:next.End], []byte{'\n'}))
			pos, line, rest, t.class = next.End, line+lines, rest[1:], literal
			if next.kind == Comment {
				before = max(before, blank+gap(min(lines, 1)))
				continue
			}
		case b == '\n':
			pos, line, before = pos+1, line+1, newline
			continue
		case isSpace(b):
			pos, before = pos+1, max(before, blank)
			continue
		case b == '\\' && (s.has(pos+1, "\n") || s.has(pos+1, "\r\n")): // the line goes on
			pos, before = endOfLine(text, pos)+1, max(before, blank)
			continue
		default:
			t.class, pos = s.lex(pos, limit, g.angles())
		}
		t.end, before = int32(pos), joined
		g.add(t)
	}
}

// lex returns the class and the end of the token that starts at pos, in code that ends at limit.
func (s *Source) lex(pos, limit int, angles int) (class, int) {
	text, inName := s.text[:limit], &s.language.inName
	b, end := text[pos], pos+1
	switch {
	case s.language.words && (s.has(pos, "[[ ") || s.has(pos, "]]") && isSpace(s.at(pos-1))) && end < limit:
		return map[byte]class{'[': opener, ']': closer}[b], end + 1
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
