package sam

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
func (b *buffer) countNext() {
	var total tally
	if b.counted > 0 {
		prev := &b.blocks[b.counted-1]
		if prev.own == nil {
			prev.own = &tally{utf.Count(prev.text), bytes.Count(prev.text, []byte{'\n'})}
		}
		total = tally{prev.total.runes + prev.own.runes, prev.total.lines + prev.own.lines}
	}
	b.blocks[b.counted].total = total
	b.counted++
}

// lastBlock returns the last block that is not past the goal. The first never is.
func (b *buffer) lastBlock(notPast func(*block) bool) *block {
	for b.counted == 0 || b.counted < len(b.blocks) && notPast(&b.blocks[b.counted-1]) {
		b.countNext()
	}
	return &b.blocks[sort.Search(b.counted-1, func(i int) bool { return !notPast(&b.blocks[i+1]) })]
}

// before returns the numbers of characters and newlines before offset.
func (b *buffer) before(offset int) tally {
	k := b.lastBlock(func(k *block) bool { return k.start <= offset })
	p := k.positions().AtOffset(offset - k.start)
	return tally{k.total.runes + p.Rune, k.total.lines + p.Line - 1}
}

// lineAndColumn returns the line of offset, from 1, and the number of
// characters before it on that line.
func (b *buffer) lineAndColumn(offset int) (line, column int) {
	k := b.lastBlock(func(k *block) bool { return k.start <= offset })
	p := k.positions().AtOffset(offset - k.start)
	if p.Line > 1 || k.start == 0 {
		return k.total.lines + p.Line, p.Column - 1
	}
	start, _ := b.afterNewline(k.total.lines)
	return k.total.lines + 1, b.before(offset).runes - b.before(start).runes
}

// afterNewline returns the offset after the nth newline. The 0th is an
// imagined one before the text.
func (b *buffer) afterNewline(n int) (offset int, ok bool) {
	if n <= 0 {
		return 0, n == 0
	}
	k := b.lastBlock(func(k *block) bool { return k.total.lines < n })
	p, ok := k.positions().AtLine(n-k.total.lines+1, 1)
	return k.start + p.Offset, ok
}

// skipRunes returns the offset n characters after offset, or before it if n is negative.
func (b *buffer) skipRunes(offset, n int) (_ int, ok bool) {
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
	n += b.before(offset).runes
	k = b.lastBlock(func(k *block) bool { return k.total.runes <= n })
	p, ok := k.positions().AtRune(n - k.total.runes)
	return k.start + p.Offset, ok
}

// linesForward returns the offset after the nth newline at or after offset.
func (b *buffer) linesForward(offset, n int) (_ int, ok bool) {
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
	return b.afterNewline(b.before(offset).lines + n)
}

// linesBack returns the offset after the nth newline, from 1, before offset.
func (b *buffer) linesBack(offset, n int) (_ int, ok bool) {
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
	return b.afterNewline(b.before(offset).lines + 1 - n)
}

// endOfLine returns the offset after the first newline at or after offset, or
// else the end of the text.
func (b *buffer) endOfLine(offset int) int {
	if end, ok := b.linesForward(offset, 1); ok {
		return end
	}
	return b.size
}
