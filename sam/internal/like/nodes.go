package like

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// A pattern's tokens are compared as they are without a grammar. If each hole takes a node and the whole
// is one, then the text has the pattern's tree, since a node may stand wherever a name does.

type nodeState struct {
	chain []grammar.Node // that start at m.start, the shortest first
	found []found        // at m.start
	room  []Tokens       // for those
	// closing is how many suites the pattern has closed at holes that have taken nothing.
	closing int
}

type found struct {
	end, firm     int // firm is where a last hole for all that is left starts, or else the end
	placed, taken []Tokens
}

func (m *matcher) eachNode(visit func(*Match) error) error {
	layout := Layout{Pattern: m.reading.Fragment, keys: m.reading.keys}
	match := Match{Groups: make([]int, 2*len(m.taken)), Layout: &layout}
	free := map[grammar.Node]int{} // where the next run may start in each list
	for m.start = range m.starts() {
		if m.budget--; m.budget%ticks == 0 && m.Context.Err() != nil {
			return m.Context.Err()
		}
		if err := m.checkSure(); err != nil {
			return err
		}
		var list grammar.Node
		if m.reading.isRun {
			if list, _ = m.tree.StatementAt(m.start); !list.Exists() || m.start < free[list] {
				continue
			}
		}
		m.chain, m.found, m.room, m.closing = m.chain[:0], m.found[:0], m.room[:0], 0
		if m.match(0, m.start); m.budget < 0 {
			return errBudget
		}
		slices.SortStableFunc(m.found, func(a, b found) int { return b.end - a.end })
		for _, f := range slices.CompactFunc(m.found, func(a, b found) bool { return a.end == b.end }) {
			if list.Exists() {
				free[list] = f.firm
			}
			layout.Tokens = f.placed
			m.offsets(match.Groups, f.taken)
			if err := visit(&match); err != nil {
				return err
			}
		}
	}
	return nil
}

// starts yields, in order, the tokens at which a match may start.
func (m *matcher) starts() func(yield func(int) bool) {
	return func(yield func(int) bool) {
		anchor := m.reading.anchor
		isAnchor := func(at int) bool {
			want := m.steps[anchor].Spelling
			return (m.FirstByte(at) == want[0] || m.ignoreCase || m.steps[anchor].class == code.Literal) && m.same(want, m.Spelling(at))
		}
		if anchor <= 0 {
			for at := m.first; at < m.limit; at++ {
				if (anchor < 0 || isAnchor(at)) && !yield(at) {
					return
				}
			}
			return
		}
		// Only holes come before the anchor, so a match starts where a node just above it does.
		var starts []int32
		for at := m.first + anchor; at < m.limit; at++ {
			if !isAnchor(at) {
				continue
			}
			const levels = 4 // as from a bracket to its call, with room to spare
			n := m.tree.Leaf(at)
			for up := 0; up < levels+anchor && n.Exists() && n.First >= m.first; up, n = up+1, m.tree.Parent(n) {
				if n.Kind == grammar.Unsure {
					starts = append(starts, int32(m.operandBefore(at, max(n.First, m.first))))
				} else if n.First < at {
					starts = append(starts, int32(n.First))
				}
				if n.First < at && m.tree.List(m.tree.Parent(n)) != grammar.NoList && m.tree.Parent(n).First < n.First {
					break
				}
			}
		}
		slices.Sort(starts)
		for _, at := range slices.Compact(starts) {
			if !yield(int(at)) {
				return
			}
		}
	}
}

// operandBefore returns where one starts that ends before a token, as far as tokens tell.
func (m *matcher) operandBefore(at, floor int) int {
	for at = max(min(at-1, m.Mate(at-1)), floor); at > floor && m.ContinuesOperand(at); {
		at = max(min(at-1, m.Mate(at-1)), floor)
	}
	return at
}

// checkSure says so if the pattern's tokens fit at m.start, where the grammar has read no nodes.
func (m *matcher) checkSure() error {
	n := m.tree.Leaf(m.start)
	if m.Unsure == nil || !m.tree.IsUnsure(n) {
		return nil
	}
	byTokens := *m
	byTokens.tree, byTokens.steps, byTokens.taken = nil, m.reading.byTokens, slices.Clone(m.taken)
	byTokens.first, byTokens.failed = m.start, make([][]uint64, len(m.failed))
	end := byTokens.byTokens()
	if m.budget = byTokens.budget - max(end-m.start, 0); end < 0 {
		return nil
	}
	return m.Unsure(m.StartOf(m.start))
}

