// Package prefilter finds, with vector scans, the places where a match can be.
//
// It works out something that every match must hold, and which bytes can come
// before that in a match. No match starts before the run of such bytes that
// leads up to the first occurrence, so the DFA can begin there.
package prefilter

import (
	"math"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Filter is a way to skip text for one pattern. It never changes.
type Filter struct {
	// Exact says that the filter finds the matches themselves.
	Exact bool

	// Either every match holds a factor, which finder looks for,
	finder scan.Finder
	verify shape // the outline of the factor's shapes
	proven bool  // the finder's test is all of verify
	lead   [256]bool
	reach  int

	// or every match lies in a run of class that has at least minRun bytes.
	class  *scan.Class
	minRun int
}

// New returns the best filter for p, or nil if none would pay.
func New(p *syntax.Pattern) *Filter {
	shortest, _ := p.Root.Width()
	if shortest == 0 {
		return nil
	}
	root, bytes := p.Root.Ungrouped(), bytesIn(p.Root)
	runs := &Filter{minRun: shortest}
	if set := root.Run(); set != nil && root.Max == syntax.Unbounded && !p.Shortest && IsByteClass(set) {
		runs.Exact = shortest == 1 || !bytes.Has(0xff)
	}
	if runs.Exact {
		runs.class = scan.NewClass(bytes)
		return runs
	}

	a := analysis{exact: true}
	if all := a.prefixes(root); len(all) == 1 && all[0].whole && a.exact && p.Referenced == 0 {
		f := newFactorFilter(factor{shapes: shapesOf(all)})
		f.Exact = true
		return f
	}
	best, cost := a.bestFactor(root, 0)
	inRun := bytes.Frequency()
	if shortest >= 4 && runsCost+math.Pow(inRun, float64(shortest))*candidateCost < cost {
		runs.class = scan.NewClass(bytes)
		return runs
	}
	if best.shapes == nil {
		return nil
	}
	return newFactorFilter(best)
}

func newFactorFilter(best factor) *Filter {
	f := &Filter{verify: outline(best.shapes), reach: best.reach}
	f.finder, _ = best.finder()
	for b := range best.lead.All() {
		f.lead[b] = true
	}
	if probes, ok := f.finder.(*scan.Probes); ok && len(f.verify) <= len(probes) {
		f.proven = true
		for _, probe := range probes {
			f.proven = f.proven && f.verify[probe.Offset].Len() == probe.Passing()
		}
	}
	return f
}
