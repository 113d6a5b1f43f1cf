package sam

import (
	"errors"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

var errNoFile = errors.New("no current file")

// resolve evaluates c's address, and makes its file the current one.
func (r *runner) resolve(c *script.Command, f *File) (*File, span, error) {
	f, at, err := r.evaluate(c.Address, f, span{})
	if err != nil {
		return nil, span{}, err
	}
	if c.Kind == script.Write && c.Address.Only().Term == script.InFile {
		at = span{End: f.text.Size()}
	}
	r.current = f
	return f, at, nil
}

// evaluate returns the file and range of a, starting from dot in f. If a's
// first part is left out, it is absent.
func (r *runner) evaluate(a *script.Address, f *File, absent span) (*File, span, error) {
	if f == nil && (len(a.Steps) == 0 || a.Steps[0].Term != script.InFile) {
		return nil, span{}, errNoFile
	}
	leftFile, left := f, absent
	if len(a.Steps) > 0 {
		var err error
		if leftFile, left, err = r.evaluateSteps(a.Steps, f); err != nil {
			return nil, span{}, err
		}
	}
	if a.Rest == nil {
		return leftFile, left, nil
	}
	if a.Join == ';' {
		f, leftFile.dot = leftFile, left
	} else if f == nil {
		f = leftFile
	}
	rightFile, right, err := r.evaluate(a.Rest, f, span{Start: f.text.Size(), End: f.text.Size()})
	if err == nil && (rightFile != leftFile || right.End < left.Start) {
		err = errOrder
	}
	return leftFile, span{Start: left.Start, End: right.End}, err
}

func (r *runner) evaluateSteps(steps []script.Step, f *File) (_ *File, at span, err error) {
	if f != nil {
		at = f.dot
	}
	for _, s := range steps {
		switch s.Term {
		case script.AtEnd:
			at = span{Start: f.text.Size(), End: f.text.Size()}
		case script.AtMark:
			at = f.mark
		case script.AtCharacter:
			at, err = inText(f.text.Characters(at, s.Sign, s.N))
		case script.AtLine:
			at, err = inText(f.text.Line(at, s.Sign, s.N))
		case script.AtMatch:
			at, err = r.searchAddress(s.Pattern, f, at, s.Sign < 0)
		case script.InFile:
			if f, err = r.uniqueFile(s.Pattern); err == nil {
				at = f.dot
			}
		}
		if err != nil {
			break
		}
	}
	return f, at, err
}

func inText(at span, ok bool) (span, error) {
	if !ok {
		return span{}, errRange
	}
	return at, nil
}

// searchAddress finds the next or previous match, wrapping around the text.
// An empty match where the search starts is passed over, so that it moves.
func (r *runner) searchAddress(p *script.Pattern, f *File, from span, backward bool) (span, error) {
	find, start, direction, otherEnd := r.recallForward, from.End, +1, 0
	if backward {
		find, start, direction, otherEnd = r.recallBackward, from.Start, -1, f.text.Size()
	}
	wrapping := func(start int) (span, error) {
		match, err := find(p, f, start)
		if err == errSearch && start != otherEnd {
			return find(p, f, otherEnd)
		}
		return match, err
	}
	match, err := wrapping(start)
	if err != nil || match != (span{Start: start, End: start}) {
		return match, err
	}
	if next, ok := f.text.SkipRunes(start, direction); ok {
		return wrapping(next)
	}
	return wrapping(otherEnd)
}

func (r *runner) findForward(p *script.Pattern, f *File, from int) (span, error) {
	for {
		to := r.stretchEnd(p, f, from, f.text.Size())
		s := r.searchText(p, f, span{Start: from, End: to})
		if s.Next() {
			// An address never lies after the final newline.
			match := s.span()
			if match.Start < to || to == f.text.Size() && (to == 0 || f.text.ByteAt(to-1) != '\n' || p.Traits.RangeEnd) {
				return match, nil
			}
		}
		if s.Err() != nil || to == f.text.Size() {
			return span{}, searchError(s)
		}
		from = to
	}
}

func (r *runner) findBackward(p *script.Pattern, f *File, to int) (span, error) {
	for {
		from := r.stretchStart(p, f, to)
		s := r.searchText(p, f, span{Start: from, End: to})
		if s.Last() && (from == 0 || s.span().End > from) {
			return s.span(), nil
		}
		if s.Err() != nil || from == 0 {
			return span{}, searchError(s)
		}
		to = from
	}
}

func searchError(s *search) error {
	if err := s.Err(); err != nil {
		return err
	}
	return errSearch
}
