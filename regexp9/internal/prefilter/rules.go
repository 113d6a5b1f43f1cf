package prefilter

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A list of words or rules has too many shapes for a vector scan. Each branch
// gives a few grams instead, from wherever in it they are rarest, and one scan finds them all.

const (
	// maxForks bounds the grams that differ only in a later choice.
	maxForks = 48
	// maxApproaches is as many as a byte's roles have bits for.
	maxApproaches = 7
	// hashed is the width that branches are judged by.
	hashed = 4
)

// An opening is the gram of one way for something to begin.
type opening struct {
	scan.Gram
	// rates estimates, for each width, the share of a text's positions that pass.
	rates  [scan.GramSize + 1]float32
	length int8
	whole  bool // as for a prefix
}

// A ruleSet is a factor in which each opening has one of several approaches.
type ruleSet struct {
	openings   []opening
	approaches []approach
}

// A ruleFinder finds the rule set of a pattern within a budget of work.
type ruleFinder struct{ work int }

func (o opening) with(s shape) opening {
	for _, set := range s {
		if o.whole = o.whole && o.length < scan.GramSize; o.whole {
			o.Gram = o.With(int(o.length), set)
			// The bytes of real text go together, so each later one tells less.
			rate := min(set.Frequency()*float64(1+o.length/2), 1)
			o.rates[o.length+1] = o.rates[o.length] * float32(rate)
			o.length++
		}
	}
	o.whole = o.whole && o.length < scan.GramSize
	return o
}

func (o *opening) rate(width int) float64 { return float64(o.rates[min(width, int(o.length))]) }

func closed(all []opening) []opening {
	for i := range all {
		all[i].whole = false
	}
	return all
}

// follow returns the openings of some heads and then nodes. It takes the heads' memory.
func (r *ruleFinder) follow(heads []opening, nodes ...*syntax.Node) []opening {
	for _, n := range nodes {
		// Those that are finished are set aside, so that choices do not repeat them.
		open := 0
		for i := range heads {
			if heads[i].whole {
				heads[open], heads[i] = heads[i], heads[open]
				open++
			}
		}
		if r.work -= len(heads); open == 0 || r.work < 0 {
			return closed(heads)
		}
		heads = append(r.followOne(heads[:open:open], n), heads[open:]...)
	}
	return heads
}

func (r *ruleFinder) followOne(heads []opening, n *syntax.Node) (all []opening) {
	switch {
	case isASCII(n.Set):
		for i := range heads {
			heads[i] = heads[i].with(shape{BytesOf(n.Set)})
		}
		return heads
	case n.Op == syntax.Char:
		shapes, _ := encodings(n.Set)
		if n.Set.Contains(utf.Invalid) || len(shapes) == utf8.UTFMax || len(heads)*len(shapes) > maxForks {
			return closed(heads)
		}
		for _, head := range heads {
			for _, s := range shapes {
				all = append(all, head.with(s))
			}
		}
		return all
	case n.Op == syntax.Alternate:
		if len(heads) > 2 && len(heads)*len(n.Subs) > maxForks {
			return closed(heads)
		}
		for _, sub := range n.Subs {
			all = append(all, r.follow(slices.Clone(heads), sub)...)
		}
		return all
	case n.Op != syntax.Repeat:
		return r.follow(heads, n.Subs...)
	}
	for range min(n.Min, scan.GramSize) {
		heads = r.follow(heads, n.Subs[0])
	}
	switch {
	case n.Min == n.Max && n.Min <= scan.GramSize:
		return heads
	case n.Min > scan.GramSize || 2*len(heads) > maxForks || !slices.ContainsFunc(heads, isShort):
		return closed(heads)
	}
	more := r.follow(slices.Clone(heads), n.Subs[0])
	if n.Max != n.Min+1 {
		closed(more)
	}
	return append(heads, more...)
}

func isShort(o opening) bool { return o.whole && o.length < hashed+2 }

