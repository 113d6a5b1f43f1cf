package sam

import (
	"context"
	"errors"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// A runner runs one statement over text that does not change, logging the
// changes that it asks for.
type runner struct {
	*Editor
	ctx       context.Context
	statement *script.Statement
	searches  []search  // by pattern slot
	counters  []counter // by loop slot
	out       stream.Gatherer

	opened, closed []*File
	touched        []*File
	undos          []undoRequest
	warnings       []error
	doubts         int // that it has warned of
	depth          int // of loops
	nesting
	rewrites rewrites
	ticks    uint

	scratch, expanded []byte
	groups, spans     []int
}

type counter struct{ turn, total int }

func (e *Editor) newRunner(ctx context.Context, st *script.Statement) *runner {
	return &runner{Editor: e, ctx: ctx, statement: st,
		searches: make([]search, len(st.Patterns)), counters: make([]counter, st.Loops)}
}

// runStatement runs the statement and applies all of its effects on the files,
// or none. The error is an *Error or a halt.
func (r *runner) runStatement() error {
	current := r.current
	err := r.load(current)
	if err == nil {
		r.touch(current)
		err = r.exec(r.statement.Command, current)
	}
	if err == nil {
		err = r.checkRewrites()
	}
	if err == nil {
		err = r.settleDrafts()
	}
	if err == nil && len(r.undos) > 0 && r.changing() {
		err = errors.New("can't undo while changing")
	}
	if outErr := r.out.Flush(); err == nil {
		err = outErr
	}
	r.release()

	if err == nil {
		r.commit()
	} else {
		r.current = current
		r.restoreMenu()
	}
	for _, f := range r.touched {
		if err != nil {
			f.dot, f.mark = f.saved.dot, f.saved.mark
		}
		f.touched, f.log, f.pending, f.draft = false, buffer.Log{}, pending{}, nil
	}
	return locate(err, r.statement.Command)
}

// release returns the searchers, and reports how they fared.
func (r *runner) release() {
	for slot, s := range r.searches {
		if s.Searcher == nil {
			continue
		}
		s.Close()
		if r.env.Searched != nil {
			r.env.Searched(r.statement.Patterns[slot].Regexp, s.matched)
		}
	}
}

// touch readies f, which may be nil, for use by the statement.
func (r *runner) touch(f *File) {
	if f == nil || f.touched {
		return
	}
	f.touched, f.saved = true, f.state
	mergeGap := buffer.MergeNear
	switch {
	// A mark or a part that starts between two changes must follow its text.
	case r.keep.exact || r.statement.Marks || f.mark != span{} || f.parts != nil:
		mergeGap = buffer.MergeNothing
	case r.keep.history:
		mergeGap = buffer.MergeClose
	}
	f.log = buffer.NewLog(&f.text, mergeGap)
	if r.statement.Nests {
		r.startDraft(f)
	}
	r.touched = append(r.touched, f)
}

func (r *runner) changing() bool {
	for _, f := range r.touched {
		if f.log.Count() > 0 || f.pending.renamed {
			return true
		}
	}
	return false
}

func (r *runner) commit() {
	r.statements++
	for _, f := range r.touched {
		r.changes += f.log.Count()
		if f.commit(r.statements, r.keep) {
			r.warnedQuit = false
		}
	}
	for _, request := range r.undos {
		r.undo(request.file, request.count)
	}
	for _, f := range r.touched {
		if f.name != f.saved.name || len(r.undos) > 0 {
			r.sortFiles()
			break
		}
	}
}
