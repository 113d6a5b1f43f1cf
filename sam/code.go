package sam

import (
	"errors"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/like"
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
	s := &r.searches[c.Pattern.Slot]
	return r.eachProgram(c, f, within, func(p *program, part code.Range) error {
		search, err := r.likeSearch(c, f, p, part)
		if search == nil {
			return err
		}
		return c.Pattern.Like.Each(*search, func(m *like.Match) error {
			s.setHoles(p, m.Groups)
			s.layout = m.Layout
			return visit(span{Start: m.Groups[0], End: m.Groups[1]})
		})
	})
}

// likeSearch returns the search for c's pattern in a part of a program, or nil if it is plain that there is no match.
func (r *runner) likeSearch(c *script.Command, f *File, p *program, part code.Range) (*like.Search, error) {
	if may, err := c.Pattern.Like.MayMatch(p.language, p.text[part.Start:part.End]); !may {
		// In a run on several languages, a node of one is simply not in the others.
		if c.Pattern.Like.Nodes && (r.env.OneOfMany || len(r.files) > 1 || f.parts != nil) {
			err = nil
		}
		return nil, err
	}
	source, err := p.read(f)
	if err != nil {
		return nil, err
	}
	search := &like.Search{Context: r.ctx, Source: source, Tree: p.nodes, Within: part}
	search.Unsure = func(at int) error { return r.warnOfUnsure(c, f, at) }
	search.Bound, err = r.boundHoles(c.Pattern, p)
	return search, err
}

// setHoles makes the current match one in a program.
func (s *search) setHoles(p *program, groups []int) {
	s.Window, s.holes = buffer.Window{Text: p.text}, append(s.holes[:0], groups...)
}

var errFound = errors.New("found")

func (r *runner) holdsLike(c *script.Command, f *File, at span) (bool, error) {
	unsure := r.unsure
	switch err := r.eachLike(c, f, at, func(span) error { return errFound }); {
	case err == errFound:
		return true, nil
	case err == nil && r.unsure > unsure:
		return false, errUnsure
	default:
		return false, err
	}
}