// best returns the cheapest rule set of a sequence that follows an approach.
func (r *ruleFinder) best(items []*syntax.Node, passed approach, depth int) (best ruleSet) {
	const maxItems, maxDepth, goodEnough = 64, 2, 0.0005
	cost := math.Inf(1)
	consider := func(set ruleSet) {
		if _, c := set.cost(hashed); c < cost || math.IsInf(cost, 1) {
			best, cost = set, c
		}
	}
	for i := 0; i == 0 || i < min(len(items), maxItems) && cost > goodEnough && r.work > 0; i++ {
		if i > 0 {
			passed = passed.then(approachOver(items[i-1]))
		}
		if i == 0 || !isPlain(items[i-1]) {
			empty := opening{Gram: scan.AnyGram(), rates: [scan.GramSize + 1]float32{1}, whole: true}
			consider(ruleSet{r.follow([]opening{empty}, items[i:]...), withApproach(nil, passed)})
		}
		if i < len(items) && items[i].Op == syntax.Alternate && depth < maxDepth && cost > goodEnough {
			var either ruleSet
			for _, branch := range items[i].Subs {
				own := r.best(append(branch.Sequence(nil), items[i+1:min(len(items), i+scan.GramSize)]...), passed, depth+1)
				either.openings = append(either.openings, own.openings...)
				for _, a := range own.approaches {
					either.approaches = withApproach(either.approaches, a)
				}
			}
			consider(either)
		}
	}
	return best
}

// withApproach returns a list that covers one more. When it is full, the two that lose least by it are joined.
func withApproach(all []approach, a approach) []approach {
	if a.reach == 0 {
		return all
	}
	nearest, loss := -1, math.Inf(1)
	for i, other := range all {
		if l := other.or(a).length() - max(other.length(), a.length()); l < loss {
			nearest, loss = i, l
		}
	}
	if loss > 0 && len(all) < maxApproaches {
		return append(all, a)
	}
	all[nearest] = all[nearest].or(a)
	return all
}

// cost returns the entries of the table for a width, and what the positions found will cost for each byte of text.
func (s ruleSet) cost(width int) (entries, cost float64) {
	// An approach is gone back over at the candidates of every other rule too.
	const lookCost, verifyCost, othersRate = 12, 50, 1.0 / 2000
	var looks, candidates, back float64
	for i := range s.openings {
		o := &s.openings[i]
		entries, looks, candidates = entries+o.Entries(width), looks+o.rate(width), candidates+o.rate(scan.GramSize)
	}
	for _, a := range s.approaches {
		back = max(back, a.length())
	}
	chance, passes := scan.FalseHits(len(s.openings), entries)
	if passes {
		candidates = looks + chance
	}
	looks += chance / 8
	return entries, looks*lookCost + candidates*verifyCost + (candidates+othersRate)*back*noFilterCost
}

// newRuleFilter returns the filter for a list of words or rules, if it costs less than a limit.
func newRuleFilter(root *syntax.Node, limit float64) *Filter {
	const workPerInst, maxEntries = 16, 1 << 20
	r := ruleFinder{work: maxPrefixWork + workPerInst*min(root.Size(), 1<<22)}
	set, width := r.best(root.Sequence(nil), approach{}, 0), 0
	for w := 3; w <= scan.GramSize; w++ {
		if entries, cost := set.cost(w); gramsCost+cost < limit && entries <= maxEntries {
			width, limit = w, gramsCost+cost
		}
	}
	if width == 0 || len(set.openings) == 0 {
		return nil
	}
	grams := make([]scan.Gram, len(set.openings))
	for i, o := range set.openings {
		grams[i] = o.Gram
	}
	f := &Filter{finder: scan.NewGrams(grams, width), width: 1, proven: true}
	f.setApproaches(set.approaches...)
	return f
}

// hasManyBranches reports whether a rule set may do better for n than shapes do.
// A whole dictionary, with its words of a letter or two, is not worth the looking.
func hasManyBranches(n *syntax.Node, shortest int) bool {
	const many, dictionary = 8, 5000
	branches := 0
	n.Walk(func(n *syntax.Node) {
		if n.Op == syntax.Alternate {
			branches += len(n.Subs) - 1
		}
	})
	return branches >= many && (branches < dictionary || shortest >= hashed)
}
