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
	return in.Holding(p.Conds, i)
}

// Holding returns those of the used assertions that are true at offset i, and perhaps others.
func (in *Input) Holding(used syntax.Cond, i int) syntax.Cond {
	return syntax.Between(in.KindBefore(used, i), in.KindAfter(used, i))
}

// KindBefore returns the kind of the character that ends at offset i.
func (in *Input) KindBefore(used syntax.Cond, i int) syntax.Kind {
	r, _ := utf.Prev(in.Text, i)
	return kindOf(r, used, i == in.Start)
}

// KindAfter returns the kind of the character that starts at offset i.
func (in *Input) KindAfter(used syntax.Cond, i int) syntax.Kind {
	r, _ := utf.Next(in.Text, i)
	return kindOf(r, used, i == in.End)
}

func kindOf(r rune, used syntax.Cond, outside bool) syntax.Kind {
	kind := syntax.KindOf(r, used)
	if outside && used&syntax.RangeConds != 0 {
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
