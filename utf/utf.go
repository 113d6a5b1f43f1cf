// Package utf steps through UTF-8 text by characters and converts between
// byte offsets, character offsets and lines and columns.
//
// A character is a valid UTF-8 sequence, or one byte that is not part of any.
// Stepping forward with [Next] and backward with [Prev] visits the same
// characters, so text with invalid bytes has well-defined positions too.
//
// An [Index] converts positions without rescanning the text from its start.
package utf

import (
	"encoding/binary"
	"unicode/utf8"
)

// Invalid is the character that an invalid byte decodes to. It lies just past
// the last code point, so it differs from a well-formed U+FFFD.
const Invalid rune = utf8.MaxRune + 1

// Next returns the character that starts at offset i and its width in bytes.
// At the end of the text it returns -1, 0.
func Next(text []byte, i int) (r rune, width int) {
	if i >= len(text) {
		return -1, 0
	}
	if c := text[i]; c < utf8.RuneSelf {
		return rune(c), 1
	}
	return markInvalid(utf8.DecodeRune(text[i:]))
}

// Prev returns the character that ends at offset i and its width in bytes.
// At the start of the text it returns -1, 0.
func Prev(text []byte, i int) (r rune, width int) {
	if i <= 0 {
		return -1, 0
	}
	if c := text[i-1]; c < utf8.RuneSelf {
		return rune(c), 1
	}
	return markInvalid(utf8.DecodeLastRune(text[:i]))
}

func markInvalid(r rune, width int) (rune, int) {
	if width == 1 {
		return Invalid, 1
	}
	return r, width
}

// Start returns the offset at which the character holding byte i starts.
// It returns i itself when i lies between characters or at the end.
func Start(text []byte, i int) int {
	if i >= len(text) || utf8.RuneStart(text[i]) {
		return i
	}
	return sequenceStart(text, i)
}

func sequenceStart(text []byte, i int) int {
	for lead := i - 1; lead >= 0 && lead > i-utf8.UTFMax; lead-- {
		if utf8.RuneStart(text[lead]) {
			if _, width := Next(text, lead); lead+width > i {
				return lead
			}
			break
		}
	}
	return i
}

// Count returns the number of characters in text.
func Count(text []byte) int {
	const highBits = 0x8080808080808080
	n := 0
	for i := 0; i < len(text); {
		if i+8 <= len(text) && binary.LittleEndian.Uint64(text[i:])&highBits == 0 {
			i, n = i+8, n+8
			continue
		}
		_, width := Next(text, i)
		i, n = i+width, n+1
	}
	return n
}
