package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// planRemovals works out what goes with each node that is removed. Neighbours become one site, and
// the Edit of the others is made nil. It returns any sites that must be added.
func (j *Job) planRemovals(sites []*site) (added []*site) {
	t := j.Tree
	for range 2 { // a statement goes with the last name that it declares
		lists := map[grammar.Node][]*site{}
		var order []grammar.Node
		for _, s := range sites {
			if s.Edit == nil || s.refusal != "" {
				continue
			}
			s.old.First, s.old.Last = t.Whole(s.old.First), t.Whole(s.old.Last)
			if s.refusal = j.whyStays(s); s.refusal == "" {
				list := t.Parent(s.old.First)
				if lists[list] == nil {
					order = append(order, list)
				}
				lists[list] = append(lists[list], s)
			}
		}
		var again []*site
		for _, list := range order {
			group := j.join(list, lists[list])
			left := j.childrenLeft(list, group)
			if statement := t.Declaring(group[0].old.First); statement.Exists() && (left == 0 || t.List(list) == grammar.NoList) {
				for _, s := range group[1:] {
					s.Edit = nil
				}
				group[0].old, group[0].isStatement = grammar.Run{First: statement, Last: statement, Length: 1}, true
				again = append(again, group[0])
				continue
			}
			for i, s := range group {
				j.grow(s, list, left == 0 && i == 0)
			}
			if s := group[0]; list.Kind == grammar.Tuple && left == 1 {
				added = append(added, j.tupleComma(list, s, group)...)
			}
		}
		if len(again) == 0 {
			break
		}
		sites = slices.DeleteFunc(sites, func(s *site) bool { return s.Edit == nil || !s.isStatement })
	}
	return added
}

// whyStays returns why a node cannot be removed, or "".
func (j *Job) whyStays(s *site) string {
	t, n := j.Tree, s.old.First
	parent := t.Parent(n)
	switch {
	case t.HoldsHereDocument(n.First, s.old.Last.End):
		return "its here-document would stay"
	case t.Role(s.old.Last) == grammar.Result && s.old.Last.Kind != grammar.Control && s.old.Length == 1:
		return "it is the value of its block"
	case t.Language().Offside && t.Is(parent.First, "{") && n.Kind.IsExpression() && n.First == parent.First+1 && s.old.Last.End == parent.End-1:
		return "it is all of a set, whose braces would be a dict"
	case s.isStatement, n.Kind == grammar.Arm, n.Kind == grammar.Attribute:
		return ""
	case s.Layout != nil && !s.Layout.Pattern.Comma && s.old.Length == 1 && t.List(parent) != grammar.Parts && t.Acts(n) &&
		(t.IsItem(n) || t.Declaring(n).Exists()):
		return "it is an item of a list; to remove a call or an assignment from one, end the pattern with a comma"
	case t.List(parent) == grammar.Parts, t.IsItem(n) && !t.IsSubscript(parent), t.Declaring(n).Exists():
		return ""
	}
	return "it is an operand, which cannot be removed"
}

// join makes one of the sites that have only a separator between them.
func (j *Job) join(list grammar.Node, sites []*site) (joined []*site) {
	t := j.Tree
	for _, s := range sites {
		if len(joined) > 0 && t.List(list) != grammar.NoList {
			last := joined[len(joined)-1]
			end, next := last.old.Last.End, s.old.First.First
			between := j.Text[t.EndOf(end-1):max(t.StartOf(next), t.EndOf(end-1))]
			if next < end || next <= end+1 && len(bytes.Trim(between, ",; \t\r\n")) == 0 {
				if s.old.Last.End > end {
					last.old.Last, last.old.Length = s.old.Last, last.old.Length+s.old.Length
				}
				s.Edit = nil
				continue
			}
		}
		joined = append(joined, s)
	}
	return joined
}

// childrenLeft counts, up to 2, those of a list that some removals leave.
func (j *Job) childrenLeft(list grammar.Node, removed []*site) (left int) {
	for range j.remaining(list, removed) {
		if left++; left == 2 {
			break
		}
	}
	return left
}

func (j *Job) remaining(list grammar.Node, removed []*site) func(func(grammar.Node) bool) {
	return func(yield func(grammar.Node) bool) {
		for at, end := j.Tree.Inside(list); at < end; {
			if len(removed) > 0 && removed[0].old.First.First == at {
				at, removed = removed[0].old.Last.End, removed[1:]
				continue
			}
			child := j.Tree.Child(list, at)
			if at = child.End; child.Kind != grammar.Plain && !yield(child) {
				return
			}
		}
	}
}

// tupleComma returns the site that keeps a tuple of one from becoming that one, if it needs it.
func (j *Job) tupleComma(list grammar.Node, s *site, removed []*site) []*site {
	t := j.Tree
	if _, end := t.Inside(list); t.Is(end-1, ",") || end < list.End && t.LastComma(end) >= 0 {
		return nil
	}
	for only := range j.remaining(list, removed) {
		r := t.Span(only.First, only.End)
		e := &Edit{Range: code.Range{Start: r.End, End: r.End}, Dot: r, Text: []byte(",")}
		s.comma = &site{Edit: e, Range: e.Range, scope: r}
	}
	return []*site{s.comma}
}

