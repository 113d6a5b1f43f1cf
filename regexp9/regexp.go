package regexp9

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/engine"
	"github.com/sam9-tools/sam9/regexp9/internal/find"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A Dialect is a way to spell patterns.
type Dialect int

const (
	Plan9    Dialect = iota // sam, acme and Plan 9's grep
	Basic                   // ed, sed and grep
	Extended                // egrep, awk and sed -E
	Literal                 // plain text, with no special characters
	Perl                    // Go, Perl and PCRE; the match is the first, not the longest
)

// Options say how to read a pattern.
type Options struct {
	Dialect    Dialect
	IgnoreCase bool // Unicode simple case folding, as (?i)
	WholeWords bool // no letter, digit or _ may be next to a match, as with grep -w
	Edges      bool // ^ and $ are the ends of the text, and not of each line
}

// An Error is a fault in a pattern or a template.
type Error struct {
	Expr   string
	Offset int // of the fault in Expr, in bytes
	Cause  string
}

func (e *Error) Error() string {
	const context = 30 // bytes quoted on each side of the fault
	expr := []byte(e.Expr[max(e.Offset-2*context, 0):min(e.Offset+2*context, len(e.Expr))])
	at := min(e.Offset, 2*context)
	near := expr[utf.Start(expr, max(at-context, 0)):utf.Start(expr, min(at+context, len(expr)))]
	return fmt.Sprintf("regexp9: %s at offset %d in %#q", e.Cause, e.Offset, near)
}

// ErrBudget reports that a search with back-references was too costly to finish.
var ErrBudget = backtrack.ErrBudget

// A Regexp is a compiled pattern. It is safe for concurrent use.
type Regexp struct {
	expr    string
	program engine.Program
}

// Compile compiles a pattern in Plan 9 syntax. An error is an [*Error].
func Compile(expr string) (*Regexp, error) { return CompileWith(expr, Options{}) }

// CompileWith compiles a pattern with the given options. An error is an [*Error].
func CompileWith(expr string, o Options) (*Regexp, error) {
	pattern, err := syntax.ParseWith(expr, syntax.Dialect(o.Dialect), o.IgnoreCase, o.Edges)
	if err != nil {
		return nil, &Error{expr, err.Offset, err.Cause}
	}
	if o.WholeWords {
		pattern.KeepToWords()
	}
	re := &Regexp{expr: expr}
	re.program.Init(pattern, engine.Config{})
	return re, nil
}

// MustCompile is [Compile] for a pattern that is known to be right. It panics on an error.
func MustCompile(expr string) *Regexp { return MustCompileWith(expr, Options{}) }

// MustCompileWith is [CompileWith] for a pattern that is known to be right. It panics on an error.
func MustCompileWith(expr string, o Options) *Regexp {
	re, err := CompileWith(expr, o)
	if err != nil {
		panic(err)
	}
	return re
}

// String returns the pattern as it was written.
func (re *Regexp) String() string { return re.expr }

// NumSubexp returns the number of groups that capture.
func (re *Regexp) NumSubexp() int { return len(re.program.Names) - 1 }

// SubexpNames returns the names of the groups, by number. The whole match and
// unnamed groups have the name "". The slice must not be changed.
func (re *Regexp) SubexpNames() []string { return re.program.Names }

// SubexpIndex returns the number of the group with the given name, or -1.
func (re *Regexp) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.program.Names, name)
}

// QuoteMeta returns a pattern that matches just the text s, in the Plan 9,
// Extended and Perl dialects.
func QuoteMeta(s string) string {
	var quoted strings.Builder
	for i := range len(s) {
		if strings.IndexByte(`\.+*?()|[]{}^$`, s[i]) >= 0 {
			quoted.WriteByte('\\')
		}
		quoted.WriteByte(s[i])
	}
	return quoted.String()
}

// Match reports whether b holds a match of a pattern in Plan 9 syntax.
func Match(expr string, b []byte) (bool, error) {
	re, err := Compile(expr)
	return err == nil && re.Match(b), err
}

// MatchString is [Match] for a string.
func MatchString(expr, s string) (bool, error) { return Match(expr, find.View(s)) }
