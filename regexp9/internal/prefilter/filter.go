// Package prefilter finds, with vector scans, the places where a match can be.
//
// It works out something that every match must hold, and which bytes can come
// before that in a match. No match starts before the run of such bytes that
// leads up to the first occurrence, so the DFA can begin there.
package prefilter

import (
	"cmp"
	"math"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Filter is a way to skip text for one pattern. It never changes.
type Filter struct {
	// Exact says that the filter finds the matches themselves.
	Exact bool
	lines bool // they are lines: each runs from the one before through a factor

	// Either every match holds a factor, which finder looks for,
	finder     scan.Finder
	probes     scan.Probes // the finder is often this, and is then at hand
	usesProbes bool
	width      int  // a factor has at least so many bytes
	proven     bool // the finder's test is all there is to make
	// These shapes may also end the range, with $ in place of their last byte.
	unended []shape
	text    string      // the factor, if it is one string
	verify  shape       // or else the outline of its shapes,
	grams   []scan.Gram // and how each starts, if there are several
	reaches []int       // of each approach
	staged  bool        // they follow one another, and are not alternatives
	wide    *scan.Class // of an approach that passes most of a line,
	wideAt  int         // and its index
	roles   [256]role

	// or every match lies in a run of class that has at least minRun bytes.
	class  *scan.Class
	minRun int
}

// A role is what a byte can be in a match: it has a bit for each approach that it can be in.
type role uint8

// starts is the role of a byte that can be the first.
const starts role = 1 << maxApproaches

// New returns the best filter for p, or nil if none would pay.
func New(p *syntax.Pattern) *Filter {
	shortest, longest := p.Root.Width()
	if shortest == 0 {
		return nil
	}
	a := analyses.Get().(*analysis)
	defer analyses.Put(a)
	root, bytes := p.Root.Ungrouped(), BytesIn(p.Root)
	if f := a.newExactFilter(p, shortest, longest); f != nil {
		return f
	}

	a.begin(vectorScan, 0)
	best, cost := a.bestFactor(root.Sequence(nil), 0)
	const shortestRun = 4 // most words are as long, so a scan for runs would stop at each
	runs := noFilterCost
	if shortest >= shortestRun {
		runs = min(runs, runsCost+math.Pow(bytes.Frequency(), float64(shortest))*candidateCost)
	}
	var f *Filter
	if cost < runs {
		f = a.newVectorFilter(best)
	}
	if limit := min(cost, runs); limit > gramsCost && isList(root, shortest) {
		f = cmp.Or(a.newGramFilter(root, limit), f)
	}
	switch {
	case f == nil && runs < noFilterCost:
		return &Filter{class: scan.NewClass(bytes), minRun: shortest}
	case f == nil:
		return nil
	}
	first, _ := FirstBytes(root)
	for b := range first.All() {
		f.roles[b] |= starts
	}
	return f
}

// newExactFilter returns one that finds the matches of p themselves, or nil.
func (a *analysis) newExactFilter(p *syntax.Pattern, shortest, longest int) (f *Filter) {
	root := p.Root.Ungrouped()
	set, isGreedy := root.Run(), !p.Shortest && !(root.Lazy && p.First)
	a.begin(scanKind{length: maxShapeLength + 1, forks: 1}, 0)
	switch bytes := BytesOf(set); {
	case set != nil && root.Max == syntax.Unbounded && isGreedy && IsByteClass(set) && (shortest == 1 || !bytes.Has(0xff)):
		f = &Filter{class: scan.NewClass(bytes), minRun: shortest}
	case p.Conds != 0 || p.Referenced != 0:
		return nil
	case root.IsLine():
		f = a.newVectorFilter(factor{prefixes: a.extend(a.prefixes(), newline())})
		f.lines = true
	case shortest != longest || shortest > maxShapeLength:
		return nil
	default:
		all := a.prefixes(root)
		if len(all) != 1 || !all[0].open || !a.exact {
			return nil
		}
		f = a.newVectorFilter(factor{prefixes: all})
	}
	f.Exact = true
	return f
}

func (a *analysis) newVectorFilter(best factor) *Filter {
	const maxGrams = 32 // trying more takes as long as starting the DFA
	shapes := a.shapes(best.prefixes)
	f := &Filter{verify: outline(shapes), staged: true}
	f.width = len(f.verify)
	f.finder, _ = vectorFinder(shapes, best.approaches != nil)
	f.setApproaches(best.stages...)
	if probes, ok := f.finder.(*scan.Probes); ok {
		f.probes, f.finder, f.proven = *probes, &f.probes, f.width <= len(probes.Tests)
		f.usesProbes = true
		for _, probe := range probes.Tests {
			f.proven = f.proven && f.verify[probe.Offset].Len() == probe.Passing()
		}
	}
	for i, p := range best.prefixes {
		if p.endsLine {
			f.unended = append(f.unended, slices.Clone(shapes[i][:p.length-1]))
		}
	}
	if !f.proven && f.unended == nil && len(shapes) > 1 && len(shapes) <= maxGrams {
		for _, s := range shapes {
			f.grams = append(f.grams, s.gram())
		}
	}
	if !slices.ContainsFunc(f.verify, func(set scan.ByteSet) bool { return set.Len() != 1 }) {
		text := make([]byte, f.width)
		for i, set := range f.verify {
			text[i] = set.Probe().Value
		}
		f.text, f.verify = string(text), nil
	}
	return f
}

func (f *Filter) setApproaches(all ...approach) {
	for i, a := range all {
		f.reaches = append(f.reaches, a.reach)
		const nearlyAll = 240 // as . is, and [^"]
		if a.reach == syntax.Infinite && a.lead.Len() > nearlyAll {
			f.wide, f.wideAt = scan.NewClass(a.lead), i
		}
		for b := range a.lead.All() {
			f.roles[b] |= 1 << i
		}
	}
}

// fits reports whether a position that the finder passes may start the factor.
func (f *Filter) fits(text []byte, at int) bool {
	if f.grams != nil && !scan.AnyPasses(f.grams, text, at) {
		return false
	}
	if f.text != "" {
		return string(text[at:at+len(f.text)]) == f.text
	}
	return f.verify.fits(text[at:])
}

// atEnd returns the first place in [from, to] where the factor may start and
// run into the end of the range, or else to+1.
func (f *Filter) atEnd(text []byte, from, to int) int {
	first := to + 1
	for _, s := range f.unended {
		if at := to - len(s); from <= at && at < first && s.fits(text[at:]) {
			first = at
		}
	}
	return first
}

// Width returns the number of bytes in each match of an exact filter, or 0 if that varies.
func (f *Filter) Width() int {
	if f.lines {
		return 0
	}
	return f.width
}

// First is [Cursor.Next] for the rest of a text. It needs no Cursor, so it is the quicker on a short one.
func (f *Filter) First(text []byte, pos int) (from, until int) {
	if f.class != nil {
		return f.firstRun(text, pos)
	} else if f.lines {
		return pos, len(text)
	}
	limit := len(text) - f.width + 1
	for at := pos; at < limit; at++ {
		if f.usesProbes {
			at = f.probes.First(text, at, limit)
		} else {
			at = f.finder.First(text, at, limit)
		}
		switch {
		case at >= limit || !f.proven && !f.fits(text, at):
		case f.Exact:
			return at, at
		default:
			if from, until = f.leadUp(text, pos, at, len(text)); from >= 0 {
				return from, until
			}
			pos = at + 1
		}
	}
	if f.unended == nil {
		return -1, -1
	}
	return f.nearEnd(text, pos, len(text)+1, len(text))
}

// firstRun reads each place for a run from its far end, since a byte that is not in the class rules out all before it.
func (f *Filter) firstRun(text []byte, pos int) (from, until int) {
	for known, end := pos, pos+f.minRun; end <= len(text); known, end = end, pos+f.minRun {
		at := end
		for at > known && f.class.Has(text[at-1]) {
			at--
		}
		if at == known {
			return pos, f.class.Skip(text, end, len(text)) - f.minRun
		}
		pos = at
	}
	return -1, -1
}
