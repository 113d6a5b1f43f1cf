package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// A keptGap is what the match had before an item, if it had the same neighbours, and the token itself.
type keptGap struct {
	isKept bool
	code.Range
	token code.Range
}

// align finds the gaps that stay, and the comments in the others. It returns why the site cannot be written, or "".
func (d *draft) align(items []like.Item) (refusal string) {
	d.kept, d.hoisted = make([]keptGap, len(items)), d.hoisted[:0]
	if d.Layout == nil {
		return ""
	}
	t, pattern := d.Job.Tree, d.Layout.Pattern
	var old []int // the pattern's items that are in the text
	for i, tokens := range d.Layout.Tokens {
		if tokens.First < tokens.End {
			old = append(old, i)
		}
	}
	span := func(k int) code.Range {
		tokens := d.Layout.Tokens[old[k]]
		return t.Span(int(tokens.First), int(tokens.End))
	}
	oldKey := func(k int) like.Key { return d.Layout.Key(old[k]) }
	isLike := func(k, at int) bool {
		it, key := items[k], oldKey(at)
		return string(it.Spelling) == key.Spelling && (it.Spelling != nil || d.Template.parts[it.Number].Name == key.Hole)
	}

	// Neighbours at the start and at the end are told from others that are spelled alike by being there.
	isUsed := make([]bool, len(old))
	keep := func(k, at int) {
		before, after := pattern.Items[old[at-1]], pattern.Items[old[at]]
		gap := code.Range{Start: span(at - 1).End, End: span(at).Start}
		if gap.Start > gap.End || d.repair.plainLayout || !d.mayKeep(items[k-1], items[k], before, after) {
			return
		}
		isUsed[at], d.kept[k].isKept, d.kept[k].Range = true, true, gap
		d.kept[k-1].token, d.kept[k].token = span(at-1), span(at)
	}
	isSame := func(k, at int) bool {
		return isLike(k-1, at-1) && isLike(k, at) && (d.Fragment.Tree == nil ||
			d.endsStatement(items[k-1]) == t.StatementBefore(int(d.Layout.Tokens[old[at-1]].End)).Exists())
	}
	head, tail := 1, 0
	for ; head < min(len(items), len(old)) && isSame(head, head); head++ {
		keep(head, head)
	}
	for ; head < min(len(items), len(old))-tail && isSame(len(items)-1-tail, len(old)-1-tail); tail++ {
		keep(len(items)-1-tail, len(old)-1-tail)
	}
	for k := head; k < len(items)-tail; k++ {
		for at := head; at < len(old)-tail && !d.kept[k].isKept; at++ {
			if !isUsed[at] && isSame(k, at) {
				keep(k, at)
			}
		}
	}
	if len(items) == 1 && len(old) == 1 && isLike(0, 0) {
		d.kept[0].token = span(0)
	}

	if slices.ContainsFunc(d.Template.parts[:len(d.Template.parts)-1], func(p part) bool { return p.value == 0 }) {
		return "" // all of the match is in the result
	}
	for at := 1; at < len(old); at++ {
		gap := code.Range{Start: span(at - 1).End, End: span(at).Start}
		if isUsed[at] || gap.Start >= gap.End {
			continue
		}
		first, end := t.Within(gap)
		isNothing := end == first+1 && t.Class(first) == code.Separator || end == first+2 && t.Is(first, "(")
		if end > first && !isNothing {
			return "the template has no place for `" + string(t.Bytes(t.Span(first, end))) + "', which the pattern leaves out"
		}
		d.hoisted = slices.AppendSeq(d.hoisted, t.Stretches(code.Comment, gap))
	}
	return ""
}

// follower returns the item that the fragment has after one.
func (d *draft) follower(it like.Item) like.Item { return d.Items[min(it.Index+1, len(d.Items)-1)] }

func (d *draft) endsStatement(it like.Item) bool {
	return it.Index+1 < len(d.Items) && d.follower(it).AfterStatement
}

// between returns the range of a fragment's text that stands for the gap between two items, which may have others between them.
func between(f *like.Fragment, before, after like.Item) code.Range {
	leadsList := f.Class(before.Token) == code.Opener || f.Class(before.Token) == code.Separator
	if class := f.Class(after.Token); class == code.Closer || after.Closes > 0 || class > code.Literal && !leadsList {
		return code.Range{Start: f.Items[after.Index-1].End, End: after.Start}
	}
	return code.Range{Start: before.End, End: f.Items[before.Index+1].Start}
}

// mayKeep reports whether the template asks for nothing between two items that the pattern does not have there.
func (d *draft) mayKeep(before, after, oldBefore, oldAfter like.Item) bool {
	pattern := d.Layout.Pattern
	wanted, had := d.Bytes(between(d.Fragment, before, after)), pattern.Bytes(between(pattern, oldBefore, oldAfter))
	marks := func(gap []byte) string { return string(bytes.Trim(gap, "; \t\r\n")) }
	breaks := func(gap []byte) bool {
		return bytes.ContainsAny(gap, "\n") || after.AfterStatement && bytes.Contains(gap, []byte(";"))
	}
	isComma := marks(wanted) != marks(had) && d.Fragment.Tree != nil && !before.Many && d.Fragment.Tree.CommaMatters(after.Token)
	return (!bytes.Contains(wanted, []byte("\n")) || breaks(had)) && (marks(wanted) == "" || marks(wanted) == marks(had)) && !isComma &&
		(!d.Language().Words || (len(wanted) == 0) == (len(had) == 0))
}

