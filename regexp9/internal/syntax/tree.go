// Package syntax parses every dialect to one tree and answers questions
// about that tree. Nothing after the parser knows which dialect was used.
package syntax

import "unicode/utf8"

// An Op is the kind of a Node.
type Op uint8

const (
	Concat    Op = iota // Subs in order; with none, the empty string
	Char                // one character of Set
	Alternate           // any of Subs
	Repeat              // Subs[0], from Min to Max times
	Group               // Subs[0], captured as group Index
	Assert              // the empty string where Cond holds
	Backref             // the text of group Index; Subs[0] matches at least that
)

// Unbounded is the Max of a repeat that has no upper limit.
const Unbounded = -1

// A Node is a part of a pattern. Case folding and (?s) are already in its Set.
type Node struct {
	Op       Op
	Cond     Cond
	Fold     bool // a Backref ignores case
	Lazy     bool // a Repeat prefers fewer turns
	Captures bool // a Group or a Backref is at or below this node
	Index    int32
	Min, Max int32
	height   int32
	size     int32 // a bound on the instructions it compiles to
	Set      Set
	Subs     []*Node
}

// A Pattern is a parsed expression.
type Pattern struct {
	Root     *Node
	Names    []string // by group number; Names[0] is the whole match
	Shortest bool     // (?U)
	// First says that the match is the first that a backtracker would find, not the longest.
	First bool
	// Ordered says that the groups are those of the first way to make the match, not POSIX's.
	Ordered bool
	// PlainEnd says that the end of a range is a place like any other, even after a newline.
	PlainEnd   bool
	Referenced uint16 // bit n is set if \n appears
	Conds      Cond   // every assertion that appears
	NamesCR    bool   // a carriage return is spelled out
}

// KeepToWords makes p match only where no character of a word is next to the match.
func (p *Pattern) KeepToWords() {
	b := builder{slabSize: 3}
	p.Root = b.parent(Concat, b.assertion(NoWordBefore), p.Root, b.assertion(NoWordAfter))
	p.Conds |= NoWordBefore | NoWordAfter
}

// Size bounds the number of instructions that n compiles to.
func (n *Node) Size() int { return int(n.size) }

// Ungrouped returns n without the groups that enclose it.
func (n *Node) Ungrouped() *Node {
	for n.Op == Group {
		n = n.Subs[0]
	}
	return n
}

// A Cond is a set of assertions.
type Cond uint16

const (
	LineStart Cond = 1 << iota
	LineEnd
	WordStart
	WordEnd
	WordBoundary
	NoWordBoundary
	RangeStart // of the range being searched
	RangeEnd
	NoWordBefore
	NoWordAfter
	// ASCIIWords is no assertion: in a Pattern's Conds, it says that no other character is in a word.
	ASCIIWords

	WordConds  = WordStart | WordEnd | WordBoundary | NoWordBoundary | NoWordBefore | NoWordAfter
	RangeConds = RangeStart | RangeEnd
)

// A Kind is all that an assertion can tell about a neighbouring character.
type Kind uint8

const (
	Other Kind = iota
	Newline
	Word
	Edge // there is no character: the text starts or ends

	// Outside is added to the kind of a neighbour that is not in the range being searched.
	Outside
	Kinds = 2 * Outside
)

// KindOf classifies r, which is negative at an edge, for the assertions in
// used. Without word assertions, no character is a Word.
func KindOf(r rune, used Cond) Kind {
	switch {
	case r < 0:
		return Edge
	case r == '\n':
		return Newline
	case used&WordConds == 0:
		return Other
	case r < utf8.RuneSelf:
		if r == '_' || isAlnum(r) {
			return Word
		}
	case used&ASCIIWords == 0 && WordSet().Contains(r):
		return Word
	}
	return Other
}

// Between returns the assertions that hold between two characters.
func Between(before, after Kind) Cond {
	var c Cond
	if before&Outside != 0 {
		c, before = c|RangeStart, before-Outside
	}
	if after&Outside != 0 {
		c, after = c|RangeEnd, after-Outside
	}
	if before == Edge || before == Newline {
		c |= LineStart
	}
	if after == Newline || after == Edge && before != Newline {
		c |= LineEnd
	}
	if before != Word {
		c |= NoWordBefore
	}
	if after != Word {
		c |= NoWordAfter
	}
	switch {
	case (before == Word) == (after == Word):
		return c | NoWordBoundary
	case after == Word:
		return c | WordBoundary | WordStart
	}
	return c | WordBoundary | WordEnd
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isAlnum(r rune) bool { return isDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'z' }
