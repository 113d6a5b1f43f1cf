package sam

import (
	"fmt"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/fit"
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

// checkEdit warns if c, in replacing the piece that a loop over code gave it, seems to break that code.
func (r *runner) checkEdit(c *script.Command, f *File, old span, text []byte) error {
	p, doubt := f.program, ""
	switch {
	case !r.hearsDoubts():
	case p.source == nil || old.Start < p.Start || old.End > p.End || c.Address != nil:
	case c.Kind == script.Delete && c.Within == script.Indented:
		doubt = p.source.Strands(old.Start)
	case c.Kind == script.Delete && c.Within == script.Arguments:
		doubt = "the comma stays; to drop an argument with it, write R//"
	case c.Kind == script.Change && c.Within == script.Like && f.draft == nil:
		return r.noteRewrite(c, f, old, text)
	}
	if doubt == "" {
		return nil
	}
	return r.warn(c, fmt.Errorf("at %s, %s", f.describe(old.Start), doubt))
}

// rewrites are those that xlike and C have made in one program, which are read back together.
type rewrites struct {
	file    *File
	program *program
	result  []byte // up to the end of the last
	all     []fit.Rewrite
}

func (r *runner) noteRewrite(c *script.Command, f *File, old span, text []byte) error {
	w, t := &r.rewrites, c.Text()
	if t.Apart == nil || c.Groups == nil || c.Groups.Like == nil {
		return nil
	}
	holes := r.searches[c.Groups.Slot].holes
	if old != (span{Start: holes[0], End: holes[1]}) {
		return nil
	}
	if w.program != f.program || old.Start < w.all[len(w.all)-1].Old.End {
		if err := r.checkRewrites(); err != nil {
			return err
		}
		*w = rewrites{file: f, program: f.program, result: make([]byte, 0, len(f.program.text)-f.program.Start+len(text))}
	}
	from := w.program.Start
	if len(w.all) > 0 {
		from = w.all[len(w.all)-1].Old.End
	}
	w.result = append(w.result, w.program.text[from:old.Start]...)
	made := fit.Rewrite{Old: code.Range(old), New: code.Range{Start: len(w.result), End: len(w.result) + len(text)}, Maker: c}
	w.result = append(w.result, text...)

	values, err := r.values(t, f, old)
	made.Holes = t.Apart.Moves(values, made.New.Start)
	w.all = append(w.all, made)
	return err
}

// checkRewrites warns of those that change how the code binds.
func (r *runner) checkRewrites() error {
	w := r.rewrites
	if r.rewrites = (rewrites{}); w.program == nil {
		return nil
	}
	result := append(w.result, w.program.text[w.all[len(w.all)-1].Old.End:]...)
	return fit.Doubts(w.program.nodes(), result, w.all, func(made *fit.Rewrite, why string) error {
		return r.warn(made.Maker.(*script.Command), fmt.Errorf("at %s, %s", w.file.describe(made.Old.Start), why))
	})
}
