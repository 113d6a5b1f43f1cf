package sam

import (
	"bytes"
	"fmt"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// maxDoubts is how many warnings one statement gives.
const maxDoubts = 10

// hearsDoubts reports whether a warning would still be given.
func (r *runner) hearsDoubts() bool { return r.env.Warn != nil && r.doubts < maxDoubts }

// warn reports a doubt about what c is doing to this text.
func (r *runner) warn(c *script.Command, doubt error) error {
	r.doubts++
	switch {
	case r.env.Warn == nil || r.doubts > maxDoubts:
		return nil
	case r.doubts == maxDoubts:
		doubt = fmt.Errorf("%w; no more such warnings are shown", doubt)
	}
	if err := r.env.Warn(newError(c.At, doubt)); err != nil {
		return halt{err}
	}
	return nil
}

// A doubtfulEdit is a warning about a change that is right by the rules, and shows for what it is in the result.
type doubtfulEdit struct{ error }

// ShowsInResult marks it for a program that prints that result.
func (doubtfulEdit) ShowsInResult() {}

// checkEdit warns if c, in replacing the piece that a loop over code gave it, seems to break that code.
func (r *runner) checkEdit(c *script.Command, f *File, old span, text []byte) error {
	p, t, doubt := f.program, c.Text(), ""
	switch {
	case !r.hearsDoubts():
	case p.source == nil || old.Start < p.Start || old.End > p.End || c.Address != nil:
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
