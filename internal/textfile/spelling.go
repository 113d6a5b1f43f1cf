package textfile

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// Some legacy encodings have two codes for one character. The script sees the
// character, and the file keeps the code that it had.

// An oddCode is a character that is stored otherwise than it would be written.
type oddCode struct {
	offset     int // in the text
	text, code string
}

// A spelling is a text as it was read, with its odd codes in order.
type spelling struct {
	text  []byte
	odd   []oddCode
	habit map[rune]string  // for new text: the first odd code of each character
	lines map[string][]int // for findLine
}

// spelled returns f for a text with some odd codes, whose offsets count any
// carriage returns that f hides.
func (f Form) spelled(text []byte, odd []oddCode) Form {
	if len(odd) == 0 {
		return f
	}
	f.spelling = &spelling{text: text, odd: odd, habit: map[rune]string{}}
	at, hidden := 0, 0
	for i := range odd {
		for ; f.CRLF && at+hidden < odd[i].offset; at++ {
			if text[at] == '\n' {
				hidden++
			}
		}
		odd[i].offset -= hidden
		if r, width := utf8.DecodeRuneInString(odd[i].text); width == len(odd[i].text) && f.spelling.habit[r] == "" {
			f.spelling.habit[r] = odd[i].code
		}
	}
	return f
}

// Detached returns f without the memory of the text that it was read with.
func (f Form) Detached() Form {
	if f.spelling != nil {
		f.spelling = new(*f.spelling)
		f.spelling.text = bytes.Clone(f.spelling.text)
	}
	return f
}

// NeedsChanges reports whether EncodeChanges would keep more of the file than Encode.
func (f Form) NeedsChanges() bool { return f.spelling != nil }

// within returns the odd codes that start in a range of the text.
func (s *spelling) within(start, end int) []oddCode {
	first := sort.Search(len(s.odd), func(i int) bool { return s.odd[i].offset >= start })
	last := sort.Search(len(s.odd), func(i int) bool { return s.odd[i].offset >= end })
	return s.odd[first:last]
}

// EncodeChanges is Encode for a text that changes have made of the one that was read.
func (f Form) EncodeChanges(text []byte, changes []sam.Change) ([]byte, error) {
	if f.spelling == nil {
		return f.Encode(text)
	}
	old := f.spelling.text
	if !bytes.Equal(Patched(old, changes), text) {
		changes = []sam.Change{{End: len(old), Text: text}}
	}
	data, pos, made := []byte(f.mark), 0, 0
	for _, c := range append(changes[:len(changes):len(changes)], sam.Change{Start: len(old), End: len(old)}) {
		for _, part := range []sam.Change{{Start: pos, End: c.Start, Text: old[pos:c.Start]}, c} {
			var unheld *UnheldError
			if data, unheld = f.appendChange(data, part); unheld != nil {
				unheld.lines += bytes.Count(text[:made], lf)
				return nil, unheld
			}
			made += len(part.Text)
		}
		pos = c.End
	}
	return data, nil
}

// Patched returns a copy of text with changes made, or nil if they do not fit it.
func Patched(text []byte, changes []sam.Change) []byte {
	patched, pos := make([]byte, 0, len(text)), 0
	for _, c := range changes {
		if c.End > len(text) {
			return nil
		}
		patched, pos = append(append(patched, text[pos:c.Start]...), c.Text...), c.End
	}
	return append(patched, text[pos:]...)
}

// EncodeChange returns the new text of one change, as it is to be stored.
func (f Form) EncodeChange(c sam.Change) ([]byte, error) {
	data, unheld := f.appendChange(nil, c)
	if unheld != nil {
		return nil, unheld
	}
	return data, nil
}

// appendChange appends the new text of c, with the codes of the text that it replaces.
func (f Form) appendChange(dst []byte, c sam.Change) ([]byte, *UnheldError) {
	s := f.spelling
	if s == nil {
		return f.appendPart(dst, c.Text, nil)
	}
	if bytes.Equal(c.Text, s.text[c.Start:c.End]) {
		return f.appendOld(dst, c.Start, c.End)
	}
	codes := s.codesIn(c.Start, c.End)
	for n, line := range slices.Collect(bytes.Lines(c.Text)) {
		var unheld *UnheldError
		// A line that the file had is stored as it was, wherever it has gone.
		if at, found := s.findLine(line, codes.next); found {
			dst, unheld = f.appendOld(dst, at, at+len(line))
			if codes.next <= at && at < c.End {
				codes.next = at + len(line)
			}
		} else {
			dst, unheld = f.appendPart(dst, line, codes.take)
		}
		if unheld != nil {
			unheld.lines += n
			return nil, unheld
		}
	}
	return dst, nil
}

// findLine returns where the text has a line, at or after an offset if it can.
// It knows only the lines with a character that has an odd code somewhere.
func (s *spelling) findLine(line []byte, from int) (offset int, found bool) {
	if s.lines == nil {
		s.lines = map[string][]int{}
		for old := range bytes.Lines(s.text) {
			if bytes.ContainsFunc(old, func(r rune) bool { return s.habit[r] != "" }) {
				s.lines[string(old)] = append(s.lines[string(old)], offset)
			}
			offset += len(old)
		}
	}
	offsets := s.lines[string(line)]
	if offsets == nil {
		return 0, false
	}
	i, _ := slices.BinarySearch(offsets, from)
	return offsets[i%len(offsets)], true
}

// oldCodes hands out, in turn, the codes that each character had in a replaced text.
type oldCodes struct {
	had   map[rune][]oddCode // an empty code is the usual one
	habit map[rune]string
	next  int // those before this offset are used up
}

func (s *spelling) codesIn(start, end int) *oldCodes {
	had, odd := map[rune][]oddCode{}, s.within(start, end)
	for at := start; at < end; {
		r, width := utf.Next(s.text, at)
		code := oddCode{offset: at}
		if len(odd) > 0 && odd[0].offset == at {
			if len(odd[0].text) == width {
				code = odd[0]
			}
			odd = odd[1:]
		}
		if s.habit[r] != "" {
			had[r] = append(had[r], code)
		}
		at += width
	}
	return &oldCodes{had, s.habit, start}
}

func (o *oldCodes) take(r rune) string {
	for len(o.had[r]) > 0 {
		first := o.had[r][0]
		o.had[r] = o.had[r][1:]
		if first.offset >= o.next {
			return first.code
		}
	}
	return o.habit[r]
}

// appendOld appends a range of the text as it was stored.
func (f Form) appendOld(dst []byte, start, end int) (_ []byte, unheld *UnheldError) {
	s := f.spelling
	for _, odd := range s.within(start, end) {
		if odd.offset+len(odd.text) > end {
			break
		}
		if dst, unheld = f.appendPart(dst, s.text[start:odd.offset], nil); unheld != nil {
			return nil, unheld
		}
		dst, start = append(dst, odd.code...), odd.offset+len(odd.text)
	}
	return f.appendPart(dst, s.text[start:end], nil)
}
