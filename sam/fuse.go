package sam

import (
	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A fused loop does what the plain one in loop.go does, in fewer steps.

func (r *runner) fuses() bool {
	return !r.plain && r.env.Trace == nil && !r.statement.PreserveCase && !r.statement.Nests
}

// fuse runs the loop c if it has a fused form.
func (r *runner) fuse(c *script.Command, f *File, within span) (fused bool, err error) {
	body := c.Body
	if !r.fuses() || c.Inverse || c.Counter.Used || body.Address != nil {
		return false, nil
	}
	switch {
	case c.Pattern != nil && replacesWithFixedText(body) && !c.Pattern.Traits.Empty:
		_, err = replaceMatches(r.search(c.Pattern, f, within), f, body.Operand.(*script.Text).Fixed)
		if err == buffer.ErrSequence {
			err = locate(err, body)
		}
		return true, err
	case body.Kind == script.Holds && (c.Kind == script.Lines || c.Pattern.Traits.Line && c.Pattern.NumSubexp() == 0) &&
		!body.Pattern.Traits.Empty && !body.Pattern.Traits.Crosses('\n'):
		// In the middle of a line, ^.*\n would not match at once.
		if c.Pattern == nil || within.Start == 0 || f.text.ByteAt(within.Start-1) == '\n' {
			return true, r.guardLines(c, f, within)
		}
	}
	return false, nil
}

func replacesWithFixedText(c *script.Command) bool {
	return (c.Kind == script.Change || c.Kind == script.Delete) && c.Text().Template == nil
}

// replaceMatches replaces the matches of s, none of which is empty, with text.
func replaceMatches(s *search, f *File, text []byte) (found bool, err error) {
	found, err = f.log.ReplaceMatches(&s.Window, s.Searcher, text)
	s.matched = s.matched || found
	return found, err
}

// guardLines runs a loop over lines whose body is a guard that cannot match
// across lines. It searches for the guard's pattern, not for the lines.
func (r *runner) guardLines(c *script.Command, f *File, within span) error {
	guard, w := c.Body, f.text.Window(within)
	end := within.End
	if c.Pattern != nil { // .*\n has no use for an unfinished line
		end = w.StartOfLine(within.Start, end)
		// It is never searched for, but Env.Searched must hear how it would fare.
		lines := r.search(c.Pattern, f, span{Start: end, End: end})
		lines.matched = lines.matched || end > within.Start
	}
	if end == within.Start {
		return nil
	}
	// The last line takes the plain way, which leaves dot where it should.
	last := span{Start: w.StartOfLine(within.Start, end-1), End: end}

	s := r.search(guard.Pattern, f, span{Start: within.Start, End: last.Start})
	for pos := within.Start; pos < last.Start; {
		found := s.Next()
		if found && s.span().Start < pos { // still in the line before
			s.narrow(span{Start: pos, End: last.Start})
			found = s.Next()
		}
		hit := span{Start: last.Start, End: last.Start}
		if found {
			match := s.span()
			hit = span{Start: w.StartOfLine(pos, match.Start), End: w.EndOfLine(match.End-1, last.Start)}
		} else if s.Err() != nil {
			return locate(s.Err(), guard)
		}
		if found && !guard.Inverse {
			if err := r.turn(guard.Body, f, hit); err != nil {
				return err
			}
		}
		for guard.Inverse && pos < hit.Start {
			line := span{Start: pos, End: w.EndOfLine(pos, hit.Start)}
			if err := r.turn(guard.Body, f, line); err != nil {
				return err
			}
			pos = line.End
		}
		pos = hit.End
	}
	return r.turn(guard, f, last)
}
