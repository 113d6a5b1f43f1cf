package sam

import (
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A revision is a step of history: changes that lead to a state.
type revision struct {
	state
	changes   []buffer.Change
	statement int     // the same in every file that changed together
	stored    *stored // if the step reads a file in place of the text
}

// history returns the stack that an undo or a redo takes from, and the other.
func (f *File) history(redo bool) (from, to *[]revision) {
	if redo {
		return &f.redo, &f.undo
	}
	return &f.undo, &f.redo
}

// nextRevision returns the statement that an undo or a redo would reverse, or 0.
func (f *File) nextRevision(redo bool) int {
	from, _ := f.history(redo)
	if len(*from) == 0 {
		return 0
	}
	return (*from)[len(*from)-1].statement
}

// revise takes one step of undo or redo.
func (f *File) revise(redo bool, keep records) {
	from, to := f.history(redo)
	last := len(*from) - 1
	step := (*from)[last]
	*from = slices.Delete(*from, last, last+1)
	back := revision{state: f.state, changes: buffer.Invert(&f.text, step.changes), statement: step.statement}
	if step.stored != nil {
		back.stored, f.stored = new(f.stored), *step.stored
	}
	*to = append(*to, back)
	f.edit(step.changes, keep)
	f.state, f.warnedDelete = step.state, false
}

// forgetStored notes that the named file has been written, so that an undo of e
// cannot take the text that it restores for what that file holds.
func (f *File) forgetStored(name string) {
	for _, step := range slices.Concat(f.undo, f.redo) {
		if step.stored != nil && step.name == name {
			step.stored.cleanVersion = -1
		}
	}
}

// requestUndo runs u, which takes effect when the statement ends.
func (r *runner) requestUndo(c *script.Command, f *File, _ span) error {
	r.undos = append(r.undos, undoRequest{f, int(c.Operand.(script.Count))})
	return nil
}

type undoRequest struct {
	file  *File
	count int
}

// undo reverses the last count statements that changed f, in every file that
// they changed. A negative count redoes.
func (r *runner) undo(f *File, count int) {
	redo := count < 0
	for range max(count, -count) {
		statement := f.nextRevision(redo)
		if statement == 0 {
			return
		}
		r.warnedQuit = false
		for _, other := range r.files {
			if other != f && other.nextRevision(redo) == statement {
				other.revise(redo, r.keep)
			}
		}
		f.revise(redo, r.keep)
	}
}
