package prog

import (
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// An Input is all that assertions can see: a text, and the range of it whose
// edges \A and \z match. A search may cover less than that range.
type Input struct {
	Text       []byte
	Start, End int
}

// Holding returns the assertions that are true at offset i, as far as the
// program can tell.
func (p *Prog) Holding(in *Input, i int) syntax.Cond {
	if p.Conds == 0 {
		return 0
	}
	return syntax.Between(p.KindBefore(in, i), p.KindAfter(in, i))
}

// KindBefore returns the kind of the character that ends at offset i.
func (p *Prog) KindBefore(in *Input, i int) syntax.Kind {
	r, _ := utf.Prev(in.Text, i)
	return p.kind(r, i == in.Start)
}

// KindAfter returns the kind of the character that starts at offset i.
func (p *Prog) KindAfter(in *Input, i int) syntax.Kind {
	r, _ := utf.Next(in.Text, i)
	return p.kind(r, i == in.End)
}

func (p *Prog) kind(r rune, outside bool) syntax.Kind {
	kind := syntax.KindOf(r, p.Conds)
	if outside && p.Conds&syntax.RangeConds != 0 {
		kind += syntax.Outside
	}
	return kind
}

// Step returns the character that the program reads next at offset i, and
// the offset after it.
func (p *Prog) Step(text []byte, i int) (r rune, next int) {
	if p.Backward {
		r, width := utf.Prev(text, i)
		return r, i - width
	}
	r, width := utf.Next(text, i)
	return r, i + width
}
