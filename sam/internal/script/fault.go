package script

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Place is a position in a script.
type Place struct {
	Line   int    // from 1
	source string // the line
	offset int
}

// A Fault is what is wrong or doubtful at a place.
type Fault struct {
	At  Place
	Err error
}

func (p Place) fault(cause error) *Fault { return &Fault{p, cause} }

// trimmed returns p without the newline that ends its line.
func (p Place) trimmed() Place {
	p.source = strings.TrimSuffix(p.source, "\n")
	p.offset = min(p.offset, len(p.source))
	return p
}

// Column returns p's column, in characters from 1.
func (p Place) Column() int {
	p = p.trimmed()
	return 1 + utf8.RuneCountInString(p.source[:p.offset])
}

// Excerpt returns p's line, clipped if it is long, and under it a line with a
// caret at p. Each starts with a tab.
func (p Place) Excerpt() string {
	p = p.trimmed()
	const context = 60 // bytes on each side
	from, to := max(p.offset-context, 0), min(p.offset+context, len(p.source))
	for from > 0 && from < p.offset && !utf8.RuneStart(p.source[from]) {
		from++
	}
	for to > p.offset && to < len(p.source) && !utf8.RuneStart(p.source[to]) {
		to--
	}
	before, after := printable(p.source[from:p.offset]), printable(p.source[p.offset:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(p.source) {
		after += "..."
	}
	var indent strings.Builder
	for _, r := range before {
		switch {
		case r == '\t':
			indent.WriteByte('\t')
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
			indent.WriteString("  ")
		case !unicode.Is(unicode.Mn, r):
			indent.WriteByte(' ')
		}
	}
	return "\t" + before + after + "\n\t" + indent.String() + "^\n"
}

// Clip returns the start of a part of a script, fit to print on one line.
func Clip(s string) string {
	const longest = 100
	if utf8.RuneCountInString(s) > longest {
		s = fmt.Sprintf("%.*s...", longest, s)
	}
	return printable(s)
}

// printable replaces what would disturb a terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// A TerseError has sam's own words as its message, because programs that drive
// sam match on them, and a fuller account for people.
type TerseError struct {
	Message, Account string
	Kind             error
}

func (e *TerseError) Error() string { return e.Message }
func (e *TerseError) Unwrap() error { return e.Kind }

// Terse returns a TerseError that wraps nothing.
func Terse(message, account string) error { return &TerseError{Message: message, Account: account} }

// Explain returns err's message, with its account if it has one.
func Explain(err error) string {
	if e, ok := err.(*TerseError); ok && e.Account != "" {
		return e.Message + ": " + e.Account
	}
	return err.Error()
}
