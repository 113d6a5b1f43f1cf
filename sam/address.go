package sam

import "errors"

var errNoFile = errors.New("no current file")

// resolve evaluates c's address, and makes its file the current one.
func (r *runner) resolve(c *command, f *File) (*File, Range, error) {
	f, at, err := r.evaluate(c.address, f, Range{})
	if err != nil {
		return nil, Range{}, err
	}
	if a := c.address; c.op == 'w' && a.rest == nil && len(a.steps) == 1 && a.steps[0].kind == '"' {
		at = Range{0, f.size}
	}
	r.current = f
	return f, at, nil
}

// evaluate returns the file and range of a, starting from dot in f. If a's
// first part is left out, it is absent.
func (r *runner) evaluate(a *address, f *File, absent Range) (*File, Range, error) {
	if f == nil && (len(a.steps) == 0 || a.steps[0].kind != '"') {
		return nil, Range{}, errNoFile
	}
	leftFile, left := f, absent
	if len(a.steps) > 0 {
		var err error
		if leftFile, left, err = r.evaluateSteps(a.steps, f); err != nil {
			return nil, Range{}, err
		}
	}
	if a.rest == nil {
		return leftFile, left, nil
	}
	if a.join == ';' {
		f, leftFile.dot = leftFile, left
	} else if f == nil {
		f = leftFile
	}
	rightFile, right, err := r.evaluate(a.rest, f, Range{f.size, f.size})
	if err == nil && (rightFile != leftFile || right.End < left.Start) {
		err = errOrder
	}
	return leftFile, Range{left.Start, right.End}, err
}

func (r *runner) evaluateSteps(steps []step, f *File) (_ *File, at Range, err error) {
	if f != nil {
		at = f.dot
	}
	for _, s := range steps {
		switch s.kind {
		case '$':
			at = Range{f.size, f.size}
		case '\'':
			at = f.mark
		case '#':
			at, err = f.characterAddress(at, s.sign, s.n)
		case 'l':
			at, err = f.lineAddress(at, s.sign, s.n)
		case '/':
			at, err = r.searchAddress(s.pattern, f, at, s.sign < 0)
		case '"':
			if f, err = r.uniqueFile(s.pattern); err == nil {
				at = f.dot
			}
		}
		if err != nil {
			break
		}
	}
	return f, at, err
}

func (b *buffer) characterAddress(from Range, sign, n int) (Range, error) {
	if n > b.size {
		return Range{}, errRange
	}
	start := 0
	switch sign {
	case +1:
		start = from.End
	case -1:
		start, n = from.Start, -n
	}
	offset, ok := b.skipRunes(start, n)
	if !ok {
		return Range{}, errRange
	}
	return Range{offset, offset}, nil
}

// lineAddress returns the nth line after or before from. The 0th is what from
// leaves of the line that it ends or starts in.
func (b *buffer) lineAddress(from Range, sign, n int) (line Range, err error) {
	ok := true
	switch {
	case n > b.size+1:
		ok = false
	case sign < 0:
		if line.End = from.Start; n > 0 {
			line.End, ok = b.linesBack(from.Start, n)
		}
		line.Start, _ = b.linesBack(from.Start, n+1)
	case n == 0 && (sign == 0 || from.End == 0):
	case n == 0:
		line = Range{from.End, b.endOfLine(from.End - 1)}
	default:
		if sign == 0 || from.End == 0 {
			line.Start, ok = b.linesForward(0, n-1)
		} else {
			line.Start, ok = b.linesForward(from.End-1, n)
		}
		line.End = b.endOfLine(line.Start)
	}
	if !ok {
		return Range{}, errRange
	}
	return line, nil
}

// searchAddress finds the next or previous match, wrapping around the text.
// An empty match where the search starts is passed over, so that it moves.
func (r *runner) searchAddress(p *pattern, f *File, from Range, backward bool) (Range, error) {
	find, start, direction, otherEnd := r.findForward, from.End, +1, 0
	if backward {
		find, start, direction, otherEnd = r.findBackward, from.Start, -1, f.size
	}
	wrapping := func(start int) (Range, error) {
		match, err := find(p, f, start)
		if err == errSearch && start != otherEnd {
			return find(p, f, otherEnd)
		}
		return match, err
	}
	match, err := wrapping(start)
	if err != nil || match != (Range{start, start}) {
		return match, err
	}
	if next, ok := f.skipRunes(start, direction); ok {
		return wrapping(next)
	}
	return wrapping(otherEnd)
}

func (r *runner) findForward(p *pattern, f *File, from int) (Range, error) {
	for {
		to := r.stretchEnd(p, f, from, f.size)
		s := r.searchText(p, f, Range{from, to})
		if s.Next() {
			// An address never lies after the final newline.
			match := s.span()
			if match.Start < to || to == f.size && (to == 0 || f.byteAt(to-1) != '\n' || p.traits.RangeEnd) {
				return match, nil
			}
		}
		if s.Err() != nil || to == f.size {
			return Range{}, searchError(s)
		}
		from = to
	}
}

func (r *runner) findBackward(p *pattern, f *File, to int) (Range, error) {
	for {
		from := r.stretchStart(p, f, to)
		s := r.searchText(p, f, Range{from, to})
		if s.Last() && (from == 0 || s.span().End > from) {
			return s.span(), nil
		}
		if s.Err() != nil || from == 0 {
			return Range{}, searchError(s)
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
