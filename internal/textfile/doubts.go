package textfile

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// IsBinary reports whether a text is not meant for people.
func IsBinary(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }

// Doubts are the ways in which a text might not mean what it seems to.
type Doubts struct{ UnmarkedUTF16, OnlyCR, MixedEnds, InvalidUTF8 bool }

// Doubts examines a decoded text for those that matter under o.
func (o Options) Doubts(text []byte) Doubts {
	d := o.doubtsInPart(text)
	start := doubtsAtStart(text)
	d.UnmarkedUTF16, d.OnlyCR = start.UnmarkedUTF16, start.OnlyCR
	return d
}

// headSize is how much of a text doubtsAtStart examines.
const headSize = 1024

func doubtsAtStart(text []byte) Doubts {
	head := text[:min(len(text), headSize)]
	return Doubts{UnmarkedUTF16: looksLikeUTF16(head), OnlyCR: bytes.IndexByte(head, '\n') < 0 && bytes.Count(head, cr) > 1}
}

func (o Options) doubtsInPart(text []byte) Doubts {
	return Doubts{
		MixedEnds:   o.LineEnd && o.hidesCR() && bytes.Contains(text, crlf),
		InvalidUTF8: (o.NonASCII && !o.Raw || o.HighBytes) && !utf8.Valid(text),
	}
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
