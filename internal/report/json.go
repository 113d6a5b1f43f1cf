package report

import (
	"bytes"
	"encoding/json"

	"github.com/sam9-tools/sam9/sam"
)

// A span is a piece of a file in the JSON output.
type span struct {
	Name      string `json:"name,omitempty"`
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

func (p *printer) json(it item) {
	spanOf := func(r sam.Range) *span {
		start, end := p.stored.Locate(r.Start), p.stored.Locate(r.End)
		return &span{"", start.Byte, end.Byte, start.Rune, end.Rune, string(p.text[r.Start:r.End])}
	}
	at := p.locate(it.Start)
	rec := record{File: p.name, Line: at.lines + 1, Column: at.runes + 1, span: *spanOf(it.Range), Groups: []*span{}}
	for i := 2; i < len(it.groups); i += 2 {
		var group *span
		if it.groups[i] >= 0 {
			group = spanOf(sam.Range{Start: it.groups[i], End: it.groups[i+1]})
			group.Name = it.name(i / 2)
		}
		rec.Groups = append(rec.Groups, group)
	}
	if it.printed != nil {
		rec.Printed = new(string(it.printed))
	}
	out := bytes.NewBuffer(p.out)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(&rec) // strings and numbers into memory cannot fail
	p.out = out.Bytes()
}
