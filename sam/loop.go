package sam

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A cutter visits the pieces that a kind of loop cuts a range into.
type cutter func(r *runner, c *script.Command, f *File, within span, visit func(span) error) error

// loopOver returns the action of a loop, which runs its body on each piece.
func loopOver(cut cutter) action {
	return func(r *runner, c *script.Command, f *File, within span) error { return r.loop(cut, c, f, within) }
}

func (r *runner) loop(cut cutter, c *script.Command, f *File, within span) error {
	n := &r.counters[c.Counter.Slot]
	*n = counter{}
	if c.Counter.NeedsTotal {
		err := cut(r, c, f, within, func(span) error {
			n.total++
			return nil
		})
		if err != nil {
			return err
		}
	}
	return cut(r, c, f, within, func(piece span) error {
		n.turn++
		return r.turn(c.Body, f, piece)
	})
}

func (r *runner) matchLoop(c *script.Command, f *File, within span) error {
	return r.loopByStretches((*runner).eachMatch, c, f, within)
}

func (r *runner) lineLoop(c *script.Command, f *File, within span) error {
	return r.loopByStretches((*runner).eachLine, c, f, within)
}

// loopByStretches is loop with the shortcuts that x has.
func (r *runner) loopByStretches(cut cutter, c *script.Command, f *File, within span) error {
	for {
		stretch := within
		if !c.Inverse && !c.Counter.Used {
			stretch.End = r.stretchOfLoop(c.Pattern, f, within.Start, within.End)
		}
		fused, err := r.fuse(c, f, stretch)
		if !fused {
			err = r.loop(cut, c, f, stretch)
		}
		if err != nil || stretch.End == within.End {
			return err
		}
		within.Start = stretch.End
	}
}

// orBetween returns the cutter that visits the pieces of another, or for a y, those around them.
func orBetween(cut cutter) cutter {
	return func(r *runner, c *script.Command, f *File, within span, visit func(span) error) error {
		if !c.Inverse {
			return cut(r, c, f, within, visit)
		}
		rest := within
		err := cut(r, c, f, within, func(piece span) error {
			before := span{Start: rest.Start, End: piece.Start}
			rest.Start = piece.End
			return visit(before)
		})
		if err != nil {
			return err
		}
		return visit(rest)
	}
}

// turn runs a loop's body on one piece.
func (r *runner) turn(body *script.Command, f *File, piece span) error {
	r.ticks++
	if r.ticks%16 == 0 && r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	f.dot, r.current = piece, f
	r.depth++
	err := r.exec(body, f)
	r.depth--
	return err
}

func (r *runner) eachLine(_ *script.Command, f *File, within span, visit func(span) error) error {
	w := f.text.Window(within)
	for start := within.Start; start < within.End; {
		line := span{Start: start, End: w.EndOfLine(start, within.End)}
		if err := visit(line); err != nil {
			return err
		}
		start = line.End
	}
	return nil
}

// eachCopy visits the places that have c's bytes, and split no character.
func (r *runner) eachCopy(c *script.Command, f *File, within span, visit func(span) error) error {
	wanted, text := []byte(c.Argument()), f.Text()
	for from := within.Start; ; {
		i := bytes.Index(text[from:within.End], wanted)
		if i < 0 {
			return nil
		}
		at := span{Start: from + i, End: from + i + len(wanted)}
		if f.clip(at) != at {
			from = at.Start + 1
			continue
		}
		if err := visit(at); err != nil {
			return err
		}
		from = at.End
	}
}

// eachMatch visits the matches of c's pattern, or the pieces between them.
func (r *runner) eachMatch(c *script.Command, f *File, within span, visit func(span) error) error {
	s := r.search(c.Pattern, f, within)
	extension := extender{within: within}
	// A y has no piece before an empty match at the very start.
	between, lastEnd := c.Inverse, -1
	if between {
		lastEnd = within.Start
	}
	for s.next() {
		match := s.span()
		// The search goes on through what a bracket has taken in, since starting
		// afresh would forget what keeps it linear, unless a match runs past that.
		if match.Start < lastEnd && match.End > lastEnd {
			s.narrow(span{Start: lastEnd, End: within.End})
			continue
		}
		if match.End <= lastEnd {
			continue
		}
		if c.Kind != script.Matches {
			var err error
			if match.End, err = extension.end(r, c, f, &s.Window, match); err != nil {
				return err
			} else if match.End < 0 {
				continue
			}
		}
		piece := match
		if between {
			piece = span{Start: lastEnd, End: match.Start}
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
	if lastEnd == within.End && c.Pattern.Traits.Empty {
		s.narrow(span{Start: lastEnd, End: lastEnd})
		if s.Next() || s.Err() != nil {
			return s.Err()
		}
	}
	return visit(span{Start: lastEnd, End: within.End})
}
