package prefilter

import (
	"cmp"
	"math"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
)

// Rough costs in nanoseconds, for choosing between scans that are all correct.
const (
	noFilterCost  = 1.2 // per byte, in the DFA
	probesCost    = 0.02
	teddyCost     = 0.05
	runsCost      = 0.25
	candidateCost = 15 // per position found
	backUpCost    = 8  // more, if the match may start before it

	// At this rate, stopping to try the third probe costs less than always trying it.
	rareEnough = 1.0 / 8000
)

// finder returns the cheaper scan for f, and its cost per byte of text.
func (f factor) finder() (scan.Finder, float64) {
	all := outline(f.shapes)
	if len(all) == 0 {
		return nil, math.Inf(1)
	}
	perCandidate := float64(candidateCost)
	if f.reach > 0 {
		perCandidate += backUpCost
	}
	probes, rate := newProbes(all)
	cost := probesCost + rate*perCandidate
	if cost > teddyCost {
		teddy := newTeddy(f.shapes, all)
		if c := teddyCost + teddy.Frequency()*perCandidate; c < cost {
			return teddy, c
		}
	}
	return probes, cost
}

// rarest returns the three offsets of s whose sets are least frequent, the
// least first. In a shorter shape the last one repeats.
func rarest(s shape) (offsets [3]int, rate float64) {
	rates := make([]float64, len(s))
	for i, set := range s {
		rates[i] = set.Frequency()
	}
	rate = 1
	for k := range offsets {
		if k >= len(s) {
			offsets[k] = offsets[k-1]
			continue
		}
		best := slices.Index(rates, slices.Min(rates))
		offsets[k], rate = best, rate*s[best].Frequency()
		rates[best] = math.Inf(1)
		// Neighbours in real text go together, so they tell less.
		for _, i := range []int{best - 1, best + 1} {
			if 0 <= i && i < len(s) {
				rates[i] *= 1.5
			}
		}
	}
	return offsets, rate
}

func newProbes(s shape) (*scan.Probes, float64) {
	all := make([]scan.Probe, len(s))
	passing := make(shape, len(s))
	for i, set := range s {
		some, every := byte(0), byte(0xff) // the bits set in some and in every member
		for b := range set.All() {
			some, every = some|b, every&b
		}
		mask := some &^ every
		all[i] = scan.Probe{Offset: i, Mask: mask, Value: some}
		for bits := mask; ; bits = (bits - 1) & mask {
			passing[i].AddRange(every|bits, every|bits)
			if bits == 0 {
				break
			}
		}
	}
	offsets, rate := rarest(passing)
	twoSuffice := passing[offsets[0]].Frequency()*passing[offsets[1]].Frequency() < rareEnough
	return &scan.Probes{Tests: [3]scan.Probe{all[offsets[0]], all[offsets[1]], all[offsets[2]]}, TwoSuffice: twoSuffice}, rate
}

func newTeddy(shapes []shape, all shape) *scan.Teddy {
	t := new(scan.Teddy)
	t.Offsets, _ = rarest(all)
	compare := func(a, b shape) int {
		order := 0
		for _, offset := range t.Offsets {
			order = cmp.Or(order, slices.Compare(a[offset][:], b[offset][:]))
		}
		return order
	}
	// Sorting puts shapes that look alike in one bucket, where they blur least.
	shapes = slices.SortedFunc(slices.Values(shapes), compare)
	shapes = slices.CompactFunc(shapes, func(a, b shape) bool { return compare(a, b) == 0 })
	for k, s := range shapes {
		for i, offset := range t.Offsets {
			t.Add(k*8/len(shapes), i, s[offset])
		}
	}
	return t
}
