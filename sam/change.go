package sam

import "github.com/sam9-tools/sam9/sam/internal/buffer"

// A Range is the bytes of a text from Start up to End.
type Range struct{ Start, End int }

// A Change replaces a range of a text. In a list, changes are in order, do not
// overlap, and all have offsets in the text as it was before any of them.
type Change struct {
	Start, End int
	Text       []byte
}

// A span is a Range as the buffer and the runner have it.
type span = buffer.Range
