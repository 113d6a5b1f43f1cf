package code

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
)

// maxItems bounds the tokens of a pattern, since matching recurses once for each hole.
const maxItems = 20000

// A Like is a pattern that is code with holes. It is safe for concurrent use.
type Like struct {
	Names []string // of the holes, by number; Names[0] is the whole match
	Holes []Hole

	code       string // with a _ for each hole
	ignoreCase bool
	read       sync.Map // from each language to its *template
}

// A Hole is one place in a pattern that takes tokens.
type Hole struct {
	Offset int  // in the pattern as it is written
	Many   bool // $*
	AtEdge bool
	at     int // in the code
	number int // 0 if it has no name
}

// ParseLike finds the holes of a pattern. The rest is read for each language that it meets.
func ParseLike(pattern string, ignoreCase bool) (*Like, *Error) {
	l := &Like{Names: []string{""}, ignoreCase: ignoreCase}
	var code strings.Builder
	for i := 0; i < len(pattern); i++ {
		rest, many := strings.CutPrefix(pattern[i+1:], "*")
		length := 0
		for pattern[i] == '$' && length < len(rest) && rest[length] < 0x80 && isWordByte(rest[length]) && !isDigit(rest[0]) {
			length++
		}
		if length == 0 {
			code.WriteByte(pattern[i])
			if strings.HasPrefix(pattern[i:], "$*") {
				return nil, &Error{"$* needs a name, as in $*args or $*_; for a dollar sign, write $$", i}
			} else if strings.HasPrefix(pattern[i:], "$$") {
				i++
			}
			continue
		}
		h := Hole{Offset: i, Many: many, at: code.Len()}
		if name := rest[:length]; name != "_" {
			if h.number = slices.Index(l.Names, name); h.number < 0 {
				h.number, l.Names = len(l.Names), append(l.Names, name)
			}
		}
		h.AtEdge = strings.TrimSpace(pattern[:i]) == "" || strings.TrimSpace(rest[length:]) == ""
		l.Holes, i = append(l.Holes, h), len(pattern)-len(rest)+length-1
		code.WriteByte('_')
		if len(l.Holes) > maxItems {
			return nil, &Error{fmt.Sprintf("the pattern has more than the limit of %d holes", maxItems), h.Offset}
		}
	}
	l.code = code.String()
	if len(strings.Fields(l.code)) == len(l.Holes) && strings.Trim(l.code, "_ \t\n") == "" &&
		!slices.ContainsFunc(l.Holes, func(h Hole) bool { return !h.Many }) {
		return nil, &Error{"the pattern needs some code", 0}
	}
	return l, nil
}

// A template is a pattern as one language reads it.
type template struct {
	items []item
	words [][]byte // that every match holds
	err   error
}

// An item is a token to compare, or a hole.
type item struct {
	spelling []byte // nil for a hole
	class    class
	optional bool // it is a comma that comes before a closing bracket if the holes between take nothing

	Hole
	enclosed bool // by the pattern's own brackets
	operand  bool // it takes a whole one
	repeats  bool // its name has come before
	bound    bool // whether the rest matches may depend on what a hole has taken
}

// A patternError says that a language cannot read a pattern.
type patternError struct{ error }

// InScript marks it as no fault of the text that it was met in.
func (patternError) InScript() {}

func (l *Like) template(language *Language) *template {
	if t, ok := l.read.Load(language); ok {
		return t.(*template)
	}
	t := new(template)
	if t.err = t.read(l, language); t.err != nil {
		t.err = patternError{fmt.Errorf("the pattern, as %s: %w", language.Name, t.err)}
	}
	l.read.Store(language, t)
	return t
}

// Check returns what is wrong with l in a language.
func (l *Like) Check(language *Language) error { return l.template(language).err }

// CheckAny returns what is wrong with l, unless some language can read it.
func (l *Like) CheckAny() (err error) {
	for _, language := range slices.Backward(languages()) {
		if err = new(template).read(l, language.ready()); err == nil {
			break
		}
	}
	return err
}

