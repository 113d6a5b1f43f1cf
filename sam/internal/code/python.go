package code

// pythonField reads a brace or a backslash in an f-string.
func (s *scanner) pythonField() bool {
	b, next := s.text[s.pos], s.at(s.pos+1)
	switch {
	case b == '\\' && s.has(s.pos, `\N{`) && !s.top().isRaw:
		s.pos += len(`\N{`)
	case b == '\\' && (next == '{' || next == '}'): // it does not quote them
		s.pos++
	case b != '\\' && next == b:
		s.pos += 2
	case b == '{':
		s.interpolate(1, frame{read: (*scanner).pythonExpression, closer: '}'})
	default:
		return false
	}
	return true
}

func (s *scanner) pythonExpression() {
	f, b := s.top(), s.text[s.pos]
	if f.depth == 0 && (b == ':' || b == '!' && s.at(s.pos+1) != '=') {
		f.read, s.piece = (*scanner).pythonFormat, s.pos
		return
	}
	s.interpolated()
}

// pythonFormat reads what follows the expression of a field. It is text, or a
// rename of r or d would reach !r and :d.
func (s *scanner) pythonFormat() {
	switch s.text[s.pos] {
	case '{':
		s.note(String, s.piece, s.pos, 0)
		s.interpolate(1, frame{read: (*scanner).pythonExpression, closer: '}'})
	case '}':
		s.note(String, s.piece, s.pos, 0)
		s.pos++
		s.pop()
	default:
		s.pos++
	}
}