func isQuote(b byte) bool { return b == '"' || b == '\'' }

// sameString reports whether two strings differ only in their quotes, where those do not matter.
func (m *matcher) sameString(a, b []byte) bool {
	return isQuote(b[len(b)-1]) && grammar.IgnoresQuotes(m.Language()) && bytes.Equal(unquoted(a), unquoted(b))
}

// unquoted returns a string's prefix and its text, with one quote between them and no backslash before a quote.
func unquoted(s []byte) []byte {
	quote := s[len(s)-1]
	prefix, rest, _ := bytes.Cut(s, []byte{quote})
	width := 1
	if len(rest) >= 5 && rest[0] == quote && rest[1] == quote {
		width = 3
	}
	if len(rest) < 2*width-1 || len(prefix) > 2 {
		return s
	}
	text := append(slices.Clone(prefix), '"')
	for rest = rest[width-1 : len(rest)-width]; len(rest) > 0; rest = rest[1:] {
		if rest[0] == '\\' && len(rest) > 1 && !bytes.ContainsAny(prefix, "rR") {
			if rest = rest[1:]; !isQuote(rest[0]) {
				text = append(text, '\\')
			}
		}
		text = append(text, rest[0])
	}
	return text
}

// boundary returns the token at which step i must match, past the end of any statement, or -1.
func (m *matcher) boundary(i, at int) int {
	s, t := &m.steps[i], m.tree
	if at == m.start || at >= m.limit {
		return at
	}
	if !s.AfterStatement {
		if m.reading.hasStatements && m.Gap(at) == code.Newline && m.Language().NewlineEnds && !m.follows(i) && t.StatementBefore(at).Exists() {
			return -1
		}
		return at
	}
	if !t.StatementBefore(at).Exists() { // then only holes that are empty have come since its list began
		if m.placed[i-1].First != m.placed[i-1].End {
			return -1
		}
		return at
	}
	if t.SuitesBefore(at) != s.Closes+m.closing {
		return -1
	}
	hasSemicolon := m.Is(at, ";")
	if t.HasResults() && s.class == code.Closer && !m.steps[i-1].Many && hasSemicolon != s.AfterSemicolon {
		return -1
	}
	if hasSemicolon {
		at++
	}
	return at
}

// follows reports whether a step comes after a hole that may have taken statements.
func (m *matcher) follows(i int) bool { return m.steps[i-1].Many }

// nodeToken matches a step that is a token, and returns the one after it, or -1.
func (m *matcher) nodeToken(i, at int) int {
	s := &m.steps[i]
	if at = m.boundary(i, at); at < 0 {
		return -1
	}
	m.closing = 0
	for at >= m.limit || !m.same(s.Spelling, m.Spelling(at)) {
		if i > 0 && string(s.Spelling) == ":" && at == m.start+1 && m.tree.Leaf(at-1).Kind == grammar.Shorthand ||
			i > 1 && string(s.Spelling) == ":" && at <= m.limit && m.tree.Leaf(at-1).Kind == grammar.Shorthand {
			m.placed[i] = Tokens{int32(at), int32(at)}
			return at - 1 // its value is the same token
		}
		if at >= m.limit || i == 0 {
			return -1
		}
		left := m.tree.OptionalAt(at)
		if !left.Exists() {
			return -1
		}
		at = left.End
	}
	if s.comma != nil && m.tree.CommaMatters(at) && *s.comma != (m.LastComma(at) >= 0) || !m.isSpacedAlike(i, at) {
		return -1
	}
	m.placed[i] = Tokens{int32(at), int32(at + 1)}
	return at + 1
}

// isSpacedAlike reports whether blanks part a token from the one before as they do a step, where they make words.
func (m *matcher) isSpacedAlike(i, at int) bool {
	if !m.Language().Words || i == 0 || at >= m.Count() || m.steps[i].AfterStatement || m.steps[i-1].Many {
		return true
	}
	isInWord := func(at int) bool {
		return !bytes.ContainsAny(m.Spelling(at)[:1], ";&|<>()") || m.Class(at) == code.Literal
	}
	return !isInWord(at) || !isInWord(at-1) || (m.Gap(at) == code.Joined) == (m.steps[i].gap == code.Joined)
}

