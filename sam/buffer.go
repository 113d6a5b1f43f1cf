package sam

import (
	"bytes"
	"io"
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

// A buffer is a text held in blocks whose bytes never change, so that an edit
// copies little and a slice taken before it stays valid.
type buffer struct {
	blocks  []block // at least one; none starts inside a character
	size    int
	counted int    // the blocks before this one have valid totals
	cached  window // the latest that was asked for
}

type block struct {
	text  []byte
	start int
	index *utf.Index // nil until a position in it is asked for
	own   *tally     // nil until a position after it is
	total tally      // of the blocks before it
}

type tally struct{ runes, lines int }

// A window is a stretch of a buffer in one slice. It has a character of
// context on each side, unless the buffer ends there.
type window struct {
	text     []byte
	base     int // the offset of text[0] in the buffer
	from, to int // the offsets that it serves
}

func (w *window) slice(start, end int) []byte { return w.text[start-w.base : end-w.base : end-w.base] }

func (b *buffer) reset(text []byte) {
	*b = buffer{blocks: append(b.blocks[:0], block{text: text}), size: len(text), cached: window{text, 0, 0, len(text)}}
}

// blockAt returns the index of the block that holds the byte at offset, or of
// the last block.
func (b *buffer) blockAt(offset int) int {
	return sort.Search(len(b.blocks)-1, func(i int) bool { return b.blocks[i+1].start > offset })
}

// pieces yields the text from start to end, as it lies in blocks.
func (b *buffer) pieces(start, end int) func(yield func([]byte) bool) {
	return func(yield func([]byte) bool) {
		for i := b.blockAt(start); start < end; i++ {
			block := &b.blocks[i]
			piece := block.text[start-block.start : min(end-block.start, len(block.text))]
			if start += len(piece); !yield(piece) {
				return
			}
		}
	}
}

// slice returns the text from start to end, which the caller must not change.
func (b *buffer) slice(start, end int) []byte {
	if w := &b.cached; w.from <= start && end <= w.to {
		return w.slice(start, end)
	}
	var text []byte
	for piece := range b.pieces(start, end) {
		if len(piece) == end-start {
			return slices.Clip(piece)
		}
		if text == nil {
			text = allocate(end - start)
		}
		text = append(text, piece...)
	}
	return text
}

// window returns a window that serves r.
func (b *buffer) window(r Range) window {
	if r.Start < b.cached.from || r.End > b.cached.to {
		b.moveWindow(r)
	}
	return b.cached
}

func (b *buffer) moveWindow(r Range) {
	if r.End-r.Start >= b.size/2 {
		// Most of the text must be copied, so let later commands gain by it.
		text := b.slice(0, b.size)
		b.blocks = nil
		b.reset(text)
		return
	}
	base := max(r.Start-utf8.UTFMax, 0)
	b.cached = window{b.slice(base, min(r.End+utf8.UTFMax, b.size)), base, r.Start, r.End}
}

func (b *buffer) byteAt(offset int) byte {
	block := &b.blocks[b.blockAt(offset)]
	return block.text[offset-block.start]
}

// boundary returns the start of the character at offset, kept within the text.
func (b *buffer) boundary(offset int) int {
	offset = min(max(offset, 0), b.size)
	block := &b.blocks[b.blockAt(offset)]
	return block.start + utf.Start(block.text, offset-block.start)
}

func (b *buffer) writeTo(w io.Writer, r Range) error {
	for piece := range b.pieces(r.Start, r.End) {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// apply makes changes, which are in order, in one pass over the blocks that
// lie between the first and the last of them.
func (b *buffer) apply(changes []Change) {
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
			if pos += len(piece); len(piece) == len(old.text) && minBlock <= len(piece) && len(piece) <= maxBlock {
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
	b.counted, b.cached = min(b.counted, first), window{from: 1}
	if len(b.blocks) == 0 || b.splitsCharacter(max(first, 1), min(first+len(made.blocks)+1, len(b.blocks))) {
		b.moveWindow(Range{0, b.size})
	}
}

// splitsCharacter reports whether one of the given blocks starts inside a
// character, as when an edit joins invalid bytes into a valid sequence.
func (b *buffer) splitsCharacter(first, end int) bool {
	for i := first; i < end; i++ {
		if at := b.blocks[i].start; !utf8.RuneStart(b.blocks[i].text[0]) {
			base := max(at-utf8.UTFMax, 0)
			if utf.Start(b.slice(base, min(at+utf8.UTFMax, b.size)), at-base) != at-base {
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
		if m.small = append(m.small, piece...); len(m.small) >= maxBlock-minBlock {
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
