// Package like finds the code that reads like a pattern with holes. One matcher serves two
// kinds of pattern: one whose holes take tokens, and one whose holes and matches are nodes.
package like

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// maxItems bounds the tokens of a pattern, since matching recurses once for each hole.
const maxItems = 20000

// A Pattern is code with holes. It is safe for concurrent use.
type Pattern struct {
	Names []string // of the holes, by number; Names[0] is the whole match
	Holes []Hole
	Options

	code string   // with a _ for each hole
	read sync.Map // from each language to its *reading
}

// Options say how a pattern matches.
type Options struct {
	Nodes      bool // by the grammar, and not by tokens alone
	IgnoreCase bool
}

// A Hole is one place in a pattern that takes code.
type Hole struct {
	Offset int  // in the pattern as it is written
	Many   bool // $*
	AtEdge bool
	Number int // 0 if it has no name
	At     int // where its _ is in the code
}

// Parse finds the holes of a pattern. The rest is read for each language that it meets.
func Parse(pattern string, o Options) (*Pattern, *code.Error) {
	p := &Pattern{Names: []string{""}, Options: o}
	var text strings.Builder
	for i := 0; i < len(pattern); i++ {
		rest, many := strings.CutPrefix(pattern[i+1:], "*")
		length := 0
		if pattern[i] == '$' {
			length = nameLength(rest)
		}
		if length == 0 {
			text.WriteByte(pattern[i])
			if strings.HasPrefix(pattern[i:], "$*") {
				return nil, &code.Error{Cause: "$* needs a name, as in $*args or $*_; for a dollar sign, write $$", Offset: i}
			} else if strings.HasPrefix(pattern[i:], "$$") {
				i++
			}
			continue
		}
		h := Hole{Offset: i, Many: many, At: text.Len()}
		if name := rest[:length]; name != "_" {
			if h.Number = slices.Index(p.Names, name); h.Number < 0 {
				h.Number, p.Names = len(p.Names), append(p.Names, name)
			}
		}
		h.AtEdge = strings.TrimSpace(pattern[:i]) == "" || strings.TrimSpace(rest[length:]) == ""
		p.Holes, i = append(p.Holes, h), len(pattern)-len(rest)+length-1
		text.WriteByte('_')
		if len(p.Holes) > maxItems {
			cause := fmt.Sprintf("the pattern has more than the limit of %d holes", maxItems)
			return nil, &code.Error{Cause: cause, Offset: h.Offset}
		}
	}
	p.code = text.String()
	if len(strings.Fields(p.code)) == len(p.Holes) && strings.Trim(p.code, "_ \t\n") == "" &&
		!slices.ContainsFunc(p.Holes, func(h Hole) bool { return !h.Many }) {
		return nil, &code.Error{Cause: "the pattern needs some code"}
	}
	return p, nil
}

func nameLength(s string) (n int) {
	for n < len(s) && s[n] < 0x80 && code.IsWordByte(s[n]) && !code.IsDigit(s[0]) {
		n++
	}
	return n
}

// A patternError says that a language cannot read a pattern.
type patternError struct{ error }

// InScript marks it as no fault of the text that it was met in.
func (patternError) InScript() {}

func (p *Pattern) reading(language *code.Language) *reading {
	if r, ok := p.read.Load(language); ok {
		return r.(*reading)
	}
	r := new(reading)
	if r.err = r.read(p, language); r.err != nil {
		r.err = patternError{fmt.Errorf("the pattern, as %s: %w", language.Name, r.err)}
	}
	p.read.Store(language, r)
	return r
}

// Check returns what is wrong with p in a language.
func (p *Pattern) Check(language *code.Language) error { return p.reading(language).err }

// CheckAny returns what is wrong with p, unless some language can read it.
func (p *Pattern) CheckAny() (err error) {
	for _, language := range code.All() {
		if err = new(reading).read(p, language); err == nil {
			break
		}
	}
	return err
}
