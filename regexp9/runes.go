package regexp9

import (
	"io"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// appendRune encodes r, or one invalid byte if r is not a code point.
func appendRune(b []byte, r rune) []byte {
	if !utf8.ValidRune(r) {
		return append(b, 0xff)
	}
	return utf8.AppendRune(b, r)
}

func encodeRunes(runes []rune) []byte {
	b := make([]byte, 0, len(runes))
	for _, r := range runes {
		b = appendRune(b, r)
	}
	return b
}

// inRunes converts byte offsets in b to character offsets, in place.
func inRunes(b []byte, matches ...[]int) {
	index := utf.NewIndex(b)
	for _, match := range matches {
		for i, offset := range match {
			if offset >= 0 {
				match[i] = index.AtOffset(offset).Rune
			}
		}
	}
}

// MatchRunes is [Regexp.Match] for a slice of characters. A value that is not
// a code point counts as an invalid byte.
func (re *Regexp) MatchRunes(runes []rune) bool { return re.Match(encodeRunes(runes)) }

// FindRunesIndex is [Regexp.FindIndex] with indexes into runes.
func (re *Regexp) FindRunesIndex(runes []rune) []int {
	b := encodeRunes(runes)
	match := re.FindIndex(b)
	inRunes(b, match)
	return match
}

// FindRunesSubmatchIndex is [Regexp.FindSubmatchIndex] with indexes into runes.
func (re *Regexp) FindRunesSubmatchIndex(runes []rune) []int {
	b := encodeRunes(runes)
	match := re.FindSubmatchIndex(b)
	inRunes(b, match)
	return match
}

// FindAllRunesSubmatchIndex is [Regexp.FindAllSubmatchIndex] with indexes into runes.
func (re *Regexp) FindAllRunesSubmatchIndex(runes []rune, n int) [][]int {
	b := encodeRunes(runes)
	matches := re.FindAllSubmatchIndex(b, n)
	inRunes(b, matches...)
	return matches
}

// drain reads r until its first error.
func drain(r io.RuneReader) (b []byte) {
	for {
		c, size, err := r.ReadRune()
		if err != nil {
			return b
		}
		if c == utf8.RuneError && size == 1 {
			c = utf.Invalid
		}
		b = appendRune(b, c)
	}
}

// MatchReader is [Regexp.Match] for the UTF-8 text of r, which it reads to the end.
func (re *Regexp) MatchReader(r io.RuneReader) bool { return re.Match(drain(r)) }

// FindReaderIndex is [Regexp.FindIndex] for the UTF-8 text of r, which it reads to the end.
func (re *Regexp) FindReaderIndex(r io.RuneReader) []int { return re.FindIndex(drain(r)) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the UTF-8 text of r,
// which it reads to the end.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.FindSubmatchIndex(drain(r))
}
