package syntax

import (
	"cmp"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// A Range is the characters from Lo to Hi inclusive.
type Range struct{ Lo, Hi rune }

// A Set is characters as sorted ranges that do not touch. It may hold
// [utf.Invalid]. Sets are shared, and never change once built.
type Set []Range

// Contains reports whether r is in s.
func (s Set) Contains(r rune) bool {
	lo, hi := 0, len(s)
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		switch {
		case r < s[mid].Lo:
			hi = mid
		case r > s[mid].Hi:
			lo = mid + 1
		default:
			return true
		}
	}
	return false
}

// Union returns the characters that are in any of sets.
func Union(sets ...Set) Set { return normalize(slices.Concat(sets...)) }

// normalize sorts and merges ranges in place.
func normalize(ranges []Range) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	set := ranges[:0]
	for _, r := range ranges {
		if n := len(set); n > 0 && r.Lo <= set[n-1].Hi+1 {
			set[n-1].Hi = max(set[n-1].Hi, r.Hi)
		} else {
			set = append(set, r)
		}
	}
	return set
}

// complement returns every character that is not in s, invalid bytes included.
func (s Set) complement() Set {
	rest := make(Set, 0, len(s)+1)
	next := rune(0)
	for _, r := range s {
		if r.Lo > next {
			rest = append(rest, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= utf.Invalid {
		rest = append(rest, Range{next, utf.Invalid})
	}
	return rest
}

// folded returns s with every character that simple case folding ties to it.
func (s Set) folded() Set {
	ranges := append(make([]Range, 0, len(s)+3), s...)
	addOrbit := func(c rune) {
		for f := unicode.SimpleFold(c); f != c; f = unicode.SimpleFold(f) {
			if !s.Contains(f) {
				ranges = append(ranges, Range{f, f})
			}
		}
	}
	for _, r := range s {
		// Listing the cased characters pays only for a wide range.
		if r.Hi-r.Lo < 256 {
			for c := r.Lo; c <= r.Hi; c++ {
				addOrbit(c)
			}
			continue
		}
		cased := casedRunes()
		for i, _ := slices.BinarySearch(cased, r.Lo); i < len(cased) && cased[i] <= r.Hi; i++ {
			addOrbit(cased[i])
		}
	}
	return normalize(ranges)
}

// casedRunes lists, in order, the characters that fold to another.
var casedRunes = sync.OnceValue(func() []rune {
	var cased []rune
	last := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	for c := range last + 1 {
		if unicode.SimpleFold(c) != c {
			cased = append(cased, c)
		}
	}
	return cased
})

// orbit returns the characters that simple case folding ties to r.
func orbit(r rune) Set {
	if r < utf8.RuneSelf {
		return asciiOrbits()[r]
	}
	return Set{{r, r}}.folded()
}

var asciiOrbits = sync.OnceValue(func() (all *[utf8.RuneSelf]Set) {
	all = new([utf8.RuneSelf]Set)
	for r := range rune(len(all)) {
		all[r] = Set{{r, r}}.folded()
	}
	return all
})
