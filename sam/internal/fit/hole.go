package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// These write what a hole of a template holds.

// hole writes what one holds, in parentheses if its place needs them. Of a name that is
// used twice, the use that has the same neighbours is taken, if there is one.
func (d *draft) hole(it like.Item, aligned code.Range, isAll bool) {
	t, v, p := d.Job.Tree, d.value(it), &d.Template.parts[it.Number]
	if aligned.Start < aligned.End && p.casing == nil {
		v.Range = aligned
	}
	d.last, d.isClosed, d.hasEnd = grammar.Run{}, false, false
	if d.site.isEmpty(it) {
		d.puts(t.Filler())
		d.isClosed = t.NeedsSemicolons() || t.Filler() == "{}"
		return
	}
	first, end := 0, 0
	if v.Start >= 0 && p.casing == nil {
		first, end = t.Within(v.Range)
	}
	if d.hasEnd = end > first && t.IsSemicolon(end); end > first+1 && t.IsSemicolon(end-1) && t.Span(first, end) == v.Range {
		end, d.hasEnd = end-1, true
		v.End = t.EndOf(end - 1)
	}
	if first == end || t.Span(first, end) != v.Range {
		d.hasEnd = false
		d.plainValue(d.site, p)
		return
	}
	run, in := t.Run(first, end), &slot{Slot: d.slot, of: v.Range}
	isItems := it.Many && run.First.Kind == grammar.Tuple && t.IsBare(run.First) && it.List == grammar.Items
	if isItems {
		run.Length = 2 // or more
	}
	if !isAll {
		in.Slot = d.slotOf(it)
	}
	inner, isStatements := d.sole(v.Range), it.List == grammar.Statements && !isAll || isAll && d.isStatement
	open, close := "", ""
	isForced := d.repair.wrapHole == it.Index+1 ||
		d.repair.wrapHole == allHoles && run.Length == 1 && (inner != nil || !grammar.IsTight(t.Level(run.First)) || d.breaksLine(it, first, end))
	switch {
	case run.Length == 0, isAll && run == d.old: // it stays where it is
	case isStatements:
		if (isForced || run.Length > 1) && d.isBody(it) || isForced && t.Language().Words {
			open, close = t.Braces()
		}
	case run.Length > 1:
	case isForced, d.breaksLine(it, first, end) && !isAll, inner == nil && !in.Takes(run.First.Kind, t.Level(run.First)),
		in.Open == "{" && run.First.Kind.IsExpression() && !t.IsChild(run.First) && !(t.IsString(run.First) && it.List != grammar.Parts):
		open, close, in.Slot = in.Open, in.Close, grammar.Slot{Open: "(", Close: ")"}
	}
	if d.puts(open); inner == nil && !d.isParted {
		d.parts(d.Job.Text[v.Start])
	}
	start := len(d.writer.out)
	moved := d.shiftFrom(v.Start)
	if it.List == grammar.Items && run.Length > 1 && t.StartsLine(v.Start) && len(d.indentAt(d.line)) < start-d.line {
		moved.from = d.site.Start // items that had a line each stay under where the first was
	}
	d.copy(v.Range, d.inner, moved, in)
	d.owesComment = d.comment.End > 0 && d.comment.End <= d.bound && v.End == d.comment.Start
	if run.Length > 0 {
		c := claim{site: d.site, what: isNode, Range: code.Range{Start: start, End: len(d.writer.out)}, length: run.Length}
		if isEdited := len(within(d.inner, v.Range)) > 0; !isEdited && !isItems {
			c.kind = run.First.Kind
		} else if run.Length > 1 || t.IsStatement(run.First) || t.IsItem(run.First) && it.Many {
			c.length = anyLength
		}
		if open == "{" && !isStatements {
			d.claims = append(d.claims, claim{site: d.site, what: isNode, Range: widened(c.Range), kind: grammar.Parens, length: 1})
		} else if open == "(" && t.IsBare(run.First) { // the parentheses become a part of it
			c.Range, c.kind = widened(c.Range), grammar.Plain
		} else if open == "(" {
			d.claims = append(d.claims, claim{site: d.site, what: isNode, Range: widened(c.Range), length: 1})
		}
		d.claims = append(d.claims, c)
	}
	d.last = run
	d.isClosed = isStatements && (run.Last.Kind == grammar.Block || t.IsStatement(run.Last) && t.EndsItself(end)) &&
		!t.Language().Words
	if d.hasEnd = d.hasEnd && (it.List == grammar.Statements || t.IsStatement(run.Last)); inner != nil && inner.isStatement {
		d.isClosed = inner.endsItself
		d.hasEnd = d.hasEnd && !d.isClosed
	}
	if close == "}" && isStatements {
		d.terminate(true, false)
		d.isClosed, d.hasEnd = true, false
	}
	d.puts(close)
}

func widened(r code.Range) code.Range { return code.Range{Start: r.Start - 1, End: r.End + 1} }

// sole returns the site that replaces all of a range with code, or nil.
func (d *draft) sole(r code.Range) *site {
	for _, s := range within(d.inner, r) {
		if s.isActive() && s.fragment != nil && d.Job.Tree.Span(s.old.First.First, s.old.Last.End) == r {
			return s
		}
	}
	return nil
}

func (d *draft) slotOf(it like.Item) grammar.Slot {
	t := d.Fragment.Tree
	if t == nil {
		return grammar.Slot{Open: "(", Close: ")"}
	}
	n := t.Leaf(it.Token)
	if n.Kind == grammar.Plain { // the braces that stand for a child of an element
		n = t.Parent(n)
	}
	return t.SlotOf(n)
}

func (d *draft) isBody(it like.Item) bool {
	t := d.Fragment.Tree
	return t != nil && t.Role(t.Outermost(t.Leaf(it.Token))) == grammar.Body
}

// breaksLine reports whether some tokens have lines that only the brackets around them joined, and a hole has none.
func (d *draft) breaksLine(it like.Item, first, end int) bool {
	t := d.Job.Tree
	if !t.Language().Offside || it.Enclosed || it.List == grammar.Statements || t.IsNested(d.old.First.First) || !t.IsNested(first) {
		return false
	}
	for at := first; at < end; at++ {
		if at > first && t.Gap(at) == code.Newline {
			return true
		} else if t.Class(at) != code.Name {
			at = max(at, t.Mate(at))
		}
	}
	return false
}

// checkWithin returns what is wrong with the holes that are within a string, a comment or a name.
func (d *draft) checkWithin() string {
	if len(d.Within) == 0 {
		return ""
	}
	filled, _ := d.Template.code(func(i int) []byte {
		if !slices.ContainsFunc(d.Within, func(h like.Hole) bool { return h.Number == i }) {
			return underscore(i)
		}
		return d.aside(func() { d.plainValue(d.site, &d.Template.parts[i]) })
	})
	plain, _ := d.Template.code(underscore)
	before, _ := code.Scan(d.Language(), plain, 0)
	// In the shell, a variable that is put in quotes is code still.
	quotes := func(text []byte) int { return bytes.Count(text, []byte(`"`)) + bytes.Count(text, []byte("'")) }
	isExpanded := d.Language().Words && quotes(filled) == quotes(plain) &&
		!slices.ContainsFunc(d.Within, func(h like.Hole) bool { return d.KindAt(h.At) != code.String })
	if after, fault := code.Scan(d.Language(), filled, 0); fault != nil || !after.HasShapeOf(before) && !isExpanded {
		return "a hole would end the string, comment or name that the template puts it in"
	}
	return ""
}
