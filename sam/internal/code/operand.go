package code

// PicksMember reports whether a token is ., :: or the like.
func (s *Source) PicksMember(i int) bool {
	if i < 0 || i >= s.Count() || s.Class(i) != Operator {
		return false
	}
	// Where an arrow picks nothing, as in Java's x -> f(x), it has a blank after it.
	return s.Is(i, ".") || s.Is(i, "::") || s.Is(i, "?.") ||
		s.Is(i, "->") && (s.language.arrow || !IsSpace(s.at(s.EndOf(i))))
}

// ContinuesOperand reports whether a token is part of the same operand as the one before it.
func (s *Source) ContinuesOperand(i int) bool {
	if i == 0 || i >= s.Count() || s.Gap(i) != Joined {
		return false
	}
	class, opensGroup := s.Class(i), s.Mate(i) > i
	switch {
	case s.language.Words:
		endsWord := func(i int) bool { return isOneOf(s.text[s.StartOf(i)], ";&|<>") }
		return !endsWord(i) && !endsWord(i-1) && class != Closer && s.Class(i-1) != Opener
	case s.PicksMember(i - 1):
		return class <= Literal || opensGroup
	case !s.EndsOperand(i-1) && !s.isSuffix(i-1):
		return false
	case class <= Literal: // []byte, (int)x and tag`x`, but not if(a)x
		return !s.Is(i-1, "}") && !(s.Class(i-1) == Closer && s.isKeyword(s.Mate(i-1)-1))
	case s.Is(i, "{"): // a body, unless it is short
		return opensGroup && !s.SpansLines(i)
	}
	return s.PicksMember(i) || s.isSuffix(i) || opensGroup && (class == Opener || s.Is(i, "<"))
}

func (s *Source) EndsOperand(i int) bool {
	return i >= 0 && (s.Class(i) <= Literal && !s.isKeyword(i) || s.Class(i) == Closer || s.Mate(i) < i && s.Is(i, ">"))
}

// isKeyword reports whether a token is one of the words that an operand may follow.
func (s *Source) isKeyword(i int) bool {
	if i < 0 || s.Class(i) != Name || s.PicksMember(i-1) {
		return false
	}
	switch string(s.Spelling(i)) {
	case "if", "elif", "else", "while", "for", "in", "switch", "case",
		"return", "throw", "yield", "await", "typeof", "not", "and", "or":
		return true
	}
	return s.language.Offside && s.Is(i, "assert")
}

// isSuffix reports whether a token is the ? or ! of f()?.x, x!.y or vec![].
func (s *Source) isSuffix(i int) bool {
	next := s.at(s.EndOf(i))
	return s.language.angles && !s.language.arrow && s.Gap(i) == Joined && s.EndsOperand(i-1) &&
		(s.Is(i, "?") && (next == '.' || s.language.closures) || s.Is(i, "!") && (next == '.' || IsOpener(next)))
}
