package report

import (
	"bytes"
	"strconv"

	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// separator stands between selections whose contexts do not meet.
const separator = "--\n"

// margin is the most that is shown of a line on either side of a selection,
// or a minified file would be printed whole for each of them.
const margin = 240

// contextState is how far the lines around selections have been printed.
type contextState struct {
	begun  bool
	shown  int // the end of the last line printed
	owed   int // lines after the latest selection
	latest int // its start
}

// inText prints an item, with its context.
func (p *printer) inText(it item) {
	c := &p.context
	if p.InContext {
		// The lines after the last selection stop short of this one.
		limit := p.ready
		if it.Start >= c.latest {
			limit = it.Start
		}
		p.payContext(limit)
		c.owed = 0
	}
	if it.printed != nil {
		p.out = append(p.out, it.printed...)
		return
	}
	if !p.InContext {
		p.selection(it.Range)
		return
	}
	if it.Start >= c.shown {
		start := p.startOfLine(it.Start)
		from := p.linesBefore(start)
		if c.begun && from > c.shown {
			p.out = append(p.out, separator...)
		}
		p.contextLines(from, start)
	}
	p.selection(it.Range)
	if last := max(it.End-1, it.Start); last >= c.shown {
		c.shown = endOfLine(p.text, last)
	}
	c.begun, c.owed, c.latest = true, p.After, it.Start
}

// payContext prints those of the lines that are owed which end by limit.
func (p *printer) payContext(limit int) {
	for c := &p.context; c.owed > 0 && c.shown < limit; c.owed-- {
		end := endOfLine(p.text[:limit], c.shown)
		if p.text[end-1] != '\n' && end < len(p.text) {
			return
		}
		p.contextLines(c.shown, end)
		c.shown = end
	}
}

// linesBefore returns the start of the context before a line.
func (p *printer) linesBefore(start int) int {
	for n := 0; n < p.Before && start > max(p.context.shown, 0); n++ {
		start = p.startOfLine(start - 1)
	}
	return start
}

func (p *printer) startOfLine(offset int) int { return bytes.LastIndexByte(p.text[:offset], '\n') + 1 }

// endOfLine returns the offset after the line that holds the given one.
func endOfLine(text []byte, offset int) int {
	if i := bytes.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i + 1
	}
	return len(text)
}

func (p *printer) contextLines(start, end int) {
	for line := range bytes.Lines(p.text[start:end]) {
		p.prefix('-', p.locate(start).lines+1)
		p.put(bytes.TrimSuffix(line, newline))
		p.out = append(p.out, '\n')
		start += len(line)
	}
}

// forVim prints the line that a selection starts in, with its column in bytes.
func (p *printer) forVim(it item) {
	start := p.startOfLine(it.Start)
	line := p.text[start:endOfLine(p.text, it.Start)]
	if it.printed != nil {
		line = it.printed[:endOfLine(it.printed, 0)]
	}
	p.prefix(':', p.locate(it.Start).lines+1, it.Start-start+1)
	p.put(bytes.TrimSuffix(line, newline))
	p.out = append(p.out, '\n')
}

// selection prints r: alone, or within its lines if it can be told from them
// or has context. Its lines after the first start with a tab.
func (p *printer) selection(r sam.Range) {
	text, at := p.text, p.locate(r.Start)
	selected, endsLine := bytes.CutSuffix(text[r.Start:r.End], newline)
	inLines := p.needsLines()

	p.prefix(':', at.lines+1, at.runes+1)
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
		p.paint(selectionColor, part)
		selected = rest
		if !more {
			break
		}
		p.out = append(p.out, "\n\t"...)
	}
	if inLines && !endsLine {
		ceiling := utf.Start(text, min(r.End+margin, len(text)))
		rest, _, whole := bytes.Cut(text[r.End:ceiling], newline)
		p.out = append(p.out, rest...)
		if !whole && ceiling < len(text) && text[ceiling] != '\n' {
			p.out = append(p.out, "..."...)
		}
	}
	p.out = append(p.out, '\n')
}

// Colours, as grep has them.
const (
	nameColor      = "35"
	numberColor    = "32"
	selectionColor = "1;31"
)

func (p *printer) paint(color string, text []byte) {
	if !p.color || len(text) == 0 {
		p.put(text)
		return
	}
	p.out = append(append(append(p.out, "\x1b["...), color...), 'm')
	p.put(text)
	p.out = append(p.out, "\x1b[0m"...)
}

func (p *printer) fileName(end byte) {
	if p.Null {
		end = 0
	}
	if p.color {
		p.paint(nameColor, []byte(p.name))
	} else {
		p.out = append(p.out, p.name...)
	}
	p.out = append(p.out, end)
}

// prefix prints the file's name and some numbers, each followed by mark.
func (p *printer) prefix(mark byte, numbers ...int) {
	if !p.NoNames {
		p.fileName(mark)
	}
	for _, n := range numbers {
		var digits [20]byte
		p.paint(numberColor, strconv.AppendInt(digits[:0], int64(n), 10))
		p.out = append(p.out, mark)
	}
}
