package prefilter

import (
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A shape is a string of byte sets: it fits text whose bytes are in them.
type shape []scan.ByteSet

func newline() shape { return shape{BytesOf(syntax.Set{{Lo: '\n', Hi: '\n'}})} }

func (s shape) fits(text []byte) bool {
	for i := range s {
		if !s[i].Has(text[i]) {
			return false
		}
	}
	return true
}

func (s shape) gram() scan.Gram {
	g := scan.AnyGram()
	for i, set := range s[:min(len(s), scan.GramSize)] {
		g = g.With(i, set)
	}
	return g
}

// encodings returns a shape for each width that the characters of set have in
// UTF-8, and whether the shapes fit nothing else. Invalid bytes are left out.
func encodings(set syntax.Set) (shapes []shape, exact bool) {
	exact = true
	first := rune(0)
	for i, last := range [utf8.UTFMax]rune{0x7f, 0x7ff, 0xffff, utf8.MaxRune} {
		var s shape
		members := 0
		for _, r := range set {
			lo, hi := max(r.Lo, first), min(r.Hi, last)
			if lo > hi {
				continue
			}
			if s == nil {
				s = make(shape, i+1)
			}
			members += int(hi - lo + 1)
			s.addRange(lo, hi)
		}
		if first = last + 1; s == nil {
			continue
		}
		fitting := 1
		for _, bytes := range s {
			fitting *= bytes.Len()
		}
		// Surrogates have three-byte shapes, but are invalid bytes in a text.
		exact = exact && fitting == members && !(len(s) == 3 && s[0].Has(0xed) && s[1].Has(0xa0))
		shapes = append(shapes, s)
	}
	return shapes, exact
}

// addRange widens s to fit the characters lo to hi, which all have its width.
func (s shape) addRange(lo, hi rune) {
	for i := len(s) - 1; i > 0; i-- {
		if from, to := byte(lo&0x3f), byte(hi&0x3f); lo>>6 == hi>>6 {
			s[i].AddRange(0x80|from, 0x80|to)
		} else {
			s[i].AddRange(0x80, 0xbf)
		}
		lo, hi = lo>>6, hi>>6
	}
	lead := [utf8.UTFMax]byte{0, 0xc0, 0xe0, 0xf0}[len(s)-1]
	s[0].AddRange(lead|byte(lo), lead|byte(hi))
}

// BytesOf returns the ASCII members of set, with every other byte if set has
// any other member.
func BytesOf(set syntax.Set) scan.ByteSet {
	var bytes scan.ByteSet
	for _, r := range set {
		if r.Lo == r.Hi && r.Lo < utf8.RuneSelf {
			bytes[r.Lo>>6] |= 1 << (r.Lo & 63)
		} else if r.Lo < utf8.RuneSelf {
			bytes.AddRange(byte(r.Lo), byte(min(r.Hi, utf8.RuneSelf-1)))
		}
		if r.Hi >= utf8.RuneSelf {
			bytes[2], bytes[3] = ^uint64(0), ^uint64(0)
			break
		}
	}
	return bytes
}

// IsByteClass reports whether BytesOf(set) fits just the characters of set.
func IsByteClass(set syntax.Set) bool {
	if len(set) == 0 {
		return true
	}
	last := set[len(set)-1]
	return last.Hi < utf8.RuneSelf || last.Lo <= utf8.RuneSelf && last.Hi == utf.Invalid
}

// BytesIn returns every byte that a match of n can hold.
func BytesIn(n *syntax.Node) scan.ByteSet {
	bytes := BytesOf(n.Set)
	for _, sub := range n.Subs {
		bytes = bytes.Union(BytesIn(sub))
	}
	return bytes
}

// FirstBytes returns the bytes that a match of n can start with, and whether
// every match has a first byte.
func FirstBytes(n *syntax.Node) (first scan.ByteSet, always bool) {
	empty := n.First(func(set syntax.Set) { first = first.Union(BytesOf(set)) })
	return first, !empty
}

// outline returns the longest shape that fits wherever one of shapes does.
func outline(shapes []shape) shape {
	if len(shapes) == 0 {
		return nil
	}
	all := slices.Clone(shapes[0])
	for _, s := range shapes[1:] {
		all = all[:min(len(all), len(s))]
		for i := range all {
			all[i] = all[i].Union(s[i])
		}
	}
	return all
}
