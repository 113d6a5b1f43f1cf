package sam

// A Range is the bytes of a text from Start up to End.
type Range struct{ Start, End int }

// A Change replaces a range of a text. In a list, changes are in order, do not
// overlap, and all have offsets in the text as it was before any of them.
type Change struct {
	Start, End int
	Text       []byte
}

func (c *Change) growth() int { return len(c.Text) - (c.End - c.Start) }

// follow returns where the text of r lies after changes. A range whose text
// is replaced takes in the replacement.
func follow(r Range, changes []Change) Range {
	moved := r
	for _, c := range changes {
		if c.Start >= r.End {
			break
		}
		if c.End <= r.Start {
			moved.Start += c.growth()
		} else if c.Start < r.Start {
			moved.Start -= r.Start - c.Start
		}
		moved.End += c.growth() + max(c.End-r.End, 0)
	}
	return moved
}

// invert returns the changes that undo changes, which have yet to be applied to b.
func invert(b *buffer, changes []Change) []Change {
	removed := 0
	for _, c := range changes {
		removed += c.End - c.Start
	}
	// The text is copied, or history would hold on to every version of the file.
	texts := make([]byte, 0, removed)
	inverse := make([]Change, len(changes))
	shift := 0
	for i, c := range changes {
		from := len(texts)
		texts = append(texts, b.slice(c.Start, c.End)...)
		inverse[i] = Change{c.Start + shift, c.Start + shift + len(c.Text), texts[from:len(texts):len(texts)]}
		shift += c.growth()
	}
	return inverse
}

// A splice is a Change with only the size of its text.
type splice struct{ start, end, size int }

// compose returns the splices that do what earlier and then later do.
func compose(earlier []splice, later []Change) []splice {
	all := make([]splice, 0, len(earlier)+len(later))
	if len(earlier) == 0 {
		for _, c := range later {
			all = append(all, splice{c.Start, c.End, len(c.Text)})
		}
		return all
	}
	// Offsets here are in the text between the two; shift is how far earlier's
	// splices so far have moved it.
	for shift := 0; len(earlier) > 0 || len(later) > 0; {
		var from int
		if len(later) == 0 || len(earlier) > 0 && earlier[0].start+shift <= later[0].Start {
			from = earlier[0].start + shift
		} else {
			from = later[0].Start
		}
		start, to, growth := from-shift, from, 0
		for {
			if len(earlier) > 0 && earlier[0].start+shift <= to {
				e := earlier[0]
				to = max(to, e.start+shift+e.size)
				shift, earlier = shift+e.size-(e.end-e.start), earlier[1:]
			} else if len(later) > 0 && later[0].Start <= to {
				to, growth, later = max(to, later[0].End), growth+later[0].growth(), later[1:]
			} else {
				break
			}
		}
		all = append(all, splice{start, to - shift, to - from + growth})
	}
	return all
}
