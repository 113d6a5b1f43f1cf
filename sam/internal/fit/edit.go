// Package fit turns the edits of one command into changes that are in order. Edits may nest, as the
// matches of nodes do. One that is code is made to fit its place: first by precedence, and then by
// reading the result again, with one repair after another, until it reads as it should or is given up.
package fit

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// An Edit replaces a range with a Text, or with what a Template makes of some Values.
type Edit struct {
	code.Range
	// Dot is what its command was given. An insertion is a part of whatever holds that.
	Dot   code.Range
	Maker any // its command

	Text     []byte
	Template *Template
	Values   []Value

	Fits bool // it is code, and must fit
	// Layout, if it is not nil, is that of the match which it replaces.
	Layout *like.Layout
}

func (e *Edit) size() int {
	const perPart = 64 // covers its claims
	size := len(e.Text)
	for i := 0; e.Template != nil && i < len(e.Template.parts); i++ {
		size += perPart + 16*len(e.Template.parts[i].text)
	}
	return size
}

// A Value is a range of the text, in which other edits show, or else a Text.
type Value struct {
	code.Range // starts at -1 for a Text
	Text       []byte
}

// A Job is the edits of one program.
type Job struct {
	Context context.Context
	Text    []byte
	Edits   []Edit
	// Tree is that of the program, if any edit must fit.
	Tree *grammar.Tree
	// Refuse is told of each edit that is left undone because nothing fits.
	Refuse func(e *Edit, why string) error
}

// A site is an edit in the course of being made.
type site struct {
	*Edit
	code.Range            // which may have grown from the Edit's
	scope      code.Range // says what it is within
	inner      []*site
	out        code.Range // in the latest result
	isReached  bool       // by that
	refusal    string
	isWaiting  bool // for another in its statement to be fitted

	fitting
}

func (s *site) isActive() bool    { return s.refusal == "" && !s.isWaiting }
func (s *site) isInsertion() bool { return s.Edit.Start == s.Edit.End }

// MaxDepth bounds edits within edits, since writing recurses once for each.
const MaxDepth = 20000

var (
	// ErrDeep is for those that pass it.
	ErrDeep   = errors.New("changes nest deeper than the limit of 20000")
	errBudget = errors.New("the result outgrows its budget, as when nested matches each write a hole twice")
)

// Changes returns those that the edits come to.
func (j *Job) Changes() ([]buffer.Change, error) {
	sites := make([]*site, len(j.Edits))
	room := make([]site, len(j.Edits))
	for i := range j.Edits {
		e := &j.Edits[i]
		room[i] = site{Edit: e, Range: e.Range, scope: e.Range}
		if sites[i] = &room[i]; e.Start == e.End {
			room[i].scope = e.Dot
		}
	}
	sites, err := distinct(sites)
	if err != nil {
		return nil, err
	}
	if j.Tree != nil {
		sites = j.prepare(sites)
	}
	outermost, err := nest(sites)
	if err != nil {
		return nil, err
	}
	w := writer{Job: j, budget: 1<<24 + 32*len(j.Text)}
	for i := range j.Edits { // what is written once, however long, is no runaway
		w.budget += j.Edits[i].size()
	}
	hoists, err := w.settle(outermost, sites)
	if err != nil {
		return nil, err
	}
	for _, s := range sites {
		if s.isReached && s.refusal != "" && s.Fits {
			if err := j.Refuse(s.Edit, s.refusal); err != nil {
				return nil, err
			}
		}
	}
	return w.changes(outermost, hoists), nil
}