// ErrNotRegexp is for a pattern that looks written as a regular expression.
var ErrNotRegexp = errors.New("the pattern is code, compared as it is written: it needs no backslashes, and $*name takes any tokens")

// scan reads the pattern in a language. Where code has no backslashes, \n is a line break.
func (l *Like) scan(language *Language) (*Source, error) {
	text := []byte(l.code)
	s, err := Scan(language, text, 0)
	if err != nil {
		return nil, err
	}
	if language.special['\\'] || !strings.Contains(l.code, `\`) {
		return s, nil
	}
	for i := range text {
		switch {
		case text[i] != '\\' || s.KindAt(i) == String || s.stretchAt(i).kind == inert:
		case s.at(i+1) == 'n':
			copy(text[i:], " \n")
		case s.KindAt(i) == Code && !isOneOf(s.at(i+1), "uU\n"): // those may spell a name
			return nil, ErrNotRegexp
		}
	}
	if s, err = Scan(language, text, 0); err != nil {
		return nil, err
	}
	return s, nil
}

func (t *template) read(l *Like, language *Language) error {
	s, err := l.scan(language)
	if err != nil {
		return err
	}
	s.tokenize()
	holes, depth := l.Holes, 0
	for i := range s.count() {
		it := item{spelling: s.spelling(i), class: s.class(i), enclosed: depth > 0}
		switch {
		case len(holes) > 0 && holes[0].at == s.startOf(i) && len(it.spelling) == 1:
			it.spelling, it.Hole, holes = nil, holes[0], holes[1:]
			it.operand = !it.Many && (i == 0 || i == s.count()-1)
		case it.class == opener && s.partner(i) > i:
			depth++
		case it.class == closer && s.partner(i) < i:
			depth--
		}
		t.items = append(t.items, it)
	}
	switch {
	case len(holes) > 0 && s.KindAt(holes[0].at) != Code:
		return errors.New("a hole cannot be within a string or a comment; for a dollar sign, write $$")
	case len(holes) > 0:
		return errors.New("a hole takes whole tokens, so it cannot be joined to a name; for a dollar sign, write $$")
	case !slices.ContainsFunc(t.items, func(it item) bool { return !it.Many }):
		return errors.New("it has no code")
	case len(t.items) > maxItems:
		return fmt.Errorf("it has more than the limit of %d tokens", maxItems)
	}
	t.annotate(len(l.Names))
	return s.checkNesting()
}

// checkNesting finds a bracket that closes another kind. A pattern may leave some open, or close some that it did not open.
func (s *Source) checkNesting() error {
	var open []byte
	for i := 0; i < s.count() && !s.language.prose && !s.language.words; i++ {
		switch b, last := s.text[s.startOf(i)], len(open)-1; {
		case s.class(i) == opener:
			open = append(open, b)
		case s.class(i) != closer || last < 0:
		case b != closerOf(open[last]):
			return fmt.Errorf("a `%c' closes its `%c'", b, open[last])
		default:
			open = open[:last]
		}
	}
	return nil
}

func (t *template) annotate(names int) {
	lastUse, beforeCloser := make([]int, names), false
	for i := len(t.items) - 1; i >= 0; i-- {
		it := &t.items[i]
		lastUse[it.number] = max(lastUse[it.number], i)
		it.optional = beforeCloser && string(it.spelling) == ","
		beforeCloser = it.class == closer || beforeCloser && it.Many
	}
	seen, boundUntil := make([]bool, names), -1
	for i := range t.items {
		it := &t.items[i]
		if it.number > 0 {
			it.repeats, seen[it.number], boundUntil = seen[it.number], true, max(boundUntil, lastUse[it.number])
		}
		it.bound = i < boundUntil
		if it.spelling != nil && it.class <= literal {
			t.words = append(t.words, it.spelling)
		}
	}
	const mostWords = 4
	slices.SortStableFunc(t.words, func(a, b []byte) int { return len(b) - len(a) })
	t.words = t.words[:min(len(t.words), mostWords)]
}
