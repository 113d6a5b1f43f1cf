package code

import (
	"bytes"
	"iter"
	"slices"
	"sort"
	"sync"
)

// A Kind is what a stretch of a program is.
type Kind uint8

const (
	Code Kind = iota
	Comment
	String
	// inert is code whose brackets and quotes are none, as after a shell's backslash.
	inert
)

// A Range is the bytes from Start up to End.
type Range struct{ Start, End int }

// An extent is a Range in half the room.
type extent struct{ start, end int32 }

// A stretch is a comment, a string or inert code. Interpolation cuts a string into several.
type stretch struct {
	extent
	// passage is where the prose that it is a part of ends, short of any delimiter: that of
	// a whole string, of a comment of several lines, or of an element's children.
	passage int32
	kind    Kind
	alone   bool // it is whole in itself, though its passage may go on
}

// inside returns the end of what the delimiters of a comment or a whole string enclose.
func (part stretch) inside() int {
	if part.alone {
		return int(part.end)
	}
	return int(part.passage)
}

// A Source is a text that has been read in a language. It serves one goroutine.
type Source struct {
	language  *Language
	text      []byte // from the start of whatever holds it
	start     int
	stretches []stretch
	spliced   []extent // the whole of each string that has code in it, and of each element, by start
	heres     []int32  // where the bodies of here-documents start

	tokens
	tokenized bool // which waits until they are needed
	asked     int  // the latest token that was looked for
	brackets
}

// Fresh memory for each file of a tree would cost more than reading it.
var spares = sync.Pool{New: func() any { return new(Source) }}

func newSource(l *Language, text []byte, start int) *Source {
	s := spares.Get().(*Source)
	spare := tokens{s.starts[:0], s.marks[:0], s.links[:0], s.far}
	*s = Source{language: l, text: text, start: start, stretches: s.stretches[:0], tokens: spare}
	return s
}

// Release hands s's memory on to later texts.
func (s *Source) Release() {
	s.text = nil
	spares.Put(s)
}

// extended is append for a list that grows as s is read, and has come as far as an offset.
// A long one leaps to the size that it is heading for, so that few copies are left behind.
func extended[T any](s *Source, offset int, list []T, item T) []T {
	const long = 1 << 12
	if n := len(list); n == cap(list) && n >= long {
		heading := float64(n) * float64(len(s.text)-s.start) / float64(offset-s.start+1)
		list = append(make([]T, 0, max(2*n, int(1.1*heading))), list...)
	}
	return append(list, item)
}

// after returns the index of the first stretch that ends after an offset.
func (s *Source) after(offset int) int {
	return sort.Search(len(s.stretches), func(i int) bool { return int(s.stretches[i].end) > offset })
}

// stretchAt returns the one that holds the byte at an offset. Its kind is Code if none does.
func (s *Source) stretchAt(offset int) stretch {
	if i := s.after(offset); i < len(s.stretches) && int(s.stretches[i].start) <= offset {
		return s.stretches[i]
	}
	return stretch{}
}

// KindAt returns the kind of the byte at an offset.
func (s *Source) KindAt(offset int) Kind {
	if kind := s.stretchAt(offset).kind; kind != inert {
		return kind
	}
	return Code
}

// Stretches yields the parts of a range that are of one kind. None is empty.
func (s *Source) Stretches(kind Kind, within Range) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		offer := func(start, end int) bool {
			r := Range{max(start, within.Start), min(end, within.End)}
			return r.Start >= r.End || yield(r)
		}
		pos := within.Start
		for _, next := range s.stretches[s.after(within.Start):] {
			start, end := int(next.start), int(next.end)
			if start >= within.End {
				break
			}
			if next.kind == inert {
				continue
			}
			if kind == Code && !offer(pos, start) || kind == next.kind && !offer(start, end) {
				return
			}
			pos = end
		}
		if kind == Code {
			offer(pos, within.End)
		}
	}
}

// at returns the byte at an offset, or 0 outside the text.
func (s *Source) at(offset int) byte {
	if offset < s.start || offset >= len(s.text) {
		return 0
	}
	return s.text[offset]
}

func (s *Source) has(offset int, prefix string) bool {
	return len(s.text)-offset >= len(prefix) && string(s.text[offset:offset+len(prefix)]) == prefix
}

// skip returns the first offset from pos on whose byte is not in a set.
func (s *Source) skip(pos int, set string) int {
	for pos < len(s.text) && isOneOf(s.text[pos], set) {
		pos++
	}
	return pos
}

// skipBack returns the start of the run of a set's bytes that ends at an offset.
func (s *Source) skipBack(end int, set string) int {
	for end > s.start && isOneOf(s.text[end-1], set) {
		end--
	}
	return end
}

// StartsLine reports whether only blanks come before an offset on its line.
func (s *Source) StartsLine(offset int) bool {
	offset = s.skipBack(offset, blanks)
	return offset == s.start || s.text[offset-1] == '\n'
}

const blanks, spaces = " \t", " \t\n\v\f\r"

func startOfLine(text []byte, floor, offset int) int {
	return floor + bytes.LastIndexByte(text[floor:offset], '\n') + 1
}

// endOfLine returns the offset of the first newline from an offset on, or the text's length.
func endOfLine(text []byte, offset int) int {
	if i := bytes.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(text)
}

// Language returns the one that s has been read in.
func (s *Source) Language() *Language { return s.language }

// Text returns what s has read, from the start of whatever holds that, and where it starts.
func (s *Source) Text() (text []byte, start int) { return s.text, s.start }

// Bytes returns a part of that text.
func (s *Source) Bytes(r Range) []byte { return s.text[r.Start:r.End] }

// IsJSXText reports whether the byte at an offset is in the text of an element.
func (s *Source) IsJSXText(offset int) bool {
	part := s.stretchAt(offset)
	return part.kind == String && part.alone
}

// IsInert reports whether the byte at an offset is code that means nothing, as after a shell's backslash.
func (s *Source) IsInert(offset int) bool { return s.stretchAt(offset).kind == inert }

// CommentAt returns the one that holds the byte at an offset.
func (s *Source) CommentAt(offset int) (_ Range, ok bool) {
	part := s.stretchAt(offset)
	return Range{int(part.start), int(part.end)}, part.kind == Comment
}

// HasShapeOf reports whether two texts have as many tokens, comments and strings, of the same classes.
func (s *Source) HasShapeOf(other *Source) bool {
	s.TokenFrom(0)
	other.TokenFrom(0)
	return len(s.stretches) == len(other.stretches) &&
		slices.EqualFunc(s.marks, other.marks, func(a, b mark) bool { return a&classBits == b&classBits })
}

// QuoteAround returns that of the f-string that a token is in, if that is on one line, or 0.
func (s *Source) QuoteAround(token int) byte {
	offset := int32(s.StartOf(token))
	i := sort.Search(len(s.spliced), func(i int) bool { return s.spliced[i].start >= offset })
	if i == 0 || s.spliced[i-1].end <= offset || !s.language.Offside {
		return 0
	}
	end := int(s.spliced[i-1].end)
	if s.at(end-2) == s.at(end-1) && s.at(end-3) == s.at(end-1) {
		return 0
	}
	return s.at(end - 1)
}
