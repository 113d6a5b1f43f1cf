package sam

import (
	"cmp"
	"errors"
	"fmt"
	"sort"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// These are the loops and guards that know a program's grammar, and those that name a hole.

// nesting is what a statement remembers because the matches of nodes nest.
type nesting struct {
	open   int // loops over nodes
	done   map[visit]bool
	unsure int // places that it has warned of
	warned map[visit]bool
}

// A visit is a range that a command has been given.
type visit struct {
	command *script.Command
	file    *File
	span
}

// errUnsure is the answer of a guard that cannot tell.
var errUnsure = errors.New("unsure")

func (r *runner) eachNode(c *script.Command, f *File, within span, visit func(span) error) error {
	reached := within.Start
	r.open++
	defer func() { r.open-- }()
	return r.eachLike(c, f, within, func(match span) error {
		isOutermost := match.Start >= reached
		if reached = max(reached, match.End); isOutermost && r.open == 1 && len(r.done) > 0 {
			r.done = nil
		}
		if c.Inverse && !isOutermost {
			return nil
		}
		return visit(match)
	})
}

// repeats reports whether c has been given a range before, by another of some matches that nest.
func (r *runner) repeats(c *script.Command, f *File, at span) bool {
	if f != nil && f.draft != nil {
		f.draft.maker, f.draft.dot = c, at
	}
	if !c.MayRepeat {
		return false
	}
	if r.done == nil {
		r.done = map[visit]bool{}
	}
	before := len(r.done)
	r.done[visit{c, f, at}] = true
	return len(r.done) == before
}

func (r *runner) warnOfUnsure(c *script.Command, f *File, at int) error {
	r.unsure++
	key := visit{c, f, span{Start: at}}
	if r.warned[key] || !r.hearsDoubts() {
		return nil
	} else if r.warned == nil {
		r.warned = map[visit]bool{}
	}
	r.warned[key] = true
	return r.warn(c, fmt.Errorf("%s: passed over, as the grammar cannot read what is there; xlike goes by tokens alone", f.locate(at)))
}

// boundHoles returns the text in a program that each hole of a pattern must repeat, or nil.
func (r *runner) boundHoles(pattern *script.Pattern, p *program) (bound []code.Range, err error) {
	for _, v := range pattern.Outer {
		text := span{Start: -1}
		if v.Pattern != nil {
			if text, err = r.rangeOf(v); err != nil {
				return nil, err
			}
		}
		if text.Start < p.Start || text.End > p.End {
			text.Start = -1
		}
		bound = append(bound, code.Range(text))
	}
	return bound, nil
}

// rangeOf returns that of a hole or a group. It starts at -1 if that took no part.
func (r *runner) rangeOf(v script.Value) (span, error) {
	s := &r.searches[v.Pattern.Slot]
	groups, err := s.groups()
	if groups == nil || groups[2*v.N] < 0 {
		return span{Start: -1, End: -1}, err
	}
	return span{Start: s.Base + groups[2*v.N], End: s.Base + groups[2*v.N+1]}, nil
}

func (r *runner) theHole(c *script.Command, _ *File, _ span, visit func(span) error) error {
	hole, err := r.rangeOf(c.Operand.(*script.Reference).Value)
	if hole.Start < 0 {
		return err
	}
	return visit(hole)
}

func (r *runner) holeHolds(c *script.Command, f *File, _ span) (bool, error) {
	hole, err := r.rangeOf(c.Operand.(*script.Reference).Value)
	if hole.Start < 0 {
		return false, err
	}
	return r.holds(c, f, hole)
}

func (r *runner) eachStatement(c *script.Command, f *File, within span, visit func(span) error) error {
	return r.eachProgram(c, f, within, func(p *program, part code.Range) error {
		source, err := p.read(f)
		if err != nil {
			return err
		}
		first, limit := source.Within(part)
		for n := range p.nodes().Statements(first, limit) {
			if n.End < limit && source.Is(n.End, ";") {
				n.End++
			}
			if n.Kind == grammar.Unsure {
				err = r.warnOfUnsure(c, f, source.StartOf(n.First))
			} else {
				err = visit(span(source.Span(n.First, n.End)))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// enclosing has all the matches of a pattern in a program, for gin.
type enclosing struct {
	groups []int // of each in turn
	outer  []int // for each, the latest before it that ends no sooner, or -1
	unsure []code.Range
}

func (r *runner) isInNode(c *script.Command, f *File, at span) (bool, error) {
	p := f.programAt(at.Start, r.statement.Language)
	if p.language == nil {
		return false, noLanguage(c, f, p)
	}
	all, err := r.enclosingOf(c, f, p)
	if err != nil {
		return false, err
	}
	width := 2 * len(c.Pattern.Like.Names)
	i := sort.Search(len(all.outer), func(i int) bool { return all.groups[i*width] > at.Start }) - 1
	for ; i >= 0; i = all.outer[i] {
		groups := all.groups[i*width:][:width]
		if match := (span{Start: groups[0], End: groups[1]}); match.End < at.End || p.isSameNode(match, at) {
			continue
		} else if c.Pattern.Outer == nil {
			r.searches[c.Pattern.Slot].setHoles(p, groups)
			return true, nil
		} else if found, err := r.matchesAgain(c, f, match); found || err != nil {
			return found, err
		}
	}
	for _, unsure := range all.unsure {
		if unsure.Start < at.Start && at.End <= unsure.End {
			return false, cmp.Or(r.warnOfUnsure(c, f, unsure.Start), errUnsure)
		}
	}
	return false, nil
}

// isSameNode reports whether two ranges differ by at most a statement's semicolon.
func (p *program) isSameNode(a, b span) bool {
	trim := func(s span) span {
		if s.End > s.Start && p.text[s.End-1] == ';' {
			s.End--
		}
		return s
	}
	return trim(a) == trim(b)
}

// matchesAgain reports whether a match is still one with the holes that are bound now.
func (r *runner) matchesAgain(c *script.Command, f *File, match span) (bool, error) {
	err := r.eachLike(c, f, match, func(again span) error {
		if again == match {
			return errFound
		}
		return nil
	})
	if err == errFound {
		return true, nil
	}
	return false, err
}

func (r *runner) enclosingOf(c *script.Command, f *File, p *program) (*enclosing, error) {
	if all := p.enclosing[c.Pattern]; all != nil {
		return all, nil
	}
	all, width := new(enclosing), 2*len(c.Pattern.Like.Names)
	search, err := r.likeSearch(c, f, p, code.Range(p.span))
	if search != nil {
		search.Bound, search.Unsure = nil, func(at int) error {
			t := p.nodes()
			n := t.Parent(t.Leaf(t.TokenFrom(at)))
			all.unsure = append(all.unsure, code.Range{Start: at, End: t.Span(n.First, n.End).End})
			return nil
		}
		err = c.Pattern.Like.Each(*search, func(m *like.Match) error {
			outer := len(all.outer) - 1
			for outer >= 0 && all.groups[outer*width+1] < m.Groups[1] {
				outer = all.outer[outer]
			}
			all.groups, all.outer = append(all.groups, m.Groups...), append(all.outer, outer)
			return nil
		})
	}
	if err != nil {
		return nil, err
	} else if p.enclosing == nil {
		p.enclosing = map[*script.Pattern]*enclosing{}
	}
	p.enclosing[c.Pattern] = all
	return all, nil
}
