// Package unified prints changes as a diff that git apply and patch -p1 accept.
package unified

import (
	"bytes"
	"io"
	"strings"

	"github.com/sam9-tools/sam9/sam"
)

// A Differ prints the diffs of files. It is safe for concurrent use.
type Differ struct {
	Color bool
	names namer
}

// Write prints the diff that changes make to the named file. Working from them
// spares a comparison of whole files.
func (d *Differ) Write(w io.Writer, name string, before []byte, changes []sam.Change) error {
	old := string(before)
	edits := lineEdits(old, changes)
	name = d.names.patchName(name)
	p := printer{old: old, color: d.Color}
	p.line(headerColor, "--- ", label("a/", name)+"\n")
	p.line(headerColor, "+++ ", label("b/", name)+"\n")
	for len(edits) > 0 {
		edits = p.hunk(edits)
	}
	_, err := w.Write(p.out)
	return err
}

// lineEdits widens changes to whole lines, and drops the lines that stay the same.
func lineEdits(old string, changes []sam.Change) (edits []edit) {
	var made bytes.Buffer
	for len(changes) > 0 {
		start := strings.LastIndexByte(old[:changes[0].Start], '\n') + 1
		made.Reset()
		pos, end := start, start
		for first := true; len(changes) > 0 && (first || changes[0].Start <= end); first = false {
			c := changes[0]
			made.WriteString(old[pos:c.Start])
			made.Write(c.Text)
			if pos, changes = c.End, changes[1:]; pos < end {
				continue
			}
			end = linesAfter(old, pos, 1)
		}
		made.WriteString(old[pos:end])
		if from, to := old[start:end], made.String(); lineCount(from) == 1 && lineCount(to) == 1 {
			if from != to {
				edits = append(edits, edit{start, end, to})
			}
			continue
		}
		edits = append(edits, compare(old[start:end], made.String(), start)...)
	}
	return edits
}
