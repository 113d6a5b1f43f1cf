package acmewin

import (
	"bytes"
	"errors"
)

// Acme in C takes an encoded surrogate for one character, where we would see
// three invalid bytes. While a script runs, a character for private use stands in
// for each, and differs from it only in its first byte.
const surrogateLead, standInLead = 0xed, 0xee

// standIns are the last two bytes of the surrogates in a window.
type standIns map[[2]byte]bool

// hideSurrogates puts stand-ins in body.
func hideSurrogates(body []byte) (standIns, error) {
	used := standIns{}
	for _, at := range sequences(body, surrogateLead) {
		used[[2]byte(body[at+1:])] = true
	}
	if len(used) == 0 {
		return nil, nil
	}
	for _, at := range sequences(body, standInLead) {
		if used[[2]byte(body[at+1:])] {
			return nil, errors.New("the window has both an encoded surrogate and the private character that would stand for it")
		}
	}
	for _, at := range sequences(body, surrogateLead) {
		body[at] = standInLead
	}
	return used, nil
}

// reveal returns text with the surrogates back.
func (used standIns) reveal(text []byte) []byte {
	if used == nil {
		return text
	}
	text = bytes.Clone(text)
	for _, at := range sequences(text, standInLead) {
		if used[[2]byte(text[at+1:])] {
			text[at] = surrogateLead
		}
	}
	return text
}

// sequences returns the offsets at which lead is followed by what would make a surrogate of it.
func sequences(text []byte, lead byte) (offsets []int) {
	for at := 0; at+2 < len(text); at++ {
		if text[at] == lead && text[at+1]&0xe0 == 0xa0 && text[at+2]&0xc0 == 0x80 {
			offsets = append(offsets, at)
		}
	}
	return offsets
}
