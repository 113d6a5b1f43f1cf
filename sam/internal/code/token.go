package code

import "sort"

// tokens are the names, numbers, operators and parts of strings in a text, by index.
// A text can have one for each of its bytes, so each takes only nine.
type tokens struct {
	places []place
	marks  []mark
}

// A place is where a token starts, and its end or, if it is paired, its partner.
// Besides brackets, a string with code in it is a group whose ends are paired, and so is
// a list that has no brackets, such as the parameters of a lambda.
type place struct{ start, link int32 }

// A mark is a token's class, the gap before it, and some facts.
type mark uint8

const (
	classBits mark = 7
	gapShift       = 3
	paired    mark = 1 << 5
	nested    mark = 1 << 6 // within brackets
	multiline mark = 1 << 7 // it opens a group whose last token starts on a later line
)

type class uint8

const (
	name class = iota
	literal
	operator
	separator // a comma or a semicolon
	opener
	closer
)

type gap uint8

const (
	joined gap = iota
	blank
	newline
)

func (t *tokens) count() int            { return len(t.marks) }
func (t *tokens) class(i int) class     { return class(t.marks[i] & classBits) }
func (t *tokens) gap(i int) gap         { return gap(t.marks[i] >> gapShift & 3) }
func (t *tokens) startOf(i int) int     { return int(t.places[i].start) }
func (t *tokens) isNested(i int) bool   { return t.marks[i]&nested != 0 }
func (t *tokens) spansLines(i int) bool { return t.marks[i]&multiline != 0 }

// partner returns the token at the other end of the group that one opens or closes, or else that one.
func (t *tokens) partner(i int) int {
	if t.marks[i]&paired != 0 {
		return int(t.places[i].link)
	}
	return i
}

func (s *Source) endOf(i int) int {
	if s.marks[i]&paired == 0 {
		return int(s.places[i].link)
	}
	return s.endOfPaired(i)
}

// endOfPaired reads a token again, since its partner is kept in place of its end.
func (s *Source) endOfPaired(i int) int {
	start, limit := s.startOf(i), len(s.text)
	if s.class(i) >= operator && !s.language.words {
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

func (s *Source) spelling(i int) []byte { return s.text[s.startOf(i):s.endOf(i)] }

func (s *Source) is(i int, spelling string) bool {
	return i >= 0 && i < s.count() && s.text[s.startOf(i)] == spelling[0] && string(s.spelling(i)) == spelling
}

// tokenFrom returns the index of the first token that starts at or after an offset.
func (s *Source) tokenFrom(offset int) int {
	if !s.tokenized {
		s.tokenize()
	}
	return sort.Search(s.count(), func(i int) bool { return s.startOf(i) >= offset })
}
