package buffer

import (
	"bytes"
	"sort"

	"github.com/sam9-tools/sam9/utf"
)

// nearby is how many lines or characters are quicker to step over than to look up.
const nearby = 32

func (k *block) positions() *utf.Index {
	if k.index == nil {
		k.index = utf.NewIndex(k.text)
	}
	return k.index
}

// countNext makes the total of one more block valid.
func (b *Buffer) countNext() {
	var total Tally
	if b.counted > 0 {
		prev := &b.blocks[b.counted-1]
		if prev.own == nil {
			prev.own = &Tally{utf.Count(prev.text), bytes.Count(prev.text, []byte{'\n'})}
		}
		total = Tally{prev.total.Runes + prev.own.Runes, prev.total.Lines + prev.own.Lines}
	}
	b.blocks[b.counted].total = total
	b.counted++
}

// lastBlock returns the last block that is not past the goal. The first never is.
func (b *Buffer) lastBlock(notPast func(*block) bool) *block {
	for b.counted == 0 || b.counted < len(b.blocks) && notPast(&b.blocks[b.counted-1]) {
		b.countNext()
	}
	return &b.blocks[sort.Search(b.counted-1, func(i int) bool { return !notPast(&b.blocks[i+1]) })]
}

// Before returns the numbers of characters and newlines before offset.
func (b *Buffer) Before(offset int) Tally {
	k := b.lastBlock(func(k *block) bool { return k.start <= offset })
	p := k.positions().AtOffset(offset - k.start)
	return Tally{k.total.Runes + p.Rune, k.total.Lines + p.Line - 1}
}

// LineAndColumn returns the line of offset, from 1, and the number of
// characters before it on that line.
func (b *Buffer) LineAndColumn(offset int) (line, column int) {
	k := b.lastBlock(func(k *block) bool { return k.start <= offset })
	p := k.positions().AtOffset(offset - k.start)
	if p.Line > 1 || k.start == 0 {
		return k.total.Lines + p.Line, p.Column - 1
	}
	start, _ := b.afterNewline(k.total.Lines)
	return k.total.Lines + 1, b.Before(offset).Runes - b.Before(start).Runes
}

// afterNewline returns the offset after the nth newline. The 0th is an
// imagined one before the text.
func (b *Buffer) afterNewline(n int) (offset int, ok bool) {
	if n <= 0 {
		return 0, n == 0
	}
	k := b.lastBlock(func(k *block) bool { return k.total.Lines < n })
	p, ok := k.positions().AtLine(n-k.total.Lines+1, 1)
	return k.start + p.Offset, ok
}

// SkipRunes returns the offset n characters after offset, or before it if n is negative.
func (b *Buffer) SkipRunes(offset, n int) (_ int, ok bool) {
	k := &b.blocks[b.blockAt(offset)]
	for at, left := offset-k.start, n; -nearby < left && left < nearby; {
		width := 0
		switch {
		case left == 0:
			return k.start + at, true
		case left > 0:
			_, width = utf.Next(k.text, at)
			at, left = at+width, left-1
		default:
			_, width = utf.Prev(k.text, at)
			at, left = at-width, left+1
		}
		if width == 0 {
			break
		}
	}
	n += b.Before(offset).Runes
	k = b.lastBlock(func(k *block) bool { return k.total.Runes <= n })
	p, ok := k.positions().AtRune(n - k.total.Runes)
	return k.start + p.Offset, ok
}

// linesForward returns the offset after the nth newline at or after offset.
func (b *Buffer) linesForward(offset, n int) (_ int, ok bool) {
	k := &b.blocks[b.blockAt(offset)]
	for at, left := offset-k.start, n; left < nearby; left-- {
		if left == 0 {
			return k.start + at, true
		}
		i := bytes.IndexByte(k.text[at:min(at+minBlock, len(k.text))], '\n')
		if i < 0 {
			break
		}
		at += i + 1
	}
	return b.afterNewline(b.Before(offset).Lines + n)
}

// linesBack returns the offset after the nth newline, from 1, before offset.
func (b *Buffer) linesBack(offset, n int) (_ int, ok bool) {
	k := &b.blocks[b.blockAt(offset)]
	for at, left := offset-k.start, n; left < nearby; left-- {
		floor := max(at-minBlock, 0)
		i := bytes.LastIndexByte(k.text[floor:at], '\n')
		if i < 0 {
			break
		}
		if at = floor + i; left == 1 {
			return k.start + at + 1, true
		}
	}
	return b.afterNewline(b.Before(offset).Lines + 1 - n)
}

// endOfLine returns the offset after the first newline at or after offset, or
// else the end of the text.
func (b *Buffer) endOfLine(offset int) int {
	if end, ok := b.linesForward(offset, 1); ok {
		return end
	}
	return b.size
}

// Characters returns the empty range n characters after from, or before it, as
// sign says. With no sign they count from the start of the text.
func (b *Buffer) Characters(from Range, sign, n int) (_ Range, ok bool) {
	if n > b.size {
		return Range{}, false
	}
	start := 0
	switch sign {
	case +1:
		start = from.End
	case -1:
		start, n = from.Start, -n
	}
	offset, ok := b.SkipRunes(start, n)
	return Range{offset, offset}, ok
}

// Line returns the nth line after or before from. The 0th is what from
// leaves of the line that it ends or starts in.
func (b *Buffer) Line(from Range, sign, n int) (line Range, ok bool) {
	ok = true
	switch {
	case n > b.size+1:
		ok = false
	case sign < 0:
		if line.End = from.Start; n > 0 {
			line.End, ok = b.linesBack(from.Start, n)
		}
		line.Start, _ = b.linesBack(from.Start, n+1)
	case n == 0 && (sign == 0 || from.End == 0):
	case n == 0:
		line = Range{from.End, b.endOfLine(from.End - 1)}
	default:
		if sign == 0 || from.End == 0 {
			line.Start, ok = b.linesForward(0, n-1)
		} else {
			line.Start, ok = b.linesForward(from.End-1, n)
		}
		line.End = b.endOfLine(line.Start)
	}
	return line, ok
}
