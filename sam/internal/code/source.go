package code

import (
	"bytes"
	"iter"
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

// A stretch is a comment, a string or inert code. Interpolation cuts a string into several.
type stretch struct {
	Range
	kind    Kind
	closing uint8 // the length of the delimiter at its end
	spliced int32 // if code follows it in its string, 1 more than the index of that
}

// inside returns the end of what the delimiters of a comment or a whole string enclose.
func (s *Source) inside(part stretch) int {
	if part.spliced > 0 {
		part = s.stretchAt(s.spliced[part.spliced-1].End - 1)
	}
	return part.End - int(part.closing)
}

// A Source is a text that has been read in a language. It serves one goroutine.
type Source struct {
	language  *Language
	text      []byte // from the start of whatever holds it
	start     int
	stretches []stretch
	spliced   []Range // the whole of each string that has code in it, by start
	tokens    []token
	tokenized bool // which waits until they are needed
	prose     proseBrackets
}

// Fresh memory for each file of a tree would cost more than reading it.
var spares = sync.Pool{New: func() any { return new(Source) }}

func newSource(l *Language, text []byte, start int) *Source {
	s := spares.Get().(*Source)
	*s = Source{language: l, text: text, start: start, stretches: s.stretches[:0], tokens: s.tokens[:0]}
	return s
}

// Release hands s's memory on to later texts.
func (s *Source) Release() {
	s.text = nil
	spares.Put(s)
}

// after returns the index of the first stretch that ends after an offset.
func (s *Source) after(offset int) int {
	return sort.Search(len(s.stretches), func(i int) bool { return s.stretches[i].End > offset })
}

// stretchAt returns the one that holds the byte at an offset. Its kind is Code if none does.
func (s *Source) stretchAt(offset int) stretch {
	if i := s.after(offset); i < len(s.stretches) && s.stretches[i].Start <= offset {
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
			if next.Start >= within.End {
				break
			}
			if next.kind == inert {
				continue
			}
			if kind == Code && !offer(pos, next.Start) || kind == next.kind && !offer(next.Start, next.End) {
				return
			}
			pos = next.End
		}
		if kind == Code {
			offer(pos, within.End)
		}
	}
}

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
