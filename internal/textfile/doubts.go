package textfile

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// IsBinary reports whether a text is not meant for people.
func IsBinary(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }

// Doubts are the ways in which a text might not mean what it seems to.
type Doubts struct{ UnmarkedUTF16, OnlyCR, MixedEnds, InvalidUTF8, LateCRLF bool }

// Doubts examines a decoded text for those that matter under o.
func (o Options) Doubts(text []byte) Doubts {
	d := (&examiner{Options: o}).examine(text, true)
	start := doubtsAtStart(text)
	d.UnmarkedUTF16, d.OnlyCR = start.UnmarkedUTF16, start.OnlyCR
	return d
}

// headSize is how much of a text doubtsAtStart examines.
const headSize = 1024

func doubtsAtStart(text []byte) Doubts {
	head := text[:min(len(text), headSize)]
	onlyCR := bytes.IndexByte(head, '\n') < 0 && bytes.Count(head, cr) > 1
	return Doubts{UnmarkedUTF16: looksLikeUTF16(head), OnlyCR: onlyCR}
}

// An examiner finds the doubts that may lie anywhere in a text, part by part.
type examiner struct {
	Options
	found      Doubts
	afterCR    bool
	unfinished []byte // the start of a character that the last part ended in
}

func (e *examiner) heedsEnds() bool    { return e.LineEnd && e.hidesCR() }
func (e *examiner) heedsInvalid() bool { return e.NonASCII && !e.Raw || e.HighBytes }
func (e *examiner) matters() bool      { return e.heedsEnds() || e.heedsInvalid() }

// examine takes the next part, and returns all that has been found.
func (e *examiner) examine(part []byte, isLast bool) Doubts {
	if e.heedsEnds() && !e.found.MixedEnds && len(part) > 0 {
		e.found.MixedEnds, e.afterCR = e.afterCR && part[0] == '\n' || hasCRLF(part), part[len(part)-1] == '\r'
	}
	if !e.heedsInvalid() || e.found.InvalidUTF8 {
		return e.found
	}
	for len(e.unfinished) > 0 && len(part) > 0 && !utf8.FullRune(e.unfinished) {
		e.unfinished, part = append(e.unfinished, part[0]), part[1:]
	}
	if utf8.FullRune(e.unfinished) || isLast {
		e.found.InvalidUTF8, e.unfinished = !utf8.Valid(e.unfinished), e.unfinished[:0]
	}
	for end := len(part) - 1; !isLast && end >= max(len(part)-utf8.UTFMax, 0); end-- {
		if utf8.RuneStart(part[end]) && !utf8.FullRune(part[end:]) {
			e.unfinished, part = append(e.unfinished, part[end:]...), part[:end]
			break
		}
	}
	e.found.InvalidUTF8 = e.found.InvalidUTF8 || !utf8.Valid(part)
	return e.found
}

// Warning returns one line on the first doubt that matters under o, or "".
func (o Options) Warning(d Doubts) string {
	const kept = "the bytes are kept as they are"
	switch {
	case d.InvalidUTF8 && o.HighBytes && !d.UnmarkedUTF16:
		return `invalid UTF-8, in which \x80 to \xff match characters and never single bytes; to match bytes, use --encoding latin1`
	case o.Raw:
	case d.UnmarkedUTF16:
		return fmt.Sprintf("looks like UTF-16 with no byte-order mark; %s (use --encoding=utf-16, or --raw)", kept)
	case d.OnlyCR && o.LineEnd && o.hidesCR():
		return fmt.Sprintf("lines seem to end in a carriage return alone, which $ does not match; %s (--raw silences this)", kept)
	case d.OnlyCR && o.Code:
		return fmt.Sprintf("lines seem to end in a carriage return alone, which ends no comment; %s (--raw silences this)", kept)
	case d.MixedEnds && o.LineEnd && o.hidesCR():
		return fmt.Sprintf("mixed line ends (CRLF and LF), so $ comes after any carriage return; %s (--raw silences this)", kept)
	case d.LateCRLF:
		return fmt.Sprintf("its first line was too long to wait for, so the script sees its carriage returns; %s (--raw silences this)", kept)
	case d.InvalidUTF8 && o.NonASCII:
		return fmt.Sprintf("invalid UTF-8, which the script's non-ASCII text may not suit; %s (use --encoding, or --raw)", kept)
	}
	return ""
}

// looksLikeUTF16 reports whether head is 16-bit units that are often
// small and never zero.
func looksLikeUTF16(head []byte) bool {
	if head = head[:len(head)&^1]; !IsBinary(head) {
		return false
	}
	var zeros [2]int
	for i := 0; i < len(head); i += 2 {
		switch first, second := head[i], head[i+1]; {
		case first == 0 && second == 0, (first == 0 || second == 0) && first|second < '\t':
			return false
		case first == 0:
			zeros[0]++
		case second == 0:
			zeros[1]++
		}
	}
	most, fewest := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	return most >= 2 && most >= len(head)/32 && fewest <= most/8
}
