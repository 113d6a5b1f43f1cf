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
	if m.file != f || from < m.start || m.err != errSearch && (m.err != nil || from > m.match.Start) {
		*m = memory{file: f, start: from}
		m.match, m.err = r.findForward(p, f, from)
	} else if m.err == nil && p.NumSubexp() > 0 { // its groups may be wanted
		if s := r.searchText(p, f, m.match); !s.Next() {
			return span{}, searchError(s)
		}
	}
	return m.match, m.err
}

// recallBackward is findBackward. It keeps one search of the whole text going, which never reads much of that twice.
func (r *runner) recallBackward(p *script.Pattern, f *File, to int) (span, error) {
	if r.depth == 0 || r.plain {
		return r.findBackward(p, f, to)
	}
	s := &r.searches[p.Slot]
	if s.covers != f {
		r.search(p, f, span{End: f.text.Size()}).covers = f
	}
	if s.narrow(span{End: to}); !s.Last() {
		return span{}, searchError(s)
	}
	return s.span(), nil
}
