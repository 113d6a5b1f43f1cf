package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// fitting is what is known of a site that is code.
type fitting struct {
	old         grammar.Run
	isStatement bool
	semicolon   bool           // the old one has its own, which the site takes in
	fragment    *like.Fragment // nil for a removal
	comment     code.Range     // that ends the last line of its last block, with the blanks before it
	filler      string         // what a removal leaves
	comma       *site          // that keeps a tuple one, after a removal

	repair     repair
	ladder     []repair // those that are left to try, once it has failed
	isTried    bool
	isCleared  bool         // it has fitted while the others in its statement waited
	endsItself bool         // in the latest result
	hoisted    []code.Range // the comments that have no place in the latest result
}

// prepare finds the node of each site that must fit, and lets the site grow to what fitting may change.
func (j *Job) prepare(sites []*site) []*site {
	var removals []*site
	for _, s := range sites {
		if !s.Fits {
			continue
		}
		t := j.Tree
		first, end := t.Within(s.Edit.Range)
		isWhole := first < end && len(bytes.TrimSpace(j.Text[s.Start:t.StartOf(first)])) == 0 &&
			len(bytes.TrimSpace(j.Text[t.EndOf(end-1):s.End])) == 0
		if end > first+1 && t.IsSemicolon(end-1) {
			end--
		}
		if s.old = t.Run(first, end); s.old.Length == 0 || !isWhole {
			if !s.isInsertion() || !s.Template.isEmpty() {
				s.refusal = "dot is no whole node, run of nodes or hole; C writes text anywhere"
			}
			continue
		}
		s.isStatement = t.IsStatement(s.old.First)
		s.Range = t.Span(first, end)
		if s.semicolon = s.isStatement && t.IsSemicolon(end); s.semicolon {
			s.End = t.EndOf(end)
		}
		if j.readTemplate(s); s.refusal == "" && s.fragment == nil {
			removals = append(removals, s)
		}
	}
	sites = append(sites, j.planRemovals(removals)...)
	sites = slices.DeleteFunc(sites, func(s *site) bool { return s.Edit == nil })
	slices.SortStableFunc(sites, inOrder)
	return sites
}

// readTemplate gives s its fragment, unless that comes to nothing.
func (j *Job) readTemplate(s *site) {
	t, n := j.Tree, s.old.First
	in := place{language: t.Language(), isOdd: !n.Kind.IsExpression()}
	if list := t.Parent(t.Whole(n)); t.List(list) != grammar.NoList && list.Kind != grammar.Parens && !t.IsChildren(list) {
		in.first = t.Reading(list)
	} else if s.isStatement {
		in.first = grammar.AsStatements
	}
	f, err := s.Template.fragment(in)
	if err != nil {
		s.refusal = err.Error()
		return
	}
	isEmpty := func(it like.Item) bool { return it.Spelling == nil && s.isEmpty(it) }
	text, _ := f.Text()
	if len(bytes.TrimSpace(text)) == 0 || len(f.Items) == 1 && isEmpty(f.Items[0]) {
		return
	}
	s.fragment = f
	if t.Language().Offside && s.isStatement && !t.StartsLine(s.Start) { // it may need a line of its own
		s.Start = t.EndOf(n.First - 1)
	}
	if s.Layout != nil && t.Language().Offside && !s.semicolon && s.Layout.Pattern.Items[len(s.Layout.Tokens)-1].List == grammar.Statements {
		if end, isLast := j.restOfLine(s.End); isLast && len(bytes.TrimSpace(j.Text[s.End:end])) > 0 {
			s.comment, s.End = code.Range{Start: s.End, End: end}, end
		}
	}
	if bytes.Contains(text, []byte("\n")) && t.InDirective(n) {
		s.refusal = "it is within a directive, which a line of the template would end"
	}
	if quote := t.QuoteAround(n.First); quote != 0 && bytes.ContainsAny(text, string(quote)+"\\\n#") {
		s.refusal = "it is within an f-string, which cannot hold the template's quotes, backslashes or lines"
	}
}

// value returns that of a hole of s's fragment.
func (s *site) value(it like.Item) Value { return s.Values[s.Template.parts[it.Number].value] }

// isEmpty reports whether a hole has nothing, or nothing that is not removed.
func (s *site) isEmpty(it like.Item) bool {
	v := s.value(it)
	if v.Start < 0 {
		return len(v.Text) == 0
	}
	for _, inner := range within(s.inner, v.Range) {
		if inner.Fits && inner.isActive() && inner.fragment == nil && inner.filler == "" && inner.Start <= v.Start && v.End <= inner.End {
			return true
		}
	}
	return v.Start == v.End
}
