package like

import (
	"bytes"
	"context"
	"errors"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// errBudget is for a search whose cost has no linear bound.
var errBudget = errors.New("the pattern has too many ways to fit this text, and has spent its budget; does it use a name twice?")

// A Search is a range of a program to find a pattern in.
type Search struct {
	Context context.Context
	// Tree is that of the program, which is asked for only if it is needed.
	Source *code.Source
	Tree   func() *grammar.Tree
	Within code.Range
	// Bound has, by number, the text that a hole must repeat. It may be nil, and a range that starts at -1 is none.
	Bound []code.Range
	// Unsure is told where the tokens fit a pattern for nodes, and the grammar cannot read them.
	Unsure func(at int) error
}

// A Match lasts until the next is found.
type Match struct {
	// Groups has its start and end, and then those of each hole.
	Groups []int
	// Layout is nil unless it is a node's.
	Layout *Layout
}

// A Layout says where each item of a pattern was found.
type Layout struct {
	Pattern *Fragment
	Tokens  []Tokens // none if the item was absent
	keys    []Key
}

// A Key tells an item from others: by its spelling, or for a hole by its name.
type Key struct{ Spelling, Hole string }

// Key returns that of an item. That of a hole which has no name is like no other's.
func (l *Layout) Key(item int) Key { return l.keys[item] }

// Tokens are those from First up to End.
type Tokens struct{ First, End int32 }

// A matcher finds the matches of a pattern among some tokens.
type matcher struct {
	*code.Source
	*Search
	reading      *reading
	steps        []step
	tree         *grammar.Tree // nil if holes take tokens
	ignoreCase   bool
	first, limit int
	start        int
	placed       []Tokens // by step
	taken        []Tokens // by hole number
	isBound      []bool   // by hole number, if any is by the Search
	// failed has, for each hole, a bit for each token at which it has been let end and go on
	// in vain. No such way is tried twice, which bounds the work by holes times tokens.
	failed [][]uint64
	budget int

	nodeState
}

// Each calls visit with each match of p. Matches of nodes may nest, and then the outer comes first.
func (p *Pattern) Each(s Search, visit func(*Match) error) error {
	const baseBudget, budgetPerToken = 1 << 26, 16
	r := p.reading(s.Source.Language())
	if r.err != nil {
		return r.err
	}
	m := matcher{Source: s.Source, Search: &s, reading: r, steps: r.steps, ignoreCase: p.IgnoreCase}
	m.first, m.limit = s.Source.Within(s.Within)
	m.placed, m.taken = make([]Tokens, max(len(r.steps), len(r.byTokens))), make([]Tokens, len(p.Names))
	m.failed = make([][]uint64, len(m.placed))
	m.budget = baseBudget + budgetPerToken*min(m.limit-m.first, baseBudget)
	for n, text := range s.Bound {
		if m.isBound = append(m.isBound, text.Start >= 0); text.Start >= 0 {
			first, end := s.Source.Within(text)
			m.taken[n] = Tokens{int32(first), int32(end)}
		}
	}
	if p.Nodes {
		m.tree = s.Tree()
		return m.eachNode(visit)
	}
	match := Match{Groups: make([]int, 2*len(p.Names))}
	for m.start = m.first; m.start < m.limit; m.start++ {
		if m.start%ticks == 0 && s.Context.Err() != nil {
			return s.Context.Err()
		}
		end := m.byTokens()
		if m.budget < 0 {
			return errBudget
		} else if end < 0 {
			continue
		}
		m.taken[0] = Tokens{int32(m.start), int32(end)}
		m.offsets(match.Groups, m.taken)
		if err := visit(&match); err != nil {
			return err
		}
		m.start = end - 1
	}
	return nil
}

// ticks is how many tokens pass between looks at the context.
const ticks = 1 << 12

// offsets stores those of what the holes have taken. An empty one is at the end of the token before it.
func (m *matcher) offsets(groups []int, taken []Tokens) {
	for n, t := range taken {
		r := m.Span(int(t.First), int(t.End))
		if t.First == t.End && t.End == taken[0].First {
			r = m.Span(int(t.End), int(t.End)+1)
			if r.Start = r.End; m.tree != nil {
				r.Start = m.StartOf(int(t.End))
			}
			r.End = r.Start
		}
		groups[2*n], groups[2*n+1] = r.Start, r.End
	}
}

func (m *matcher) same(a, b []byte) bool {
	return string(a) == string(b) || m.ignoreCase && bytes.EqualFold(a, b) ||
		m.tree != nil && len(a) > 1 && len(b) > 1 && isQuote(a[len(a)-1]) && m.sameString(a, b)
}

// match returns the token after the match of the steps from i on at a token, or -1.
func (m *matcher) match(i, at int) int {
	for ; i < len(m.steps); i++ {
		s := &m.steps[i]
		if m.tree != nil {
			if s.Spelling == nil || s.optional {
				return m.branch(i, at)
			}
			if at = m.nodeToken(i, at); at < 0 {
				return -1
			}
			continue
		}
		switch {
		case s.Spelling == nil && !s.repeats:
			return m.fill(i, at)
		case s.Spelling == nil:
			if at = m.again(i, at); at < 0 {
				return -1
			}
		case at == m.limit:
			return -1
		case m.same(s.Spelling, m.Spelling(at)) && !(i > 0 && m.parts(i, at)):
			at++
		case !s.optional || m.Class(at) != code.Closer:
			return -1
		}
	}
	if m.tree != nil {
		return m.accept(at)
	}
	return at
}

// repeated reports whether the tokens from start on are those that a hole's name has taken before.
func (m *matcher) repeated(s *step, start int) bool {
	earlier := m.taken[s.Number]
	for k := range int(earlier.End - earlier.First) {
		if m.budget--; start+k >= m.limit || !m.same(m.Spelling(int(earlier.First)+k), m.Spelling(start+k)) {
			return false
		}
	}
	return true
}

// hasFailed reports whether a hole has reached a token before, and notes that it has.
// If that led to a match, the token is behind the search for good.
func (m *matcher) hasFailed(i, at int) bool { return m.visit(i, 2*(at-m.first)) }

// hasFailedEmpty is the same for a hole that has taken nothing, which is bound by other rules.
func (m *matcher) hasFailedEmpty(i, at int) bool {
	return i > 0 && i < len(m.steps)-1 && m.visit(i, 2*(at-m.first)+1)
}

func (m *matcher) visit(i, bit int) bool {
	if missing := bit/64 + 1 - len(m.failed[i]); missing > 0 {
		m.failed[i] = append(m.failed[i], make([]uint64, missing)...)
	}
	word := &m.failed[i][bit/64]
	before := *word
	*word |= 1 << (bit % 64)
	return before == *word
}
