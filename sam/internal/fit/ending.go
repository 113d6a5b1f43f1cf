package fit

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// These write what ends a statement or a site: semicolons and comments.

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