// branch is match for a step that may match in several ways.
func (m *matcher) branch(i, at int) int {
	s, closing := &m.steps[i], m.closing
	none := Tokens{int32(at), int32(at)}
	if s.optional {
		return m.comma(i, at)
	}
	isRepeat := s.repeats || m.isBound != nil && m.isBound[s.Number]
	earlier := m.taken[s.Number]
	// Of several holes for many, the earlier takes as few as will do, and the last all that is left.
	tryEmpty := func() int {
		if !s.Many || isRepeat && earlier.First != earlier.End {
			return -1
		}
		m.placed[i], m.closing = none, closing+s.Closes
		if !isRepeat {
			m.taken[s.Number] = none
		}
		return m.match(i+1, at)
	}
	takesRest := s.isLast && i == len(m.steps)-1
	if !takesRest {
		if end := tryEmpty(); end >= 0 {
			return end
		}
	}
	m.closing = closing
	if start := m.boundary(i, at); start >= 0 && start < m.limit && m.isSpacedAlike(i, start) && (!isRepeat || m.repeated(s, start)) {
		for end := range m.ends(i, start) {
			if m.budget--; end > m.limit || m.budget < 0 {
				break
			}
			if isRepeat && end-start != int(earlier.End-earlier.First) {
				continue
			}
			if s.Many && !s.isLast && !s.bound && m.isBound == nil && m.hasFailed(i, end) {
				break
			}
			if m.placed[i], m.closing = (Tokens{int32(start), int32(end)}), 0; !isRepeat {
				m.taken[s.Number] = m.placed[i]
			}
			if end := m.match(i+1, end); end >= 0 {
				return end
			}
		}
	}
	if takesRest {
		return tryEmpty()
	}
	return -1
}

// comma matches one that is beside a hole for many. It must be there if both sides have items.
func (m *matcher) comma(i, at int) int {
	if at < m.limit && m.Is(at, ",") && at > m.start {
		m.placed[i] = Tokens{int32(at), int32(at + 1)}
		if end := m.match(i+1, at+1); end >= 0 || !m.steps[i-1].Many {
			return end
		}
	}
	m.placed[i] = Tokens{int32(at), int32(at)}
	if m.steps[i-1].Many && m.placed[i-1].First == m.placed[i-1].End && (at == m.start || m.Class(at-1) != code.Name && m.Class(at-1) != code.Literal && m.Class(at-1) != code.Closer || m.tree.Leaf(at-1).Kind == grammar.Plain && m.Class(at-1) == code.Name) {
		return m.match(i+1, at)
	}
	if next := i + 1; next < len(m.steps) && m.steps[next].Many && !m.Is(at, ",") {
		s := &m.steps[next]
		if earlier := m.taken[s.Number]; (s.repeats || m.isBound != nil && m.isBound[s.Number]) && earlier.First != earlier.End {
			return -1
		} else if !s.repeats {
			m.taken[s.Number] = m.placed[i]
		}
		m.placed[next] = m.placed[i]
		return m.match(next+1, at)
	}
	return -1
}

// ends yields, in order, where a hole may end that starts at a token.
func (m *matcher) ends(i, start int) func(yield func(int) bool) {
	s, t := &m.steps[i], m.tree
	return func(yield func(int) bool) {
		if !s.Many {
			last := start
			for n := range t.Starting(start) {
				if n.End > last && n.Kind.FillsHole() && !t.IsOddArgument(n) {
					if last = n.End; !yield(last) {
						return
					}
				}
			}
			return
		}
		n := t.Leaf(start)
		if list, child := t.ListAt(start, s.List); list.Exists() {
			n = child
		} else if s.List == grammar.Statements {
			// A body that has no braces is a list of one.
			for each := range t.Starting(start) {
				if t.Role(each) == grammar.Body || each.Kind == grammar.Block && !t.Is(start-1, "{") {
					yield(each.End)
					return
				}
			}
			return
		} else if m.Class(start) == code.Closer || m.Class(start) == code.Separator {
			return
		} else if m.Mate(start) > start && t.Parent(n).First == start {
			n = t.Parent(n)
		}
		m.partsFrom(n, s, yield)
	}
}