// gap writes what comes between two items.
func (d *draft) gap(before, after like.Item, kept keptGap) {
	t, f := d.Job.Tree, d.Fragment.Tree
	endsStatement := d.endsStatement(before)
	opensSuite := f != nil && t.Language().Offside && f.OpensSuite(d.follower(before).Token)
	if endsStatement && t.Language().Offside {
		d.suites = d.suites[:max(len(d.suites)-d.closes(before, after), 1)]
	}
	line, r := d.line, between(d.Fragment, before, after)
	if d.owesComment && before.Spelling == nil && endsStatement && !kept.isKept && (bytes.Contains(d.Bytes(r), []byte("\n")) || d.isBlock(before)) {
		d.payComment()
	}
	switch {
	case kept.isKept:
		if comma := d.spareComma(before, after, kept); comma >= 0 {
			d.verbatim(code.Range{Start: kept.Start, End: comma}, d.shiftFrom(kept.Start))
			kept.Start = comma + 1
		}
		d.verbatim(kept.Range, d.shiftFrom(kept.Start))
	case endsStatement:
		d.nextStatement(r, before, after)
	case opensSuite && !bytes.Contains(d.Bytes(r), []byte("\n")) && d.needsLines(after):
		d.newLine(bytes.Clone(d.indentAt(d.line)), d.unit())
	default:
		d.template(d.withoutSeparator(r, before))
	}
	if opensSuite {
		var indent []byte
		if d.line != line {
			indent = append([]byte{}, d.indentAt(d.line)...)
		}
		d.suites = append(d.suites, indent)
	}
}

// closes returns how many suites end between two items.
func (d *draft) closes(before, after like.Item) (n int) {
	for _, it := range d.Items[before.Index+1 : after.Index+1] {
		n += it.Closes
	}
	return n
}

// spareComma returns the offset of a last comma in a gap that would make a tuple of what is none, or -1.
func (d *draft) spareComma(before, after like.Item, kept keptGap) int {
	t, f := d.Job.Tree, d.Fragment.Tree
	if f == nil || before.Many || !f.CommaMatters(after.Token) || f.LastComma(after.Token) >= 0 {
		return -1
	}
	return t.LastComma(t.TokenFrom(kept.End))
}

// withoutSeparator returns a gap of the fragment less any that has nothing before it to end.
func (d *draft) withoutSeparator(r code.Range, before like.Item) code.Range {
	gap := d.Bytes(r)
	if rest := bytes.TrimLeft(gap, " \t"); len(rest) > 0 && (rest[0] == ';' || rest[0] == ',' && d.Class(before.Token) == code.Opener) {
		r.Start += len(gap) - len(rest) + 1
	}
	return r
}

// nextStatement writes the end of one, and a gap of the fragment.
func (d *draft) nextStatement(r code.Range, before, after like.Item) {
	t := d.Job.Tree
	isWritten := d.follower(before).AfterSemicolon
	r = d.withoutSeparator(r, before)
	breaks := bytes.Contains(d.Bytes(r), []byte("\n"))
	isCloser := d.Class(after.Token) == code.Closer
	if indent := d.suites[len(d.suites)-1]; t.Language().Offside && indent != nil && (breaks || d.isBlock(before) || d.isBlock(after)) {
		if breaks { // its comments and empty lines stay
			r.End = r.Start + bytes.LastIndexByte(d.Bytes(r), '\n')
			d.template(r)
		}
		d.newLine(indent)
		return
	}
	sharesLine := t.Language().NewlineEnds && !breaks && (!isCloser || t.Language().Words && after.Spelling[0] == '}') && !(d.isClosed && !isWritten)
	if sharesLine && !(d.isClosed && string(after.Spelling) == "else") {
		d.puts(";")
	} else {
		d.terminate(isCloser, isWritten)
	}
	d.template(r)
}

// isBlock reports whether an item is a hole with statements that cannot share a line.
func (d *draft) isBlock(it like.Item) bool {
	if it.Spelling != nil || it.List != grammar.Statements || d.value(it).Start < 0 || d.site.isEmpty(it) {
		return false
	}
	t, v := d.Job.Tree, d.value(it)
	first, end := t.Within(v.Range)
	isCompound := first < end && t.Run(first, end).First.Kind >= grammar.Control
	return isCompound || it.Many && t.StartsLine(v.Start) || bytes.IndexByte(t.Bytes(v.Range), '\n') >= 0 || len(within(d.inner, v.Range)) > 0
}

// needsLines reports whether the suite that starts with an item cannot stay on its header's line.
func (d *draft) needsLines(first like.Item) bool {
	for i, it := range d.Items[first.Index:] {
		if i > 0 && it.Closes > 0 {
			break
		} else if d.isBlock(it) {
			return true
		}
	}
	return false
}
