package scan

// A Class finds runs of bytes from a set that holds all of the non-ASCII
// bytes or none of them. Such a run never ends inside a character.
type Class struct {
	// rows has, by a byte's low half, a bit for each high half at which an
	// ASCII byte is on the other side from the non-ASCII ones.
	rows   [16]byte
	invert uint64 // all ones if the non-ASCII bytes are outside
	member [256]bool
	full   bool // every byte is one
}

// NewClass returns the Class of set's ASCII bytes, and of all others if set
// has any.
func NewClass(set ByteSet) *Class {
	c := new(Class)
	wide := set[2]|set[3] != 0
	c.full = wide && set[0]&set[1] == ^uint64(0)
	if !wide {
		c.invert = ^uint64(0)
	}
	for b := range byte(128) {
		c.member[b], c.member[b+128] = set.Has(b), wide
		if set.Has(b) != wide {
			c.rows[b&15] |= 1 << (b >> 4)
		}
	}
	return c
}

// Has reports whether b is in c.
func (c *Class) Has(b byte) bool { return c.member[b] }

// Skip returns the first position in [from, to) whose byte is outside the
// class, or to.
func (c *Class) Skip(text []byte, from, to int) int {
	if c.full {
		return max(from, to)
	}
	if end := vectorLimit(text, to, 0); from < end {
		if from = skipKernel(c, &text[0], from, end); from < end || from >= to {
			return min(from, to)
		}
	}
	return c.skipGo(text, from, to)
}

func (c *Class) skipGo(text []byte, from, to int) int {
	for from < to && c.member[text[from]] {
		from++
	}
	return from
}

// Runs stores in out the start and end of each longest run in [from, to),
// stopping soon after len(out)-Slack entries. It returns the number of entries
// and where to resume.
func (c *Class) Runs(text []byte, from, to int, out []int) (n, next int) {
	end := vectorLimit(text, to, 0)
	if from >= end {
		return c.runsGo(text, from, to, out)
	}
	n, next = edgesKernel(c, &text[0], from, end, &out[0], len(out)-Slack)
	if n = trim(out, n, to); n%2 != 0 {
		next = c.Skip(text, min(next, to), to)
		out[n] = next
		n++
	}
	return n, next
}

func (c *Class) runsGo(text []byte, from, to int, out []int) (n, next int) {
	for next = from; next < to && n < len(out)-Slack; next++ {
		if c.member[text[next]] {
			out[n] = next
			next = c.skipGo(text, next, to)
			out[n+1] = next
			n += 2
		}
	}
	return n, next
}

// Wide reports whether the class holds the non-ASCII bytes.
func (c *Class) Wide() bool { return c.invert == 0 }
