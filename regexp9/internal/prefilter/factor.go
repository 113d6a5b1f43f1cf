package prefilter

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A factor is something that every match holds: an approach, and then text that one of the prefixes fits.
type factor struct {
	prefixes   []prefix
	approaches []approach // any of them; none if the prefixes start the match
	stages     []approach // one approach that covers those, in parts
}

// bestFactor returns the factor of a sequence that is cheapest to search for, and its price.
func (a *analysis) bestFactor(items []*syntax.Node, depth int) (best factor, price float64) {
	// Each item and each level is followed afresh, so these keep one long branch from taking all the work.
	const maxItems, maxDepth = 64, 3
	// A factor that starts within the one before it adds little to that, unless by this much it goes further.
	const overlap = 4
	price = math.Inf(1)
	var passed approach // what may come before the current item
	stages := make([]approach, 0, maxApproaches)
	consider := func(own factor) {
		f := own.after(passed)
		if p := a.price(a, f); p < price || math.IsInf(price, 1) {
			f.stages = inStages(slices.Clone(stages), union(own.approaches))
			best, price = f, p
		}
	}
	if len(items) == 0 {
		return factor{prefixes: a.prefixes()}, price
	}
	for i, item := range items[:min(len(items), maxItems)] {
		if i%(a.length-overlap) == 0 || !isPlain(items[i-1]) {
			consider(factor{prefixes: a.prefixes(items[i:]...)})
		}
		rest := items[i+1 : min(len(items), i+a.length)]
		switch {
		case a.work < 0 || price < a.enough:
			return best, price
		case item.Op == syntax.Repeat && item.Min > 0:
			// The last turn leads into the rest, as "x " does in [a-z]+ [A-Z].
			last := a.follow(a.prefixes(item.Subs[0]), rest...)
			consider(factor{prefixes: last}.after(approachOver(item)))
			if depth < maxDepth && item.Run() == nil {
				first, _ := a.bestFactor(item.Subs[0].Sequence(nil), depth+1)
				consider(first)
			}
		case item.Op == syntax.Alternate && depth < maxDepth && len(item.Subs) <= a.branches:
			consider(a.eitherFactor(item.Subs, rest, depth+1))
		}
		over := approachOver(item)
		passed, stages = passed.then(over), inStages(stages, over)
	}
	return best, price
}

// eitherFactor joins the best factors of some branches, each with what follows them.
func (a *analysis) eitherFactor(branches, rest []*syntax.Node, depth int) (either factor) {
	for _, branch := range branches {
		f, _ := a.bestFactor(append(branch.Sequence(nil), rest...), depth)
		either.prefixes = append(either.prefixes, f.prefixes...)
		for _, own := range f.approaches {
			either.approaches = withApproach(either.approaches, own)
		}
	}
	return either
}

// after returns f as a factor of something that starts with an approach.
func (f factor) after(passed approach) factor {
	if passed.reach == 0 {
		return f
	}
	var all []approach
	for _, own := range f.approaches {
		all = withApproach(all, passed.then(own))
	}
	if all == nil {
		all = []approach{passed}
	}
	return factor{prefixes: f.prefixes, approaches: all}
}

// isPlain reports whether n is a character with one width in bytes.
func isPlain(n *syntax.Node) bool {
	return len(n.Set) > 0 && n.Set[len(n.Set)-1].Hi <= utf8.MaxRune &&
		utf8.RuneLen(n.Set[0].Lo) == utf8.RuneLen(n.Set[len(n.Set)-1].Hi)
}
