package syntax

import (
	std "regexp/syntax"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// FromGo returns the Pattern that matches as package regexp does with a tree
// that the standard library has parsed.
func FromGo(re *std.Regexp, longest bool) *Pattern {
	c := converter{builder: builder{ordered: true, slabSize: min(countNodes(re), 256)}}
	p := &Pattern{Root: c.convert(re), Names: re.CapNames(), First: !longest, Ordered: true, PlainEnd: true}
	p.Conds = c.conds
	if c.conds&WordConds != 0 {
		p.Conds |= ASCIIWords
	}
	return p
}

func countNodes(re *std.Regexp) int {
	n := 1
	if re.Op == std.OpLiteral && len(re.Rune) > 1 {
		n += len(re.Rune)
	}
	for _, sub := range re.Sub {
		n += countNodes(sub)
	}
	return n
}

type converter struct {
	builder
	conds Cond
}

func (c *converter) convert(re *std.Regexp) *Node {
	lazy := re.Flags&std.NonGreedy != 0
	switch re.Op {
	case std.OpNoMatch:
		return c.char(Set{})
	case std.OpLiteral:
		return c.literal(re)
	case std.OpCharClass:
		set := make(Set, 0, len(re.Rune)/2+1)
		for i := 0; i < len(re.Rune); i += 2 {
			set = append(set, Range{re.Rune[i], re.Rune[i+1]})
		}
		return c.char(withInvalid(set))
	case std.OpAnyCharNotNL:
		return c.char(notNewline)
	case std.OpAnyChar:
		return c.char(anyChar)
	case std.OpCapture:
		return c.capture(c.convert(re.Sub[0]), re.Cap)
	case std.OpStar:
		return c.repeat(c.convert(re.Sub[0]), 0, Unbounded, lazy)
	case std.OpPlus:
		return c.repeat(c.convert(re.Sub[0]), 1, Unbounded, lazy)
	case std.OpQuest:
		return c.repeat(c.convert(re.Sub[0]), 0, 1, lazy)
	case std.OpRepeat:
		return c.repeat(c.convert(re.Sub[0]), int32(re.Min), int32(re.Max), lazy)
	case std.OpEmptyMatch, std.OpConcat:
		return c.parent(Concat, c.convertAll(re.Sub)...)
	case std.OpAlternate:
		return c.parent(Alternate, c.convertAll(re.Sub)...)
	}
	cond := [...]Cond{
		std.OpBeginLine: LineStart, std.OpEndLine: LineEnd | RangeEnd,
		std.OpBeginText: RangeStart, std.OpEndText: RangeEnd,
		std.OpWordBoundary: WordBoundary, std.OpNoWordBoundary: NoWordBoundary,
	}[re.Op]
	c.conds |= cond
	return c.assertion(cond)
}

func (c *converter) convertAll(subs []*std.Regexp) []*Node {
	nodes := make([]*Node, len(subs))
	for i, sub := range subs {
		nodes[i] = c.convert(sub)
	}
	return nodes
}

func (c *converter) literal(re *std.Regexp) *Node {
	letter := func(r rune) *Node {
		if r == utf8.RuneError {
			return c.char(withInvalid(Set{{r, r}}))
		}
		return c.letter(r, re.Flags&std.FoldCase != 0)
	}
	if len(re.Rune) == 1 {
		return letter(re.Rune[0])
	}
	nodes := make([]*Node, len(re.Rune))
	for i, r := range re.Rune {
		nodes[i] = letter(r)
	}
	return c.parent(Concat, nodes...)
}

// withInvalid adds invalid bytes to a set that holds U+FFFD, which is what package regexp reads them as.
func withInvalid(set Set) Set {
	switch last := len(set) - 1; {
	case !set.Contains(utf8.RuneError):
	case set[last].Hi == utf.Invalid-1:
		set[last].Hi = utf.Invalid
	default:
		set = append(set, Range{utf.Invalid, utf.Invalid})
	}
	return set
}
