package prefilter

import (
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A factor is something that every match holds: an approach, and then text that
// one of the shapes fits.
type factor struct {
	shapes []shape
	approach
	stages []approach // the same, in parts
}

// bestFactor returns the factor of n that is cheapest to search for.
func (a *analysis) bestFactor(n *syntax.Node, depth int) (best factor, cost float64) {
	const maxItems, maxDepth, maxBranches = 64, 3, 16
	cost = noFilterCost
	var passed approach // what may come before the current item
	stages := make([]approach, 0, maxApproaches)
	consider := func(f factor) {
		own := f.approach
		f.approach = passed.then(own)
		if _, c := f.finder(); c < cost {
			f.stages = inStages(slices.Clone(stages), own)
			best, cost = f, c
		}
	}
	items := n.Sequence(nil)
	for i, item := range items[:min(len(items), maxItems)] {
		if a.work > maxPrefixWork || cost < cheapEnough {
			break
		}
		// A factor that starts at a plain character before this one covers it.
		if i%(factorLength-4) == 0 || !isPlain(items[i-1]) {
			consider(factor{shapes: shapesOf(a.sequence(items[i:]))})
		}
		switch {
		case item.Op == syntax.Repeat && item.Min > 0:
			// The last turn leads into the rest, as "x " does in [a-z]+ [A-Z].
			last := slices.Concat(item.Subs, items[i+1:min(len(items), i+a.length)])
			consider(factor{shapes: shapesOf(a.sequence(last)), approach: approachOver(item)})
			if depth < maxDepth && item.Run() == nil {
				first, _ := a.bestFactor(item.Subs[0], depth+1)
				consider(first)
			}
		case item.Op == syntax.Alternate && depth < maxDepth && len(item.Subs) <= maxBranches:
			consider(a.eitherFactor(item.Subs, depth+1))
		}
		over := approachOver(item)
		passed, stages = passed.then(over), inStages(stages, over)
	}
	return best, cost
}

// eitherFactor joins the best factors of the branches.
func (a *analysis) eitherFactor(branches []*syntax.Node, depth int) factor {
	var either factor
	for _, branch := range branches {
		f, _ := a.bestFactor(branch, depth)
		if f.shapes == nil {
			return factor{}
		}
		either = factor{shapes: append(either.shapes, f.shapes...), approach: either.or(f.approach)}
	}
	return either
}

// isPlain reports whether n is a character with one width in bytes.
func isPlain(n *syntax.Node) bool {
	return len(n.Set) > 0 && n.Set[len(n.Set)-1].Hi <= utf8.MaxRune &&
		utf8.RuneLen(n.Set[0].Lo) == utf8.RuneLen(n.Set[len(n.Set)-1].Hi)
}
