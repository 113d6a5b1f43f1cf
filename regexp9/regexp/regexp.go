// Package regexp is Go's package regexp on a faster engine. It is for a program
// that wants the speed and nothing else: change the import, and every function and
// method gives the same results, errors and panics.
//
//	import "github.com/sam9-tools/sam9/regexp9/regexp"
//
// The syntax is that of [regexp/syntax], which parses it. For what each method
// does in full, read the standard package's documentation. A Regexp here is
// another type, so it cannot be passed to a library that wants the standard one.
//
// Package regexp9 is the one for other dialects, back-references, ranges,
// backward searches and iterators. Its Perl dialect is close to this syntax, but
// has Unicode's words and anchors at lines.
package regexp

import (
	"io"
	std "regexp"
	stdsyntax "regexp/syntax"
	"slices"
	"strconv"
	"sync"
	"unsafe"

	"github.com/sam9-tools/sam9/regexp9/internal/engine"
	"github.com/sam9-tools/sam9/regexp9/internal/find"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Regexp is a compiled pattern. It is safe for concurrent use, except for [Regexp.Longest].
type Regexp struct {
	expr           string
	posix, longest bool
	handle         *handle
}

// A handle is the first field of a compiled. Programs compare Regexps with
// reflect.DeepEqual, which must not see what searches have left behind them.
type handle struct{ _ byte }

type compiled struct {
	handle
	engine.Program

	prefixOnce sync.Once
	prefix     string
	complete   bool
}

func (re *Regexp) compiled() *compiled { return (*compiled)(unsafe.Pointer(re.handle)) }

func (re *Regexp) program() *engine.Program { return &re.compiled().Program }

func (re *Regexp) setPattern(p *syntax.Pattern) {
	c := new(compiled)
	c.Init(p, engine.Config{})
	re.handle = &c.handle
}

// Compile compiles a pattern whose match is the leftmost, and of those the first
// that a backtracker would find.
func Compile(expr string) (*Regexp, error) { return compile(expr, stdsyntax.Perl) }

// CompilePOSIX compiles a pattern in egrep's syntax whose match is the leftmost and longest.
func CompilePOSIX(expr string) (*Regexp, error) { return compile(expr, stdsyntax.POSIX) }

func compile(expr string, flags stdsyntax.Flags) (*Regexp, error) {
	tree, err := stdsyntax.Parse(expr, flags)
	if err != nil {
		return nil, err
	}
	posix := flags == stdsyntax.POSIX
	re := &Regexp{expr: expr, posix: posix, longest: posix}
	re.setPattern(syntax.FromGo(tree, posix))
	return re, nil
}

// MustCompile is [Compile] for a pattern that is known to be right. It panics on an error.
func MustCompile(expr string) *Regexp { return mustCompile("Compile", Compile, expr) }

// MustCompilePOSIX is [CompilePOSIX] for a pattern that is known to be right. It panics on an error.
func MustCompilePOSIX(expr string) *Regexp { return mustCompile("CompilePOSIX", CompilePOSIX, expr) }

func mustCompile(name string, compile func(string) (*Regexp, error), expr string) *Regexp {
	re, err := compile(expr)
	if err == nil {
		return re
	}
	quoted := strconv.Quote(expr)
	if strconv.CanBackquote(expr) {
		quoted = "`" + expr + "`"
	}
	panic("regexp: " + name + "(" + quoted + "): " + err.Error())
}

// String returns the pattern as it was written.
func (re *Regexp) String() string { return re.expr }

// Copy returns a Regexp on which [Regexp.Longest] can be called without affecting re.
//
// Deprecated: Goroutines can share a Regexp, so that is its only use.
func (re *Regexp) Copy() *Regexp { return new(*re) }

// Longest makes later searches take the leftmost and longest match.
func (re *Regexp) Longest() {
	if !re.longest && re.handle != nil {
		pattern := *re.program().Pattern
		pattern.First = false
		re.setPattern(&pattern)
	}
	re.longest = true
}

// NumSubexp returns the number of groups that capture.
func (re *Regexp) NumSubexp() int { return max(len(re.SubexpNames())-1, 0) }

// SubexpNames returns the names of the groups, by number. The slice must not be changed.
func (re *Regexp) SubexpNames() []string {
	if re.handle == nil {
		return nil
	}
	return re.program().Names
}

// SubexpIndex returns the number of the first group with the given name, or -1.
func (re *Regexp) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.SubexpNames(), name)
}

// LiteralPrefix returns a text that every match starts with, and whether that is the whole pattern.
func (re *Regexp) LiteralPrefix() (prefix string, complete bool) {
	if re.handle == nil {
		return "", false
	}
	// The answer depends on which engine the standard package would pick, so only it can tell.
	c := re.compiled()
	c.prefixOnce.Do(func() {
		compile := std.MustCompile
		if re.posix {
			compile = std.MustCompilePOSIX
		}
		c.prefix, c.complete = compile(re.expr).LiteralPrefix()
	})
	return c.prefix, c.complete
}

// AppendText implements [encoding.TextAppender]. It appends the pattern as it was written.
func (re *Regexp) AppendText(b []byte) ([]byte, error) { return append(b, re.expr...), nil }

// MarshalText implements [encoding.TextMarshaler].
func (re *Regexp) MarshalText() ([]byte, error) { return re.AppendText(nil) }

// UnmarshalText implements [encoding.TextUnmarshaler], with [Compile].
func (re *Regexp) UnmarshalText(text []byte) error {
	other, err := Compile(string(text))
	if err == nil {
		*re = *other
	}
	return err
}

// QuoteMeta returns a pattern that matches just the text s.
func QuoteMeta(s string) string { return std.QuoteMeta(s) }

// Match reports whether b holds a match of a pattern.
func Match(pattern string, b []byte) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.Match(b), err
}

// MatchString is [Match] for a string.
func MatchString(pattern, s string) (matched bool, err error) { return Match(pattern, find.View(s)) }

// MatchReader is [Match] for the characters of r.
func MatchReader(pattern string, r io.RuneReader) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.MatchReader(r), err
}
