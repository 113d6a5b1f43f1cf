// Package casing gives a replacement the case of what it replaces.
package casing

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// Like returns text in the case of old. If hyphens or underscores cut both into as many parts, each part goes by its own.
func Like(old, text []byte) (shaped []byte) {
	const joints = "-_"
	count := func(name []byte) int { return bytes.Count(name, []byte("-")) + bytes.Count(name, []byte("_")) }
	isMixed := bytes.ContainsFunc(old, unicode.IsLower) && bytes.ContainsFunc(old, unicode.IsUpper)
	if !isMixed || count(old) != count(text) {
		return appendInShape(nil, old, text)
	}
	for i := bytes.IndexAny(old, joints); i >= 0; i = bytes.IndexAny(old, joints) {
		j := bytes.IndexAny(text, joints)
		shaped, old, text = appendInShape(shaped, old[:i], text[:j+1]), old[i+1:], text[j+1:]
	}
	return appendInShape(shaped, old, text)
}

// appendInShape appends text all lower or all upper, as old is, or else with a first letter like its own.
func appendInShape(shaped, old, text []byte) []byte {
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
		return append(shaped, text...)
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
	for change := first; len(text) > 0; {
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
