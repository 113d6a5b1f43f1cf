package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// A Rewrite is a match of tokens that a template has replaced as plain text. Nothing is
// repaired, but the same reading of the result shows where it does not mean what it seems to.
type Rewrite struct {
	Old, New code.Range
	Holes    []Moved
	Maker    any
}

// A Moved is where a hole was, and where its text is now.
type Moved struct{ Old, New code.Range }

// Doubts calls warn with each rewrite that changes how its holes or its neighbours bind.
func Doubts(old *grammar.Tree, result []byte, rewrites []Rewrite, warn func(r *Rewrite, why string) error) error {
	source, fault := code.Scan(old.Language(), result, 0)
	if fault != nil {
		blamed := 0
		for blamed+1 < len(rewrites) && rewrites[blamed+1].New.Start <= fault.Offset {
			blamed++
		}
		return warn(&rewrites[blamed], "it writes an "+fault.Error()+`; in a template, \\n is a backslash and an n`)
	}
	t := grammar.New(source)
	defer source.Release()
	defer t.Release()
	for i := range rewrites {
		if why := rewrites[i].doubt(old, t); why != "" {
			if err := warn(&rewrites[i], why+"; xnode and R keep the grammar"); err != nil {
				return err
			}
		}
	}
	return nil
}

// isCut reports whether a token lies across an end of a range.
func isCut(t *grammar.Tree, r code.Range) bool {
	first, end := t.Within(r)
	return first > 0 && t.EndOf(first-1) > r.Start || end < t.Count() && t.StartOf(end) < r.End
}

func runOf(t *grammar.Tree, r code.Range) grammar.Run {
	first, end := t.Within(r)
	if end > first+1 && t.IsSemicolon(end-1) {
		end--
	}
	return t.Run(first, end)
}

// isUnsure reports whether any of a range, or a token beside it on its line, cannot be read.
func isUnsure(t *grammar.Tree, r code.Range) bool {
	first, end := t.Within(r)
	if first > 0 && first < t.Count() && t.Gap(first) != code.Newline {
		first--
	}
	if end < t.Count() && t.Gap(end) != code.Newline {
		end++
	}
	for at := first; at < end; at++ {
		if t.IsUnsure(t.Leaf(at)) {
			return true
		}
	}
	return false
}

func (r *Rewrite) doubt(old, t *grammar.Tree) string {
	for comment := range old.Stretches(code.Comment, r.Old) {
		if !bytes.Contains(t.Bytes(r.New), old.Bytes(comment)) {
			return "it drops a comment, which is in no hole that it keeps"
		}
	}
	if isUnsure(t, r.New) {
		// A template that has all of the match may be there only to mark it.
		isMarked := slices.ContainsFunc(r.Holes, func(h Moved) bool { return h.Old == r.Old })
		if isMarked || isUnsure(old, r.Old) {
			return ""
		}
		return "the result does not read as code"
	}
	if !old.HasOperators() || isCut(t, r.New) {
		return ""
	}
	first, end := t.Within(r.New)
	was := runOf(old, r.Old)
	if was.Length > 0 && was.First.Kind.IsExpression() && first < end && runOf(t, r.New).Length == 0 {
		return "what is beside the match binds more tightly than what is put in its place"
	}
	for _, h := range r.Holes {
		if h.Old.Start == h.Old.End || t.KindAt(h.New.Start) != old.KindAt(h.Old.Start) || isCut(t, h.New) {
			continue
		}
		before, after := runOf(old, h.Old), runOf(t, h.New)
		isPlainText := before.Length == 1 && before.First.End == before.First.First+1
		switch {
		case before.Length > 0 && after.Length == 0 && !isPlainText:
			return "what is beside a hole binds more tightly than what the hole holds, so the meaning changes"
		case before.Length == 0 && after.Length == 1 && after.First.Kind == grammar.Binary && !isUnsure(old, h.Old):
			return "a hole takes parts of two expressions, and the template makes one of them"
		case was.Length == 0 && before.Length == 1 && r.cuts(old, t, h, before.First):
			return "the match ends within an expression, so an operator beside it now has another operand"
		}
	}
	return ""
}

// cuts reports whether a hole at the edge of the match was an operand of what is outside, and is none of that now.
func (r *Rewrite) cuts(old, t *grammar.Tree, h Moved, n grammar.Node) bool {
	parent := old.Parent(old.Outermost(n))
	span := old.Span(parent.First, parent.End)
	switch {
	case !parent.Kind.IsExpression():
		return false
	case span.Start == h.Old.Start && h.Old.End == r.Old.End && span.End > r.Old.End:
		now := runOf(t, h.New)
		return h.New.End != r.New.End || now.Length == 1 && t.Parent(t.Outermost(now.First)).First != now.First.First
	case span.End == h.Old.End && h.Old.Start == r.Old.Start && span.Start < r.Old.Start:
		now := runOf(t, h.New)
		return h.New.Start != r.New.Start || now.Length == 1 && t.Parent(t.Outermost(now.First)).End != now.First.End
	}
	return false
}
