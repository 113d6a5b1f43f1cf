package fit

import (
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// These say what becomes of a template whose holes have taken nothing.

// written returns the items of the fragment, less the holes that are empty and a comma for each.
func (d *draft) written() (items []like.Item) {
	for i := 0; i < len(d.Items); i++ {
		it := d.Items[i]
		if it.Spelling != nil || !d.site.isEmpty(it) || d.needsFiller(i, items) {
			items = append(items, it)
			continue
		}
		if i+1 < len(d.Items) && string(d.Items[i+1].Spelling) == "," && it.List != grammar.Parts {
			i++
		} else if last := len(items) - 1; last >= 0 && string(items[last].Spelling) == "," && it.List != grammar.Parts {
			items = items[:last]
		}
	}
	return items
}

// needsFiller reports whether an empty hole is all that is left of a body that must have a statement.
func (d *draft) needsFiller(i int, before []like.Item) bool {
	t := d.Fragment.Tree
	if t == nil || d.Items[i].List != grammar.Statements {
		return false
	}
	n := t.Outermost(t.Leaf(d.Items[i].Token))
	list := t.Parent(n)
	if inside, end := t.Inside(list); t.NeedsStatement(list) {
		return n.End == end && (len(before) == 0 || before[len(before)-1].Token < inside)
	}
	return t.Role(n) == grammar.Body
}

// missing returns why the template makes no sense with the holes that are empty, or "".
func (d *draft) missing() string {
	for _, it := range d.Items {
		if t := d.Fragment.Tree; t != nil && it.Spelling == nil && d.site.isEmpty(it) {
			parent := t.Parent(t.Leaf(it.Token))
			if it.List == grammar.NoList && parent.Kind.IsExpression() || t.IsSubscript(parent) && parent.End-parent.First == 3 && t.Parent(parent).Kind == grammar.Index && d.Job.Tree.Language().Offside {
				return "a hole that is empty stands where an operand must"
			}
		}
	}
	return ""
}

// isTupleOfOne reports whether an item closes a tuple that empty holes have left with one thing and no comma.
func (d *draft) isTupleOfOne(items []like.Item) bool {
	t, closer := d.Fragment.Tree, items[len(items)-1]
	if t == nil || string(closer.Spelling) != ")" || d.LastComma(closer.Token) >= 0 {
		return false
	}
	tuple := t.Parent(t.Leaf(closer.Token))
	last := items[len(items)-2]
	only := t.Child(tuple, last.Token)
	if tuple.Kind != grammar.Tuple || last.Token == tuple.First || only.First == tuple.First+1 && only.End == closer.Token {
		return false
	}
	i := len(items) - 2
	for items[i].Token > only.First {
		i--
	}
	if last.Spelling == nil && last.Many && d.Job.Tree.Run(d.Job.Tree.Within(d.value(last).Range)).Length > 1 {
		return false
	}
	return items[i-1].Token == tuple.First
}
