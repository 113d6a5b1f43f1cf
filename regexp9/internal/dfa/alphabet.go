package dfa

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A class is a column of the transition table: characters that the program
// cannot tell apart.
type class = uint16

const (
	// maxIntervals keeps classes and cell offsets within 16 bits.
	maxIntervals = 30000
	// maxRefinement bounds the work of partitioning.
	maxRefinement = 1 << 24

	pageBits = 6 // the payload of a continuation byte
)

type pageTable [1 << 16 >> pageBits]uint32

// plainPages serves every alphabet that tells only ASCII characters apart: two
// pages for those, and one for all the rest.
var plainPages = sync.OnceValue(func() *pageTable {
	pages := new(pageTable)
	for i := range pages {
		pages[i] = uint32(min(i, 2)) << pageBits
	}
	return pages
})

// An Alphabet partitions the characters into classes. It never changes, and
// serves every program of one pattern.
type Alphabet struct {
	ascii   [utf8.RuneSelf]class
	pages   *pageTable // where in cells each page below U+10000 starts
	cells   []class
	starts  []rune  // the first character of each interval
	classes []class // by interval
	samples []rune  // a member of each class, or -1
	kinds   []syntax.Kind
	// edge is the class for the edge of the text. If the program tests the edges of
	// the range, a class follows for each kind of character outside it.
	edge class
}

// NewAlphabet returns the alphabet of p, or nil if p has too many distinct
// sets for a DFA to pay.
func NewAlphabet(p *prog.Prog) *Alphabet {
	sets := distinctSets(p)
	a := &Alphabet{starts: []rune{0, utf8.RuneSelf}}
	for _, set := range sets {
		for _, r := range set {
			a.starts = append(a.starts, r.Lo, min(r.Hi+1, utf.Invalid))
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Clone(slices.Compact(a.starts))
	if len(a.starts) > maxIntervals || !a.partition(sets) {
		return nil
	}
	a.edge = class(len(a.samples))
	a.samples = append(a.samples, -1)
	for _, r := range a.samples {
		kind := syntax.Other
		if p.Conds != 0 {
			kind = syntax.KindOf(r, p.Conds)
		}
		a.kinds = append(a.kinds, kind)
	}
	for kind := syntax.Outside; kind < syntax.Kinds && p.Conds&syntax.RangeConds != 0; kind++ {
		a.samples, a.kinds = append(a.samples, -1), append(a.kinds, kind)
	}
	a.fillTables()
	return a
}

func distinctSets(p *prog.Prog) []syntax.Set {
	sets := []syntax.Set{{{Lo: '\n', Hi: '\n'}}}
	switch {
	case p.Conds&syntax.ASCIIWords != 0:
		sets = append(sets, syntax.Set{{Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '_', Hi: '_'}, {Lo: 'a', Hi: 'z'}})
	case p.Conds&syntax.WordConds != 0:
		sets = append(sets, syntax.WordSet())
	}
	// Small sets are told apart by content, and large ones, which the parser
	// shares, by address.
	type identity struct {
		small [3]syntax.Range
		count int
		large *syntax.Range
	}
	seen := map[identity]bool{}
	for i := range p.Insts {
		if p.Insts[i].Op != prog.Char {
			continue
		}
		set := *p.Insts[i].Set
		id := identity{count: len(set)}
		if copy(id.small[:], set) < len(set) {
			id.large = &set[0]
		}
		if !seen[id] {
			seen[id] = true
			sets = append(sets, set)
		}
	}
	return sets
}

// partition gives two intervals one class if every set holds both or neither.
func (a *Alphabet) partition(sets []syntax.Set) bool {
	labels := make([]int32, len(a.starts))
	successor := []int32{0} // by label: the label of its part inside the current set
	work := 0
	for _, set := range sets {
		firstNew := int32(len(successor))
		for _, r := range set {
			for i, _ := slices.BinarySearch(a.starts, r.Lo); i < len(a.starts) && a.starts[i] <= r.Hi; i++ {
				if successor[labels[i]] < firstNew {
					successor[labels[i]] = int32(len(successor))
					successor = append(successor, 0)
				}
				labels[i] = successor[labels[i]]
				work++
			}
		}
		if work > maxRefinement {
			return false
		}
	}
	numbers := map[int32]class{}
	for i, label := range labels {
		if _, ok := numbers[label]; !ok {
			numbers[label] = class(len(a.samples))
			a.samples = append(a.samples, a.starts[i])
		}
		a.classes = append(a.classes, numbers[label])
	}
	return true
}

func (a *Alphabet) fillTables() {
	uniform := make([]uint32, len(a.samples)) // by class: a page that holds only it, plus 1
	interval := 0
	classAt := func(r rune) class {
		for interval+1 < len(a.starts) && a.starts[interval+1] <= r {
			interval++
		}
		return a.classes[interval]
	}
	wide, _ := slices.BinarySearch(a.starts, utf8.RuneSelf+1)
	if wide == len(a.starts) || a.starts[wide] >= 1<<16 {
		a.pages, a.cells = plainPages(), make([]class, 3<<pageBits)
		for r := range a.cells {
			a.cells[r] = classAt(rune(r))
		}
		copy(a.ascii[:], a.cells)
		return
	}
	a.pages = new(pageTable)
	for page := range a.pages {
		first := rune(page << pageBits)
		c := classAt(first)
		isUniform := interval+1 == len(a.starts) || a.starts[interval+1] >= first+1<<pageBits
		if isUniform && uniform[c] != 0 {
			a.pages[page] = uniform[c] - 1
			continue
		}
		a.pages[page] = uint32(len(a.cells))
		if isUniform {
			uniform[c] = a.pages[page] + 1
		}
		for r := range rune(1 << pageBits) {
			a.cells = append(a.cells, classAt(first+r))
		}
	}
	for r := range a.ascii {
		a.ascii[r] = a.classOf(rune(r))
	}
}

// classOf returns the class of r, which is negative at the edge of the text.
func (a *Alphabet) classOf(r rune) class {
	switch {
	case r < 0:
		return a.edge
	case r < 1<<16:
		return a.cells[a.pages[r>>pageBits]+uint32(r)%(1<<pageBits)]
	}
	i, found := slices.BinarySearch(a.starts, r)
	if !found {
		i--
	}
	return a.classes[i]
}
