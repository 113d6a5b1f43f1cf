package code

import (
	"bytes"
	"slices"
	"strings"
)

// shellState is what a frame of the shell's code needs.
type shellState struct {
	isWord    bool // it is ${…} or arithmetic, with no commands, comments or here-documents
	inQuotes  bool
	seeksIn   bool  // after the word case
	inPattern bool  // of a case, which a lone parenthesis ends
	depth     int32 // of parentheses, at that pattern
}

// hereQuote marks the frame of a here-document.
var hereQuote quote

type hereDocument struct {
	end            string
	indented, bare bool // its last line may start with tabs; nothing in it is expanded
}

// shell reads one byte of the shell's code that may be special.
func (s *scanner) shell() bool {
	f := s.top()
	state := &f.shell
	switch b := s.text[s.pos]; {
	case b == '\\':
		return s.escape()
	case b == '\'' && state.inQuotes && closingQuote(s.text, s.pos) == s.pos:
	case b == '\'':
		return s.through(String, s.pos, s.pos+1, "'")
	case b == '"':
		return s.openString(&s.language.quotes[0], nil)
	case b == '`' && f.closer == b, b == '}' && f.closer == b, b == ')' && f.closer == b && f.depth == 0 && !state.inPattern:
		s.pos++
		s.pop()
		return true
	case s.has(s.pos, "$'"):
		return s.quoted()
	case s.has(s.pos, `$"`) && !state.inQuotes:
		s.pos++
		return s.openString(&s.language.quotes[0], s.text[s.pos-1:s.pos])
	case b == '$' || b == '`':
		return s.expansion()
	case f.closer == '}' && isOneOf(b, "(){"):
		return s.note(inert, s.pos, s.pos+1, 0)
	case b == '(' || b == ')':
		return s.shellParenthesis(f)
	case state.isWord:
	case b == '#':
		return s.startsWord() && !s.inRegexp() && s.shellComment(f)
	case b == '<' || b == '\n':
		return s.hereDocument(false)
	case s.has(s.pos, ";;") || s.has(s.pos, ";&"):
		state.inPattern, state.depth = true, f.depth
	case isLetter(b) && s.startsWord():
		s.shellKeyword(f)
	}
	return false
}

func (s *scanner) startsWord() bool {
	b := s.at(s.pos - 1)
	return s.pos == s.start || isOneOf(b, " \t\n;&|(`") && s.noted() < s.pos && (b != '`' || s.top().closer == '`')
}

func (s *scanner) shellComment(f *frame) bool {
	if f.closer != '`' {
		return s.lineComment(false)
	}
	length := bytes.IndexAny(s.text[s.pos:], "`\n")
	return length > 0 && s.note(Comment, s.pos, s.pos+length, 0)
}

func (s *scanner) shellKeyword(f *frame) {
	is := func(word string) bool {
		return s.has(s.pos, word) && isOneOf(s.at(s.pos+len(word)), "\x00 \t\r\n;)`&|>")
	}
	switch state := &f.shell; {
	case is("case"):
		end := s.skipBack(s.pos, blanks)
		state.seeksIn = isOneOf(s.at(end-1), "\x00\n;&|(){!`") || s.endsInWord("then do else if elif while until", end)
	case is("in") && state.seeksIn:
		state.seeksIn, state.inPattern, state.depth = false, true, f.depth
	case is("esac"):
		state.inPattern = false
	}
}

func (s *scanner) shellParenthesis(f *frame) bool {
	state := &f.shell
	atPattern := state.inPattern && f.depth == state.depth
	switch {
	case s.text[s.pos] == ')' && atPattern:
		state.inPattern = false
		return s.note(inert, s.pos, s.pos+1, 0)
	case s.text[s.pos] == ')':
		f.depth = max(f.depth-1, 0)
	case !state.isWord && (s.inRegexp() || s.inGlob() || s.has(s.pos, "((") && !atPattern && s.isArithmetic(s.pos)):
		return s.interpolate(1, frame{read: (*scanner).code, closer: ')', shell: shellState{isWord: true}})
	default:
		// A pattern may have both parentheses, unless the first is part of a glob.
		state.inPattern = state.inPattern && !(atPattern && !isOneOf(s.at(s.pos-1), "@?*+!"))
		f.depth++
	}
	return false
}

// inRegexp reports whether the current byte is in the word after =~, outside its parentheses.
func (s *scanner) inRegexp() bool {
	const longest = 400
	start, depth := s.pos, 0
	for ; start > max(s.pos-longest, s.start) && (depth > 0 || !IsSpace(s.text[start-1])); start-- {
		if b := s.text[start-1]; b == ')' {
			depth++
		} else if b == '(' && depth > 0 {
			depth--
		} else if b == '\n' {
			return false
		}
	}
	operator := s.skipBack(start, blanks) - len(" =~")
	return operator >= s.start && s.has(operator, " =~")
}

// inGlob reports whether the parenthesis here is that of @(a|b) or the like. A ! that starts a word may negate a subshell.
func (s *scanner) inGlob() bool {
	isInWord := s.at(s.pos-1) == '!' && !isOneOf(s.at(s.pos-2), "\x00;&|("+spaces)
	return s.noted() < s.pos && (isOneOf(s.at(s.pos-1), "@?*+") || isInWord)
}

