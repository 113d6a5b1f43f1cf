// Package buffer holds a text that is being edited: its blocks, the positions in
// it, the log of changes to it, and the algebra that undoes and joins them. It
// knows no command.
package buffer

import (
	"bufio"
	"bytes"
	"io"
	"iter"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

const (
	// An edit recounts the lines and characters of the blocks it touches, and
	// renumbers the blocks after them. These sizes keep both short.
	maxBlock = 64 << 10
	minBlock = 4 << 10
)

// A Buffer is a text held in blocks whose bytes never change, so that an edit
// copies little and a slice taken before it stays valid.
type Buffer struct {
	blocks  []block // at least one; none starts inside a character
	size    int
	counted int    // the blocks before this one have valid totals
	cached  Window // the latest that was asked for
}

type block struct {
	text  []byte
	start int
	index *utf.Index // nil until a position in it is asked for
	own   *Tally     // nil until a position after it is
	total Tally      // of the blocks before it
}

// A Tally counts the characters and newlines in some text.
type Tally struct{ Runes, Lines int }

// A Window is a stretch of a buffer in one slice. It has a character of
// context on each side, unless the buffer ends there.
type Window struct {
	Text     []byte
	Base     int // the offset of Text[0] in the buffer
	from, to int // the offsets that it serves
}

// Slice returns the text from start to end, which the window must serve.
func (w *Window) Slice(start, end int) []byte { return w.Text[start-w.Base : end-w.Base : end-w.Base] }

// Reset makes b hold text, which must not change afterwards.
func (b *Buffer) Reset(text []byte) {
	blocks := append(b.blocks[:0], block{text: text})
	*b = Buffer{blocks: blocks, size: len(text), cached: Window{text, 0, 0, len(text)}}
}

// Size returns the length of the text.
func (b *Buffer) Size() int { return b.size }

// InOnePiece reports whether any window can be had without a copy.
func (b *Buffer) InOnePiece() bool { return len(b.blocks) == 1 }

// Fragment puts the text in blocks of about the given size, as many edits would. It is for tests.
func (b *Buffer) Fragment(size int) {
	text := b.Slice(0, b.size)
	if len(text) == 0 {
		return
	}
	*b = Buffer{size: len(text), cached: Window{from: 1}}
	for start := 0; start < len(text); {
		end := utf.Start(text, min(start+size+utf8.UTFMax-1, len(text)))
		b.blocks, start = append(b.blocks, block{text: text[start:end], start: start}), end
	}
}

// blockAt returns the index of the block that holds the byte at offset, or of
// the last block.
func (b *Buffer) blockAt(offset int) int {
	return sort.Search(len(b.blocks)-1, func(i int) bool { return b.blocks[i+1].start > offset })
}

// Pieces yields the text from start to end, as it lies in blocks.
func (b *Buffer) Pieces(start, end int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for i := b.blockAt(start); start < end; i++ {
			block := &b.blocks[i]
			piece := block.text[start-block.start : min(end-block.start, len(block.text))]
			start += len(piece)
			if !yield(piece) {
				return
			}
		}
	}
}

// Slice returns the text from start to end, which the caller must not change.
func (b *Buffer) Slice(start, end int) []byte {
	if w := &b.cached; w.from <= start && end <= w.to {
		return w.Slice(start, end)
	}
	var text []byte
	for piece := range b.Pieces(start, end) {
		if len(piece) == end-start {
			return slices.Clip(piece)
		}
		if text == nil {
			text = Allocate(end - start)
		}
		text = append(text, piece...)
	}
	return text
}

// Window returns a window that serves r.
func (b *Buffer) Window(r Range) Window {
	if r.Start < b.cached.from || r.End > b.cached.to {
		b.moveWindow(r)
	}
	return b.cached
}

func (b *Buffer) moveWindow(r Range) {
	if r.End-r.Start >= b.size/2 {
		// Most of the text must be copied, so let later commands gain by it.
		text := b.Slice(0, b.size)
		b.blocks = nil
		b.Reset(text)
		return
	}
	base := max(r.Start-utf8.UTFMax, 0)
	b.cached = Window{b.Slice(base, min(r.End+utf8.UTFMax, b.size)), base, r.Start, r.End}
}

// Held returns the text of r if that needs no copy.
func (b *Buffer) Held(r Range) (text []byte, ok bool) {
	if w := &b.cached; w.from <= r.Start && r.End <= w.to {
		return w.Slice(r.Start, r.End), true
	}
	return nil, false
}

// ByteAt returns the byte at offset.
func (b *Buffer) ByteAt(offset int) byte {
	block := &b.blocks[b.blockAt(offset)]
	return block.text[offset-block.start]
}

