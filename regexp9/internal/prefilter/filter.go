// Package prefilter finds, with vector scans, the places where a match can be.
//
// It works out something that every match must hold, and which bytes can come
// before that in a match. No match starts before the run of such bytes that
// leads up to the first occurrence, so the DFA can begin there.
package prefilter

import (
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
	root, bytes := p.Root.Ungrouped(), BytesIn(p.Root)
	if set := root.Run(); set != nil && root.Max == syntax.Unbounded && !p.Shortest && !(root.Lazy && p.First) &&
		IsByteClass(set) && (shortest == 1 || !bytes.Has(0xff)) {
		return &Filter{Exact: true, class: scan.NewClass(bytes), minRun: shortest}
	}
	if p.Conds == 0 && root.IsLine() {
		f := newFactorFilter(factor{shapes: []shape{newline()}})
		f.Exact, f.lines = true, true
		return f
	}
	if p.Conds == 0 && p.Referenced == 0 && shortest == longest && shortest <= maxShapeLength {
		a := analysis{length: maxShapeLength, exact: true}
		if all := a.prefixes(root); len(all) == 1 && all[0].whole && a.exact {
			f := newFactorFilter(factor{shapes: shapesOf(all)})
			f.Exact = true
			return f
		}
	}

	room := scratches.Get().(*scratch)
	defer scratches.Put(room)
	a := analysis{length: factorLength, room: room[:]}
	best, cost := a.bestFactor(root, 0)
	var f *Filter
	runs := runsCost + math.Pow(bytes.Frequency(), float64(shortest))*candidateCost
	if shortest < 4 {
		runs = math.Inf(1)
	}
	if min(cost, runs) > gramsCost && hasManyBranches(root, shortest) {
		f = newRuleFilter(root, min(cost, runs))
	}
	switch {
	case f != nil:
	case runs < cost:
		return &Filter{class: scan.NewClass(bytes), minRun: shortest}
	case best.shapes == nil:
		return nil
	default:
		f = newFactorFilter(best)
		for _, s := range best.shapes {
			if last := len(s) - 1; p.Conds&syntax.LineEnd != 0 && s[last].Has('\n') {
				f.unended = append(f.unended, slices.Clone(s[:last]))
				f.grams = nil
			}
		}
	}
	first, _ := FirstBytes(root)
	for b := range first.All() {
		f.roles[b] |= starts
	}
	return f
}

func newFactorFilter(best factor) *Filter {
	const maxGrams = 32
	f := &Filter{verify: outline(best.shapes), staged: true}
	f.width = len(f.verify)
	f.finder, _ = best.finder()
	f.setApproaches(best.stages...)
	if probes, ok := f.finder.(*scan.Probes); ok {
		f.probes, f.finder, f.proven = *probes, &f.probes, f.width <= len(probes.Tests)
		f.usesProbes = true
		for _, probe := range probes.Tests {
			f.proven = f.proven && f.verify[probe.Offset].Len() == probe.Passing()
		}
	}
	if !f.proven && len(best.shapes) > 1 && len(best.shapes) <= maxGrams {
		for _, s := range best.shapes {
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
		if a.reach == syntax.Infinite && a.lead.Len() > 240 {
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
	if f.finder == nil || f.lines {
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
