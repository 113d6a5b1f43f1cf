package sam

import (
	"errors"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// These are the loops and guards that read a text as code.

// eachStretch returns the cutter of comments, strings or code.
func eachStretch(kind code.Kind) cutter {
	return func(r *runner, c *script.Command, f *File, within span, visit func(span) error) error {
		return r.eachProgram(c, f, within, func(p *program, part code.Range) error {
			if r.isIdle(c.Body, f, span(part)) {
				return nil
			}
			source, err := p.read(f)
			if err != nil {
				return err
			}
			for piece := range source.Stretches(kind, part) {
				if err := visit(span(piece)); err != nil {
					return err
				}
			}
			return nil
		})
	}
}

// isIdle reports whether the body of an outermost loop needs a match that is nowhere in a
// range. Most files of a tree are then never read as code.
func (r *runner) isIdle(body *script.Command, f *File, within span) bool {
	p := body.Pattern
	needsMatch := p != nil && p.Regexp != nil && !body.Inverse && body.Address == nil && body.Kind != script.Files
	if !needsMatch || r.depth > 0 || r.env.Trace != nil || body.Counter.Used {
		return false
	}
	if t := &p.Traits; t.Empty || t.RangeStart || t.RangeEnd { // it may match in a piece, and not in the whole
		return false
	}
	s := r.search(p, f, within)
	return !s.Next() && s.Err() == nil
}

// startsIn returns the test of whether a range starts in a comment, a string or code.
func startsIn(kind code.Kind) test {
	return func(r *runner, c *script.Command, f *File, at span) (bool, error) {
		p := f.programAt(at.Start, r.statement.Language)
		if p.language == nil {
			return false, noLanguage(c, f, p)
		}
		source, err := p.read(f)
		return err == nil && source.KindAt(at.Start) == kind, err
	}
}

func (r *runner) eachArgument(c *script.Command, f *File, within span, visit func(span) error) error {
	source, err := r.sourceAt(c, f, max(within.End-1, within.Start))
	if err != nil {
		return err
	}
	if source == nil {
		source = code.Guess(f.Text()[:within.End], within.Start)
	}
	for item := range source.Arguments(code.Range(within)) {
		if err := visit(span(item)); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) eachLike(c *script.Command, f *File, within span, visit func(span) error) error {
	like, s := c.Pattern.Like, &r.searches[c.Pattern.Slot]
	return r.eachProgram(c, f, within, func(p *program, part code.Range) error {
		if may, err := like.MayMatch(p.language, p.text[part.Start:part.End]); !may {
			return err
		}
		source, err := p.read(f)
		if err != nil {
			return err
		}
		s.Window = f.text.Window(span(part))
		return like.Each(r.ctx, source, part, func(holes []int) error {
			s.holes = append(s.holes[:0], holes...)
			for i := range s.holes {
				s.holes[i] -= s.Base
			}
			return visit(span{Start: holes[0], End: holes[1]})
		})
	})
}

var errFound = errors.New("found")

func (r *runner) holdsLike(c *script.Command, f *File, at span) (bool, error) {
	err := r.eachLike(c, f, at, func(span) error { return errFound })
	if err == errFound {
		return true, nil
	}
	return false, err
}
