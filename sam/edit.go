package sam

var errSubstitution = terse("substitution", "the pattern does not match")

func (f *File) replace(start, end int, text []byte) error {
	return f.log.replace(&f.cached, start, end, text)
}

// substitute runs s.
func (r *runner) substitute(c *command, f *File, within Range) error {
	l := &f.log
	// Dot becomes the whole range, unless an earlier change has cut into it.
	newStart, intact := l.newOffset(within.Start), l.end <= within.Start

	found := false
	for from, more := within.Start, true; more; more = from < within.End && (c.global || !found) {
		end := within.End
		if c.count <= 1 {
			end = r.stretchOfLoop(c.pattern, f, from, end)
		}
		replaced, err := r.substituteIn(c, r.search(c.pattern, f, Range{from, end}), f)
		if err != nil {
			return err
		}
		found, from = found || replaced, end
	}
	switch {
	case !found && r.env.Interactive && r.depth == 0:
		return errSubstitution
	case found && l.end <= within.End:
		if !intact {
			newStart = l.result.Start
		}
		l.result, l.hasResult = Range{newStart, l.newOffset(within.End)}, true
	}
	return nil
}

func (r *runner) substituteIn(c *command, s *search, f *File) (found bool, err error) {
	if !r.plain && c.global && c.count <= 1 && c.template == nil && !c.pattern.traits.Empty {
		return r.replaceMatches(s, f, c.text)
	}
	for skip := c.count - 1; (c.global || !found) && s.next(); {
		match := s.span()
		if skip > 0 {
			skip--
			continue
		}
		text := c.text
		if c.template != nil {
			groups := []int{match.Start - s.base, match.End - s.base}
			if c.maxGroup > 0 {
				if groups = s.Submatch(); groups == nil {
					break
				}
			}
			r.scratch = c.template.Append(r.scratch[:0], s.text, groups)
			text = r.scratch
		}
		if err := f.log.replace(&s.window, match.Start, match.End, text); err != nil {
			return true, err
		}
		found = true
	}
	return found, s.Err()
}

// transfer runs m or t.
func (r *runner) transfer(c *command, f *File, source Range) error {
	to, target, err := r.evaluateSteps(c.target.steps, f)
	if err != nil {
		return err
	}
	moving := c.op == 'm'
	removeFirst := moving && (to != f || source.End <= target.End)
	if moving && !removeFirst && source.Start < target.End {
		return errOverlap
	}
	if removeFirst {
		if err := f.replace(source.Start, source.End, nil); err != nil {
			return err
		}
	}
	if err := to.replace(target.End, target.End, f.slice(source.Start, source.End)); err != nil {
		return err
	}
	placed := to.log.result
	if moving && !removeFirst {
		err = f.replace(source.Start, source.End, nil)
		f.log.result = placed
	}
	if m := f.mark; moving && to == f && source.Start <= m.Start && m.End <= source.End && m.Start < source.End && m.End > source.Start {
		shift := placed.Start - source.Start
		f.pending.mark, f.pending.markMoved = Range{m.Start + shift, m.End + shift}, true
	}
	return err
}

// act runs a Pipeline's function, and puts its result in place of the selection.
func (r *runner) act(c *command, f *File, at Range) error {
	selection, err := r.selection(c, f, at)
	if err != nil {
		return err
	}
	selection.File = nil
	text, err := c.action(selection)
	if err != nil {
		return halt{err}
	}
	if string(text) == string(selection.Text) {
		return nil
	}
	return f.replace(at.Start, at.End, text)
}
