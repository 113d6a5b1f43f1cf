package code

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// These are the hooks of the languages that need only one or two.

func (s *scanner) rustRawString() bool {
	start := s.pos
	for s.at(start-1) == '#' && start > s.noted() {
		start--
	}
	word := s.wordBefore(start)
	if len(word) > 2 || !listed("r br cr", string(word)) {
		return false
	}
	return s.through(String, start-len(word), s.pos+1, `"`+strings.Repeat("#", s.pos-start))
}

// lifetime passes an apostrophe that does not start a character.
func (s *scanner) lifetime() bool {
	_, width := utf8.DecodeRune(s.text[s.pos+1:])
	if s.at(s.pos+1) == '\\' || s.at(s.pos+1+width) == '\'' {
		return false
	}
	s.pos++
	return true
}

func (s *scanner) hashBang() bool {
	return s.pos == s.start && s.has(s.pos, "#!") && s.lineComment(false)
}

// luaLongBracket reads [==[ a string ]==], or a comment that is -- and one.
func (s *scanner) luaLongBracket() bool {
	kind, open := String, s.pos
	if s.has(s.pos, "--") {
		kind, open = Comment, s.pos+2
	}
	level := 0
	for s.at(open+1+level) == '=' {
		level++
	}
	return s.at(open) == '[' && s.at(open+1+level) == '[' &&
		s.through(kind, s.pos, open+level+2, "]"+strings.Repeat("=", level)+"]")
}

// lispCharacter reads #\( and ?\( and Clojure's \(, or else an escape in a symbol.
func (s *scanner) lispCharacter() bool {
	start := s.pos
	if isOneOf(s.at(start-1), "#?") && start > s.noted() {
		start--
	} else if s.language.inName[s.at(start-1)] {
		return s.escape()
	}
	end := s.pos + 2
	for IsWordByte(s.at(end-1)) && IsWordByte(s.at(end)) {
		end++
	}
	return s.note(String, start, end, 0)
}

// tomlExtraQuote adds to a long string the quotes that follow its first three closing ones.
func (s *scanner) tomlExtraQuote() bool {
	if len(s.stretches) == 0 {
		return false
	}
	last := &s.stretches[len(s.stretches)-1]
	if int(last.end) != s.pos || last.end-last.passage != 3 || s.text[s.pos-1] != s.text[s.pos] {
		return false
	}
	s.pos++
	last.end, last.passage = last.end+1, last.passage+1
	return true
}

// luaSkip passes \z and the spaces after it, which may hold newlines.
func (s *scanner) luaSkip() bool {
	if !s.has(s.pos, `\z`) {
		return false
	}
	s.pos = s.skip(s.pos+2, spaces)
	return true
}

// cssURL reads the address in url(…), which needs no quotes.
func (s *scanner) cssURL() bool {
	start := s.skip(s.pos+1, spaces)
	if !bytes.EqualFold(s.wordBefore(s.pos), []byte("url")) || isOneOf(s.at(start), `"'`) {
		return false
	}
	end := start
	for ; end < len(s.text) && !isOneOf(s.text[end], ")\n"); end++ {
		if s.text[end] == '\\' {
			end++
		}
	}
	return s.note(String, start, end, 0)
}
