// Package acmewin runs scripts on acme's live windows.
package acmewin

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/internal/p9p"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// A window is one of acme's, with its body and selection as they were read.
// After its first error it does nothing more.
type window struct {
	entry
	files
	standIns
	body      []byte
	selection sam.Range
	result    []byte // the body as the script leaves it
	err       error
}

// maxWrite keeps a write within one message, since acme spoils a character that
// is split between two.
const maxWrite = 8000

func openWindow(acme p9p.Service, id int) (*window, error) {
	w := &window{entry: entry{id: id}, files: files{acme, id, map[string]p9p.File{}}}
	if _, err := w.file("ctl"); err != nil {
		return nil, fmt.Errorf("no window %d", id)
	}
	if numbers, tag := w.read("ctl"), w.read("tag"); w.err == nil {
		w.entry, w.err = parseEntry(string(numbers), string(tag))
	}
	w.body = w.read("body")
	if w.err == nil {
		w.standIns, w.err = hideSurrogates(w.body)
	}
	w.read("addr") // the first open resets it
	w.write("ctl", "addr=dot")
	var q0, q1 int
	if addr := w.read("addr"); w.err == nil {
		_, w.err = fmt.Sscan(string(addr), &q0, &q1)
	}
	index := utf.NewIndex(w.body)
	start, _ := index.AtRune(q0)
	end, _ := index.AtRune(q1)
	w.selection = sam.Range{Start: start.Offset, End: end.Offset}
	return w, w.failure()
}

func (w *window) failure() error {
	if w.err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", w.title(), w.err)
}

func (w *window) title() string { return cmp.Or(w.name, fmt.Sprintf("window %d", w.id)) }

func (w *window) read(file string) (data []byte) {
	if f := w.use(file); f != nil {
		data, w.err = readAll(f)
	}
	return data
}

// use returns one of the window's files, or nil after an error.
func (w *window) use(file string) p9p.File {
	if w.err != nil {
		return nil
	}
	f, err := w.file(file)
	if err != nil {
		w.err = err
		return nil
	}
	return f
}

func (w *window) write(file, format string, args ...any) {
	if f := w.use(file); f != nil {
		_, w.err = f.Write(fmt.Appendf(nil, format, args...))
	}
}

func (w *window) isEdited() bool { return !bytes.Equal(w.result, w.body) }

// canBecome returns what keeps the window from being made like f, if anything.
func (w *window) canBecome(f *sam.File) error {
	switch {
	case f.Name() != w.name && w.name != "": // w names a text that has no name, which is harmless
		return errors.New("a script cannot rename a window")
	case !w.isEdited():
	case !utf8.Valid(w.result) || bytes.IndexByte(w.result, 0) >= 0:
		return errors.New("acme cannot hold a NUL or invalid UTF-8")
	case !bytes.Equal(w.read("body"), w.reveal(w.body)):
		return cmp.Or(w.err, errors.New("the window changed while the script ran"))
	}
	return nil
}

// edit makes changes to the body, as one step of Undo.
func (w *window) edit(changes []sam.Change) {
	changes = coalesce(w.body, changes)
	addresses := make([][2]int, len(changes))
	index := utf.NewIndex(w.body)
	for i, c := range changes {
		addresses[i] = [2]int{index.AtOffset(c.Start).Rune, index.AtOffset(c.End).Rune}
	}
	w.write("ctl", "mark")
	w.write("ctl", "nomark")
	// From the last to the first, the addresses stay valid, and acme is quicker.
	for i, c := range slices.Backward(changes) {
		w.write("addr", "#%d,#%d", addresses[i][0], addresses[i][1])
		for text, first := c.Text, true; first || len(text) > 0; first = false {
			n := utf.Start(text, min(len(text), maxWrite))
			w.write("data", "%s", w.reveal(text[:n]))
			text = text[n:]
		}
	}
	w.closeFiles() // closing data ends the step
}

// put saves the window as acme's Put does.
func (w *window) put() {
	w.write("ctl", "put")
	now, _ := parseEntry(string(w.read("ctl")), "")
	saved, _ := os.ReadFile(w.name)
	want := w.reveal(w.result)
	// Under Indent on, Put drops the blanks at the ends of lines.
	if w.err == nil && !bytes.Equal(saved, want) && (now.modified || !bytes.Equal(trimLines(saved), trimLines(want))) {
		w.err = errors.New("acme did not save the window; +Errors says why")
	}
}

func trimLines(text []byte) (trimmed []byte) {
	for line := range bytes.SplitSeq(text, []byte("\n")) {
		trimmed = append(append(trimmed, bytes.TrimRight(line, " \t")...), '\n')
	}
	return trimmed
}

// setSelection selects a range of text, which must be the body.
func (w *window) setSelection(text []byte, r sam.Range) {
	start := utf.Count(text[:r.Start])
	w.write("addr", "#%d,#%d", start, start+utf.Count(text[r.Start:r.End]))
	w.write("ctl", "dot=addr")
}

// maxEdits is how many edits acme takes in about a second.
const maxEdits = 600

// coalesce drops the changes that change nothing and joins those that touch. If
// too many remain, it also joins those that are nearest each other.
func coalesce(body []byte, changes []sam.Change) (joined []sam.Change) {
	changesNothing := func(c sam.Change) bool { return bytes.Equal(c.Text, body[c.Start:c.End]) }
	changes = slices.DeleteFunc(slices.Clone(changes), changesNothing)
	widest, spare := 0, len(changes) // gaps narrower than widest close, and spare of those as wide
	if excess := len(changes) - maxEdits; excess > 0 {
		gaps := make([]int, len(changes)-1)
		for i := range gaps {
			gaps[i] = changes[i+1].Start - changes[i].End
		}
		slices.Sort(gaps)
		widest = gaps[excess-1]
		narrower, _ := slices.BinarySearch(gaps, widest)
		spare = excess - narrower
	}
	for _, c := range changes {
		if n := len(joined) - 1; n >= 0 {
			if gap := c.Start - joined[n].End; gap == 0 || gap < widest || gap == widest && spare > 0 {
				if gap == widest {
					spare--
				}
				between := body[joined[n].End:c.Start]
				joined[n].Text, joined[n].End = append(append(joined[n].Text, between...), c.Text...), c.End
				continue
			}
		}
		joined = append(joined, sam.Change{Start: c.Start, End: c.End, Text: bytes.Clone(c.Text)})
	}
	return joined
}
