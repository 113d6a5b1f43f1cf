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
