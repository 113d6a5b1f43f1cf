package sam

import (
	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/like"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A search is the state of one pattern.
type search struct {
	*regexp9.Searcher
	buffer.Window
	nextLine int // the end of the range, if it belongs to the next line; else -1
	matched  bool
	memories *[2]memory   // of a forward address
	covers   *File        // of a backward one, the file that it has been started on the whole of
	holes    []int        // stand for the groups, if it is a like-pattern and so has no Searcher
	layout   *like.Layout // of the current match of a pattern for nodes
}

// search starts a search for p within a range of f.
func (r *runner) search(p *script.Pattern, f *File, within span) *search {
	s := &r.searches[p.Slot]
	if s.Searcher == nil {
		s.Searcher = p.Searcher()
	}
	s.Window = f.text.Window(within)
	s.Reset(r.ctx, s.Text, within.Start-s.Base, within.End-s.Base)
	s.nextLine = -1
	if t := &p.Traits; t.Empty && !t.RangeEnd && within.Start < within.End && s.Text[within.End-1-s.Base] == '\n' {
		s.nextLine = within.End
	}
	return s
}

// searchText starts a search of a part of f for an address, whose \A and \z are
// the edges of the whole text.
func (r *runner) searchText(p *script.Pattern, f *File, part span) *search {
	if !p.Traits.RangeStart && !p.Traits.RangeEnd {
		return r.search(p, f, part)
	}
	s := r.search(p, f, span{End: f.text.Size()})
	s.narrow(part)
	return s
}

// groups returns those of the current match, as offsets in s.Text. They are nil if there is an error.
func (s *search) groups() ([]int, error) {
	if s.Searcher == nil {
		return s.holes, nil
	}
	if groups := s.Submatch(); groups != nil {
		return groups, nil
	}
	return nil, s.Err()
}

// group returns the text of one of them, or nil if it took no part.
func (s *search) group(groups []int, n int) []byte {
	if groups[2*n] < 0 {
		return nil
	}
	return s.Text[groups[2*n]:groups[2*n+1]:groups[2*n+1]]
}

// narrow starts again on a part of the range.
func (s *search) narrow(part span) { s.Narrow(part.Start-s.Base, part.End-s.Base) }

// next moves to the next match that does not belong to the line after the range.
func (s *search) next() bool {
	if !s.Next() {
		return false
	}
	start, _ := s.Span()
	return start+s.Base != s.nextLine
}

// span returns the current match, and notes that there was one.
func (s *search) span() span {
	start, end := s.Span()
	s.matched = true
	return span{Start: start + s.Base, End: end + s.Base}
}