// inOrder compares sites by their places. At one offset, what closes comes before what opens.
func inOrder(a, b *site) int {
	closes := func(s *site) bool { return s.isInsertion() && s.scope.Start < s.Edit.Start }
	rank := func(is bool) int {
		if is {
			return 0
		}
		return 1
	}
	start := func(s *site) int {
		if s.isInsertion() {
			return s.Edit.Start
		}
		return s.scope.Start
	}
	switch order := cmp.Or(start(a)-start(b), rank(closes(a))-rank(closes(b))); {
	case order != 0:
		return order
	case closes(a):
		return b.scope.Start - a.scope.Start
	}
	isPoint := func(s *site) bool { return s.scope.Start == s.scope.End }
	return cmp.Or(rank(isPoint(a))-rank(isPoint(b)), b.scope.End-a.scope.End, rank(a.isInsertion())-rank(b.isInsertion()))
}

// distinct sorts the sites, and leaves out those that repeat another.
func distinct(sites []*site) ([]*site, error) {
	slices.SortStableFunc(sites, inOrder)
	var err error
	return slices.CompactFunc(sites, func(a, b *site) bool {
		if a.Edit.Range != b.Edit.Range || a.scope != b.scope {
			return false
		}
		isSame := a.Maker == b.Maker || a.Template == nil && b.Template == nil && bytes.Equal(a.Text, b.Text) && !a.isInsertion()
		if !isSame && !a.isInsertion() {
			err = buffer.ErrSequence
		}
		return isSame
	}), err
}

// nest gives each site those that are within it, and returns the rest. Of two that overlap otherwise, the first stands.
func nest(sites []*site) (outermost []*site, _ error) {
	var open []*site
	for _, s := range sites {
		var before *site
		for len(open) > 0 && !open[len(open)-1].holds(s) {
			before, open = open[len(open)-1], open[:len(open)-1]
		}
		siblings := &outermost
		if len(open) > 0 {
			outer := open[len(open)-1]
			siblings, s.Start, s.End = &outer.inner, max(s.Start, outer.Start), min(s.End, outer.End)
		}
		if before != nil && before.End > s.Start {
			if before.scope.End > s.Edit.Start && !before.isInsertion() {
				open = append(open, before)
				continue
			}
			// Only what they have grown by overlaps.
			s.Start = min(before.End, s.Edit.Start)
			before.End = min(before.End, s.Start)
		}
		if *siblings, open = append(*siblings, s), append(open, s); len(open) > MaxDepth {
			return nil, ErrDeep
		}
	}
	return outermost, nil
}

func (s *site) holds(other *site) bool {
	switch in := other.scope; {
	case s.isInsertion() || other.isInsertion() && in == s.scope:
		return false
	case in.Start == in.End:
		return s.scope.Start < in.Start && in.End < s.scope.End
	default:
		return s.scope.Start <= in.Start && in.End <= s.scope.End
	}
}

// A hoist is a comment that goes on a line of its own, at an offset in the result.
type hoist struct {
	at   int
	text []byte
}

// changes returns one for each outermost site that makes any, with the comments that go above it.
func (w *writer) changes(outermost []*site, hoists []hoist) (all []buffer.Change) {
	for i := 0; i < len(outermost); i++ {
		s := outermost[i]
		// Whoever asks about each change must take a removal and its comma together.
		if i+1 < len(outermost) && (s.comma == outermost[i+1] || outermost[i+1].comma == s) {
			i++
			s = &site{Range: code.Range{Start: s.Start, End: outermost[i].End}, out: code.Range{Start: s.out.Start, End: outermost[i].out.End}}
		}
		from := s.out.Start
		var text []byte
		if len(hoists) > 0 && hoists[0].at < from {
			from = hoists[0].at
		}
		start := s.Start - (s.out.Start - from)
		for ; len(hoists) > 0 && hoists[0].at < s.out.End; hoists = hoists[1:] {
			text, from = append(append(text, w.out[from:hoists[0].at]...), hoists[0].text...), hoists[0].at
		}
		if text == nil {
			text = w.out[from:s.out.End:s.out.End]
		} else {
			text = append(text, w.out[from:s.out.End]...)
		}
		if !bytes.Equal(text, w.Text[start:s.End]) {
			all = append(all, buffer.Change{Start: start, End: s.End, Text: text})
		}
	}
	return all
}
