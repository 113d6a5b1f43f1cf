package code

import (
	"bytes"
	"strings"
)

// cState is where the preprocessor allows a quote that does not close.
type cState struct {
	directiveEnd int
	skipped      int    // the depth of conditions from an #if 0 on
	noClose      [2]int // for each quote, the end of a line on which it does not close
}

// cDirective notes what a # at the start of a line means for quotes.
func (s *scanner) cDirective() bool {
	if !s.StartsLine(s.pos) {
		return false
	}
	s.c.directiveEnd = endOfLine(s.text, s.pos)
	line := bytes.TrimLeft(s.text[s.pos+1:s.c.directiveEnd], " \t")
	rest := bytes.TrimLeft(line, "abcdefghijklmnopqrstuvwxyz_")
	name := string(line[:len(line)-len(rest)])
	rest = bytes.TrimLeft(rest, " \t")
	switch {
	case strings.HasPrefix(name, "if") && (s.c.skipped > 0 || name == "if" && bytes.HasPrefix(rest, []byte("0"))):
		s.c.skipped++
	case name == "endif" && s.c.skipped > 0, strings.HasPrefix(name, "el") && s.c.skipped == 1:
		s.c.skipped--
	case listed("include include_next import", name) && bytes.HasPrefix(rest, []byte("<")):
		if start, i := s.c.directiveEnd-len(rest), bytes.IndexByte(rest, '>'); i > 0 {
			return s.note(String, start, start+i+1, 1)
		}
	}
	return false
}

// cQuote reads a raw string, and passes a quote that starts no string.
func (s *scanner) cQuote() bool {
	const longestDelimiter = 16
	quote, word := s.text[s.pos], s.wordBefore(s.pos)
	switch {
	case quote == '"' && len(word) <= 3 && listed("R LR uR UR u8R", string(word)):
		rest := s.text[s.pos+1 : min(s.pos+longestDelimiter+2, len(s.text))]
		if delimiter, _, found := bytes.Cut(rest, []byte("(")); found && !bytes.ContainsAny(delimiter, " )\\\t\n") {
			return s.through(String, s.pos-len(word), s.pos+len(delimiter)+2, ")"+string(delimiter)+`"`)
		}
	case quote == '\'' && len(word) > 0 && IsDigit(word[0]) && IsWordByte(s.at(s.pos+1)): // 1'000
		for IsWordByte(s.at(s.pos)) || s.at(s.pos) == '\'' && IsWordByte(s.at(s.pos+1)) {
			s.pos++
		}
		return true
	case s.c.skipped > 0 || s.pos < s.c.directiveEnd:
		noClose := &s.c.noClose[quote&1]
		if s.pos >= *noClose && closingQuote(s.text, s.pos) == s.pos {
			*noClose = endOfLine(s.text, s.pos)
		}
		if s.pos < *noClose {
			s.pos++
			return true
		}
	}
	return false
}
