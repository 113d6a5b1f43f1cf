package code

// picksMember reports whether a token is ., :: or the like.
func (s *Source) picksMember(i int) bool {
	if i < 0 || i >= len(s.tokens) || s.tokens[i].class != operator {
		return false
	}
	// Where an arrow picks nothing, as in Java's x -> f(x), it has a blank after it.
	return s.is(i, ".") || s.is(i, "::") || s.is(i, "?.") ||
		s.is(i, "->") && (s.language.arrow || !isSpace(s.at(int(s.tokens[i].end))))
}

// continuesOperand reports whether a token is part of the same operand as the one before it.
func (s *Source) continuesOperand(i int) bool {
	if i == 0 || i >= len(s.tokens) || s.tokens[i].gap != joined {
		return false
	}
	t := &s.tokens[i]
	opensGroup := int(t.partner) > i
	switch before := &s.tokens[i-1]; {
	case s.language.words:
		endsWord := func(t *token) bool { return isOneOf(s.text[t.start], ";&|<>") }
		return !endsWord(t) && !endsWord(before) && t.class != closer && before.class != opener
	case s.picksMember(i - 1):
		return t.class == name || t.class == literal || opensGroup
	case !s.endsOperand(i-1) && !s.isSuffix(i-1):
		return false
	case t.class <= literal: // []byte, (int)x and tag`x`, but not if(a)x
		return !s.is(i-1, "}") && !(before.class == closer && s.isKeyword(int(before.partner)-1))
	case s.is(i, "{"): // a body, unless it is short
		return opensGroup && s.tokens[t.partner].line == t.line
	}
	return s.picksMember(i) || s.isSuffix(i) || opensGroup && (t.class == opener || s.is(i, "<"))
}

func (s *Source) endsOperand(i int) bool {
	if i < 0 {
		return false
	}
	t := &s.tokens[i]
	return t.class <= literal && !s.isKeyword(i) || t.class == closer || int(t.partner) < i && s.is(i, ">")
}

// isKeyword reports whether a token is one of the words that an operand may follow.
func (s *Source) isKeyword(i int) bool {
	if i < 0 || s.tokens[i].class != name || s.picksMember(i-1) {
		return false
	}
	switch string(s.spelling(&s.tokens[i])) {
	case "if", "elif", "else", "while", "for", "in", "switch", "case",
		"return", "throw", "yield", "await", "typeof", "not", "and", "or":
		return true
	}
	return s.language.offside && s.is(i, "assert")
}

// isSuffix reports whether a token is the ? or ! of f()?.x, x!.y or vec![].
func (s *Source) isSuffix(i int) bool {
	next := s.at(int(s.tokens[i].end))
	return s.language.angles && !s.language.arrow && s.tokens[i].gap == joined && s.endsOperand(i-1) &&
		(s.is(i, "?") && (next == '.' || s.language.closures) || s.is(i, "!") && (next == '.' || IsOpener(next)))
}
