package sam

import "github.com/sam9-tools/sam9/sam/internal/script"

// In a loop, an address often searches the same text again for each piece, as for
// the heading above each hit. What it found last time spares that.

// A memory is the outcome of one search of an address.
type memory struct {
	file  *File
	start int
	match span
	err   error
	cut   int // the last offset up to start that no match crosses, if the search was backward
}

// memory returns the one for a search from an offset. A search that has wrapped around has its own.
func (r *runner) memory(p *script.Pattern, wrapped bool) *memory {
	s := &r.searches[p.Slot]
	if s.memories == nil {
		s.memories = new([2]memory)
	}
	if wrapped {
		return &s.memories[1]
	}
	return &s.memories[0]
}

// recallForward is findForward.
func (r *runner) recallForward(p *script.Pattern, f *File, from int) (span, error) {
	if r.depth == 0 || r.plain {
		return r.findForward(p, f, from)
	}
	m := r.memory(p, from == 0)
	if m.file == f && m.start <= from && (m.err == errSearch || m.err == nil && from <= m.match.Start) {
		return r.recall(p, m, (*search).Next)
	}
	*m = memory{file: f, start: from}
	m.match, m.err = r.findForward(p, f, from)
	return m.match, m.err
}

// recallBackward is findBackward, to the start of the text.
func (r *runner) recallBackward(p *script.Pattern, f *File, to int) (span, error) {
	if r.depth == 0 || r.plain {
		return r.findBackward(p, f, 0, to)
	}
	m := r.memory(p, to == f.text.Size())
	if m.file != f || to < m.start || m.err != nil && m.err != errSearch {
		*m = memory{file: f, start: to, cut: -1}
		m.match, m.err = r.findBackward(p, f, 0, to)
		return m.match, m.err
	}
	if to > m.start {
		if m.cut < 0 {
			m.cut = cutBefore(p, f, 0, m.start)
		}
		// Only a match that ends after the last search's start can be a new answer.
		match, err := r.findBackward(p, f, m.cut, to)
		isNew := err != errSearch && (err != nil || match.End > m.start)
		if cut := cutBefore(p, f, m.start, to); cut > m.start {
			m.cut = cut
		}
		m.start = to
		if isNew {
			m.match, m.err = match, err
			return match, err
		}
	}
	return r.recall(p, m, (*search).Last)
}

// recall returns a memory's outcome, having found its match again if the groups may be wanted.
func (r *runner) recall(p *script.Pattern, m *memory, find func(*search) bool) (span, error) {
	if m.err == nil && p.NumSubexp() > 0 {
		if s := r.searchText(p, m.file, m.match); !find(s) {
			return span{}, searchError(s)
		}
	}
	return m.match, m.err
}

// cutBefore returns the last offset from floor to limit that no match of p crosses, or else floor.
func cutBefore(p *script.Pattern, f *File, floor, limit int) int {
	for limit > floor && p.Traits.Crosses(f.text.ByteAt(limit-1)) {
		limit--
	}
	return limit
}
