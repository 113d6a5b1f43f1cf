package fit

import (
	"bytes"
	"sort"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A writer makes the result of all the sites as they stand.
type writer struct {
	*Job
	out    []byte
	line   int // where the last line of out starts
	budget int // for the size of out
	claims []claim
	eol    []byte
	queues [][]*site // in each, the first is being fitted and the rest wait
}

// write makes the result from an offset on, to another.
func (w *writer) write(outermost []*site, from, to int) error {
	w.out, w.line, w.claims = w.out[:0], 0, w.claims[:0]
	if w.out == nil {
		w.out = make([]byte, 0, to-from+(to-from)/8)
	}
	if w.copy(code.Range{Start: from, End: to}, outermost, nil, nil); w.isSpent() {
		return errBudget
	}
	return w.Context.Err()
}

func (w *writer) isSpent() bool { return len(w.out) > w.budget || len(w.claims) > w.budget/16 }

func (w *writer) put(text []byte) {
	if i := bytes.LastIndexByte(text, '\n'); i >= 0 {
		w.line = len(w.out) + i + 1
	}
	w.out = append(w.out, text...)
}

func (w *writer) puts(text string) { w.put([]byte(text)) }

// parts puts a blank if the next byte would fuse with the last.
func (w *writer) parts(next byte) {
	if n := len(w.out); n > 0 && next != 0 && w.Tree.Language().Fuses(w.out[n-1], next) {
		w.puts(" ")
	}
}

// indentAt returns the blanks that start the line of the result at an offset.
func (w *writer) indentAt(line int) []byte {
	rest := w.out[line:]
	return rest[: len(rest)-len(bytes.TrimLeft(rest, " \t")) : len(rest)-len(bytes.TrimLeft(rest, " \t"))]
}

// newLine starts one with some indentation.
func (w *writer) newLine(indent ...[]byte) {
	w.put(w.eol)
	for _, blanks := range indent {
		w.put(blanks)
	}
}

// A shift moves lines as a place in the old text has moved to a line of the result.
type shift struct {
	from, line int
	old, new   []byte
	isKnown    bool
}

func (w *writer) shiftFrom(offset int) *shift { return &shift{from: offset, line: w.line} }

// copy writes a range of the text with those of some sites that are within it.
// If one of them is all of the range, it is given the slot.
func (w *writer) copy(r code.Range, sites []*site, moved *shift, in *slot) {
	at := r.Start
	for _, s := range within(sites, r) {
		if w.isSpent() {
			return
		}
		if s.scope.Start < r.Start || s.scope.End > r.End || s.Edit.Start < at && !s.Fits {
			continue
		}
		w.verbatim(code.Range{Start: at, End: max(s.Start, at)}, moved)
		s.isReached, s.out.Start = true, len(w.out)
		switch {
		case !s.isActive():
			w.copy(code.Range{Start: max(s.Start, at), End: min(s.End, r.End)}, s.inner, moved, nil)
		case s.fragment != nil:
			w.replace(s, r, in)
		case s.Fits:
			w.remove(s)
		case s.Template != nil:
			w.expand(s)
		default:
			w.put(s.Text)
		}
		startsHole := moved != nil && s.Start <= r.Start && s.out.Start == len(w.out)
		for s.out.End, at = len(w.out), max(s.End, at); startsHole && at < r.End && code.IsSpace(w.Text[at]); {
			at++
		}
	}
	w.verbatim(code.Range{Start: min(at, r.End), End: r.End}, moved)
}

// within returns those of some sites that may be in a range.
func within(sites []*site, r code.Range) []*site {
	first := sort.Search(len(sites), func(i int) bool { return sites[i].End >= r.Start })
	end := sort.Search(len(sites), func(i int) bool { return sites[i].Start > r.End })
	return sites[first:max(first, end)]
}

// verbatim writes a range of the text. If it has moved, its lines do, but not those of a string.
func (w *writer) verbatim(r code.Range, moved *shift) {
	for at := r.Start; at < r.End; {
		length := -1
		if moved != nil {
			length = bytes.IndexByte(w.Text[at:r.End], '\n')
		}
		if length >= 0 && !moved.isKnown {
			moved.old, moved.new, moved.isKnown = w.Tree.Indent(moved.from), w.indentAt(moved.line), true
		}
		if length < 0 || bytes.Equal(moved.old, moved.new) {
			w.put(w.Text[at:r.End])
			return
		}
		w.put(w.Text[at : at+length+1])
		at += length + 1
		if line := bytes.TrimLeft(w.Text[at:], " \t"); len(line) > 0 && !code.IsSpace(line[0]) && w.Tree.MayIndent(at) {
			end := min(len(w.Text)-len(line), r.End)
			w.put(moved.apply(w.Text[at:end]))
			at = end
		}
	}
}

func (s *shift) apply(indent []byte) []byte {
	if rest, ok := bytes.CutPrefix(indent, s.old); ok {
		return append(s.new, rest...)
	} else if more, ok := bytes.CutPrefix(s.new, s.old); ok {
		return append(more, indent...)
	}
	return indent[:max(len(indent)-max(len(s.old)-len(s.new), 0), 0)]
}

// expand writes a template as plain text.
func (w *writer) expand(s *site) {
	parts := s.Template.parts
	for i, p := range parts {
		if w.put(p.text); i < len(parts)-1 {
			w.plainValue(s, &parts[i])
		}
	}
}

func (w *writer) plainValue(s *site, p *part) {
	start, line, claims := len(w.out), w.line, len(w.claims)
	if v := s.Values[p.value]; v.Start < 0 {
		w.put(v.Text)
	} else {
		w.copy(v.Range, s.inner, nil, nil)
	}
	if w.claims = w.claims[:claims]; p.casing != nil {
		text := p.casing.Append(nil, w.out[start:], []int{0, len(w.out) - start})
		w.out, w.line = w.out[:start], line
		w.put(text)
	}
}

// aside returns what a function writes, and takes that back.
func (w *writer) aside(write func()) []byte {
	start, line := len(w.out), w.line
	write()
	text := bytes.Clone(w.out[start:])
	w.out, w.line = w.out[:start], line
	return text
}
