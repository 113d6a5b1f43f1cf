package scan

import (
	"encoding/binary"
	"math/bits"
)

// GramSize is the most bytes that a Gram tests.
const GramSize = 8

// A Gram is a [Probe] for each of the next eight bytes, with the first in the low bits.
type Gram struct{ Mask, Value uint64 }

// AnyGram returns the Gram that passes everything.
func AnyGram() Gram { return Gram{^uint64(0), ^uint64(0)} }

// With returns g with its test of one byte narrowed to about the members of set.
func (g Gram) With(offset int, set ByteSet) Gram {
	p, rest := set.Probe(), ^(uint64(0xff) << (8 * offset))
	return Gram{g.Mask&rest | uint64(p.Mask)<<(8*offset), g.Value&rest | uint64(p.Value)<<(8*offset)}
}

// AnyPasses reports whether one of grams passes the text at an offset, which
// reads as zeros past its end.
func AnyPasses(grams []Gram, text []byte, at int) bool {
	word := load(text, at)
	for _, g := range grams {
		if word|g.Mask == g.Value {
			return true
		}
	}
	return false
}

func load(text []byte, at int) (word uint64) {
	if at+GramSize <= len(text) {
		return binary.LittleEndian.Uint64(text[at:])
	}
	for i, b := range text[at:] {
		word |= uint64(b) << (8 * i)
	}
	return word
}

// Grams finds the positions that pass any of more grams than [Teddy] can tell
// apart. It looks a hash of their first bytes up in a table, so it costs the
// same however many there are. It may pass other positions too.
type Grams struct {
	ignored uint64 // the bits that the hash leaves out
	shift   uint8
	table   []uint8 // a bit for each bucket that has the hash
	buckets [8][]Gram
}

const (
	// caseBits are left out of every hash, so that a folded word takes one entry.
	caseBits = 0x2020202020202020
	// maxChecked is as many grams as are worth trying, a bucket at a time, after the table.
	maxChecked = 1024
)

// Entries returns how many entries of the table g takes, if so many of its bytes are hashed.
func (g Gram) Entries(width int) float64 {
	return float64(uint64(1) << bits.OnesCount64(g.Mask&^ignoredPast(width)))
}

func ignoredPast(width int) uint64 { return caseBits | ^uint64(0)<<(8*width) }

// tableSize returns that for so many grams and their entries. A table that stays in
// the nearest cache is worth some false hits, if the buckets can dismiss them.
func tableSize(grams int, entries float64) int {
	const sparseness, fitsCache, largest = 256, 1 << 15, 1 << 20
	size := min(entries*sparseness, largest)
	if grams <= maxChecked {
		size = min(size, max(fitsCache, entries*sparseness/16))
	}
	return 1 << bits.Len(uint(max(size, 1))-1)
}

// FalseHits estimates the share of positions that would hit the table by chance, and whether they would pass.
func FalseHits(grams int, entries float64) (rate float64, pass bool) {
	return entries / float64(tableSize(grams, entries)), grams > maxChecked
}

// NewGrams returns the finder of grams that hashes so many bytes.
func NewGrams(grams []Gram, width int) *Grams {
	entries := 0.0
	for _, g := range grams {
		entries += g.Entries(width)
	}
	f := &Grams{ignored: ignoredPast(width), table: make([]uint8, tableSize(len(grams), entries))}
	f.shift = uint8(64 - bits.TrailingZeros(uint(len(f.table))))
	for i, g := range grams {
		bucket, free := i%len(f.buckets), g.Mask&^f.ignored
		if len(grams) <= maxChecked {
			f.buckets[bucket] = append(f.buckets[bucket], g)
		}
		for cleared := free; ; cleared = (cleared - 1) & free {
			f.table[hash(g.Value&^cleared|f.ignored, f.shift)] |= 1 << bucket
			if cleared == 0 {
				break
			}
		}
	}
	return f
}

func hash(word uint64, shift uint8) uint64 { return word * 0x9e3779b97f4a7c15 >> (shift & 63) }

// Find implements [Finder].
func (f *Grams) Find(text []byte, from, limit int, out []int) (n, next int) {
	return findEach(f.First, text, from, limit, out)
}

// First implements [Finder].
func (f *Grams) First(text []byte, from, limit int) int {
	for from < limit {
		from = f.skip(text[:min(len(text), limit+GramSize)], from)
		for end := min(from+stride, limit); from < end; from++ {
			if hit := f.table[hash(load(text, from)|f.ignored, f.shift)]; hit != 0 && f.confirms(hit, text, from) {
				return from
			}
		}
	}
	return from
}

// stride is how many positions are looked up for one branch.
const stride = 4

// skip passes whole strides that have no entry in the table.
func (f *Grams) skip(text []byte, from int) int {
	table, ignored, shift := f.table, f.ignored, f.shift
	for ; from <= len(text)-stride-GramSize; from += stride {
		next := (*[stride + GramSize]byte)(text[from:])
		if table[hash(binary.LittleEndian.Uint64(next[0:])|ignored, shift)]|
			table[hash(binary.LittleEndian.Uint64(next[1:])|ignored, shift)]|
			table[hash(binary.LittleEndian.Uint64(next[2:])|ignored, shift)]|
			table[hash(binary.LittleEndian.Uint64(next[3:])|ignored, shift)] != 0 {
			break
		}
	}
	return from
}

func (f *Grams) confirms(hit uint8, text []byte, at int) bool {
	for ; hit != 0; hit &= hit - 1 {
		if bucket := f.buckets[bits.TrailingZeros8(hit)]; bucket == nil || AnyPasses(bucket, text, at) {
			return true
		}
	}
	return false
}
