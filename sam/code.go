package sam

import (
	"bytes"
	"errors"
	"fmt"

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
	if r.depth > 0 || r.env.Trace != nil || p == nil || p.Regexp == nil || body.Inverse || body.Address != nil || body.Kind == script.Files ||
		body.Counter.Used || p.Traits.Empty || p.Traits.RangeStart || p.Traits.RangeEnd {
		return false
	}
	s := r.search(p, f, within)
	return !s.Next() && s.Err() == nil
}

// startsIn returns the test of whether a range starts in a comment, a string or code.
func startsIn(kind code.Kind) test {
	return func(r *runner, c *script.Command, f *File, at span) (bool, error) {
		p := r.programAt(f, at.Start)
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
	for _, item := range source.Arguments(code.Range(within)) {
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

// A doubtfulEdit is a warning about a change that is right by the rules, and shows for what it is in the result.
type doubtfulEdit struct{ error }

// ShowsInResult marks it for a program that prints that result.
func (doubtfulEdit) ShowsInResult() {}

// checkEdit warns if c, in replacing the piece that a loop over code gave it, seems to break that code.
func (r *runner) checkEdit(c *script.Command, f *File, old span, text []byte) error {
	p, t, doubt := f.program, c.Text(), ""
	switch {
	case r.env.Warn == nil || r.doubts > maxDoubts || p.source == nil || old.Start < p.Start || old.End > p.End || c.Address != nil:
	case c.Kind == script.Delete && c.Within == script.Indented:
		doubt = p.source.Strands(old.Start)
	case c.Kind == script.Delete && c.Within == script.Arguments:
		doubt = "the comma stays; to drop an argument, rewrite the call with xlike"
	case c.Kind == script.Change && c.Within == script.Like && t.Template != nil && c.Groups != nil && c.Groups.Like != nil:
		s := &r.searches[c.Groups.Slot]
		r.groups = r.groups[:0]
		for _, offset := range s.holes {
			r.groups = append(r.groups, s.Base+offset)
		}
		addsLines := bytes.IndexByte(text, '\n') >= 0 && bytes.IndexByte(t.Template.Append(nil, nil, nil), '\n') >= 0
		if !t.UsesDot && old == (span{Start: r.groups[0], End: r.groups[1]}) {
			doubt = p.source.Doubt(r.groups, text, addsLines, r.passed == c)
			if doubt == "" {
				r.passed = c
			}
		}
	}
	if doubt == "" {
		return nil
	}
	return r.warn(c, doubtfulEdit{fmt.Errorf("at %s, %s", f.describe(old.Start), doubt)})
}
