// Package unified prints changes as a diff that git apply and patch -p1 accept.
package unified

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/sam9-tools/sam9/sam"
)

// Write prints the diff that changes make to the named file. Working from them
// keeps the diff tight where a comparison of whole files would give up.
func Write(w io.Writer, name string, before []byte, changes []sam.Change, color bool) error {
	old := string(before)
	edits := lineEdits(old, changes)
	name = patchName(name)
	p := printer{old: old, color: color}
	p.line(headerColor, "--- ", label("a/", name)+"\n")
	p.line(headerColor, "+++ ", label("b/", name)+"\n")
	for len(edits) > 0 {
		edits = p.hunk(edits)
	}
	_, err := w.Write(p.out)
	return err
}

// lineEdits widens changes to whole lines, and drops the lines that stay the same.
func lineEdits(old string, changes []sam.Change) (edits []udiff.Edit) {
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
				edits = append(edits, udiff.Edit{Start: start, End: end, New: to})
			}
			continue
		}
		for _, e := range udiff.Lines(old[start:end], made.String()) {
			edits = append(edits, udiff.Edit{Start: start + e.Start, End: start + e.End, New: e.New})
		}
	}
	return edits
}

// patchName returns a file's name from the working directory, if it is below
// it, and with no symbolic links, which neither git nor patch will follow.
func patchName(name string) string {
	real := func(path string) string {
		path, _ = filepath.EvalSymlinks(path)
		return path
	}
	if dir, err := os.Getwd(); err == nil {
		target := real(name)
		if filepath.IsAbs(target) {
			target, _ = filepath.Rel(real(dir), target)
		}
		if filepath.IsLocal(target) {
			name = target
		}
	}
	return strings.TrimPrefix(filepath.ToSlash(filepath.Clean(name)), "/")
}

// label quotes a name as git does.
func label(prefix, name string) string {
	special := func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }
	if !strings.ContainsFunc(name, special) && !strings.HasSuffix(name, " ") {
		if strings.Contains(name, " ") {
			return prefix + name + "\t" // shows patch where the name ends
		}
		return prefix + name
	}
	quoted := []byte(`"` + prefix)
	for _, c := range []byte(name) {
		if special(rune(c)) {
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(quoted) + `"`
}
