package like

import "github.com/sam9-tools/sam9/sam/internal/code"

// These say what a hole takes where the pattern knows only tokens.

// byTokens returns the end of the match at m.start, or -1.
func (m *matcher) byTokens() int {
	switch s, at := &m.steps[0], m.start; {
	case s.operand && (m.PicksMember(at-1) || m.ContinuesOperand(at)):
		return -1
	case s.Spelling != nil && (!m.same(s.Spelling, m.Spelling(at)) || s.class == code.Name && m.PicksMember(at-1)):
		return -1
	}
	return m.match(0, m.start)
}

// fill is match for a hole, which takes as few tokens as will do.
func (m *matcher) fill(i, start int) int {
	s, at := &m.steps[i], start
	if !s.Many {
		at = m.extend(i, start, at)
	}
	for ; at >= 0 && m.budget >= 0; at = m.extend(i, start, at) {
		if s.bound {
			m.budget--
		} else if at > start && m.hasFailed(i, at) {
			break
		}
		if !m.mayEnd(i, at) {
			continue
		}
		m.taken[s.Number] = Tokens{int32(start), int32(at)}
		if at == start && !s.bound && m.hasFailedEmpty(i, at) {
			continue
		}
		if end := m.match(i+1, at); end >= 0 {
			return end
		}
	}
	return -1
}

// again matches a hole whose name has taken tokens already, and returns the token after it, or -1.
func (m *matcher) again(i, start int) int {
	s := &m.steps[i]
	earlier := m.taken[s.Number]
	end, at := start+int(earlier.End-earlier.First), start
	for 0 <= at && at < end {
		at = m.extend(i, start, at)
		m.budget--
	}
	if at != end || !m.mayEnd(i, end) || end == start && !s.Many || !m.repeated(s, start) {
		return -1
	}
	return end
}

// extend returns where a hole ends that takes one more token or group, or -1 if it cannot.
func (m *matcher) extend(i, start, at int) int {
	if at >= m.limit {
		return -1
	}
	s, class, last := &m.steps[i], m.Class(at), m.Mate(at)
	if last < at && s.Many && m.Class(last) == code.Name { // the pattern has the for of this in
		last = at
	}
	unpaired := last == at && class >= code.Opener
	switch {
	case last < at || last >= m.limit || unpaired, class == code.Separator && !s.Many:
		return -1
	case s.Enclosed:
	case m.SpansLines(at), at > start && m.Gap(at) == code.Newline, at == start && i > 0 && m.breaks(s, at):
		return -1
	case !s.operand:
	case at == start && (class == code.Operator || class == code.Separator), at > start && !m.ContinuesOperand(at):
		return -1
	}
	return last + 1
}

func (m *matcher) mayEnd(i, at int) bool {
	switch {
	case !m.steps[i].operand:
		return true
	case m.PicksMember(at - 1):
		return false
	}
	return i < len(m.steps)-1 || !m.ContinuesOperand(at) && !m.PicksMember(at)
}

// breaks reports whether a line ends a statement before a token, where the pattern has an item next to a hole.
func (m *matcher) breaks(s *step, at int) bool {
	if s.Enclosed || m.Gap(at) != code.Newline || !m.Language().NewlineEnds || at == 0 || m.Class(at) == code.Operator {
		return false
	}
	return m.Class(at-1) <= code.Literal || m.Class(at-1) == code.Closer
}

// parts reports whether the end of a statement parts a token from the one before, which the pattern joins it to.
func (m *matcher) parts(i, at int) bool {
	s := &m.steps[i]
	if m.steps[i-1].Spelling == nil && m.breaks(s, at) {
		return true
	}
	goesOn := s.class == code.Operator || s.class == code.Opener && s.Spelling[0] != '{'
	return goesOn && s.gap != code.Newline && m.Gap(at) == code.Newline && m.Language().NewlineEnds &&
		m.Class(at-1) != code.Separator && m.Tree().StatementBefore(at).Exists()
}
