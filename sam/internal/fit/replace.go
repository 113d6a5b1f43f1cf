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

// terminate writes a semicolon if the statement that has just been written needs one.
func (d *draft) terminate(isLast, isWritten bool) {
	t := d.Job.Tree
	needs := t.NeedsSemicolons() && !(isLast && t.HasResults())
	if d.hasEnd && t.Filler() != "pass" || !d.isClosed && (needs || isWritten) {
		d.puts(";")
	}
}

// end writes what ends the site. Its old semicolon is at hand, or else it may be out of reach.
func (d *draft) end(hasOld, isWrapped, isBeyond bool) {
	t, after := d.Job.Tree, d.old.Last.End
	if !d.isStatement {
		if d.Comma && d.Fragment.Tree.Root().End > 0 && !t.IsItem(d.old.First) {
			d.puts(",")
		}
		return
	}
	wasClosed := t.EndsItself(after)
	next := after + 1
	// Where a line can end a statement, one that shares its line needs a semicolon even after a brace.
	sharesLine := t.Language().NewlineEnds && next < t.Count() && t.Gap(next) != code.Newline && t.Class(next) != code.Closer && !t.Is(next, "else")
	kind := d.Root().Last.Kind
	dropsValue := t.HasResults() && kind != grammar.Definition && kind != grammar.Decorated && d.old.Last.Kind.IsExpression()
	switch {
	case isWrapped && d.takesParens():
	case isWrapped && !t.Language().Words:
		d.terminate(false, hasOld || d.Semicolon)
		return
	case isWrapped:
	case hasOld && (!d.isClosed || wasClosed || sharesLine || dropsValue):
		d.verbatim(code.Range{Start: t.EndOf(after - 1), End: d.site.End}, nil)
		return
	case isBeyond || d.isClosed:
	case d.Semicolon && (wasClosed || d.Layout == nil || !d.Layout.Pattern.Semicolon), d.repair.terminator, d.hasEnd && t.NeedsSemicolons(),
		wasClosed && t.NeedsSemicolons() && t.Role(t.Whole(d.old.Last)) != grammar.Result && d.old.Last.Kind != grammar.Directive:
		d.puts(";")
		return
	}
	if hasOld && isWrapped { // it stays, after the bracket
		d.after = ";"
	}
}

// payComment writes the one that ended the match's last line, unless that has been done.
func (d *draft) payComment() {
	if d.comment.End > 0 && d.comment.End <= d.bound && !d.isPaid {
		d.put(d.Job.Tree.Bytes(d.comment))
	}
	d.isPaid = true
}

// trailer writes the comments that end the template. What follows on the line must not become a part of them.
func (d *draft) trailer(hasLines bool) {
	text, from := d.text(), 0
	if d.Count() > 0 {
		from = d.EndOf(d.Count() - 1)
	}
	if from == len(text) {
		return
	}
	d.template(code.Range{Start: from, End: len(text)})
	if _, isLast := d.restOfLine(d.site.End); !isLast && !hasLines && !bytes.HasSuffix(text, []byte("*/")) {
		d.newLine(d.indent)
	}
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
