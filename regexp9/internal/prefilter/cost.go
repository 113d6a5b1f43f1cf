package prefilter

import (
	"cmp"
	"math"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
)

// These are rough costs in nanoseconds, on amd64, for choosing between scans that are all correct.
const (
	noFilterCost  = 1.2  // per byte: a step of the DFA waits for one load
	probesCost    = 0.02 // three comparisons for 32 bytes
	teddyCost     = 0.05 // six shuffles for as many
	runsCost      = 0.25 // two shuffles, but an edge to report at every word
	gramsCost     = 0.4  // a hash and a load for each byte
	candidateCost = 15   // per position found: a mispredicted branch, and the start of a DFA
	backUpCost    = 8    // more, for another such branch, if the match may start before it

	// At this rate, stopping to try the third probe costs less than always trying it.
	rareEnough = 1.0 / 8000
)

const (
	// maxShapes is as many as Teddy's eight buckets can usefully tell apart.
	maxShapes = 96
	// maxShapeLength holds most literals whole.
	maxShapeLength = 96
	// probed is how much of a shape its probes are chosen from. Choosing takes time, and more gives no rarer bytes.
	probed = 32
)

// vectorScan is by probes or by Teddy, which test three bytes of a few shapes.
var vectorScan = scanKind{
	length:   16, // among so many bytes, three are rare if any are
	forks:    maxShapes,
	branches: 16, // two to a bucket
	price: func(a *analysis, f factor) float64 {
		_, cost := vectorFinder(a.shapes(f.prefixes), f.approaches != nil)
		return cost
	},
	enough: probesCost * 1.05, // no other factor could save enough to pay for the looking
}

// vectorFinder returns the cheaper scan for some shapes, and its cost per byte of text.
func vectorFinder(shapes []shape, backsUp bool) (scan.Finder, float64) {
	all := outline(shapes)
	if all = all[:min(len(all), probed)]; len(all) == 0 {
		return nil, math.Inf(1)
	}
	if len(shapes) > maxShapes {
		shapes = []shape{all}
	}
	perCandidate := float64(candidateCost)
	if backsUp {
		perCandidate += backUpCost
	}
	probes, rate := newProbes(all)
	cost := probesCost + rate*perCandidate
	if cost > teddyCost {
		teddy := newTeddy(shapes, all)
		if c := teddyCost + teddy.Frequency()*perCandidate; c < cost {
			return teddy, c
		}
	}
	return probes, cost
}

// rarest returns the three offsets whose rates are least, the least first, and
// their product. Where there are fewer, the last one repeats.
func rarest(s shape, rates []float64) (offsets [3]int, rate float64) {
	// A text that has one byte more often than expected may be full of it, so the same again
	// counts as five times as common. Neighbours in real text go together, so they tell less.
	const sameAgain, neighbour = 5, 1.5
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
		for i := range weights {
			if s[i] == s[best] && s[i].Len() <= 2 {
				weights[i] *= sameAgain
			}
		}
		for _, i := range []int{best - 1, best + 1} {
			if 0 <= i && i < len(rates) {
				weights[i] *= neighbour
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
