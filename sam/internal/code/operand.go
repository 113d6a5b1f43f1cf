package code

// picksMember reports whether a token is ., :: or the like.
func (s *Source) picksMember(i int) bool {
	if i < 0 || i >= s.count() || s.class(i) != operator {
		return false
	}
	// Where an arrow picks nothing, as in Java's x -> f(x), it has a blank after it.
	return s.is(i, ".") || s.is(i, "::") || s.is(i, "?.") ||
		s.is(i, "->") && (s.language.arrow || !isSpace(s.at(s.endOf(i))))
}

// continuesOperand reports whether a token is part of the same operand as the one before it.
func (s *Source) continuesOperand(i int) bool {
	if i == 0 || i >= s.count() || s.gap(i) != joined {
		return false
	}
	class, opensGroup := s.class(i), s.partner(i) > i
	switch {
	case s.language.words:
		endsWord := func(i int) bool { return isOneOf(s.text[s.startOf(i)], ";&|<>") }
		return !endsWord(i) && !endsWord(i-1) && class != closer && s.class(i-1) != opener
	case s.picksMember(i - 1):
		return class <= literal || opensGroup
	case !s.endsOperand(i-1) && !s.isSuffix(i-1):
		return false
	case class <= literal: // []byte, (int)x and tag`x`, but not if(a)x
		return !s.is(i-1, "}") && !(s.class(i-1) == closer && s.isKeyword(s.partner(i-1)-1))
	case s.is(i, "{"): // a body, unless it is short
		return opensGroup && !s.spansLines(i)
	}
	return s.picksMember(i) || s.isSuffix(i) || opensGroup && (class == opener || s.is(i, "<"))
}

func (s *Source) endsOperand(i int) bool {
	return i >= 0 && (s.class(i) <= literal && !s.isKeyword(i) || s.class(i) == closer || s.partner(i) < i && s.is(i, ">"))
}

// isKeyword reports whether a token is one of the words that an operand may follow.
func (s *Source) isKeyword(i int) bool {
	if i < 0 || s.class(i) != name || s.picksMember(i-1) {
		return false
	}
	switch string(s.spelling(i)) {
	case "if", "elif", "else", "while", "for", "in", "switch", "case",
		"return", "throw", "yield", "await", "typeof", "not", "and", "or":
		return true
	}
	return s.language.offside && s.is(i, "assert")
}

// isSuffix reports whether a token is the ? or ! of f()?.x, x!.y or vec![].
func (s *Source) isSuffix(i int) bool {
	next := s.at(s.endOf(i))
	return s.language.angles && !s.language.arrow && s.gap(i) == joined && s.endsOperand(i-1) &&
		(s.is(i, "?") && (next == '.' || s.language.closures) || s.is(i, "!") && (next == '.' || IsOpener(next)))
}
