package fit

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// A repair is what is added to a site beyond what precedence asks for.
type repair struct {
	semicolon   bool // before it
	terminator  bool // after it
	ownLine     bool
	wrap        bool // in parentheses or braces
	wrapHole    int  // 1 more than the index of an item, or allHoles
	plainLayout bool // the template's own
}

const allHoles = -1

// A slot is the place of a hole in its template.
type slot struct {
	grammar.Slot
	of code.Range // what the hole holds
}

// A draft is a site that is being written.
type draft struct {
	*writer
	*site
	*like.Fragment
	slot                grammar.Slot
	indent              []byte      // of the line on which it starts
	kept                []keptGap   // before each item that is written
	suites              [][]byte    // the indentation of those that are open; nil for one that is on its header's line
	last                grammar.Run // what the latest item held, if it was a hole
	isClosed            bool        // that item ends a statement by itself
	hasEnd              bool        // it had a semicolon
	isParted            bool        // the next item is known not to fuse with what is before it
	bound               int         // where what may be written for the site ends, in the text
	owesComment, isPaid bool        // the latest hole had the comment at its end; and that has been written
	after               string      // what goes after any closing bracket
}

// replace writes a site whose template is code. It is within a range that is being copied.
func (w *writer) replace(s *site, bounds code.Range, in *slot) {
	t := w.Tree
	node := t.Span(s.old.First.First, s.old.Last.End)
	d := draft{writer: w, site: s, Fragment: s.fragment, bound: min(bounds.End, s.End), slot: t.SlotOf(s.old.First)}
	// Its neighbours are the old ones, unless a hole has moved it away from its parent.
	parent := t.Parent(t.Whole(s.old.First))
	around := t.Span(parent.First, parent.End)
	isMoved := in != nil && (around.Start < bounds.Start || around.End > bounds.End || t.List(parent) != grammar.NoList && around == bounds)
	if in != nil && in.of == node {
		d.slot, isMoved = in.Slot, true
	}
	items := d.written()
	if s.refusal = d.align(items); s.refusal == "" {
		s.refusal = cmp.Or(d.checkWithin(), d.missing())
	}
	if s.refusal != "" {
		w.copy(s.Range, s.inner, nil, nil)
		return
	}

	if s.repair.ownLine {
		w.newLine(bytes.Clone(w.indentAt(w.line)), w.unit())
	} else {
		w.verbatim(code.Range{Start: max(s.Start, bounds.Start), End: node.Start}, nil)
	}
	if s.repair.semicolon {
		w.puts(";")
	}
	start := len(w.out)
	isShorthand := s.old.First.Kind == grammar.Shorthand && d.Root().First.Kind != grammar.Entry
	if isShorthand {
		w.put(t.Bytes(node))
		w.puts(": ")
	}
	open, close := d.wrapping(items)
	d.indent = bytes.Clone(w.indentAt(w.line))
	outerIndent, text := d.indent, d.text()
	hasLines := s.isStatement && open != "" && bytes.IndexByte(text, '\n') >= 0
	if hasLines {
		open = open[:1]
	}
	if w.puts(open); hasLines {
		d.indent = slices.Concat(d.indent, w.unit())
		w.newLine(d.indent)
	}
	inner := d.body(items)
	hasEnd := s.semicolon && t.EndOf(s.old.Last.End) <= d.bound
	d.end(hasEnd, open != "", s.semicolon && !hasEnd)
	s.endsItself = d.isClosed || s.isStatement && open != ""
	d.trailer(hasLines)
	if hasLines {
		w.newLine(outerIndent)
		close = close[len(close)-1:]
	}
	w.puts(close + d.after)
	end := len(w.out)
	d.payComment()
	if s.End < len(w.Text) && s.End < bounds.End && !bytes.HasSuffix(w.out, w.Text[s.End-1:s.End]) {
		w.parts(w.Text[s.End])
	}
	if isShorthand && bytes.Equal(w.out[inner.Start:], t.Bytes(node)) {
		w.out = w.out[:start+node.End-node.Start]
		for len(w.claims) > 0 && w.claims[len(w.claims)-1].Start > start {
			w.claims = w.claims[:len(w.claims)-1]
		}
		return
	}
	whole := claim{site: s, what: isSite, Range: code.Range{Start: start, End: end}, isMoved: isMoved || isShorthand}
	if len(items) == 0 {
		whole.what = isGone
	} else if root := d.Root(); root.Length == 1 && (len(items) > 1 || items[0].Spelling != nil) && len(items) == len(d.Items) &&
		!d.Fragment.Tree.IsBare(root.First) {
		w.claims = append(w.claims, claim{site: s, what: isNode, Range: inner, kind: root.First.Kind, length: 1})
	}
	w.claims = append(w.claims, whole)
}

func (d *draft) text() []byte {
	text, _ := d.Fragment.Text()
	return text
}

