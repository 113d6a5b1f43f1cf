// Package scan skips through text many bytes at a time. Each scan but Grams has an AVX2
// kernel, a NEON one and a twin in Go, which serves other processors, the purego build
// tag and the bytes that the kernel cannot reach.
//
// A call into assembly costs as much as scanning hundreds of bytes, so the
// scans return positions in batches.
package scan

import (
	"bytes"
	"math/bits"
)

// Slack is the room that a batch needs beyond the entries asked for: a kernel
// always finishes its 64-byte block, and writes in groups.
const Slack = 72

// A Finder finds the positions whose following bytes pass a cheap test.
type Finder interface {
	// Find stores in out the positions in [from, limit) that pass, stopping
	// soon after len(out)-Slack of them. It returns their number and where to
	// resume. The tested bytes of every position must lie in text.
	Find(text []byte, from, limit int, out []int) (n, next int)
	// First returns the first of those positions, or one that is at least limit.
	First(text []byte, from, limit int) int
}

// A Probe tests that the byte at Offset, with Mask's bits set, equals Value.
// The mask lets one probe accept both cases of a letter.
type Probe struct {
	Offset      int
	Mask, Value byte
}

// Passing returns the number of bytes that pass p.
func (p Probe) Passing() int { return 1 << bits.OnesCount8(p.Mask) }

// Frequency estimates the share of a text's bytes that pass p.
func (p Probe) Frequency() (sum float64) {
	for cleared := p.Mask; ; cleared = (cleared - 1) & p.Mask {
		if sum += frequencies.bytes[p.Value&^cleared]; cleared == 0 {
			return min(sum, 1)
		}
	}
}

// Probes finds the positions that pass three probes.
type Probes struct {
	Tests [3]Probe // the rarest first
	// TwoSuffice says that so few positions pass the first two that the third
	// is best left until some do.
	TwoSuffice bool
}

func (p *Probes) reach() int { return max(p.Tests[0].Offset, p.Tests[1].Offset, p.Tests[2].Offset) }

// First implements [Finder].
func (p *Probes) First(text []byte, from, limit int) int {
	if end := vectorLimit(text, limit, p.reach()); from < end {
		var n int
		if n, from = probesKernel(p, &text[0], from, end, nil, 0); n > 0 || from >= limit {
			return from
		}
	}
	return p.firstGo(text, from, limit)
}

// Find implements [Finder].
func (p *Probes) Find(text []byte, from, limit int, out []int) (n, next int) {
	if end := vectorLimit(text, limit, p.reach()); from < end {
		n, next = probesKernel(p, &text[0], from, end, &out[0], len(out)-Slack)
		return trim(out, n, limit), next
	}
	return findEach(p.firstGo, text, from, limit, out)
}

func (p *Probes) firstGo(text []byte, from, limit int) int {
	first, second, third := p.Tests[0], p.Tests[1], p.Tests[2]
	for ; from < limit; from++ {
		if first.Mask == 0 {
			i := bytes.IndexByte(text[from+first.Offset:limit+first.Offset], first.Value)
			if i < 0 {
				return limit
			}
			from += i
		} else if text[from+first.Offset]|first.Mask != first.Value {
			continue
		}
		if text[from+second.Offset]|second.Mask == second.Value && text[from+third.Offset]|third.Mask == third.Value {
			break
		}
	}
	return from
}

// Teddy finds the positions where three bytes all belong to one of eight
// buckets. It looks each half of a byte up in a table of bucket bits.
type Teddy struct {
	Offsets   [3]int
	low, high [3][16]byte
}

// Add lets the bucket accept the bytes of set at Offsets[i].
func (t *Teddy) Add(bucket, i int, set ByteSet) {
	for b := range set.All() {
		t.low[i][b&15] |= 1 << bucket
		t.high[i][b>>4] |= 1 << bucket
	}
}

// Frequency estimates the share of positions that pass.
func (t *Teddy) Frequency() (sum float64) {
	var rates [8][3]float64
	for i := range t.Offsets {
		for high, some := range t.high[i] {
			for low := 0; some != 0 && low < 16; low++ {
				for buckets := some & t.low[i][low]; buckets != 0; buckets &= buckets - 1 {
					rates[bits.TrailingZeros8(buckets)][i] += frequencies.bytes[high<<4|low]
				}
			}
		}
	}
	for _, bucket := range rates {
		product := 1.0
		for i, rate := range bucket {
			if i == 0 || t.Offsets[i] != t.Offsets[i-1] {
				product *= min(rate, 1)
			}
		}
		sum += product
	}
	return sum
}

func (t *Teddy) buckets(i int, b byte) byte { return t.low[i][b&15] & t.high[i][b>>4] }

// Find implements [Finder].
func (t *Teddy) Find(text []byte, from, limit int, out []int) (n, next int) {
	if end := vectorLimit(text, limit, t.reach()); from < end {
		n, next = teddyKernel(t, &text[0], from, end, &out[0], len(out)-Slack)
		return trim(out, n, limit), next
	}
	return findEach(t.firstGo, text, from, limit, out)
}

func (t *Teddy) reach() int { return max(t.Offsets[0], t.Offsets[1], t.Offsets[2]) }

// First implements [Finder].
func (t *Teddy) First(text []byte, from, limit int) int {
	if end := vectorLimit(text, limit, t.reach()); from < end {
		var n int
		if n, from = teddyKernel(t, &text[0], from, end, nil, 0); n > 0 || from >= limit {
			return from
		}
	}
	return t.firstGo(text, from, limit)
}

func (t *Teddy) firstGo(text []byte, from, limit int) int {
	for ; from < limit; from++ {
		buckets := t.buckets(0, text[from+t.Offsets[0]])
		if buckets != 0 && buckets&t.buckets(1, text[from+t.Offsets[1]])&t.buckets(2, text[from+t.Offsets[2]]) != 0 {
			break
		}
	}
	return from
}

// findEach makes Find of First.
func findEach(first func([]byte, int, int) int, text []byte, from, limit int, out []int) (n, next int) {
	for next = from; n < len(out)-Slack; n, next = n+1, next+1 {
		if next = first(text, next, limit); next >= limit {
			break
		}
		out[n] = next
	}
	return n, next
}

// trim drops the positions that a kernel found past the limit.
func trim(out []int, n, limit int) int {
	for n > 0 && out[n-1] >= limit {
		n--
	}
	return n
}
