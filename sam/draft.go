package sam

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/fit"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A draft gathers the edits of a statement whose matches may nest. They go to the log when it has run.
type draft struct {
	edits    []fit.Edit
	ends     []int            // of the latest edits that lie one within another
	programs map[int]*program // that have any R, by their starts

	maker *script.Command // that is running
	dot   span            // and its range
}

func (r *runner) startDraft(f *File) {
	d := new(draft)
	f.draft, f.log.Divert = d, func(start, end int, text []byte) {
		e := fit.Edit{Range: code.Range{Start: start, End: end}, Dot: code.Range(d.dot), Maker: d.maker, Text: bytes.Clone(text)}
		if d.maker == nil || d.maker.Kind != script.Append && d.maker.Kind != script.Insert {
			e.Dot = e.Range
		}
		d.edits = append(d.edits, e)
	}
}

// refit runs R.
func (r *runner) refit(c *script.Command, f *File, at span) error {
	p := f.programAt(at.Start, r.statement.Language)
	if p.language == nil {
		return noLanguage(c, f, p)
	} else if _, err := p.read(f); err != nil {
		return err
	}
	return r.postpone(c, f, at, at, p)
}

// postpone adds an edit whose template is expanded once the edits within its values are known. It must fit any program.
func (r *runner) postpone(c *script.Command, f *File, dot, at span, p *program) (err error) {
	d := f.draft
	e := fit.Edit{Range: code.Range(at), Dot: code.Range(dot), Maker: c, Template: c.Text().Apart, Fits: p != nil}
	if e.Values, err = r.values(c.Text(), f, dot); err != nil {
		return err
	}
	if p != nil {
		if d.programs == nil {
			d.programs = map[int]*program{}
		}
		d.programs[p.Start] = p
	}
	if c.Match != nil && p != nil {
		if s := &r.searches[c.Match.Slot]; at == (span{Start: s.holes[0], End: s.holes[1]}) {
			e.Layout = new(*s.layout)
			e.Layout.Tokens = slices.Clone(s.layout.Tokens)
		}
	}
	// It is known now that so many will be refused, and there may be a million more.
	for len(d.ends) > 0 && d.ends[len(d.ends)-1] <= max(at.Start, at.End-1) && at.Start < at.End {
		d.ends = d.ends[:len(d.ends)-1]
	}
	if at.Start < at.End && (len(d.edits) == 0 || d.edits[len(d.edits)-1].Start <= at.Start) {
		d.ends = append(d.ends, at.End)
	} else {
		d.ends = d.ends[:0]
	}
	if d.edits = append(d.edits, e); len(d.ends) > fit.MaxDepth {
		return fit.ErrDeep
	}
	return nil
}

// values returns dot and then those of a template, as ranges of f where they are.
func (r *runner) values(t *script.Text, f *File, dot span) (_ []fit.Value, err error) {
	all := make([]fit.Value, 1+len(t.Values))
	all[0].Range = code.Range(dot)
	for i, v := range t.Values {
		value := &all[1+i]
		if value.Start = -1; v.Source == script.Group {
			var place span
			if place, err = r.rangeOf(v); err != nil {
				return nil, err
			}
			value.Range = code.Range(place)
		}
		if value.Start < 0 || len(r.touched) > 1 && v.Pattern.Like == nil { // a group may be of another file
			if value.Text, err = r.appendValue(nil, v, f, dot, 0); err != nil {
				return nil, err
			}
			value.Start = -1
		}
	}
	return all, nil
}

// settleDrafts logs the changes that the edits come to.
func (r *runner) settleDrafts() error {
	for _, f := range r.touched {
		if f.draft == nil {
			continue
		}
		edits := f.draft.edits
		f.log = f.log.Emptied()
		if f.parts != nil {
			slices.SortStableFunc(edits, func(a, b fit.Edit) int { return a.Start - b.Start })
		}
		for len(edits) > 0 {
			_, part := f.partAt(edits[0].Start)
			n := slices.IndexFunc(edits, func(e fit.Edit) bool { return e.Start >= part.End && part.End < f.text.Size() })
			if n <= 0 {
				n = len(edits)
			}
			if err := r.settle(f, f.draft.programs[part.Start], edits[:n]); err != nil {
				return err
			}
			edits = edits[n:]
		}
	}
	return nil
}

func (r *runner) settle(f *File, p *program, edits []fit.Edit) error {
	job := fit.Job{Context: r.ctx, Text: f.Text(), Edits: edits}
	if p != nil {
		job.Tree = p.nodes()
	}
	job.Refuse = func(e *fit.Edit, why string) error {
		return r.warn(e.Maker.(*script.Command), fmt.Errorf("%s: left as it is: %s", f.locate(e.Start), why))
	}
	changes, err := job.Changes()
	for i := 0; i < len(changes) && err == nil; i++ {
		err = f.log.Replace(changes[i].Start, changes[i].End, changes[i].Text)
	}
	return err
}
