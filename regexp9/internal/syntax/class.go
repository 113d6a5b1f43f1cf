package syntax

import (
	"strings"
	"unicode/utf8"
)

type classKey struct {
	source string
	flags
}

// class finishes the class spelled from offset at to here: it folds what
// members returns, then negates it. Large classes are built once a pattern.
func (p *parser) class(at int, negated bool, members func() Set) *Node {
	key := classKey{p.expr[at:p.pos], p.flags}
	if set, ok := p.classes[key]; ok {
		return p.char(set)
	}
	set := members()
	work := len(set)
	if p.fold {
		set = set.folded()
		if len(set) > 0 && set[len(set)-1].Hi >= utf8.RuneSelf {
			work += 64 // folding a wide range visits thousands of characters
		}
	}
	if negated {
		if !p.dotAll && p.dialect != Perl {
			set = Union(set, Set{{'\n', '\n'}})
		}
		set = set.complement()
	}
	if work > 16 {
		if p.classes == nil {
			p.classes = map[classKey]Set{}
		}
		p.classes[key] = set
	}
	return p.charged(p.char(set), work, at)
}

// charged counts the ranges that went into n against the limit.
func (p *parser) charged(n *Node, ranges, at int) *Node {
	p.ranges += ranges
	if p.ranges > MaxRanges {
		return p.fail(at, "pattern is too large: its classes pass the limit of %d ranges", MaxRanges)
	}
	return n
}

// bracket parses a class after its '['.
func (p *parser) bracket(open int) *Node {
	negated := p.accept("^")
	var ranges []Range
	names := map[string]bool{}
	first := p.pos
	for {
		switch {
		case !p.more(), p.dialect == Plan9 && p.pos == first && p.sees("]"):
			return p.fail(open, "malformed `[]'")
		case p.pos > first && p.accept("]"):
			if inside := p.expr[first : p.pos-1]; p.dialect != Plan9 && len(inside) > 2 &&
				inside[0] == ':' && inside[len(inside)-1] == ':' && posixClass(inside[1:len(inside)-1]) != nil {
				return p.fail(open, "a named class goes inside brackets: [[%s]]", inside)
			}
			return p.class(open, negated, func() Set {
				for name := range names {
					ranges = append(ranges, posixClass(name)...)
				}
				return normalize(ranges)
			})
		case p.dialect != Plan9 && p.sees("[:"):
			at := p.pos
			if name := p.element(":]"); !strings.Contains(posixNames, " "+name+" ") || strings.Contains(name, " ") {
				p.fail(at, "unknown named class; the names are%s", strings.TrimRight(posixNames, " "))
			} else {
				names[name] = true
			}
		default:
			ranges = append(ranges, p.bracketRange())
		}
	}
}

const posixNames = " alnum alpha blank cntrl digit graph lower print punct space upper word xdigit "

func (p *parser) bracketRange() Range {
	at := p.pos
	lo := p.bracketChar()
	hi := lo
	if (p.dialect == Plan9 || !p.sees("-]")) && p.accept("-") {
		if !p.more() || p.sees("]") || p.dialect != Plan9 && p.sees("[:") {
			p.fail(p.pos-1, "malformed `[]'")
		}
		if hi = p.bracketChar(); hi < lo {
			p.fail(at, "character range out of order")
		}
	}
	p.NamesCR = p.NamesCR || lo == '\r' || hi == '\r'
	return Range{lo, hi}
}

func (p *parser) bracketChar() rune {
	at := p.pos
	switch {
	case p.accept(`\n`):
		return '\n'
	case p.dialect == Plan9:
		if p.sees("-") {
			p.fail(at, "malformed `[]'")
		}
		p.accept(`\`)
	case p.accept(`\t`):
		return '\t'
	case p.accept(`\r`):
		return '\r'
	case p.sees(`\\`):
		// Two backslashes are one member either way; taking both keeps [\\n] from naming a newline.
		if !p.sees(`\\-`) {
			p.pos++
		}
	case p.sees("[."), p.sees("[="):
		name := p.element(p.expr[at+1:at+2] + "]")
		r, width := utf8.DecodeRuneInString(name)
		if name == "" || width != len(name) || !utf8.ValidString(name) {
			p.fail(at, "a collating element must be one character")
		}
		return r
	}
	return p.nextRune()
}

// element parses [:name:], [.c.] or [=c=] and returns the inside.
func (p *parser) element(closer string) string {
	name, _, closed := strings.Cut(p.expr[p.pos+2:], closer)
	if !closed {
		p.fail(p.pos, "malformed `[]'")
		return ""
	}
	p.pos += 2 + len(name) + len(closer)
	return name
}
