package sam

import (
	"fmt"
	"strconv"
)

// selection describes a range, with the groups that c can see.
func (r *runner) selection(c *command, f *File, at Range) (Selection, error) {
	selection := Selection{Range: at, File: f, Text: f.slice(at.Start, at.End)}
	if c.groupsFrom == nil || c.op == 'p' && c.maxGroup == 0 && r.env.Select == nil {
		return selection, r.ctx.Err()
	}
	s := &r.searches[c.groupsFrom.slot]
	groups := s.Submatch()
	if groups == nil {
		return selection, s.Err()
	}
	r.groups = r.groups[:0]
	for _, offset := range groups {
		if offset >= 0 {
			offset += s.base
		}
		r.groups = append(r.groups, offset)
	}
	selection.Groups, selection.groupText = r.groups, s.window
	return selection, r.ctx.Err()
}

// print runs p.
func (r *runner) print(c *command, f *File, at Range) error {
	f.dot = at
	if c.format == nil && r.env.Select == nil {
		if w := &f.cached; w.from <= at.Start && at.End <= w.to {
			return r.out.write(&r.env.Stdout, w.slice(at.Start, at.End))
		}
		for piece := range f.pieces(at.Start, at.End) {
			if err := r.out.write(&r.env.Stdout, piece); err != nil {
				return err
			}
		}
		return nil
	}
	selection, err := r.selection(c, f, at)
	if err != nil {
		return err
	}
	if c.format != nil {
		selection.Formatted = r.format(c, &selection)
	}
	if r.env.Select == nil {
		return r.out.write(&r.env.Stdout, selection.Formatted)
	}
	if err := r.out.flush(); err != nil {
		return err
	}
	if err := r.env.Select(selection); err != nil {
		return halt{err}
	}
	return nil
}

// format fills in a print template. The result is never nil.
func (r *runner) format(c *command, s *Selection) []byte {
	// Dot and the groups may lie in different windows, so they are gathered.
	var spans [20]int
	r.scratch = append(r.scratch[:0], s.Text...)
	spans[1] = len(r.scratch)
	for n := 1; n <= c.maxGroup; n++ {
		spans[2*n] = len(r.scratch)
		r.scratch = append(r.scratch, s.Group(n)...)
		spans[2*n+1] = len(r.scratch)
	}
	if r.formatted == nil {
		r.formatted = []byte{}
	}
	out := r.formatted[:0]
	for _, piece := range c.format {
		switch out = piece.template.Append(out, r.scratch, spans[:]); piece.field {
		case '%':
			out = append(out, s.File.partAt(s.Start).name...)
		case '=':
			out = strconv.AppendInt(out, int64(s.File.lineAt(s.Start)), 10)
		}
	}
	r.formatted = out
	return out
}

// show prints an address. Without one it prints the lines of dot, or, if dot
// is whole lines already, the line after.
func (r *runner) show(c *command, f *File, at Range) error {
	if c.address == nil {
		head, _ := f.lineAddress(at, -1, 0)
		tail, _ := f.lineAddress(at, +1, 0)
		lines := Range{head.Start, tail.End}
		if lines == at {
			var err error
			if lines, err = f.lineAddress(at, +1, 1); err != nil {
				return err
			}
		}
		at = lines
	}
	return r.print(c, f, at)
}

// printPosition runs =, =# or =+.
func (r *runner) printPosition(c *command, f *File, at Range) error {
	out := r.scratch[:0]
	if r.env.NamePositions {
		out = append(append(out, f.displayName()...), ':')
	}
	pair := func(prefix string, first, second int) {
		if out = strconv.AppendInt(append(out, prefix...), int64(first), 10); second != first {
			out = strconv.AppendInt(append(append(out, ','), prefix...), int64(second), 10)
		}
	}
	if c.argument == "+" {
		line, column := f.lineAndColumn(at.Start)
		out = fmt.Appendf(out, "%d+#%d", line, column)
		if endLine, endColumn := f.lineAndColumn(at.End); endLine != line {
			out = fmt.Appendf(out, ",%d+#%d", endLine, endColumn)
		}
	} else {
		start, end := f.before(at.Start), f.before(at.End)
		if c.argument == "" {
			if at.Start < at.End && f.byteAt(at.End-1) == '\n' {
				end.lines--
			}
			if pair("", start.lines+1, end.lines+1); !r.env.NamePositions {
				out = append(out, "; "...)
			}
		}
		if c.argument == "#" || !r.env.NamePositions {
			pair("#", start.runes, end.runes)
		}
	}
	r.scratch = append(out, '\n')
	return r.out.write(&r.env.Positions, r.scratch)
}

// notice reports something as sam would. A failure to do so shows when the
// statement's output is flushed.
func (r *runner) notice(format string, args ...any) {
	_ = r.out.write(&r.env.Notices, fmt.Appendf(nil, format, args...))
}
