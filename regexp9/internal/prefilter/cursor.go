package prefilter

import (
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
)

// MaxBatch is the most positions that one scan is asked for. They fit the nearest cache, and the call is lost among them.
const MaxBatch = 512

// A Cursor applies a Filter to a range of text, from left to right.
type Cursor struct {
	*Filter
	to      int
	scanned int   // found holds all that is left before this offset
	found   []int // positions, or the starts and ends of runs
	want    int   // doubles, so that a search for one match scans little more
	batch   [MaxBatch + scan.Slack]int
}

// Reset starts on a range of the text that its other methods are given.
func (c *Cursor) Reset(f *Filter, from, to int) {
	c.Filter, c.to, c.scanned, c.found, c.want = f, to, from, c.found[:0], 1
}

// refill scans on from pos, and reports whether there was anything to scan.
func (c *Cursor) refill(text []byte, pos int) bool {
	limit := c.to - max(c.width, 1) + 1
	if pos = max(pos, c.scanned); pos >= limit {
		return false
	}
	var n int
	if out := c.batch[:c.want+scan.Slack]; c.class != nil {
		n, c.scanned = c.class.Runs(text, pos, c.to, out)
	} else {
		n, c.scanned = c.finder.Find(text, pos, limit, out)
	}
	c.found, c.want = c.batch[:n], min(2*c.want, MaxBatch)
	return true
}

// Next returns the first offset, at or after pos, where a match may start, or
// -1. There is nothing to gain by asking again until pos has passed until.
func (c *Cursor) Next(text []byte, pos int) (from, until int) {
	if c.class != nil {
		return c.nextRun(text, pos)
	}
	for {
		// A position stays in found, since with a $ it can serve the next match too.
		for ; len(c.found) > 0; c.found = c.found[1:] {
			at := c.found[0]
			if at < pos || !c.proven && !c.fits(text, at) {
				continue
			}
			if from, until = c.leadUp(text, pos, at, c.to); from >= 0 {
				return from, until
			}
			pos = at + 1
		}
		if !c.refill(text, pos) {
			return c.nearEnd(text, pos, c.to+1, c.to)
		}
	}
}

func (c *Cursor) nextRun(text []byte, pos int) (from, until int) {
	for {
		for found := c.found; len(found) >= 2; found = found[2:] {
			if start := max(found[0], pos); found[1]-start >= c.minRun {
				c.found = found
				return start, found[1] - c.minRun
			}
		}
		if c.found = nil; !c.refill(text, pos) {
			return -1, -1
		}
	}
}

// Matches stores in spans the starts and ends of the next matches of an exact
// filter, at or after pos. It returns the number of entries, which is 0 only
// at the end. Spans must have room for 2*(MaxBatch+scan.Slack) entries.
func (c *Cursor) Matches(text []byte, pos int, spans []int) (n int) {
	if c.minRun == 1 {
		for n == 0 && c.scanned < c.to {
			n, c.scanned = c.class.Runs(text, c.scanned, c.to, spans[:c.want+scan.Slack])
			c.want = min(4*c.want, MaxBatch)
		}
		return n
	}
	for n == 0 && c.refill(text, pos) {
		if c.class != nil {
			for found := c.found; len(found) >= 2; found = found[2:] {
				if found[1]-found[0] >= c.minRun {
					spans[n], spans[n+1] = found[0], found[1]
					n += 2
				}
			}
			continue
		}
		if c.lines {
			for _, at := range c.found {
				spans[n], spans[n+1] = pos, at+1
				n, pos = n+2, at+1
			}
			continue
		}
		for _, at := range c.found {
			if at >= pos && (c.proven || c.fits(text, at)) {
				pos = at + c.width
				spans[n], spans[n+1] = at, pos
				n += 2
			}
		}
	}
	return n
}

// Done reports whether Matches has reached the end of the range.
func (c *Cursor) Done() bool { return c.scanned >= c.to }