// partsFrom yields the end of a node and of each that follows it in its parent, and then likewise of any that they start.
func (m *matcher) partsFrom(n grammar.Node, s *step, yield func(int) bool) {
	t, start := m.tree, n.First
	for at := start; ; n = t.Parent(n) {
		parent := t.Parent(n)
		end, isList := parent.End, t.List(parent) != grammar.NoList
		if isList || parent.First < start && m.Mate(parent.First) == parent.End-1 {
			_, end = t.Inside(parent)
		}
		isWhole := isList && t.List(parent) == s.List
		if isWhole && s.isLast && end <= m.limit {
			for end-1 > start && (m.Is(end-1, ";") || m.Is(end-1, ",") && m.Class(end-1) == code.Separator) && s.List != grammar.Parts {
				end--
			}
			yield(end)
			return
		}
		for child := n; at < end; {
			if at = max(at, child.End); at <= end && (m.Class(at-1) != code.Separator || s.List == grammar.Parts) && child.End == at && !yield(at) {
				return
			}
			if at < end {
				child = t.Child(parent, at)
			}
			if m.budget--; m.budget < 0 {
				return
			}
		}
		if parent.First < start || isWhole || !t.Parent(parent).Exists() {
			return
		}
	}
}

// accept notes a match that ends at a token, if it is a node or a run. It returns -1 to have the others at this start.
func (m *matcher) accept(end int) int {
	t, r := m.tree, m.reading
	if end <= m.start || len(m.found) > 0 && m.found[len(m.found)-1].end == end {
		return -1
	}
	isStatement := false
	if r.isRun {
		list, _ := t.StatementAt(m.start)
		if _, last := t.Inside(list); end > last || t.Child(list, end-1).End != end {
			return -1
		}
		isStatement = true
	} else {
		n := m.nodeAt(end)
		if isStatement = t.IsStatement(n); !n.Exists() {
			return -1
		}
	}
	from := len(m.room)
	m.room = append(append(m.room, m.placed[:len(m.steps)]...), m.taken...)
	f := found{end: end, firm: end, placed: m.room[from:][:len(m.steps)], taken: m.room[from+len(m.steps):]}
	last := len(m.steps) - 1
	if m.steps[last].Many {
		f.firm = int(f.placed[last].First)
	}
	// Statements are taken with their semicolons, unless the pattern's last has none.
	withEnd := func(t Tokens) Tokens {
		if at := int(t.End); t.First < t.End && at < m.limit && m.tree.IsSemicolon(at) {
			t.End++
		}
		return t
	}
	for i, s := range m.steps {
		if s.List == grammar.Statements && s.Many && s.Number > 0 && !s.repeats {
			f.taken[s.Number] = withEnd(f.placed[i])
		}
	}
	if f.taken[0] = (Tokens{int32(m.start), int32(end)}); isStatement && (r.Semicolon || m.steps[last].Many && m.steps[last].List == grammar.Statements) {
		f.taken[0] = withEnd(f.taken[0])
	}
	if m.found = append(m.found, f); r.isRun {
		return end
	}
	return -1
}

// nodeAt returns the innermost node from m.start to an end that suits the pattern.
func (m *matcher) nodeAt(end int) grammar.Node {
	if len(m.chain) == 0 {
		for n := range m.tree.Starting(m.start) {
			m.chain = append(m.chain, n)
		}
	}
	i, _ := slices.BinarySearchFunc(m.chain, end, func(n grammar.Node, end int) int { return n.End - end })
	for ; i < len(m.chain) && m.chain[i].End == end; i++ {
		if m.chain[i].Kind.IsNode() && m.suits(m.chain[i]) {
			return m.chain[i]
		}
	}
	return grammar.Node{}
}

// suits reports whether a node is of a kind that the pattern means.
func (m *matcher) suits(n grammar.Node) bool {
	t, r := m.tree, m.reading
	switch {
	case r.Semicolon:
		return t.IsStatement(n) && t.Role(t.Outermost(n)) != grammar.Result || t.IsStatement(n) && !n.Kind.IsExpression()
	case r.Comma:
		return t.IsItem(n)
	case m.Language().Words && !r.isExpression: // a command is not a word
		return !n.Kind.IsExpression()
	case r.isOperation && n.Kind == grammar.Type: // as Rust's Send + Sync is
		return false
	case !r.isExpression || n.Kind.IsExpression() || len(m.steps) == 1:
		return true
	}
	// It reads as an expression, and the text as something else, as T *p does.
	root := r.Root().First.Kind
	return root == grammar.Assignment || m.steps[0].Spelling != nil && root != grammar.Call && root != grammar.Index
}
