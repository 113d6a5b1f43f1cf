package sam

import (
	"fmt"
	"strconv"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// selection describes a range, and if asked, the groups that c can see.
func (r *runner) selection(c *script.Command, f *File, at span, withGroups bool) (Selection, error) {
	selection := Selection{Range: Range(at), File: f, Text: f.text.Slice(at.Start, at.End)}
	if c.Groups == nil || !withGroups {
		return selection, r.ctx.Err()
	}
	s := &r.searches[c.Groups.Slot]
	groups, err := s.groups()
	if groups == nil {
		return selection, err
	}
	r.groups = r.groups[:0]
	for _, offset := range groups {
		if offset >= 0 {
			offset += s.Base
		}
		r.groups = append(r.groups, offset)
	}
	selection.Groups, selection.groupText, selection.pattern = r.groups, s.Window, c.Groups
	for _, p := range c.Farther {
		s := &r.searches[p.Slot]
		if groups, err = s.groups(); groups == nil {
			return selection, err
		}
		for n, name := range p.SubexpNames() {
			if name != "" {
				selection.farther = append(selection.farther, namedGroup{name, s.group(groups, n)})
			}
		}
	}
	return selection, r.ctx.Err()
}

// print runs p.
func (r *runner) print(c *script.Command, f *File, at span) error {
	f.dot = at
	template, _ := c.Operand.(*script.Text)
	if template == nil && r.env.Select == nil {
		if text, ok := f.text.Held(at); ok {
			return r.out.Write(&r.env.Stdout, text)
		}
		for piece := range f.text.Pieces(at.Start, at.End) {
			if err := r.out.Write(&r.env.Stdout, piece); err != nil {
				return err
			}
		}
		return nil
	}
	selection, err := r.selection(c, f, at, r.env.Select != nil && !r.env.SkipGroups)
	if err != nil {
		return err
	}
	if template != nil {
		if selection.Formatted, err = r.expand(template, f, at, 0); err != nil {
			return err
		}
	}
	if r.env.Select == nil {
		return r.out.Write(&r.env.Stdout, selection.Formatted)
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	if err := r.env.Select(selection); err != nil {
		return halt{err}
	}
	return nil
}

// show prints an address. Without one it prints the lines of dot, or, if dot
// is whole lines already, the line after.
func (r *runner) show(c *script.Command, f *File, at span) error {
	if c.Address == nil {
		head, _ := f.text.Line(at, -1, 0)
		tail, _ := f.text.Line(at, +1, 0)
		lines := span{Start: head.Start, End: tail.End}
		if lines == at {
			var err error
			if lines, err = inText(f.text.Line(at, +1, 1)); err != nil {
				return err
			}
		}
		at = lines
	}
	return r.print(c, f, at)
}

// printPosition runs =, =# or =+.
func (r *runner) printPosition(c *script.Command, f *File, at span) error {
	out := r.scratch[:0]
	if r.env.NamePositions {
		out = append(append(out, f.displayName()...), ':')
	}
	pair := func(prefix string, first, second int) {
		out = strconv.AppendInt(append(out, prefix...), int64(first), 10)
		if second != first {
			out = strconv.AppendInt(append(append(out, ','), prefix...), int64(second), 10)
		}
	}
	if c.Argument() == "+" {
		line, column := f.text.LineAndColumn(at.Start)
		out = fmt.Appendf(out, "%d+#%d", line, column)
		if endLine, endColumn := f.text.LineAndColumn(at.End); endLine != line {
			out = fmt.Appendf(out, ",%d+#%d", endLine, endColumn)
		}
	} else {
		start, end := f.text.Before(at.Start), f.text.Before(at.End)
		if c.Argument() == "" {
			if at.Start < at.End && f.text.ByteAt(at.End-1) == '\n' {
				end.Lines--
			}
			pair("", start.Lines+1, end.Lines+1)
			if !r.env.NamePositions {
				out = append(out, "; "...)
			}
		}
		if c.Argument() == "#" || !r.env.NamePositions {
			pair("#", start.Runes, end.Runes)
		}
	}
	r.scratch = append(out, '\n')
	return r.out.Write(&r.env.Positions, r.scratch)
}

// notice reports something as sam would. A failure to do so shows when the
// statement's output is flushed.
func (r *runner) notice(format string, args ...any) {
	_ = r.out.Write(&r.env.Notices, fmt.Appendf(nil, format, args...))
}