// wrapping returns what goes around the site.
func (d *draft) wrapping(items []like.Item) (open, close string) {
	t, root := d.Job.Tree, d.Root()
	if d.isStatement {
		isMany := root.Length > 1 && t.Role(t.Whole(d.old.First)) == grammar.Body
		if !isMany && !d.repair.wrap {
			return "", ""
		}
		if d.takesParens() {
			return "(", ")"
		}
		if t.Role(t.Whole(d.old.First)) != grammar.Body && !t.Language().Words {
			return "", ""
		} else if open, close = t.Braces(); len(open) == 1 {
			return open + " ", " " + close
		}
		return open, close
	}
	isHole := len(items) == 1 && items[0].Spelling == nil
	fits := root.Length != 1 || isHole || d.slot.Takes(root.First.Kind, d.Fragment.Tree.Level(root.First))
	if d.slot.Open == "{" && root.Length == 1 && !isHole { // what is no element is text there
		fits = d.Fragment.Tree.IsChild(root.First) || d.Fragment.Tree.IsString(root.First) && t.Is(d.old.First.First-1, "=")
	}
	if fits && !d.repair.wrap {
		return "", ""
	}
	return d.slot.Open, d.slot.Close
}

// takesParens reports whether the site is an expression that stands as a statement, in a list of them.
func (d *draft) takesParens() bool {
	t, root := d.Job.Tree, d.Root()
	if len(d.Items) == 1 && d.Items[0].Spelling == nil && d.value(d.Items[0]).Start >= 0 {
		root = t.Run(t.Within(d.value(d.Items[0]).Range))
	}
	isElse := t.Role(t.Whole(d.old.First)) == grammar.Body && !t.NeedsSemicolons()
	return root.Length == 1 && root.First.Kind.IsExpression() && !t.Language().Words && !isElse
}

// body writes the items, and returns where they are.
func (d *draft) body(items []like.Item) (at code.Range) {
	d.suites = append(d.suites, d.indent)
	if len(items) == 0 {
		return code.Range{Start: len(d.writer.out), End: len(d.writer.out)}
	}
	lead := d.text()[:d.Items[0].Start]
	d.template(code.Range{Start: len(lead) - len(bytes.TrimLeft(lead, " \t\r\n")), End: len(lead)})
	at.Start = len(d.writer.out)
	for i := 0; i < len(items); i++ {
		it := items[i]
		if i > 0 && i+1 < len(items) && d.isShorthand(items[i-1:i+2]) {
			i++
			continue
		}
		if i > 1 && d.isTupleOfOne(items[:i+1]) && !(d.kept[i].isKept && d.Job.Tree.LastComma(d.Job.Tree.TokenFrom(d.kept[i].End)) >= 0) {
			d.puts(",")
		}
		if i > 0 {
			d.gap(items[i-1], it, d.kept[i])
		}
		// Two bytes that were neighbours before need nothing between them.
		isFirstStill := i == 0 && at.Start == d.site.out.Start && d.kept[0].token.End > 0 && d.kept[0].token.Start == d.site.Start
		d.isParted = d.kept[i].isKept || isFirstStill
		if it.Spelling == nil {
			d.hole(it, d.kept[i].token, len(items) == 1)
			continue
		}
		isAdjacent := i > 0 && items[i-1].Spelling != nil && items[i-1].End == it.Start
		if !isAdjacent && !d.isParted {
			d.parts(it.Spelling[0])
		}
		d.claims = append(d.claims, claim{site: d.site, what: isRead, Range: code.Range{Start: len(d.writer.out), End: len(d.writer.out)}})
		if old := d.kept[i].token; old.Start < old.End {
			d.put(d.Job.Tree.Bytes(old))
		} else {
			d.template(it.Range)
		}
		d.last, d.hasEnd = grammar.Run{}, false
		d.isClosed = d.Fragment.Tree != nil && d.Fragment.Tree.EndsItself(it.Token+1)
	}
	at.End = len(d.writer.out)
	return at
}

// isShorthand reports whether three items are key: value, for what was only the key and is still.
func (d *draft) isShorthand(items []like.Item) bool {
	if string(items[1].Spelling) != ":" || items[2].Spelling != nil {
		return false
	}
	t, v := d.Job.Tree, d.value(items[2])
	if v.Start < 0 || len(within(d.inner, v.Range)) > 0 {
		return false
	}
	first, end := t.Within(v.Range)
	key := items[0].Spelling
	if key == nil {
		key = t.Bytes(code.Range{Start: max(d.value(items[0]).Start, 0), End: max(d.value(items[0]).End, 0)})
	}
	return end == first+1 && t.Leaf(first).Kind == grammar.Shorthand && bytes.Equal(key, t.Spelling(first))
}

// template writes a range of the fragment, whose later lines are indented as the site is.
func (d *draft) template(r code.Range) {
	text := d.text()
	for at := r.Start; at < r.End; at++ {
		i, isHole := slices.BinarySearchFunc(d.Within, at, func(h like.Hole, at int) int { return h.At - at })
		switch {
		case isHole:
			d.plainValue(d.site, &d.Template.parts[d.Within[i].Number])
		case text[at] != '\n':
			d.put(text[at : at+1])
		case d.MayIndent(at+1) && at+1 < len(text) && text[at+1] != '\n':
			d.newLine(d.indent)
		default:
			d.newLine()
		}
	}
}

// unit returns the indentation of one level, as the text first has it.
func (w *writer) unit() []byte {
	t := w.Tree
	for i := 1; i < t.Count(); i++ {
		if t.Gap(i) == code.Newline && (t.Is(i-1, ":") || t.Is(i-1, "{")) {
			if more, ok := bytes.CutPrefix(t.Indent(t.StartOf(i)), t.Indent(t.StartOf(i-1))); ok && len(more) > 0 {
				return more
			}
		}
		const enough = 2000
		if i > enough {
			break
		}
	}
	return []byte("    ")
}
