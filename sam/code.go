package sam

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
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

// checkRebuilt warns if a template that rebuilds a like-pattern's match from its holes
// has lost a comment, or the brackets that held its lines together.
func (r *runner) checkRebuilt(c *script.Command, f *File, old span, text []byte) error {
	if c.Kind != script.Change || c.Groups == nil || c.Groups.Like == nil || c.Text().Template == nil {
		return nil
	}
	p := r.programAt(f, old.Start)
	if p.source == nil {
		return nil
	}
	for comment := range p.source.Stretches(code.Comment, code.Range(old)) {
		if !bytes.Contains(text, p.text[comment.Start:comment.End]) {
			return r.warn(c, fmt.Errorf("this drops the comment at %s, which is in no hole that it keeps", f.describe(comment.Start)))
		}
	}
	if t := c.Text(); p.source.WouldSplit(old.Start, text) && bytes.IndexByte(t.Template.Append(nil, nil, nil), '\n') < 0 {
		return r.warn(c, fmt.Errorf("at %s, a hole of several lines ends up outside brackets, and so as several statements; "+
			"put it in parentheses", f.describe(old.Start)))
	}
	return nil
}

// An extender lengthens the matches of one run of xb or xindent.
type extender struct {
	within  span
	guesser code.Guesser
	guessed *code.Source
}

// end returns where a match ends once it is extended, or -1 if it is to be passed over.
func (e *extender) end(r *runner, c *script.Command, f *File, w *buffer.Window, match span) (int, error) {
	if c.Kind == script.Indented {
		return e.endOfBlock(r, c, f, match)
	}
	open := match.End - 1
	if match.Start == match.End || !code.IsOpener(w.Text[open-w.Base]) {
		return match.End, nil
	}
	source, err := r.sourceAt(c, f, open)
	if err != nil {
		return 0, err
	}
	if source != nil {
		if end, inCode := source.Partner(open, e.within.End); end >= 0 || !inCode {
			return end, nil
		}
	} else if end, stray := e.guesser.Partner(w.Text[:e.within.End-w.Base], open-w.Base); end >= 0 {
		if stray >= 0 {
			err = r.warn(c, fmt.Errorf("the `%c' at %s closes another kind of bracket, so the match may end in the wrong place; "+
				"if the text is a program, name its language with --lang", w.Text[stray], f.describe(w.Base+stray)))
		}
		return w.Base + end, err
	}
	err = fmt.Errorf("unclosed `%c' at %s", w.Text[open-w.Base], f.describe(open))
	if source != nil && source.KindAt(e.within.End) != code.Code {
		err = fmt.Errorf("%w; xcode stops at each string and comment, so write xb/re/ gcode", err)
	}
	return 0, err
}

func (e *extender) endOfBlock(r *runner, c *script.Command, f *File, match span) (int, error) {
	source, err := r.sourceAt(c, f, match.Start)
	if err != nil {
		return 0, err
	}
	if source == nil {
		if e.guessed == nil {
			text := f.Text()
			e.guessed = code.Guess(text[:e.within.End], bytes.LastIndexByte(text[:e.within.Start], '\n')+1)
		}
		source = e.guessed
	}
	return source.Block(code.Range(match), e.within.End), nil
}
