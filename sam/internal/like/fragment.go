package like

import (
	"errors"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// A Fragment is a pattern or a template as a language reads it.
type Fragment struct {
	*code.Source
	Items []Item
	// Tree is nil if it has not been read by the grammar, or could not be.
	Tree *grammar.Tree
	// Within has the holes that are within a token or a comment, at their offsets in the Source.
	Within []Hole
	// Semicolon and Comma say that it ends in one, which is no item.
	Semicolon, Comma bool

	holes map[int]Hole // by token
}

// An Item is a token or a hole.
type Item struct {
	code.Range        // in the Fragment's Source
	Spelling   []byte // nil for a hole
	Hole
	Index, Token int  // among the items, and in the Source
	Enclosed     bool // by the fragment's own brackets

	// The rest is known if there is a Tree.

	AfterStatement bool // one ends before it,
	AfterSemicolon bool // with a semicolon, which is no item,
	Closes         int  // and so many suites do
	// List is that of which it is a hole for whole children.
	List grammar.List
}

// ErrNotRegexp is for a pattern that looks written as a regular expression.
var ErrNotRegexp = errors.New("the pattern is code, compared as it is written: it needs no backslashes, and $*name takes any tokens")

// withLineBreaks returns a pattern with one for each \n, where its language has no backslashes.
func withLineBreaks(language *code.Language, pattern string, inShell bool) ([]byte, error) {
	text := []byte(pattern)
	s, fault := code.Scan(language, text, 0)
	if fault != nil {
		return nil, fault
	}
	if language.HasBackslashes() && !(inShell && language.Words) || !strings.Contains(pattern, `\`) {
		return text, nil
	}
	for i := 0; i < len(text); i++ {
		switch rest := pattern[i+1:]; {
		case text[i] != '\\' || s.KindAt(i) == code.String || s.IsInert(i):
		case strings.HasPrefix(rest, "n"):
			copy(text[i:], " \n")
		case s.KindAt(i) == code.Code && !language.Words && (rest == "" || !strings.Contains("uU\n", rest[:1])): // those may spell a name
			return nil, ErrNotRegexp
		}
	}
	return text, nil
}

// Scan reads a text in which each hole is an underscore. With nodes, a hole may be a child of an element.
func Scan(language *code.Language, text []byte, holes []Hole, nodes bool) (*Fragment, error) {
	s, fault := code.Scan(language, text, 0)
	if fault != nil {
		return nil, fault
	}
	holes = slices.Clone(holes)
	braced := map[int]bool{}
	if nodes && slices.ContainsFunc(holes, func(h Hole) bool { return s.IsJSXText(h.At) }) {
		// Braces part a hole from the text around it.
		var with []byte
		from := 0
		for i, h := range holes {
			with, from = append(with, text[from:h.At]...), h.At
			if s.IsJSXText(h.At) {
				with, from = append(with, "{_}"...), h.At+1
				holes[i].At, braced[len(with)-2] = len(with)-2, true
			} else {
				holes[i].At = len(with)
			}
		}
		if s, fault = code.Scan(language, append(with, text[from:]...), 0); fault != nil {
			return nil, fault
		}
	}
	f := &Fragment{Source: s, holes: map[int]Hole{}}
	for _, h := range holes {
		if token := s.TokenFrom(h.At); token < s.Count() && s.StartOf(token) == h.At && s.EndOf(token) == h.At+1 && s.Class(token) == code.Name {
			f.holes[token] = h
		} else {
			f.Within = append(f.Within, h)
		}
	}
	f.itemize(braced)
	return f, nil
}

func (f *Fragment) itemize(braced map[int]bool) {
	depth := 0
	f.TokenFrom(0)
	for i := 0; i < f.Count(); i++ {
		it := Item{Range: f.Span(i, i+1), Spelling: f.Spelling(i), Token: i, Enclosed: depth > 0}
		hole, isHole := f.holes[i]
		switch {
		case braced[it.Start+1]:
			it.Range, it.Spelling, it.Hole, it.List = f.Span(i, i+3), nil, f.holes[i+1], grammar.Parts
			i += 2
		case isHole:
			it.Spelling, it.Hole = nil, hole
		case f.Class(i) == code.Opener && f.Mate(i) > i:
			depth++
		case f.Class(i) == code.Closer && f.Mate(i) < i:
			depth--
		}
		it.Index = len(f.Items)
		f.Items = append(f.Items, it)
	}
}

// Parse reads f by the grammar, and reports whether all of it could be read in that way.
func (f *Fragment) Parse(as grammar.Reading) (*grammar.Tree, bool) {
	t := grammar.NewAs(f.Source, as)
	t.Holes = map[int]grammar.Hole{}
	for token, h := range f.holes {
		if t.Holes[token] = grammar.One; h.Many {
			t.Holes[token] = grammar.Many
		}
	}
	return t, t.IsSound()
}

// With returns f with what a Tree of it knows.
func (f *Fragment) With(t *grammar.Tree) *Fragment {
	g := *f
	g.Tree, g.Items = t, nil
	semicolon := false
	for _, it := range f.Items {
		end := it.Token
		if semicolon {
			end--
		}
		if it.Spelling != nil && t.IsSemicolon(it.Token) {
			semicolon = true
			continue
		}
		if t.StatementBefore(end).Exists() {
			it.AfterStatement, it.AfterSemicolon, it.Closes = true, semicolon, t.SuitesBefore(end)
		}
		if it.Spelling == nil && it.List == grammar.NoList {
			n := t.Leaf(it.Token)
			if it.List = t.List(t.Parent(n)); it.List == grammar.NoList || it.List == grammar.Parts && t.Parent(n).End == n.End && t.Parent(n).First == n.First {
				it.List = t.List(t.Parent(t.Outermost(n)))
				if t.Role(t.Outermost(n)) != grammar.NoStatement || t.Role(t.Parent(n)) != grammar.NoStatement && t.Parent(n).First == n.First && t.Parent(n).End == n.End {
					it.List = grammar.Statements
				}
			}
		}
		it.Index = len(g.Items)
		g.Items, semicolon = append(g.Items, it), false
	}
	if g.Semicolon = semicolon; len(g.Items) > 1 && t.Reading(t.Root()).List() == grammar.Items {
		if last := len(g.Items) - 1; string(g.Items[last].Spelling) == "," {
			g.Comma, g.Items = true, g.Items[:last]
		}
	}
	return &g
}

// Root returns all of f's items as a run, which is none if there is no Tree.
func (f *Fragment) Root() grammar.Run {
	if f.Tree == nil || len(f.Items) == 0 {
		return grammar.Run{}
	}
	return f.Tree.Run(f.Items[0].Token, f.TokenFrom(f.Items[len(f.Items)-1].End))
}

// Unbalanced returns a bracket of f that has no partner, or "".
func (f *Fragment) Unbalanced() string {
	for i := range f.Count() {
		if f.Class(i) >= code.Opener && f.Mate(i) == i && !f.Language().Words && !f.Language().Prose {
			return string(f.Spelling(i))
		}
	}
	return ""
}
