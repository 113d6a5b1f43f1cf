package utf

import (
	"bytes"
	"sort"
)

// A Position is one place in a text, counted in every unit.
type Position struct {
	Offset int // bytes before it
	Rune   int // characters before it
	Line   int // from 1
	Column int // in characters, from 1
}

// stride is the distance between checkpoints, and so the most that one
// conversion scans in text that the Index has seen.
const stride = 2048

// An Index converts positions in a text that does not change. It reads the
// text only as far as it is asked to. It is not safe for concurrent use.
type Index struct {
	text        []byte
	checkpoints []Position // checkpoints[i] is the character holding byte i*stride
	latest      Position   // makes a series of rising offsets one pass
}

// NewIndex returns an Index of text.
func NewIndex(text []byte) *Index {
	start := Position{Line: 1, Column: 1}
	return &Index{text: text, checkpoints: []Position{start}, latest: start}
}

// AtOffset returns the position of the character that holds the given byte.
// An offset outside the text is taken as the nearer end.
func (x *Index) AtOffset(offset int) Position {
	offset = Start(x.text, min(max(offset, 0), len(x.text)))
	if offset < x.latest.Offset || offset-x.latest.Offset > stride {
		for len(x.checkpoints) <= offset/stride {
			x.extend()
		}
		x.latest = x.checkpoints[offset/stride]
	}
	x.latest = x.advance(x.latest, offset)
	return x.latest
}

// AtRune returns the position after n characters, and whether there is one.
func (x *Index) AtRune(n int) (Position, bool) {
	from := x.lastCheckpoint(func(p Position) bool { return p.Rune <= n })
	offset := from.Offset
	for left := n - from.Rune; left > 0 && offset < len(x.text); left-- {
		_, width := Next(x.text, offset)
		offset += width
	}
	p := x.advance(from, offset)
	return p, p.Rune == n
}

// AtLine returns the position at a line and column, and whether there is one.
// A line's last column is that of its newline, or of the end of the text.
func (x *Index) AtLine(line, column int) (Position, bool) {
	from := x.lastCheckpoint(func(p Position) bool {
		return p.Line < line || p.Line == line && p.Column <= column
	})
	offset := from.Offset
	for left := line - from.Line; left > 0; left-- {
		i := bytes.IndexByte(x.text[offset:], '\n')
		if i < 0 {
			return x.AtOffset(len(x.text)), false
		}
		offset += i + 1
	}
	from = x.advance(from, offset)
	for left := column - from.Column; left > 0 && offset < len(x.text) && x.text[offset] != '\n'; left-- {
		_, width := Next(x.text, offset)
		offset += width
	}
	p := x.advance(from, offset)
	return p, p.Line == line && p.Column == column
}

// lastCheckpoint returns the last checkpoint that is not past the goal.
func (x *Index) lastCheckpoint(notPast func(Position) bool) Position {
	for notPast(x.checkpoints[len(x.checkpoints)-1]) && len(x.checkpoints)*stride <= len(x.text) {
		x.extend()
	}
	i := sort.Search(len(x.checkpoints), func(i int) bool { return !notPast(x.checkpoints[i]) })
	return x.checkpoints[max(i-1, 0)]
}

func (x *Index) extend() {
	n := len(x.checkpoints)
	x.checkpoints = append(x.checkpoints, x.advance(x.checkpoints[n-1], Start(x.text, n*stride)))
}

func (x *Index) advance(p Position, offset int) Position {
	passed := x.text[p.Offset:offset]
	runes := Count(passed)
	if lines := bytes.Count(passed, []byte{'\n'}); lines > 0 {
		p.Line += lines
		p.Column = 1 + Count(passed[bytes.LastIndexByte(passed, '\n')+1:])
	} else {
		p.Column += runes
	}
	p.Offset, p.Rune = offset, p.Rune+runes
	return p
}
