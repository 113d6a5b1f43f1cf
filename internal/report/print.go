package report

import (
	"bytes"
	"fmt"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

var newline = []byte{'\n'}

// A printer formats the selections of one file, whose text may come in parts.
type printer struct {
	*Search
	result *result
	name   string
	form   textfile.Form
	out    []byte
	spill  func() // may empty out

	// text is the latest part, after what is still needed of those before it.
	text    []byte
	kept    []byte // the memory of that
	partAt  int
	ready   int    // selections that end by here can be printed
	waiting []item // the others
	isLast  bool

	origin, cursor place // of text[0], and of the latest offset that was asked about
	index          *utf.Index
	stored         *textfile.Locator // nil unless the format needs it
	context        contextState
}

// An item is a selection, or the output of = or of a print template.
type item struct {
	sam.Range
	groups  []int
	name    func(group int) string
	printed []byte
}

// A place is an offset, with how many lines come before it, and characters in its own.
type place struct{ offset, lines, runes int }

func (s *Search) newPrinter(r *result, form textfile.Form, out []byte, spill func()) *printer {
	p := &printer{Search: s, result: r, name: textfile.DisplayName(r.Path), form: form, out: out, spill: spill}
	if s.Format == JSON || s.Format == Addresses || s.Format == First {
		p.stored = form.Locator(nil)
	}
	return p
}

// needsLines reports whether more of a line is printed than is selected.
func (p *printer) needsLines() bool {
	return p.Format == Vim || p.Format == Text && (p.InContext || p.color && !p.Bare)
}

// begin takes the next part of the text, which lasts until end is called.
func (p *printer) begin(part []byte, isLast bool) {
	p.partAt, p.text, p.isLast, p.index = len(p.kept), part, isLast, nil
	if len(p.kept) > 0 {
		if room := cap(p.kept) - len(p.kept); room < len(part) { // a leap leaves less behind than append does
			// Growing eightfold copies least, until doubling is all that memory can afford.
			const affordable = 256 << 20
			spare := min(7*len(p.kept), max(len(p.kept), affordable))
			p.kept = append(make([]byte, 0, len(part)+len(p.kept)+spare), p.kept...)
		}
		p.kept = append(p.kept, part...)
		p.text = p.kept
	}
	if p.stored != nil {
		p.stored.Advance(0, p.text, p.form)
	}
	if isLast || !p.needsLines() {
		p.ready = len(p.text)
	} else if i := bytes.LastIndexByte(part, '\n'); i >= 0 {
		p.ready = p.partAt + i + 1
	}
	for len(p.waiting) > 0 && p.isReady(p.waiting[0].Range) {
		p.print(p.waiting[0])
		p.waiting = p.waiting[1:]
	}
}

func (p *printer) isReady(r sam.Range) bool {
	if p.isLast || !p.needsLines() {
		return true
	}
	// One that lies before the last follows all of that one's context.
	c := &p.context
	lacksContext := r.Start < c.latest && c.owed > 0 &&
		bytes.Count(p.text[c.shown:max(p.ready, c.shown)], newline) < c.owed
	return r.Start < p.ready && r.End <= p.ready && !lacksContext
}

// isSated reports whether no more selections are wanted.
func (p *printer) isSated() bool {
	switch p.Format {
	case Names, OtherNames, Nothing, First:
		return p.result.count >= min(p.Most, 1)
	}
	return p.result.count >= p.Most
}

// isWaiting reports whether what has been selected needs more of the text.
func (p *printer) isWaiting() bool { return len(p.waiting) > 0 || p.context.owed > 0 }

// add takes a selection in the latest part, and returns errEnough if it is the last that is wanted.
func (p *printer) add(s *sam.Selection) error {
	if p.isSated() {
		return errEnough
	}
	p.result.count++
	it := item{sam.Range{Start: s.Start + p.partAt, End: s.End + p.partAt}, s.Groups, nil, s.Formatted}
	if s.Groups != nil {
		it.name = s.GroupName
	}
	if len(p.waiting) == 0 && p.isReady(it.Range) {
		p.print(it)
	} else {
		p.waiting = append(p.waiting, item{Range: it.Range, printed: bytes.Clone(it.printed)})
	}
	if p.isSated() && p.Trace == nil {
		return errEnough
	}
	return nil
}

func (p *printer) print(it item) {
	switch p.Format {
	case First:
		p.result.first = [2]int{p.inEditor(it.Start), p.inEditor(it.End)}
	case Text:
		p.inText(it)
	case Vim:
		p.forVim(it)
	case Addresses:
		p.prefix(':')
		p.out = fmt.Appendf(p.out, "#%d,#%d\n", p.inEditor(it.Start), p.inEditor(it.End))
	case JSON:
		p.json(it)
	}
	if len(p.out) >= enoughToWrite {
		p.spill()
	}
}

const enoughToWrite = 64 << 10

// put prints some of the text, which may be too long to hold twice.
func (p *printer) put(text []byte) {
	for ; len(text) > enoughToWrite; text = text[enoughToWrite:] {
		p.out = append(p.out, text[:enoughToWrite]...)
		p.spill()
	}
	p.out = append(p.out, text...)
}

// inEditor returns an offset in the characters of acme and sam, which drop NULs.
func (p *printer) inEditor(offset int) int {
	at := p.stored.Locate(offset)
	return at.Rune - at.NULs
}

// end lets go of the latest part, keeping what later selections may need.
func (p *printer) end() {
	done := p.ready
	for _, it := range p.waiting {
		if it.Start < done {
			done = p.startOfLine(it.Start)
		}
	}
	if p.InContext && p.Format == Text {
		p.payContext(done)
		done = p.linesBefore(done)
	}
	if p.Format == Text || p.Format == Vim || p.Format == JSON {
		if !p.isLast {
			p.origin = p.locate(done)
		}
		p.origin.offset = 0
		p.cursor = p.origin
	}
	if p.stored != nil && !p.isLast {
		p.stored.Advance(done, nil, p.form)
	}
	for i := range p.waiting {
		p.waiting[i].Start -= done
		p.waiting[i].End -= done
	}
	if p.isLast {
		done = len(p.text)
	}
	if done > 0 || len(p.kept) == 0 {
		p.kept = append(p.kept[:0], p.text[done:]...)
	}
	p.ready, p.context.shown, p.context.latest = max(p.ready-done, 0), p.context.shown-done, p.context.latest-done
}

// finish prints what has waited for the end of the file, and what is known only of the whole.
func (p *printer) finish() {
	if !p.isLast {
		p.begin(nil, true)
		p.end()
	}
	switch r := p.result; {
	case p.Format == Names && r.count > 0, p.Format == OtherNames && r.count == 0 && r.err == nil:
		p.fileName('\n')
	case p.Format == Counts && (r.count > 0 || r.Named):
		p.prefix(':')
		p.out = fmt.Appendf(p.out, "%d\n", r.count)
	}
}

// locate goes on from the last place, so that a pass through the text counts each character once.
func (p *printer) locate(offset int) place {
	c := &p.cursor
	if offset < c.offset {
		if p.index == nil {
			p.index = utf.NewIndex(p.text)
		}
		at := p.index.AtOffset(offset)
		if at.Line == 1 {
			at.Column += p.origin.runes
		}
		return place{offset, p.origin.lines + at.Line - 1, at.Column - 1}
	}
	between := p.text[c.offset:offset]
	if n := bytes.Count(between, newline); n > 0 {
		c.lines, c.runes, between = c.lines+n, 0, between[bytes.LastIndexByte(between, '\n')+1:]
	}
	c.offset, c.runes = offset, c.runes+utf.Count(between)
	return *c
}
