package sam

import (
	"context"
	"errors"

	"github.com/sam9-tools/sam9/regexp9"
)

// A runner runs one statement over text that does not change, logging the
// changes that it asks for.
type runner struct {
	*Editor
	ctx       context.Context
	statement *statement
	searches  []search  // by pattern slot
	counters  []counter // by loop slot
	out       output

	menu     []*File // as it was, once the statement has changed it
	touched  []*File
	undos    []undoRequest
	warnings []error
	depth    int // of loops
	ticks    uint

	scratch, formatted []byte
	groups             []int
}

// A search is the state of one pattern.
type search struct {
	*regexp9.Searcher
	window
	nextLine int // the end of the range, if it belongs to the next line; else -1
	matched  bool
}

type counter struct{ turn, total int }

type undoRequest struct {
	file  *File
	count int
}

func (e *Editor) newRunner(ctx context.Context, st *statement) *runner {
	return &runner{Editor: e, ctx: ctx, statement: st,
		searches: make([]search, len(st.patterns)), counters: make([]counter, st.loops)}
}

// runStatement runs the statement and applies all of its effects on the files,
// or none. The error is an *Error or a halt.
func (r *runner) runStatement() error {
	current := r.current
	err := r.load(current)
	if err == nil {
		r.touch(current)
		err = r.exec(r.statement.command, current)
	}
	if err == nil && len(r.undos) > 0 && r.changing() {
		err = errors.New("can't undo while changing")
	}
	if outErr := r.out.flush(); err == nil {
		err = outErr
	}
	r.release()

	if err == nil {
		r.commit()
	} else if r.current = current; r.menu != nil {
		r.files = r.menu
		r.sortFiles()
	}
	for _, f := range r.touched {
		if err != nil {
			f.dot, f.mark = f.saved.dot, f.saved.mark
		}
		f.touched, f.log, f.pending = false, changeLog{}, pending{}
	}
	return locate(err, r.statement.command)
}

// locate gives err the position of c, unless it has one or needs none.
func locate(err error, c *command) error {
	switch err.(type) {
	case nil, *Error, halt:
		return err
	}
	return c.at.error(err)
}

// release returns the searchers, and reports how they fared.
func (r *runner) release() {
	for slot, s := range r.searches {
		if s.Searcher == nil {
			continue
		}
		s.Close()
		if r.env.Searched != nil {
			r.env.Searched(r.statement.patterns[slot].Regexp, s.matched)
		}
	}
}

// touch readies f, which may be nil, for use by the statement.
func (r *runner) touch(f *File) {
	if f == nil || f.touched {
		return
	}
	f.touched, f.saved, f.log = true, f.state, changeLog{mergeGap: mergeNear}
	switch {
	// A mark or a part that starts between two changes must follow its text.
	case r.keep.exact || r.statement.marks || f.mark != Range{} || f.parts != nil:
		f.log.mergeGap = mergeNothing
	case r.keep.history:
		f.log.mergeGap = mergeClose
	}
	r.touched = append(r.touched, f)
}

func (r *runner) changing() bool {
	for _, f := range r.touched {
		if f.log.count > 0 || f.pending.renamed {
			return true
		}
	}
	return false
}

func (r *runner) commit() {
	r.statements++
	for _, f := range r.touched {
		r.changes += f.log.count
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

// exec runs c with f as the current file, which may be nil.
func (r *runner) exec(c *command, f *File) (err error) {
	var at Range
	switch {
	case c.address != nil:
		if f, at, err = r.resolve(c, f); err != nil {
			return locate(err, c)
		}
	case f != nil:
		at = f.dot
	case needsFile(c):
		return c.at.error(errNoFile)
	}

	switch c.op {
	case 'x', 'y':
		err = r.loop(c, f, at)
	case 'g':
		err = r.guard(c, f, at)
	case opTurn:
		if n := r.counters[c.loop.slot]; c.turns.has(n.turn, n.total) != c.negated {
			f.dot = at
			err = r.exec(c.body, f)
		}
	case opBlock:
		for i := 0; i < len(c.block) && err == nil; i++ {
			f.dot = at
			err = r.exec(c.block[i], f)
		}
	case 'a':
		err = f.replace(at.End, at.End, c.text)
	case 'i':
		err = f.replace(at.Start, at.Start, c.text)
	case 'c', 'd':
		err = f.replace(at.Start, at.End, c.text)
	case 's':
		err = r.substitute(c, f, at)
	case 'm', 't':
		err = r.transfer(c, f, at)
	case 'p':
		err = r.print(c, f, at)
	case opShow:
		err = r.show(c, f, at)
	case '=':
		err = r.printPosition(c, f, at)
	case 'k':
		f.mark = at
	case 'u':
		r.undos = append(r.undos, undoRequest{f, c.count})
	case opAction:
		err = r.act(c, f, at)
	default:
		err = r.execOnFiles(c, f, at)
	}
	if err != nil {
		return locate(err, c)
	}
	return nil
}

// search starts a search for p within a range of f.
func (r *runner) search(p *pattern, f *File, within Range) *search {
	s := &r.searches[p.slot]
	if s.Searcher == nil {
		s.Searcher = p.Searcher()
	}
	s.window = f.window(within)
	s.Reset(r.ctx, s.text, within.Start-s.base, within.End-s.base)
	s.nextLine = -1
	if t := &p.traits; t.Empty && !t.RangeEnd && within.Start < within.End && s.text[within.End-1-s.base] == '\n' {
		s.nextLine = within.End
	}
	return s
}

// searchText starts a search of a part of f for an address, whose \A and \z are
// the edges of the whole text.
func (r *runner) searchText(p *pattern, f *File, part Range) *search {
	if !p.traits.RangeStart && !p.traits.RangeEnd {
		return r.search(p, f, part)
	}
	s := r.search(p, f, Range{0, f.size})
	s.narrow(part)
	return s
}

// narrow starts again on a part of the range.
func (s *search) narrow(part Range) { s.Narrow(part.Start-s.base, part.End-s.base) }

// next moves to the next match that does not belong to the line after the range.
func (s *search) next() bool {
	if !s.Next() {
		return false
	}
	start, _ := s.Span()
	return start+s.base != s.nextLine
}

// span returns the current match, and notes that there was one.
func (s *search) span() Range {
	start, end := s.Span()
	s.matched = true
	return Range{start + s.base, end + s.base}
}
