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
	finder scan.Finder
	verify shape  // the outline of the factor's shapes
	proven bool   // the finder's test is all of verify
	text   string // all that verify fits, if that is one string
	// These shapes may also end the range, with $ in place of their last byte.
	unended []shape
	roles   [256]role
	reach   int

	// or every match lies in a run of class that has at least minRun bytes.
	class  *scan.Class
	minRun int
}

// A role is what a byte can be in a match.
type role uint8

const (
	leads  role = 1 << iota // before the factor
	starts                  // first
)

// New returns the best filter for p, or nil if none would pay.
func New(p *syntax.Pattern) *Filter {
	shortest, _ := p.Root.Width()
	if shortest == 0 {
		return nil
	}
	root, bytes := p.Root.Ungrouped(), bytesIn(p.Root)
	runs := &Filter{minRun: shortest}
	if set := root.Run(); set != nil && root.Max == syntax.Unbounded && !p.Shortest && !(root.Lazy && p.First) && IsByteClass(set) {
		runs.Exact = shortest == 1 || !bytes.Has(0xff)
	}
	if runs.Exact {
		runs.class = scan.NewClass(bytes)
		return runs
	}

	if root.IsLine() && p.Conds == 0 {
		f := newFactorFilter(factor{shapes: []shape{newline()}})
		f.Exact, f.lines = true, true
		return f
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
	f := newFactorFilter(best)
	first, _ := FirstBytes(root)
	for b := range first.All() {
		f.roles[b] |= starts
	}
	for _, s := range best.shapes {
		if last := len(s) - 1; p.Conds&syntax.LineEnd != 0 && s[last].Has('\n') {
			f.unended = append(f.unended, s[:last])
		}
	}
	return f
}

func newFactorFilter(best factor) *Filter {
	f := &Filter{verify: outline(best.shapes), reach: best.reach}
	f.finder, _ = best.finder()
	for b := range best.lead.All() {
		f.roles[b] = leads
	}
	if !slices.ContainsFunc(f.verify, func(set scan.ByteSet) bool { return set.Len() != 1 }) {
		for _, set := range f.verify {
			f.text += string(slices.Collect(set.All()))
		}
	}
	if probes, ok := f.finder.(*scan.Probes); ok && len(f.verify) <= len(probes.Tests) {
		f.proven = true
		for _, probe := range probes.Tests {
			f.proven = f.proven && f.verify[probe.Offset].Len() == probe.Passing()
		}
	}
	return f
}

// fits reports whether a position that the finder passes may start the factor.
func (f *Filter) fits(text []byte, at int) bool {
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

// Admits reports whether text may hold a match, and whether that answer is
// certain. It needs no Cursor, so it is the quickest way to dismiss a short text.
func (f *Filter) Admits(text []byte) (admits, certain bool) {
	if f.finder == nil {
		return true, false
	}
	limit := len(text) - len(f.verify) + 1
	for at := f.finder.First(text, 0, limit); at < limit; at = f.finder.First(text, at+1, limit) {
		if f.proven || f.fits(text, at) {
			return true, f.Exact
		}
	}
	admits = f.unended != nil && f.atEnd(text, 0, len(text)) <= len(text)
	return admits, !admits
}
