package sam

import "bytes"

// loop runs x, y, xb or yb.
func (r *runner) loop(c *command, f *File, within Range) error {
	for divisible := c.op == 'x' && !c.balanced && !c.counted; divisible; {
		end := r.stretchOfLoop(c.pattern, f, within.Start, within.End)
		if end == within.End {
			break
		}
		if err := r.loopOver(c, f, Range{within.Start, end}); err != nil {
			return err
		}
		within.Start = end
	}
	return r.loopOver(c, f, within)
}

func (r *runner) loopOver(c *command, f *File, within Range) error {
	if fused, err := r.fuse(c, f, within); fused {
		return err
	}
	n := &r.counters[c.slot]
	if *n = (counter{}); c.needsTotal {
		err := r.eachPiece(c, f, within, func(Range) error {
			n.total++
			return nil
		})
		if err != nil {
			return err
		}
	}
	return r.eachPiece(c, f, within, func(piece Range) error {
		n.turn++
		return r.turn(c.body, f, piece)
	})
}

// turn runs a loop's body on one piece.
func (r *runner) turn(body *command, f *File, piece Range) error {
	if r.ticks++; r.ticks%16 == 0 && r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	f.dot, r.current = piece, f
	r.depth++
	err := r.exec(body, f)
	r.depth--
	return err
}

// eachPiece visits the pieces that a loop cuts a range into.
func (r *runner) eachPiece(c *command, f *File, within Range, visit func(Range) error) error {
	if c.pattern == nil {
		w := f.window(within)
		for start := within.Start; start < within.End; {
			line := Range{start, w.endOfLine(start, within.End)}
			if err := visit(line); err != nil {
				return err
			}
			start = line.End
		}
		return nil
	}

	s := r.search(c.pattern, f, within)
	var brackets bracketScanner
	// A y has no piece before an empty match at the very start.
	between, lastEnd := c.op == 'y', -1
	if between {
		lastEnd = within.Start
	}
	for s.next() {
		match := s.span()
		// The search goes on through what a bracket has taken in, since starting
		// afresh would forget what keeps it linear, unless a match runs past that.
		if match.Start < lastEnd && match.End > lastEnd {
			s.narrow(Range{lastEnd, within.End})
			continue
		}
		if match.End <= lastEnd {
			continue
		}
		if c.balanced && match.Start < match.End && isOpener(s.text[match.End-1-s.base]) {
			var err error
			if match.End, err = brackets.partner(f, &s.window, match.End-1, within.End); err != nil {
				return err
			}
		}
		piece := match
		if between {
			piece = Range{lastEnd, match.Start}
		}
		if err := visit(piece); err != nil {
			return err
		}
		lastEnd = match.End
	}
	if !between || s.Err() != nil {
		return s.Err()
	}
	// Nor has it one where the pattern matches the empty end of the range.
	if lastEnd == within.End && c.pattern.traits.Empty {
		s.narrow(Range{lastEnd, lastEnd})
		if s.Next() || s.Err() != nil {
			return s.Err()
		}
	}
	return visit(Range{lastEnd, within.End})
}

// endOfLine returns the offset after the first newline in [from, limit), or limit.
func (w *window) endOfLine(from, limit int) int {
	if i := bytes.IndexByte(w.slice(from, limit), '\n'); i >= 0 {
		return from + i + 1
	}
	return limit
}

// startOfLine returns the offset after the last newline in [floor, from), or floor.
func (w *window) startOfLine(floor, from int) int {
	return floor + bytes.LastIndexByte(w.slice(floor, from), '\n') + 1
}

// guard runs g or v.
func (r *runner) guard(c *command, f *File, at Range) error {
	found := false
	for from, more := at.Start, true; more && !found; more = from < at.End {
		end := r.stretchOfLoop(c.pattern, f, from, at.End)
		s := r.search(c.pattern, f, Range{from, end})
		if found, from = s.Next(), end; !found && s.Err() != nil {
			return s.Err()
		}
		s.matched = s.matched || found
	}
	if found == c.negated {
		return nil
	}
	f.dot = at
	return r.exec(c.body, f)
}