// Boundary returns the start of the character at offset, kept within the text.
func (b *Buffer) Boundary(offset int) int {
	offset = min(max(offset, 0), b.size)
	block := &b.blocks[b.blockAt(offset)]
	return block.start + utf.Start(block.text, offset-block.start)
}

func (b *Buffer) writeRange(w io.Writer, r Range) error {
	for piece := range b.Pieces(r.Start, r.End) {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// Apply makes changes, which are in order, in one pass over the blocks that
// lie between the first and the last of them.
func (b *Buffer) Apply(changes []Change) {
	first, last := b.blockAt(changes[0].Start), b.blockAt(changes[len(changes)-1].End)
	// Small neighbours are taken in, or edits side by side would leave ever more of them.
	if first > 0 && len(b.blocks[first-1].text) < minBlock {
		first--
	}
	if last+1 < len(b.blocks) && len(b.blocks[last+1].text) < minBlock {
		last++
	}
	var made blockMaker
	next, pos := first, b.blocks[first].start
	keep := func(to int) {
		for pos < to {
			for b.blocks[next].start+len(b.blocks[next].text) <= pos {
				next++
			}
			old := b.blocks[next]
			piece := old.text[pos-old.start : min(to-old.start, len(old.text))]
			pos += len(piece)
			if len(piece) == len(old.text) && minBlock <= len(piece) && len(piece) <= maxBlock {
				made.flush()
				made.blocks = append(made.blocks, old) // with what has been counted in it
			} else {
				made.add(piece)
			}
		}
	}
	for _, c := range changes {
		keep(c.Start)
		made.add(c.Text)
		pos = c.End
	}
	keep(b.blocks[last].start + len(b.blocks[last].text))
	made.flush()

	b.size = b.blocks[first].start
	b.blocks = slices.Replace(b.blocks, first, last+1, made.blocks...)
	for i := first; i < len(b.blocks); i++ {
		b.blocks[i].start = b.size
		b.size += len(b.blocks[i].text)
	}
	b.counted, b.cached = min(b.counted, first), Window{from: 1}
	if len(b.blocks) == 0 || b.splitsCharacter(max(first, 1), min(first+len(made.blocks)+1, len(b.blocks))) {
		b.moveWindow(Range{0, b.size})
	}
}

// splitsCharacter reports whether one of the given blocks starts inside a
// character, as when an edit joins invalid bytes into a valid sequence.
func (b *Buffer) splitsCharacter(first, end int) bool {
	for i := first; i < end; i++ {
		if at := b.blocks[i].start; !utf8.RuneStart(b.blocks[i].text[0]) {
			base := max(at-utf8.UTFMax, 0)
			if utf.Start(b.Slice(base, min(at+utf8.UTFMax, b.size)), at-base) != at-base {
				return true
			}
		}
	}
	return false
}

// A blockMaker shares large pieces of text and copies small ones together.
type blockMaker struct {
	blocks []block
	small  []byte
}

func (m *blockMaker) add(piece []byte) {
	if len(piece) < minBlock {
		m.small = append(m.small, piece...)
		if len(m.small) >= maxBlock-minBlock {
			m.flush()
		}
		return
	}
	for m.flush(); len(piece) > 0; {
		n := utf.Start(piece, min(len(piece), maxBlock))
		m.blocks, piece = append(m.blocks, block{text: piece[:n]}), piece[n:]
	}
}

func (m *blockMaker) flush() {
	if len(m.small) > 0 {
		m.blocks, m.small = append(m.blocks, block{text: bytes.Clone(m.small)}), m.small[:0]
	}
}

// EndOfLine returns the offset after the first newline in [from, limit), or limit.
func (w *Window) EndOfLine(from, limit int) int {
	if i := bytes.IndexByte(w.Slice(from, limit), '\n'); i >= 0 {
		return from + i + 1
	}
	return limit
}

// StartOfLine returns the offset after the last newline in [floor, from), or floor.
func (w *Window) StartOfLine(floor, from int) int {
	return floor + bytes.LastIndexByte(w.Slice(floor, from), '\n') + 1
}

// WriteGathered writes the whole text, with small blocks gathered into fewer writes.
func (b *Buffer) WriteGathered(w io.Writer) error {
	if _, inMemory := w.(*bytes.Buffer); inMemory || len(b.blocks) == 1 {
		return b.writeRange(w, Range{0, b.size})
	}
	gathered := bufio.NewWriterSize(w, maxBlock/2)
	if err := b.writeRange(gathered, Range{0, b.size}); err != nil {
		return err
	}
	return gathered.Flush()
}
