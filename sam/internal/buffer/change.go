package buffer

// A Range is the bytes of a text from Start up to End.
type Range struct{ Start, End int }

// A Change replaces a range of a text. In a list, changes are in order, do not
// overlap, and all have offsets in the text as it was before any of them.
type Change struct {
	Start, End int
	Text       []byte
}

// Growth returns how much longer c makes a text.
func (c *Change) Growth() int { return len(c.Text) - (c.End - c.Start) }

// Follow returns where the text of r lies after changes. A range whose text
// is replaced takes in the replacement.
func Follow(r Range, changes []Change) Range {
	moved := r
	for _, c := range changes {
		if c.Start >= r.End {
			break
		}
		if c.End <= r.Start {
			moved.Start += c.Growth()
		} else if c.Start < r.Start {
			moved.Start -= r.Start - c.Start
		}
		moved.End += c.Growth() + max(c.End-r.End, 0)
	}
	return moved
}

// Invert returns the changes that undo changes, which have yet to be applied to b.
func Invert(b *Buffer, changes []Change) []Change {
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
		texts = append(texts, b.Slice(c.Start, c.End)...)
		inverse[i] = Change{c.Start + shift, c.Start + shift + len(c.Text), texts[from:len(texts):len(texts)]}
		shift += c.Growth()
	}
	return inverse
}
