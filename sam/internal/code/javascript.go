package code

import "bytes"

// scriptState is what it takes to tell whether an operand may come next, and so
// whether a slash divides and an angle bracket compares.
type scriptState struct {
	open        []bool // for each open ( or {, whether a statement may follow its partner
	afterCloser bool   // that of the latest to close
	noRegexp    int    // the end of a line on which a regexp has failed to close
	closingTags map[string]bool
}

const beforeOperand = "return typeof instanceof in of new delete void throw case do else yield await default extends"

// previous returns the end of the last code or string before the current byte, and whether it is a string.
func (s *scanner) previous() (end int, isString bool) {
	end = s.pos
	for i := len(s.stretches) - 1; ; i-- {
		floor := s.start
		if i >= 0 {
			floor = int(s.stretches[i].end)
		}
		for end > floor && IsSpace(s.text[end-1]) {
			end--
		}
		if end > floor || i < 0 || s.stretches[i].kind != Comment {
			return end, end == floor && i >= 0
		}
		end = int(s.stretches[i].start)
	}
}

// endsInWord reports whether one of a list ends at an offset, and is not the name of a member.
func (s *scanner) endsInWord(list string, end int) bool {
	const longest = len("instanceof")
	start := end
	for start > end-longest-1 && s.language.inName[s.at(start-1)] {
		start--
	}
	isMember := s.at(start-1) == '.' && s.at(start-2) != '.'
	return start < end && !isMember && listed(list, string(s.text[start:end]))
}

func (s *scanner) expectsOperand() bool {
	end, isString := s.previous()
	for s.at(end-1) == '!' && !isString && (s.language.inName[s.at(end-2)] || isOneOf(s.at(end-2), ")]")) {
		end-- // TypeScript's x!, unless x is a keyword
	}
	switch b := s.at(end - 1); {
	case isString || b == ']':
		return false
	case b == ')' || b == '}':
		return s.script.afterCloser
	case s.language.inName[b]:
		return s.endsInWord(beforeOperand, end)
	case b == '+' || b == '-':
		return s.at(end-2) != b
	case b == '.': // 1. is a number, and ... spreads
		return !IsDigit(s.at(end - 2))
	}
	return true
}

func (s *scanner) scriptBracket() bool {
	state := &s.script
	switch s.text[s.pos] {
	case '(':
		end, isString := s.previous()
		awaitsEach := s.endsInWord("await", end) && s.endsInWord("for", s.skipBack(end-len("await"), spaces))
		state.open = append(state.open, !isString && (awaitsEach || s.endsInWord("if while for with", end)))
	case '{':
		end, _ := s.previous()
		b := s.at(end - 1)
		isBlock := isOneOf(b, "\x00;{})>")
		if s.language.inName[b] {
			isBlock = s.endsInWord("do else", end) || !s.endsInWord(beforeOperand, end)
		}
		state.open = append(state.open, isBlock)
	default:
		if last := len(state.open) - 1; last >= 0 {
			state.afterCloser, state.open = state.open[last], state.open[:last]
		}
	}
	s.pos++
	return true
}

func (s *scanner) regexpLiteral() bool {
	if isOneOf(s.at(s.pos+1), "/*") || s.pos < s.script.noRegexp || !s.expectsOperand() {
		return false
	}
	inClass, i := false, s.pos+1
	for ; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch b := s.text[i]; {
		case b == '\\':
			i++
		case b == '[' || b == ']':
			inClass = b == '['
		case b == '/' && !inClass:
			end := i + 1
			for isLetter(s.at(end)) {
				end++
			}
			return s.note(String, s.pos, end, end-i)
		}
	}
	s.script.noRegexp = i
	return false
}

// substitution starts the code of ${…} in a template.
func (s *scanner) substitution() bool {
	return s.has(s.pos, "${") && s.interpolate(2, frame{read: (*scanner).interpolated, closer: '}'})
}

// element starts one of JSX, unless the angle bracket compares, shifts or lists types.
func (s *scanner) element() bool {
	name := s.tagName(s.pos + 1)
	isNoName := len(name) == 0 && s.at(s.pos+1) != '>' || IsDigit(s.at(s.pos+1))
	if isNoName || s.at(s.pos-1) == '<' || !s.expectsOperand() {
		return false
	}
	if s.listsTypes(name, s.skip(s.pos+1+len(name), spaces)) {
		return false
	}
	s.openTag()
	return true
}

// listsTypes tells <T,>, <T extends U> and the like from a tag, by its name and the offset of what follows that.
func (s *scanner) listsTypes(name []byte, next int) bool {
	if after := next + len("extends"); s.has(next, "extends") && !s.language.inName[s.at(after)] {
		return !isOneOf(s.at(s.skip(after, spaces)), "=>-") && !s.has(s.skip(after, spaces), "/>") // or it is an attribute
	}
	return isOneOf(s.at(next), ",=:") || string(name) == "const" || s.has(next, ">(") && !s.isClosed(name)
}

func (s *scanner) tagName(start int) []byte {
	end := start
	for s.language.inName[s.at(end)] || end > start && isOneOf(s.at(end), ".-:") && isLetter(s.at(end+1)) {
		end++
	}
	return s.text[start:end]
}

// isClosed reports whether the text has a closing tag with a name.
func (s *scanner) isClosed(name []byte) bool {
	if s.script.closingTags == nil {
		s.script.closingTags = map[string]bool{}
		for i := s.start; i < len(s.text); i++ {
			if s.has(i, "</") {
				s.script.closingTags[string(s.tagName(i+2))] = true
			}
		}
	}
	return s.script.closingTags[string(name)]
}

func (s *scanner) openTag() {
	s.spliced = extended(s.Source, s.pos, s.spliced, extent{start: int32(s.pos)})
	s.push(frame{read: (*scanner).tag, start: int32(s.pos), spliced: int32(len(s.spliced))})
	s.pos++
}

func (s *scanner) closeElement() {
	s.spliced[s.top().spliced-1].end = int32(s.pos)
	s.pop()
}

func (s *scanner) tag() {
	switch f, b := s.top(), s.text[s.pos]; {
	case b == '"' || b == '\'':
		s.through(String, s.pos, s.pos+1, string(rune(b)))
	case b == '{':
		s.interpolate(1, frame{read: (*scanner).interpolated, closer: '}'})
	case b == '<': // the types of a component
		f.depth++
		s.pos++
	case b == '>' && f.depth > 0:
		if s.text[s.pos-1] != '=' {
			f.depth--
		}
		s.pos++
	case b == '>':
		f.read = (*scanner).children
		s.pos++
	case s.has(s.pos, "/>"):
		s.pos += 2
		s.closeElement()
	case !s.comment():
		s.pos++
	}
}

// children reads some text in an element, and what follows that.
func (s *scanner) children() {
	length := bytes.IndexAny(s.text[s.pos:], "<{")
	if length < 0 {
		s.pos = len(s.text)
		return
	}
	next := s.pos + length
	if start := s.skip(s.pos, spaces); start < next {
		s.notePiece(start, s.skipBack(next, spaces), true)
	}
	switch s.pos = next; {
	case s.text[next] == '{':
		s.interpolate(1, frame{read: (*scanner).interpolated, closer: '}'})
	case s.at(next+1) != '/' || isOneOf(s.at(next+2), "/*"):
		s.openTag()
	default:
		s.endPassage(next)
		for s.pos++; s.pos < len(s.text) && s.text[s.pos-1] != '>'; {
			s.pos++
		}
		s.closeElement()
	}
}
