package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// escape parses what follows the backslash at offset at.
func (p *parser) escape(at int) *Node {
	if !p.more() {
		if p.dialect == Plan9 { // as sam has it
			return p.literal('\\')
		}
		return p.fail(at, "trailing backslash")
	}
	r := p.nextRune()
	switch {
	case r == 'n':
		return p.literal('\n')
	case p.dialect == Plan9:
		return p.literal(r)
	case '1' <= r && r <= '9':
		return p.reference(at, r-'0')
	}
	switch r {
	case '<':
		return p.assert(WordStart)
	case '>':
		return p.assert(WordEnd)
	case 'b':
		return p.assert(WordBoundary)
	case 'B':
		return p.assert(NoWordBoundary)
	case 'A':
		return p.assert(RangeStart)
	case 'z':
		return p.assert(RangeEnd)
	case 'w', 'W':
		return p.caseless(at, r == 'W', WordSet())
	case 's', 'S':
		return p.caseless(at, r == 'S', spaceSet())
	case 'd', 'D':
		return p.caseless(at, r == 'D', digitSet)
	case 'p', 'P':
		name := p.argument(1)
		return p.class(at, r == 'P', func() Set {
			set := unicodeClass(name)
			if set == nil {
				p.fail(at, unknownClass)
			}
			return set
		})
	case 'x':
		return p.literal(p.code(at))
	}
	if i := strings.IndexRune("trfva", r); i >= 0 {
		return p.literal(rune("\t\r\f\v\a"[i]))
	}
	if isAlnum(r) {
		return p.fail(at, "unknown escape `\\%c'", r)
	}
	return p.literal(r)
}

const unknownClass = `unknown Unicode class; want a category, script or property, as in \p{Lu} or \p{Greek}`

// code parses what follows the \x at an offset. In Perl syntax a surrogate may bound a range.
func (p *parser) code(at int) rune {
	code, err := strconv.ParseUint(p.argument(2), 16, 31)
	if err != nil || code > unicode.MaxRune || !utf8.ValidRune(rune(code)) && p.dialect != Perl {
		p.fail(at, `malformed character code; want \xHH or \x{H...} up to %X`, unicode.MaxRune)
		return 0
	}
	return rune(code)
}

// caseless is class for a set that folding leaves as it is.
func (p *parser) caseless(at int, negated bool, set Set) *Node {
	if !negated {
		return p.char(set)
	}
	outer := p.flags
	p.fold = false
	n := p.class(at, true, func() Set { return set })
	p.flags = outer
	return n
}

// argument returns the text between braces, or else the next n bytes.
// It returns "" if there is neither.
func (p *parser) argument(n int) string {
	rest := p.expr[p.pos:]
	if p.sees("{") {
		inside, _, closed := strings.Cut(rest[1:], "}")
		if !closed {
			return ""
		}
		p.pos += len(inside) + 2
		return inside
	}
	if len(rest) < n {
		return ""
	}
	p.pos += n
	return rest[:n]
}

func (p *parser) reference(at int, index rune) *Node {
	group := p.closed[index]
	if group == nil {
		return p.fail(at, "back-reference \\%d has no complete group before it", index)
	}
	p.Referenced |= 1 << index
	n := p.backref(group, p.fold)
	return p.charged(n, group.Size()+len(n.Subs[0].Alphabet()), at)
}
