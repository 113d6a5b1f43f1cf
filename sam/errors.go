package sam

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// An Error is a fault in a script, or the failure of one of its commands.
type Error struct {
	Line, Column int   // in the script, from 1; the column counts characters
	Err          error // the cause

	source string // the line, without its newline
	offset int    // of the fault in source
}

func (e *Error) Error() string {
	return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, explain(e.Err))
}

func (e *Error) Unwrap() error { return e.Err }

// Excerpt returns the line of the script, clipped if it is long, and under it
// a line with a caret at the fault. Each starts with a tab.
func (e *Error) Excerpt() string {
	const context = 60 // bytes on each side
	from, to := max(e.offset-context, 0), min(e.offset+context, len(e.source))
	for from > 0 && from < e.offset && !utf8.RuneStart(e.source[from]) {
		from++
	}
	for to > e.offset && to < len(e.source) && !utf8.RuneStart(e.source[to]) {
		to--
	}
	before, after := printable(e.source[from:e.offset]), printable(e.source[e.offset:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(e.source) {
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

// printable replaces what would disturb a terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// A place is a position in a script.
type place struct {
	line   int
	source string
	offset int
}

func (p place) error(cause error) *Error {
	source := strings.TrimSuffix(p.source, "\n")
	offset := min(p.offset, len(source))
	return &Error{p.line, 1 + utf.Count([]byte(source[:offset])), cause, source, offset}
}

// A terseError has sam's own words as its message, because programs that drive
// sam match on them, and a fuller account for people.
type terseError struct {
	message, account string
	kind             error
}

func (e *terseError) Error() string { return e.message }
func (e *terseError) Unwrap() error { return e.kind }

func terse(message, account string) error { return &terseError{message, account, nil} }

func explain(err error) string {
	if e, ok := err.(*terseError); ok && e.account != "" {
		return e.message + ": " + e.account
	}
	return err.Error()
}

// ErrNotFound is wrapped by the error of an address that the text lacks: a
// pattern that does not match, or a line or character past its ends.
var ErrNotFound = errors.New("address not found")

var (
	errSearch   = &terseError{"search", "the pattern matches nowhere", ErrNotFound}
	errRange    = &terseError{"address range", "the text has no such place", ErrNotFound}
	errOrder    = terse("addresses out of order", "the range would end before it starts")
	errOverlap  = terse("addresses overlap", "text cannot move into itself")
	errSequence = terse("changes not in sequence", "this change starts before the end of the one before it")
	errAddress  = terse("address", "missing or malformed")
	errNoSystem = errors.New("files and shell commands are not available")
)

// fileError words a System's failure as sam does.
func fileError(verb, name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("can't %s \"%s\": %w", verb, name, err)
}
