package sam

// A fused loop does what the plain one in loop.go does, in fewer steps.

// fuse runs the loop c if it has a fused form.
func (r *runner) fuse(c *command, f *File, within Range) (fused bool, err error) {
	body := c.body
	if r.plain || c.op != 'x' || c.balanced || c.counted || body.address != nil {
		return false, nil
	}
	switch {
	case c.pattern != nil && (body.op == 'c' || body.op == 'd') && !c.pattern.traits.Empty:
		if _, err = r.replaceMatches(r.search(c.pattern, f, within), f, body.text); err == errSequence {
			err = locate(err, body)
		}
		return true, err
	case c.overLines() && body.op == 'g' && (c.pattern == nil || c.pattern.NumSubexp() == 0) &&
		!body.pattern.traits.Empty && !body.pattern.traits.Crosses('\n'):
		// In the middle of a line, ^.*\n would not match at once.
		if c.pattern == nil || within.Start == 0 || f.byteAt(within.Start-1) == '\n' {
			return true, r.guardLines(c, f, within)
		}
	}
	return false, nil
}

// replaceMatches replaces the matches of s, none of which is empty, with text.
func (r *runner) replaceMatches(s *search, f *File, text []byte) (found bool, err error) {
	// Short pieces are copied as whole arrays, which takes no call and no branch
	// on their lengths. The surplus is overwritten by what comes next.
	const maxGap, maxText = 64, 16
	var short [maxText]byte
	l, src := &f.log, s.text
	quick := copy(short[:], text) == len(text) && l.mergeGap >= maxGap

	for s.Next() {
		match := s.span()
		if err := l.replace(&s.window, match.Start, match.End, text); err != nil {
			return true, err
		}
		if found = true; !quick {
			continue
		}
		arena, copied, count := l.arena, match.End-s.base, 0
		for len(arena)+maxGap+maxText <= cap(arena) && copied+maxGap <= len(src) && s.Next() {
			start, end := s.Span()
			if n, gap := len(arena), start-copied; gap <= maxGap {
				room := arena[n : n+maxGap+maxText]
				*(*[maxGap]byte)(room) = [maxGap]byte(src[copied:])
				*(*[maxText]byte)(room[gap:]) = short
				arena, copied, count = arena[:n+gap+len(text)], end, count+1
				continue
			}
			l.arena, l.end = arena, copied+s.base
			l.open(&s.window, start+s.base, end+s.base)
			arena, copied = append(l.arena, text...), end
		}
		l.arena, l.end, l.count = arena, copied+s.base, l.count+count
		l.result.End = l.newOffset(l.end)
		l.result.Start = l.result.End - len(text)
	}
	return found, s.Err()
}

// guardLines runs a loop over lines whose body is a guard that cannot match
// across lines. It searches for the guard's pattern, not for the lines.
func (r *runner) guardLines(c *command, f *File, within Range) error {
	guard, w := c.body, f.window(within)
	end := within.End
	if c.pattern != nil { // .*\n has no use for an unfinished line
		end = w.startOfLine(within.Start, end)
		// It is never searched for, but Env.Searched must hear how it would fare.
		lines := r.search(c.pattern, f, Range{end, end})
		lines.matched = lines.matched || end > within.Start
	}
	if end == within.Start {
		return nil
	}
	// The last line takes the plain way, which leaves dot where it should.
	last := Range{w.startOfLine(within.Start, end-1), end}

	s := r.search(guard.pattern, f, Range{within.Start, last.Start})
	for pos := within.Start; pos < last.Start; {
		found := s.Next()
		if found && s.span().Start < pos { // still in the line before
			s.narrow(Range{pos, last.Start})
			found = s.Next()
		}
		hit := Range{last.Start, last.Start}
		if found {
			match := s.span()
			hit = Range{w.startOfLine(pos, match.Start), w.endOfLine(match.End-1, last.Start)}
		} else if s.Err() != nil {
			return locate(s.Err(), guard)
		}
		if found && !guard.negated {
			if err := r.turn(guard.body, f, hit); err != nil {
				return err
			}
		}
		for guard.negated && pos < hit.Start {
			line := Range{pos, w.endOfLine(pos, hit.Start)}
			if err := r.turn(guard.body, f, line); err != nil {
				return err
			}
			pos = line.End
		}
		pos = hit.End
	}
	return r.turn(guard, f, last)
}
