package sam

import (
	"strconv"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// expand returns what a text gives for dot, which lasts until the next call. Turn is that of an s.
func (r *runner) expand(t *script.Text, f *File, dot span, turn int) (_ []byte, err error) {
	if t.Template == nil {
		return t.Fixed, nil
	}
	// Dot and the values lie in different places, so they are gathered.
	r.scratch = r.scratch[:0]
	if t.UsesDot {
		r.scratch = append(r.scratch, f.text.Slice(dot.Start, dot.End)...)
	}
	r.spans = append(r.spans[:0], 0, len(r.scratch))
	for _, v := range t.Values {
		start := len(r.scratch)
		if r.scratch, err = r.appendValue(r.scratch, v, f, dot, turn); err != nil {
			return nil, err
		}
		r.spans = append(r.spans, start, len(r.scratch))
	}
	if r.expanded == nil {
		r.expanded = []byte{} // a template's result is never nil
	}
	r.expanded = t.Template.Append(r.expanded[:0], r.scratch, r.spans)
	return r.expanded, nil
}

func (r *runner) appendValue(dst []byte, v script.Value, f *File, dot span, turn int) ([]byte, error) {
	switch v.Source {
	case script.FileName:
		name, _ := f.partAt(dot.Start)
		return append(dst, name...), nil
	case script.LineNumber:
		_, line := f.placeOf(dot.Start)
		return strconv.AppendInt(dst, int64(line), 10), nil
	case script.LoopTurn:
		return strconv.AppendInt(dst, int64(r.counters[v.Counter.Slot].turn), 10), nil
	case script.MatchTurn:
		return strconv.AppendInt(dst, int64(turn), 10), nil
	}
	s := &r.searches[v.Pattern.Slot]
	groups, err := s.groups()
	if groups == nil {
		return dst, err
	}
	return append(dst, s.group(groups, v.N)...), nil
}
