package sam

import (
	"github.com/sam9-tools/sam9/sam/internal/casing"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

var errSubstitution = script.Terse("substitution", "the pattern does not match")

func (r *runner) append(c *script.Command, f *File, at span) error {
	return r.put(c, f, at, span{Start: at.End, End: at.End})
}

func (r *runner) insert(c *script.Command, f *File, at span) error {
	return r.put(c, f, at, span{Start: at.Start, End: at.Start})
}

// change runs c or d.
func (r *runner) change(c *script.Command, f *File, at span) error { return r.put(c, f, at, at) }

// put replaces a range with the text that c has for dot.
func (r *runner) put(c *script.Command, f *File, dot, at span) error {
	if f.draft != nil && c.Text().Apart != nil && !r.statement.PreserveCase {
		return r.postpone(c, f, dot, at, nil)
	}
	text, err := r.expand(c.Operand.(*script.Text), f, dot, 0)
	if err == nil && f.program != nil {
		err = r.checkEdit(c, f, at, text)
	}
	if err != nil {
		return err
	}
	if r.statement.PreserveCase && c.Kind == script.Change {
		text = casing.Like(f.text.Slice(at.Start, at.End), text)
	}
	return f.log.Replace(at.Start, at.End, text)
}

// substitute runs s.
func (r *runner) substitute(c *script.Command, f *File, within span) error {
	l, sub := &f.log, c.Operand.(*script.Substitution)
	// Dot becomes the whole range, unless an earlier change has cut into it.
	newStart, intact := l.NewOffset(within.Start), l.End() <= within.Start

	found := false
	for from, more := within.Start, true; more; more = from < within.End && (sub.Global || !found) {
		end := within.End
		if !sub.CountsMatches() {
			end = r.stretchOfLoop(c.Pattern, f, from, end)
		}
		replaced, err := r.substituteIn(c, r.search(c.Pattern, f, span{Start: from, End: end}), f)
		if err != nil {
			return err
		}
		found, from = found || replaced, end
	}
	switch {
	case !found && r.env.Interactive && r.depth == 0:
		return errSubstitution
	case found && l.End() <= within.End:
		if !intact {
			last, _ := l.Result()
			newStart = last.Start
		}
		l.SetResult(span{Start: newStart, End: l.NewOffset(within.End)})
	}
	return nil
}

func (r *runner) substituteIn(c *script.Command, s *search, f *File) (found bool, err error) {
	sub := c.Operand.(*script.Substitution)
	if r.fuses() && sub.Global && sub.Nth <= 1 && sub.Template == nil && !c.Pattern.Traits.Empty {
		return replaceMatches(s, f, sub.Fixed)
	}
	usesGroups := sub.Template != nil && sub.Template.MaxGroup() > 0
	for turn := 1; (sub.Global || !found) && s.next(); turn++ {
		match := s.span()
		if turn < sub.Nth {
			continue
		}
		text := sub.Fixed
		if sub.Values != nil {
			if text, err = r.expand(&sub.Text, f, match, turn); err != nil {
				return found, err
			}
		} else if sub.Template != nil {
			groups := []int{match.Start - s.Base, match.End - s.Base}
			if usesGroups {
				if groups = s.Submatch(); groups == nil {
					break
				}
			}
			r.scratch = sub.Template.Append(r.scratch[:0], s.Text, groups)
			text = r.scratch
		}
		if r.statement.PreserveCase {
			text = casing.Like(s.Slice(match.Start, match.End), text)
		}
		if err := f.log.ReplaceIn(&s.Window, match.Start, match.End, text); err != nil {
			return true, err
		}
		found = true
	}
	return found, s.Err()
}

// transfer runs m or t.
func (r *runner) transfer(c *script.Command, f *File, source span) error {
	to, target, err := r.evaluateSteps(c.Operand.(script.Target), f)
	if err != nil {
		return err
	}
	moving := c.Kind == script.Move
	removeFirst := moving && (to != f || source.End <= target.End)
	if moving && !removeFirst && source.Start < target.End {
		return errOverlap
	}
	if removeFirst {
		if err := f.log.Replace(source.Start, source.End, nil); err != nil {
			return err
		}
	}
	if err := to.log.Replace(target.End, target.End, f.text.Slice(source.Start, source.End)); err != nil {
		return err
	}
	placed, _ := to.log.Result()
	if moving && !removeFirst {
		err = f.log.Replace(source.Start, source.End, nil)
		f.log.SetResult(placed)
	}
	m := f.mark
	holdsMark := source.Start <= m.Start && m.End <= source.End && m.Start < source.End && m.End > source.Start
	if moving && to == f && holdsMark {
		shift := placed.Start - source.Start
		f.pending.mark, f.pending.markMoved = span{Start: m.Start + shift, End: m.End + shift}, true
	}
	return err
}

// call runs a Pipeline's function, and puts its result in place of the selection.
func (r *runner) call(c *script.Command, f *File, at span) error {
	selection, err := r.selection(c, f, at, true)
	if err != nil {
		return err
	}
	selection.File = nil
	text, err := c.Operand.(*script.Function).Value.(Action)(selection)
	if err != nil {
		return halt{err}
	}
	if string(text) == string(selection.Text) {
		return nil
	}
	return f.log.Replace(at.Start, at.End, text)
}