// grow gives a removal its separator, its comments and its lines.
func (j *Job) grow(s *site, list grammar.Node, empties bool) {
	t, first, end := j.Tree, s.old.First.First, s.old.Last.End
	node := t.Span(first, end)
	s.scope, s.filler = code.Range{Start: min(node.Start, s.scope.Start), End: max(node.End, s.scope.End)}, ""
	isItem := t.List(list) == grammar.Items
	inside, limit := t.Inside(list)
	own := node // with its separator
	switch {
	case end < t.Count() && (s.isStatement && t.Is(end, ";") || t.Is(end, ",") && t.List(list) != grammar.Parts && end < limit):
		own.End = t.EndOf(end)
	case isItem && end == limit && end < list.End && t.LastComma(end) >= 0:
		own.End = t.LastComma(end) + 1
	}
	isBody := t.Role(s.old.First) == grammar.Body || s.isStatement && t.IsLabelled(first, t.TokenFrom(own.End))
	if isBody || empties && t.NeedsStatement(list) {
		s.Range, s.filler = node, t.Filler()
		if isBody {
			s.Range = own
		}
		return
	}

	lineEnd, endsLine := j.restOfLine(own.End)
	// The last item of a list that has no last comma takes the one before it.
	comma := -1
	if isItem && own.End == node.End && first > inside && t.Is(first-1, ",") {
		comma = t.StartOf(first - 1)
	}
	switch start := j.skipBack(node.Start); {
	case t.StartsLine(node.Start) && endsLine:
		if j.isDefinition(s.old.First, list) {
			start = j.commentsAbove(start)
		}
		s.Range = j.wholeLines(start, lineEnd, first > inside || t.List(list) == grammar.NoList)
	case comma >= 0 || endsLine || !s.isStatement && !isItem && s.old.First.Kind != grammar.Attribute || t.List(list) == grammar.Parts && first > inside:
		s.Range = code.Range{Start: start, End: own.End}
		if t.IsChildren(list) {
			s.Range = node
		} else if s.isStatement && own.End == node.End && t.Is(first-1, ";") && t.Language().NewlineEnds {
			s.Start = t.StartOf(first - 1)
		} else if t.StartsLine(node.Start) && first > 0 && comma >= 0 && t.KindAt(max(start-2, 0)) != code.Comment {
			s.Start = t.EndOf(first - 1)
		}
	case isItem && end == limit && first > inside, t.List(list) == grammar.Parts && end == limit:
		s.Range = code.Range{Start: start, End: own.End}
	default:
		s.Range = code.Range{Start: node.Start, End: own.End + len(j.Text[own.End:]) - len(bytes.TrimLeft(j.Text[own.End:], " \t"))}
	}
	if comma >= 0 {
		s.filler, s.Start = string(j.Text[comma+1:max(s.Start, comma+1)]), comma
	}
}

func (j *Job) skipBack(offset int) int { return len(bytes.TrimRight(j.Text[:offset], " \t")) }

// restOfLine returns the end of the line from an offset on, and whether that has only blanks and comments.
func (j *Job) restOfLine(at int) (end int, isEmpty bool) {
	for ; at < len(j.Text) && j.Text[at] != '\n' && j.Text[at] != '\r'; at++ {
		if comment, ok := j.Tree.CommentAt(at); ok && !bytes.Contains(j.Tree.Bytes(comment), []byte("\n")) {
			at = comment.End - 1
		} else if !code.IsSpace(j.Text[at]) {
			return at, false
		}
	}
	return at, true
}

func (j *Job) isDefinition(n, list grammar.Node) bool {
	return n.Kind == grammar.Definition || n.Kind == grammar.Decorated || n.Kind == grammar.Declaration && list.Kind != grammar.Block
}

// commentsAbove returns the start of the lines of them that are directly above the line at an offset.
func (j *Job) commentsAbove(line int) int {
	_, floor := j.Tree.Text()
	for line > floor {
		end := len(bytes.TrimRight(j.Text[:line-1], " \t\r"))
		comment, ok := j.Tree.CommentAt(end - 1)
		if !ok || !j.Tree.StartsLine(comment.Start) || bytes.HasPrefix(j.Tree.Bytes(comment), []byte("#!")) {
			break
		}
		line = j.skipBack(comment.Start)
	}
	return line
}

// wholeLines returns a range of them, less its last line end, with one line end.
// That is the one before it if it can be, so that it stays within what holds its list.
func (j *Job) wholeLines(start, end int, takesBefore bool) code.Range {
	_, floor := j.Tree.Text()
	if (takesBefore || end == len(j.Text)) && start > floor {
		return code.Range{Start: len(bytes.TrimSuffix(j.Text[:start-1], []byte("\r"))), End: end}
	}
	return code.Range{Start: start, End: min(end+bytes.IndexByte(j.Text[end:], '\n')+1, len(j.Text))}
}

// remove writes what a removal leaves.
func (w *writer) remove(s *site) {
	start := len(w.out)
	if s.repair.semicolon {
		w.puts(";")
	}
	w.puts(s.filler)
	w.claims = append(w.claims, claim{site: s, what: isGone, Range: code.Range{Start: start, End: len(w.out)}})
}
