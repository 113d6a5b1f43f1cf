package report

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// separator stands between selections whose contexts do not meet.
const separator = "--\n"

// margin is the most that is shown of a line on either side of a selection,
// or a minified file would be printed whole for each of them.
const margin = 240

// text prints each item, with its context.
func (p *printer) text(items []item) {
	text := p.file.Text
	shown := -1 // the end of the last line printed
	for i, it := range items {
		if it.printed != nil {
			p.out = append(p.out, it.printed...)
			continue
		}
		line, column := p.position(it.Start)
		if p.Context < 0 {
			p.selection(it.Range, line, column)
			continue
		}

		start := max(shown, 0)
		if it.Start >= shown {
			start += bytes.LastIndexByte(text[start:it.Start], '\n') + 1
		}
		from, before := start, 0
		for ; before < p.Context && from > max(shown, 0); before++ {
			from = bytes.LastIndexByte(text[:from-1], '\n') + 1
		}
		if shown >= 0 && from > shown {
			p.out = append(p.out, separator...)
		}
		p.context(text[from:start], line-before)
		p.selection(it.Range, line, column)

		last := max(it.End-1, it.Start)
		if last < shown {
			last = shown - 1
		}
		end := endOfLine(text, last)
		// The lines after it stop short of the next selection.
		shown = end
		for range p.Context {
			next := endOfLine(text, shown)
			if next == shown || i+1 < len(items) && items[i+1].Start >= it.Start && items[i+1].Start < next {
				break
			}
			shown = next
		}
		if shown > end {
			after, _ := p.position(end)
			p.context(text[end:shown], after)
		}
	}
}

// endOfLine returns the offset after the line that holds the given one.
func endOfLine(text []byte, offset int) int {
	if i := bytes.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i + 1
	}
	return len(text)
}

func (p *printer) context(lines []byte, number int) {
	for line := range bytes.Lines(lines) {
		p.prefix('-', number)
		p.out = append(append(p.out, bytes.TrimSuffix(line, newline)...), '\n')
		number++
	}
}

// selection prints r: alone, or within its lines if it can be told from them
// or has context. Its lines after the first start with a tab.
func (p *printer) selection(r sam.Range, line, column int) {
	text := p.file.Text
	selected, endsLine := bytes.CutSuffix(text[r.Start:r.End], newline)
	inLines := p.color || p.Context >= 0

	p.prefix(':', line, column)
	if inLines {
		floor := utf.Start(text, max(r.Start-margin, 0))
		i := bytes.LastIndexByte(text[floor:r.Start], '\n')
		if i < 0 && floor > 0 && text[floor-1] != '\n' {
			p.out = append(p.out, "..."...)
		}
		p.out = append(p.out, text[floor+i+1:r.Start]...)
	}
	for {
		part, rest, more := bytes.Cut(selected, newline)
		if p.out, selected = p.paint(p.out, selectionColor, part), rest; !more {
			break
		}
		p.out = append(p.out, "\n\t"...)
	}
	if inLines && !endsLine {
		ceiling := utf.Start(text, min(r.End+margin, len(text)))
		rest, _, whole := bytes.Cut(text[r.End:ceiling], newline)
		if p.out = append(p.out, rest...); !whole && ceiling < len(text) && text[ceiling] != '\n' {
			p.out = append(p.out, "..."...)
		}
	}
	p.out = append(p.out, '\n')
}
