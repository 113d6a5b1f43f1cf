package prefilter

import (
	"cmp"
	"math"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A list of words or rules has too many shapes for a vector scan. Each branch
// gives a few grams instead, from wherever in it they are rarest, and one scan finds them all.
var gramScan = scanKind{
	length:   scan.GramSize,
	forks:    48, // for each branch; more crowd the table, and make no candidate rarer
	branches: math.MaxInt,
	price: func(a *analysis, f factor) float64 {
		const usualWidth = 4 // branches are judged before the width is chosen
		_, cost := gramsPrice(a.openings(f), f, usualWidth)
		return cost
	},
	enough: gramsCost / 800, // so that a hundred such branches add an eighth to the scan
}

// An opening is the gram of a prefix.
type opening struct {
	scan.Gram
	rates [scan.GramSize + 1]float32 // for each width, about what share of a text's positions pass
}

func (a *analysis) openings(f factor) []opening {
	all := make([]opening, len(f.prefixes))
	for i, p := range f.prefixes {
		if a.room = a.appendShape(a.room[:0], p); p.endsLine { // no gram sees the end of the range
			a.room = a.room[:len(a.room)-1]
		}
		o := &all[i]
		o.Gram, o.rates[0] = a.room.gram(), 1
		for k := range scan.GramSize {
			if o.rates[k+1] = o.rates[k]; k < len(a.room) {
				// The bytes of real text go together, so each later one tells less.
				o.rates[k+1] *= float32(min(a.room[k].Frequency()*float64(1+k/2), 1))
			}
		}
	}
	return all
}

// gramsPrice returns the entries of the table for a width, and what the positions found will cost for each byte of text.
func gramsPrice(openings []opening, f factor, width int) (entries, cost float64) {
	const (
		lookCost   = 12 // of leaving the inner loop to try a bucket
		verifyCost = 50 // of starting a DFA whose states, with so many rules, are seldom in the nearest cache
		// An approach is gone back over at the candidates of every other rule too.
		othersRate = 1.0 / 2000
		buckets    = 8 // a hit by chance looks in one
	)
	var looks, candidates, back float64
	for i := range openings {
		o := &openings[i]
		entries += o.Entries(width)
		looks += float64(o.rates[width])
		candidates += float64(o.rates[scan.GramSize])
	}
	for _, a := range f.approaches {
		back = max(back, a.length())
	}
	chance, passes := scan.FalseHits(len(openings), entries)
	if passes {
		candidates = looks + chance
	}
	looks += chance / buckets
	return entries, looks*lookCost + candidates*verifyCost + (candidates+othersRate)*back*noFilterCost
}

// newGramFilter returns the filter for a list of words or rules, if it costs less than a limit.
func (a *analysis) newGramFilter(root *syntax.Node, limit float64) *Filter {
	const (
		workPerInst, mostInsts = 32, 1 << 22 // a list is followed a few times over
		maxEntries             = 1 << 20     // the size of the largest table
		narrowest              = 3           // fewer bytes are in every line
	)
	a.begin(gramScan, workPerInst*min(root.Size(), mostInsts))
	best, _ := a.bestFactor(root.Sequence(nil), 0)
	openings, width := a.openings(best), 0
	for w := narrowest; w <= scan.GramSize; w++ {
		if entries, cost := gramsPrice(openings, best, w); gramsCost+cost < limit && entries <= maxEntries {
			width, limit = w, gramsCost+cost
		}
	}
	if width == 0 || len(openings) == 0 {
		return nil
	}
	grams := make([]scan.Gram, len(openings))
	for i, o := range openings {
		grams[i] = o.Gram
	}
	slices.SortFunc(grams, func(g, h scan.Gram) int {
		return cmp.Or(cmp.Compare(g.Value, h.Value), cmp.Compare(g.Mask, h.Mask))
	})
	grams = slices.Compact(grams)
	f := &Filter{finder: scan.NewGrams(grams, width), width: 1, proven: true}
	f.setApproaches(best.approaches...)
	return f
}

// isList reports whether grams may do better for n than shapes do.
func isList(n *syntax.Node, shortest int) bool {
	const many = 8 // fewer have a bucket each in a vector scan
	// A whole dictionary, with its words of a letter or two, is not worth the looking.
	const dictionary, telling = 5000, 4
	branches := 0
	n.Walk(func(n *syntax.Node) {
		if n.Op == syntax.Alternate {
			branches += len(n.Subs) - 1
		}
	})
	return branches >= many && (branches < dictionary || shortest >= telling)
}
