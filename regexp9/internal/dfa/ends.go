package dfa

import "math/bits"

// Ends is a set of offsets within a span of text. It grows away from the
// span's origin as offsets are added, so an empty one costs nothing.
type Ends struct {
	origin int
	words  []uint64 // bit n is the offset n bytes from origin
	count  int
}

// Reset empties e for a run that starts at origin.
func (e *Ends) Reset(origin int) { e.origin, e.words, e.count = origin, e.words[:0], 0 }

// Len returns the number of offsets added.
func (e *Ends) Len() int { return e.count }

func (e *Ends) distance(offset int) uint { return uint(max(offset-e.origin, e.origin-offset)) }

// Add adds an offset. It returns true, so that it can accept the ends of a search.
func (e *Ends) Add(offset int) bool {
	n := e.distance(offset)
	for uint(len(e.words)) <= n/64 {
		e.words = append(e.words, 0)
	}
	e.words[n/64] |= 1 << (n % 64)
	e.count++
	return true
}

// Has reports whether e holds an offset, which must be on the run's side of
// the origin.
func (e *Ends) Has(offset int) bool {
	n := e.distance(offset)
	return n/64 < uint(len(e.words)) && e.words[n/64]>>(n%64)&1 != 0
}

// HasBehind is Has for a backward run, and any offset.
func (e *Ends) HasBehind(offset int) bool { return offset <= e.origin && e.Has(offset) }

// Before returns the greatest offset below limit in the ends of a forward run,
// or -1.
func (e *Ends) Before(limit int) int { return e.Between(-1, limit) }

// Between is Before for an offset above floor.
func (e *Ends) Between(floor, limit int) int {
	for n := min(limit-e.origin, 64*len(e.words)) - 1; n >= 0 && e.origin+n > floor; n -= n%64 + 1 {
		if word := e.words[n/64] << (63 - n%64); word != 0 && e.origin+n-bits.LeadingZeros64(word) > floor {
			return e.origin + n - bits.LeadingZeros64(word)
		}
	}
	return -1
}