// isArithmetic reports whether the two parentheses at an offset close together, as those of subshells do not.
func (s *scanner) isArithmetic(open int) bool {
	const longest = 400
	depth := 0
	for i := open + 1; i < min(open+longest, len(s.text)); i++ {
		if s.text[i] == '(' {
			depth++
		} else if s.text[i] == ')' {
			if depth--; depth == 0 {
				return s.at(i+1) == ')'
			}
		}
	}
	return true
}

// expansion reads what a dollar sign or a backquote starts, in code or in a string.
func (s *scanner) expansion() bool {
	f, next := s.top(), s.at(s.pos+1)
	inner := frame{read: (*scanner).code}
	end := s.pos + 2
	switch {
	case s.text[s.pos] == '`':
		inner.closer = '`'
		return s.interpolate(1, inner)
	case next == '(':
		inner.closer, inner.shell.isWord = ')', s.at(end) == '(' && s.isArithmetic(s.pos+1)
		return s.interpolate(2, inner)
	case next == '{':
		inner.closer, inner.shell = '}', shellState{isWord: true, inQuotes: f.quote != nil || f.shell.inQuotes}
		return s.interpolate(2, inner)
	case isLetter(next) || next == '_':
		for s.at(end) < 0x80 && IsWordByte(s.at(end)) {
			end++
		}
	case !IsDigit(next) && !isOneOf(next, "@*#?-$!"):
		return false
	}
	if f.quote != nil {
		s.splice(f)
	}
	s.pos, s.piece = end, end
	return true
}

// hereDocument notes one at its <<, and starts it at the end of that line.
func (s *scanner) hereDocument(bare bool) bool {
	switch {
	case s.text[s.pos] == '\n' && len(s.waiting) > 0:
		here := s.waiting[0]
		s.waiting, s.bodies, s.pos, s.piece = s.waiting[1:], append(s.bodies, here), s.pos+1, s.pos+1
		s.heres = append(s.heres, int32(s.pos))
		s.push(frame{read: (*scanner).hereBody, start: int32(s.pos), quote: &hereQuote})
		return true
	case s.has(s.pos, "<<<"):
		s.pos += len("<<<")
		return true
	case !s.has(s.pos, "<<"):
		return false
	}
	here := hereDocument{indented: s.at(s.pos+2) == '-', bare: bare}
	s.pos += len("<<")
	if here.indented {
		s.pos++
	}
	s.pos = s.skip(s.pos, blanks)
	var end strings.Builder
	start := s.pos
	for quote := byte(0); s.pos < len(s.text) && s.text[s.pos] != '\n'; s.pos++ {
		b := s.text[s.pos]
		if quote == 0 && isOneOf(b, " \t\r;&|<>()`") {
			break
		}
		switch {
		case quote == 0 && isOneOf(b, `'"`):
			quote, s.piece = b, s.pos
		case quote != 0 && b == quote:
			s.note(String, s.piece, s.pos+1, 1)
			s.pos, quote = s.pos-1, 0
		case quote != 0 || b != '\\':
			end.WriteByte(b)
		}
	}
	if s.pos > start && bytes.IndexByte(s.text[start:s.pos], ']') < 0 { // a[1<<2] shifts
		here.end, here.bare = end.String(), here.bare || end.Len() < s.pos-start
		s.waiting = append(s.waiting, here)
	}
	return true
}

// hereBody reads a here-document to the end of a line, or to code within it.
func (s *scanner) hereBody() {
	here := s.bodies[len(s.bodies)-1]
	if s.text[s.pos-1] == '\n' {
		start := s.pos
		for here.indented && s.at(start) == '\t' {
			start++
		}
		end := start + len(here.end)
		next, outer := s.at(end), s.frames[len(s.frames)-2].closer
		if s.has(start, here.end) && (end == len(s.text) || isOneOf(next, "\r\n") || next == outer) {
			s.closeString(end, len(here.end))
			s.bodies = s.bodies[:len(s.bodies)-1]
			return
		}
	}
	for s.pos < len(s.text) {
		switch b := s.text[s.pos]; {
		case b == '\n':
			s.pos++
			return
		case here.bare:
		case b == '\\':
			s.pos++
		case (b == '$' || b == '`') && s.expansion():
			return
		}
		s.pos++
	}
}

func (s *scanner) rcHereDocument() bool { return s.hereDocument(true) }

// rcPlain passes a backslash, which quotes nothing, or a dollar sign and the # of $#, which starts no comment.
func (s *scanner) rcPlain() bool {
	if s.has(s.pos, "$#") {
		s.pos++
	}
	s.pos++
	return true
}

// IsHereDocument reports whether the body of one starts with a token.
func (s *Source) IsHereDocument(token int) bool {
	_, found := slices.BinarySearch(s.heres, int32(s.StartOf(token)))
	return found
}

// HoldsHereDocument reports whether some tokens have the << of one.
func (s *Source) HoldsHereDocument(first, end int) bool {
	for i := first; i < end && len(s.heres) > 0; i++ {
		if s.Is(i, "<<") {
			return true
		}
	}
	return false
}
