package regexp9

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// Traits are facts about a pattern that tell a caller how a text may be cut up
// or prepared for it. Where one says "may", false is certain and true is not.
type Traits struct {
	Empty      bool // a match may be empty
	Line       bool // the pattern is .*\n or ^.*\n
	LineEnd    bool // it has a $
	RangeStart bool // it has a \A, so a match may depend on where the range starts
	RangeEnd   bool // it has a \z
	LooksAhead bool // a match may depend on the character after it
	Backrefs   bool // it has a back-reference, so a search can fail with ErrBudget
	NamesCR    bool // it spells out a carriage return
	Size       int  // about how many instructions it compiles to, a measure of its memory

	holds, continues syntax.ASCIISet
}

// Traits works out the pattern's traits.
func (re *Regexp) Traits() Traits {
	p := &re.program
	shortest, _ := p.Root.Width()
	t := Traits{
		Empty:      shortest == 0,
		Line:       p.Root.IsLine(),
		LineEnd:    p.Conds&syntax.LineEnd != 0,
		RangeStart: p.Conds&syntax.RangeStart != 0,
		RangeEnd:   p.Conds&syntax.RangeEnd != 0,
		LooksAhead: p.Conds&(syntax.LineEnd|syntax.WordConds) != 0,
		Backrefs:   p.Referenced != 0,
		NamesCR:    p.NamesCR,
		Size:       p.Root.Size(),
	}
	t.holds, t.continues = p.Root.Continues()
	return t
}

// Holds reports whether a match may hold the byte c.
func (t Traits) Holds(c byte) bool { return c >= utf8.RuneSelf || t.holds.Has(c) }

// Crosses reports whether a match may hold the byte c and depend on what
// follows it. If not, a text can be cut after any c without cutting a match.
// A pattern that tests the edges of its range crosses every byte.
func (t Traits) Crosses(c byte) bool {
	return c >= utf8.RuneSelf || t.RangeStart || t.RangeEnd || t.continues.Has(c)
}
