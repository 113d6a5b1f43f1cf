package sam

import (
	"fmt"
	"io/fs"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
)

// A Document is a text to add to an [Editor].
type Document struct {
	Name     string
	Text     []byte // must not change while the Editor holds it
	Dot      Range
	Modified bool // as the menu shows it
}

// A File is a text in an [Editor].
type File struct {
	text buffer.Buffer
	state
	label  string // stands in for an empty name in $samfile and templates
	unread bool
	stored

	program *program // the latest that a command has read

	warnedDelete bool // D has refused it once
	undo, redo   []revision
	net          buffer.Composition // from the text that was added or read to the present one

	// These last for one statement.
	touched bool
	saved   state
	log     buffer.Log
	pending pending
	draft   *draft // if its changes may nest
}

// state is what undo restores besides the text.
type state struct {
	name      string
	dot, mark span
	parts     buffer.Parts // if it was joined from several files
	form      any          // from System.ReadFile
	version   int          // the number of the statement that last changed the file
}

// stored is what is known of the file on disk.
type stored struct {
	disk         fs.FileInfo // as it was when last read or written
	cleanVersion int         // the version that it holds
}

// pending is what a statement has asked for besides changes to the text.
type pending struct {
	name      string // if renamed
	renamed   bool
	loaded    bool // by e
	loadedAt  int  // the number of changes logged by then
	origin    origin
	mark      span // in the new text, if m has moved it
	markMoved bool
}

// An origin is what is known of the file that a text was read from.
type origin struct {
	disk fs.FileInfo
	form any
}

// Name returns the file's name.
func (f *File) Name() string { return f.name }

// Text returns the file's text, which the caller must not change.
func (f *File) Text() []byte {
	w := f.text.Window(span{End: f.text.Size()})
	return w.Slice(0, f.text.Size())
}

// Form returns the form that the [System] gave when it read the file, or nil.
func (f *File) Form() any { return f.form }

// Dot returns the file's current range.
func (f *File) Dot() Range { return Range(f.dot) }

// Changes returns the changes that turn the text that was added or read into
// the present one. Changes from different commands that touch are joined, and
// in an interactive Editor, so are those that are near each other.
func (f *File) Changes() []Change {
	var changes []Change
	for _, c := range f.net.Changes(&f.text) {
		changes = append(changes, Change(c))
	}
	return changes
}

// RestoreCR puts a carriage return before each newline, for a [System] that
// stops hiding them. That is no edit: dot and the mark follow, the file is as
// modified as it was, and its history and its changes start afresh.
func (f *File) RestoreCR() {
	var changes []buffer.Change
	crlf := []byte("\r\n")
	for i, c := range f.Text() {
		if c == '\n' {
			changes = append(changes, buffer.Change{Start: i, End: i + 1, Text: crlf})
		}
	}
	if len(changes) > 0 {
		f.text.Apply(changes)
		f.dot, f.mark = f.clip(buffer.Follow(f.dot, changes)), f.clip(buffer.Follow(f.mark, changes))
	}
	f.undo, f.redo, f.net, f.program = nil, nil, nil, nil
}

// clip makes r a range of whole characters of the text.
func (f *File) clip(r span) span {
	return span{Start: f.text.Boundary(r.Start), End: f.text.Boundary(max(r.Start, r.End))}
}

// isFreshlyLoaded reports whether the statement's last change to f was to read it.
func (f *File) isFreshlyLoaded() bool { return f.pending.loaded && f.pending.loadedAt == f.log.Count() }

// Modified reports whether the file has changed since it was read or written.
func (f *File) Modified() bool { return f.version != f.cleanVersion }

func (f *File) displayName() string {
	if f.name == "" {
		return f.label
	}
	return f.name
}

// partAt returns the part that holds offset, which is all of f if it has none.
func (f *File) partAt(offset int) (name string, at span) {
	if len(f.parts) == 0 {
		return f.displayName(), span{End: f.text.Size()}
	}
	return f.parts.At(offset, f.text.Size())
}

// placeOf returns the name of that part, and the number of the line within it.
func (f *File) placeOf(offset int) (name string, line int) {
	name, part := f.partAt(offset)
	return name, f.text.Before(offset).Lines - f.text.Before(part.Start).Lines + 1
}

// describe words the place of an offset for a message.
func (f *File) describe(offset int) string {
	_, column := f.text.LineAndColumn(offset)
	whose, line := f.placeOf(offset)
	if f.parts == nil {
		whose = "the text"
	}
	return fmt.Sprintf("line %d, column %d of %s", line, column+1, whose)
}

// locate words the place of an offset as a compiler would.
func (f *File) locate(offset int) string {
	_, column := f.text.LineAndColumn(offset)
	name, line := f.placeOf(offset)
	if name == "" {
		return f.describe(offset)
	}
	return fmt.Sprintf("%s:%d:%d", name, line, column+1)
}

// edit applies changes to the text.
func (f *File) edit(changes []buffer.Change, keep records) {
	if len(changes) == 0 {
		return
	}
	if keep.changes {
		f.net.Add(changes)
	}
	f.text.Apply(changes)
	f.forgetProgram()
}

// commit applies what the numbered statement has asked of f, and reports
// whether that changed it.
func (f *File) commit(statement int, keep records) bool {
	changes, asked := f.log.Seal(), f.pending
	changed := len(changes) > 0 || asked.renamed
	if changed {
		if keep.history {
			before := f.saved
			before.mark = f.mark
			step := revision{state: before, changes: buffer.Invert(&f.text, changes), statement: statement}
			if asked.loaded {
				step.stored = new(f.stored)
			}
			f.undo, f.redo = append(f.undo, step), nil
		}
		f.edit(changes, keep)
		f.version, f.warnedDelete, f.parts = statement, false, f.parts.Follow(changes)
		f.mark = buffer.Follow(f.mark, changes)
		if asked.markMoved {
			f.mark = asked.mark
		}
	}
	if result, ok := f.log.Result(); ok {
		f.dot = result
	}
	if asked.renamed {
		f.name = asked.name
	}
	if asked.loaded {
		f.disk, f.form, f.parts = asked.origin.disk, asked.origin.form, nil
	}
	if f.isFreshlyLoaded() {
		f.cleanVersion = f.version
	}
	f.dot, f.mark = f.clip(f.dot), f.clip(f.mark)
	return changed
}
