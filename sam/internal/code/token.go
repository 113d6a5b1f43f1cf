package code

import (
	"math"
	"slices"
)

// tokens are the names, numbers, operators and parts of strings in a text, by index.
// A text can have one for each of its bytes, so each takes only seven.
type tokens struct {
	starts []int32
	marks  []mark
	links  []link
	far    []int32 // the links that are too long; the memory of the others is never touched
}

// A link is a token's length or, if it is paired, the distance to its partner.
// Besides brackets, a string with code in it is a group whose ends are paired, and so are an
// element and a list that has no brackets, such as the parameters of a lambda.
type link int16

const isFar link = math.MinInt16

func (t *tokens) link(i int) int {
	if t.links[i] == isFar {
		return int(t.far[i])
	}
	return int(t.links[i])
}

func (t *tokens) setLink(i, distance int) {
	if t.links[i] = link(distance); int(t.links[i]) != distance || t.links[i] == isFar {
		if len(t.far) < cap(t.links) {
			t.far = make([]int32, cap(t.links))
		}
		t.links[i], t.far[i] = isFar, int32(distance)
	}
}

// A mark is a token's class, the gap before it, and some facts.
type mark uint8

const (
	classBits mark = 7
	gapShift       = 3
	paired    mark = 1 << 5
	nested    mark = 1 << 6 // within brackets
	multiline mark = 1 << 7 // it opens a group whose last token starts on a later line
)

type Class uint8

const (
	Name Class = iota
	Literal
	Operator
	Separator // a comma or a semicolon
	Opener
	Closer
)

type Gap uint8

const (
	Joined Gap = iota
	Blank
	Newline
)

func (t *tokens) Count() int            { return len(t.marks) }
func (t *tokens) Class(i int) Class     { return Class(t.marks[i] & classBits) }
func (t *tokens) Gap(i int) Gap         { return Gap(t.marks[i] >> gapShift & 3) }
func (t *tokens) StartOf(i int) int     { return int(t.starts[i]) }
func (t *tokens) IsNested(i int) bool   { return t.marks[i]&nested != 0 }
func (t *tokens) SpansLines(i int) bool { return t.marks[i]&multiline != 0 }

// Mate returns the token at the other end of the group that one opens or closes, or else that one.
func (t *tokens) Mate(i int) int {
	if t.marks[i]&paired != 0 {
		return i + t.link(i)
	}
	return i
}

func (s *Source) EndOf(i int) int {
	if s.marks[i]&paired == 0 {
		return s.StartOf(i) + s.link(i)
	}
	return s.endOfPaired(i)
}

// endOfPaired reads a token again, since its partner is kept in place of its end.
func (s *Source) endOfPaired(i int) int {
	start, limit := s.StartOf(i), len(s.text)
	if s.Class(i) >= Operator && !s.language.Words {
		return start + 1
	}
	if next := s.after(start); next < len(s.stretches) {
		if limit = int(s.stretches[next].start); limit == start {
			return int(s.stretches[next].end)
		}
	}
	_, end := s.lex(start, limit, 0)
	return end
}

func (s *Source) Spelling(i int) []byte { return s.text[s.StartOf(i):s.EndOf(i)] }

func (s *Source) Is(i int, spelling string) bool {
	return i >= 0 && i < s.Count() && s.text[s.StartOf(i)] == spelling[0] && string(s.Spelling(i)) == spelling
}

// TokenFrom returns the index of the first token that starts at or after an offset.
func (s *Source) TokenFrom(offset int) int {
	if !s.tokenized {
		s.tokenize()
	}
	// Most questions are about a place near that of the last.
	const near = 16
	from, to := max(s.asked-near, 0), min(s.asked+near, s.Count())
	if from > 0 && s.StartOf(from-1) >= offset || to < s.Count() && s.StartOf(to) < offset {
		from, to = 0, s.Count()
	}
	i, _ := slices.BinarySearch(s.starts[from:to], int32(min(offset, MaxSize)))
	s.asked = from + i
	return s.asked
}

// Span returns the bytes of the tokens from first up to end. If there are none, it is the end of the one before.
func (s *Source) Span(first, end int) Range {
	if end == 0 {
		return Range{s.start, s.start}
	}
	last := s.EndOf(end - 1)
	if first >= end {
		return Range{last, last}
	}
	return Range{s.StartOf(first), last}
}

// Within returns the first of the tokens that lie wholly in a range, and the end of them.
func (s *Source) Within(r Range) (first, end int) {
	first, end = s.TokenFrom(r.Start), s.TokenFrom(r.End)
	if end > first && s.EndOf(end-1) > r.End {
		end--
	}
	return first, end
}

// LastComma returns the offset of the comma before a closing bracket, which is no token, or -1.
func (s *Source) LastComma(closer int) int {
	for i := s.EndOf(closer - 1); i < s.StartOf(closer); i++ {
		if s.text[i] == ',' && s.KindAt(i) == Code {
			return i
		}
	}
	return -1
}

// FirstByte returns that of a token.
func (s *Source) FirstByte(token int) byte { return s.text[s.starts[token]] }
