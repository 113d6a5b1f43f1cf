package sam

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// inShapeOf returns text in the case of old: all lower, all upper, or else with a first letter like its own.
func inShapeOf(old, text []byte) []byte {
	uppers, lowers, startsUpper := 0, 0, false
	for _, r := range string(old) {
		if unicode.IsLower(r) {
			lowers++
		} else if unicode.IsUpper(r) || unicode.IsTitle(r) {
			uppers, startsUpper = uppers+1, startsUpper || lowers == 0
		}
	}
	first, others := unicode.ToLower, func(r rune) rune { return r }
	switch {
	case uppers+lowers == 0:
		return text
	case uppers == 0:
		others = unicode.ToLower
	case lowers == 0 && uppers > 1:
		first, others = unicode.ToUpper, unicode.ToUpper
	case startsUpper:
		first = unicode.ToTitle
		if !bytes.ContainsFunc(text, unicode.IsLower) {
			others = unicode.ToLower
		}
	}
	shaped, change := make([]byte, 0, len(text)), first
	for len(text) > 0 {
		r, width := utf8.DecodeRune(text)
		if unicode.IsLetter(r) {
			shaped, change = utf8.AppendRune(shaped, change(r)), others
		} else {
			shaped = append(shaped, text[:width]...)
		}
		text = text[width:]
	}
	return shaped
}
