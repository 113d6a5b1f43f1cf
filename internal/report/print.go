package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

var newline = []byte{'\n'}

// A printer formats the selections of one file.
type printer struct {
	*Search
	name string
	file cli.File
	out  []byte

	index *utf.Index
	lines lineCounter
}

func (p *printer) print(r *result, items []item) {
	stored := p.file.Form.Locator(p.file.Text)
	inEditor := func(offset int) int { // acme and sam drop NULs
		at := stored.Locate(offset)
		return at.Rune - at.NULs
	}
	switch p.Format {
	case Names:
		p.out = append(p.paint(p.out, nameColor, []byte(p.name)), '\n')
	case Counts:
		p.out = fmt.Appendf(p.paint(p.out, nameColor, []byte(p.name)), ":%d\n", r.count)
	case First:
		r.first = [2]int{inEditor(items[0].Start), inEditor(items[0].End)}
	case Text:
		p.text(items)
	case Addresses:
		for _, it := range items {
			p.out = fmt.Appendf(p.out, "%s:#%d,#%d\n", p.name, inEditor(it.Start), inEditor(it.End))
		}
	case JSON:
		p.json(items, stored)
	}
	r.out = p.out
}

// A lineCounter finds lines without counting the characters of those before.
type lineCounter struct{ offset, newlines int }

// position returns the line and column of an offset, both from 1.
func (p *printer) position(offset int) (line, column int) {
	const longLine = 4096
	text, c := p.file.Text, &p.lines
	floor := max(offset-longLine, 0)
	start := floor + bytes.LastIndexByte(text[floor:offset], '\n') + 1
	if offset < c.offset || start == floor && floor > 0 {
		if p.index == nil {
			p.index = utf.NewIndex(text)
		}
		at := p.index.AtOffset(offset)
		return at.Line, at.Column
	}
	*c = lineCounter{offset, c.newlines + bytes.Count(text[c.offset:offset], newline)}
	return c.newlines + 1, utf.Count(text[start:offset]) + 1
}

// A span is a piece of a file in the JSON output.
type span struct {
	ByteStart int    `json:"byte_start"`
	ByteEnd   int    `json:"byte_end"`
	RuneStart int    `json:"rune_start"`
	RuneEnd   int    `json:"rune_end"`
	Text      string `json:"text"`
}

type record struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	span
	Groups  []*span `json:"groups"`
	Printed *string `json:"printed,omitempty"`
}

func (p *printer) json(items []item, stored *textfile.Locator) {
	spanOf := func(r sam.Range) *span {
		start, end := stored.Locate(r.Start), stored.Locate(r.End)
		return &span{start.Byte, end.Byte, start.Rune, end.Rune, string(p.file.Text[r.Start:r.End])}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for _, it := range items {
		rec := record{File: p.name, span: *spanOf(it.Range), Groups: []*span{}}
		rec.Line, rec.Column = p.position(it.Start)
		for i := 2; i < len(it.groups); i += 2 {
			if rec.Groups = append(rec.Groups, nil); it.groups[i] >= 0 {
				rec.Groups[i/2-1] = spanOf(sam.Range{Start: it.groups[i], End: it.groups[i+1]})
			}
		}
		if it.printed != nil {
			rec.Printed = new(string(it.printed))
		}
		_ = encoder.Encode(&rec) // strings and numbers into memory cannot fail
	}
	p.out = out.Bytes()
}

// Colours, as grep has them.
const (
	nameColor      = "35"
	numberColor    = "32"
	selectionColor = "1;31"
)

func (p *printer) paint(dst []byte, color string, text []byte) []byte {
	if !p.color || len(text) == 0 {
		return append(dst, text...)
	}
	dst = append(append(append(dst, "\x1b["...), color...), 'm')
	return append(append(dst, text...), "\x1b[0m"...)
}

// prefix prints the file's name and some numbers, each followed by mark.
func (p *printer) prefix(mark byte, numbers ...int) {
	p.out = append(p.paint(p.out, nameColor, []byte(p.name)), mark)
	for _, n := range numbers {
		var digits [20]byte
		p.out = append(p.paint(p.out, numberColor, strconv.AppendInt(digits[:0], int64(n), 10)), mark)
	}
}
