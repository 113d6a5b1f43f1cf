package scan

import (
	"iter"
	"math/bits"
	"strings"
)

// A ByteSet is a set of bytes.
type ByteSet [4]uint64

// AddRange adds the bytes from lo to hi inclusive.
func (s *ByteSet) AddRange(lo, hi byte) {
	for word := int(lo >> 6); word <= int(hi>>6); word++ {
		from, to := max(int(lo)-64*word, 0), min(int(hi)-64*word, 63)
		s[word] |= ^uint64(0) << from & (^uint64(0) >> (63 - to))
	}
}

// Has reports whether b is in s.
func (s *ByteSet) Has(b byte) bool { return s[b>>6]>>(b&63)&1 != 0 }

// Union returns the bytes in s or t.
func (s ByteSet) Union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// Meets reports whether s and t share a byte.
func (s ByteSet) Meets(t ByteSet) bool { return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0 }

// Complement returns the bytes that are not in s.
func (s ByteSet) Complement() ByteSet { return ByteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

// Len returns the number of bytes in s.
func (s ByteSet) Len() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// All yields the bytes of s in order.
func (s ByteSet) All() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Probe returns the narrowest that passes every member of s.
func (s ByteSet) Probe() Probe {
	// These have a bit for each of 64 bytes that has the one bit set.
	having := [6]uint64{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
		0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}
	var set, unset byte // the bits that are so in some member
	for i, word := range s {
		if word == 0 {
			continue
		}
		set, unset = set|byte(i<<6), unset|byte(^i<<6)
		for bit, members := range having {
			if word&members != 0 {
				set |= 1 << bit
			}
			if word&^members != 0 {
				unset |= 1 << bit
			}
		}
	}
	return Probe{Mask: set & unset, Value: set}
}

// Frequency estimates the share of a text's bytes that are in s. It guides
// the choice between equally correct scans, so it need only be rough.
func (s ByteSet) Frequency() float64 {
	sum := 0.0
	for i, word := range s {
		if word == ^uint64(0) {
			sum += frequencies.words[i]
			continue
		}
		for ; word != 0; word &= word - 1 {
			sum += frequencies.bytes[64*i+bits.TrailingZeros64(word)]
		}
	}
	return min(sum, 1)
}

var frequencies = func() (f struct {
	bytes [256]float64
	words [4]float64
}) {
	for b := range f.bytes {
		f.bytes[b] = byteFrequency(byte(b))
		f.words[b/64] += f.bytes[b]
	}
	return f
}()

// ASCIIFrequency is Frequency for a text that is all ASCII.
func (s ByteSet) ASCIIFrequency() float64 { return ByteSet{s[0], s[1]}.Frequency() }

// byteFrequency models a mix of English and source code. A pattern that names
// other characters is taken to search text in their script.
func byteFrequency(b byte) float64 {
	// Per thousand bytes, from a to z.
	letters := [26]float64{
		50, 11, 24, 25, 80, 17, 13, 28, 47, 1.5, 5, 27, 17, 47, 48, 17, 1, 45, 45, 62, 20, 8, 11, 5, 11, 1,
	}
	switch {
	case 'a' <= b && b <= 'z':
		return letters[b-'a'] / 1000
	case 'A' <= b && b <= 'Z':
		return letters[b-'A']/16000 + 0.0004
	case b == ' ':
		return 0.14
	case b == '\n' || b == '\t':
		return 0.022
	case strings.IndexByte(",.()0", b) >= 0:
		return 0.010
	case '1' <= b && b <= '9' || strings.IndexByte(`"_=/:`, b) >= 0:
		return 0.003
	case ' ' < b && b < 0x7f:
		return 0.001
	case 0x80 <= b && b < 0xc0:
		return 0.015
	case 0xc2 <= b && b < 0xe0:
		return 0.2
	case 0xe0 <= b && b < 0xf1:
		return 0.06
	}
	return 0.0001
}
