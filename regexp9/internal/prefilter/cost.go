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
	gramsCost     = 0.4
	candidateCost = 15 // per position found
	backUpCost    = 8  // more, if the match may start before it

	// No other scan could save enough on one that costs this to pay for the looking.
	cheapEnough = probesCost * 1.05

	// At this rate, stopping to try the third probe costs less than always trying it.
	rareEnough = 1.0 / 8000
)

// probed is how much of a shape its probes are chosen from.
const probed = 32

// finder returns the cheaper scan for f, and its cost per byte of text.
func (f factor) finder() (scan.Finder, float64) {
	all := outline(f.shapes)
	if all = all[:min(len(all), probed)]; len(all) == 0 {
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

// rarest returns the three offsets whose rates are least, the least first, and
// their product. Where there are fewer, the last one repeats.
func rarest(s shape, rates []float64) (offsets [3]int, rate float64) {
	var room [probed]float64
	weights := room[:copy(room[:], rates)]
	rate = 1
	for k := range offsets {
		if k >= len(rates) {
			offsets[k] = offsets[k-1]
			continue
		}
		best := 0
		for i, weight := range weights {
			if weight < weights[best] {
				best = i
			}
		}
		offsets[k], rate, weights[best] = best, rate*rates[best], math.Inf(1)
		// A text that has one byte more often than expected may be full of it.
		for i := range weights {
			if s[i] == s[best] && s[i].Len() <= 2 {
				weights[i] *= 5
			}
		}
		// Neighbours in real text go together, so they tell less.
		for _, i := range []int{best - 1, best + 1} {
			if 0 <= i && i < len(rates) {
				weights[i] *= 1.5
			}
		}
	}
	return offsets, rate
}

func newProbes(s shape) (*scan.Probes, float64) {
	var rates [probed]float64
	for i, set := range s {
		rates[i] = set.Probe().Frequency()
	}
	offsets, rate := rarest(s, rates[:len(s)])
	p := &scan.Probes{TwoSuffice: rates[offsets[0]]*rates[offsets[1]] < rareEnough}
	for k, offset := range offsets {
		p.Tests[k] = s[offset].Probe()
		p.Tests[k].Offset = offset
	}
	return p, rate
}

func newTeddy(shapes []shape, all shape) *scan.Teddy {
	t := new(scan.Teddy)
	var rates [probed]float64
	for i, set := range all {
		rates[i] = set.Frequency()
	}
	t.Offsets, _ = rarest(all, rates[:len(all)])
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
