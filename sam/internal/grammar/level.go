package grammar

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A Level is how tightly an operator binds. Those between lowBinary and prefix are each language's own.
type Level uint8

const (
	anyLevel   Level = iota
	comma            // and Python's yield
	item             // what may stand between commas
	assignment       // and a lambda
	conditional
	lowBinary
	prefix  Level = 40
	power   Level = 42 // where it binds more tightly than a sign
	postfix Level = 50
	primary Level = 51
)

// Level returns how tightly n holds together. What is no operand is not parted by an operator.
func (t *Tree) Level(n Node) Level {
	if level := t.nodes[n.id].level; level != anyLevel {
		return level
	} else if n.Kind == Literal && t.takesPoint(n.First) && (t.Parent(n).Kind > Postfix || t.Parent(n).First != n.First) {
		return postfix - 1
	}
	return primary
}

// takesPoint reports whether a token is a number that a period after it would be a part of.
func (t *Tree) takesPoint(token int) bool {
	return !t.grammar.hasResults && len(bytes.Trim(t.Spelling(token), "0123456789_")) == 0 && t.Class(token) == code.Literal
}

// A Slot is what the place of a node asks of anything that is put there.
type Slot struct {
	Level Level
	// A prefix operator needs no parentheses where nothing comes after it, as in 2 ** -x.
	takesPrefix bool
	// Neither does a generator that is the only argument of a call.
	takesGenerator bool
	// Open and Close make one node of anything. They are empty if nothing does.
	Open, Close string
}

// Takes reports whether something may stand in s with no parentheses, as far as its level tells.
func (s Slot) Takes(kind Kind, level Level) bool {
	return level >= s.Level || s.takesPrefix && (kind == Prefix || kind == Function) || s.takesGenerator && kind == Compound
}

// SlotOf returns the one that n stands in.
func (t *Tree) SlotOf(n Node) Slot {
	kind := n.Kind
	n = t.Outermost(n)
	parent, g := t.Parent(n), t.grammar
	isFirst, level := n.First == parent.First, t.Level(parent)
	s := Slot{Open: g.parens[0], Close: g.parens[1]}
	switch {
	case kind == Name || t.List(parent) == Parts && t.Language().Words:
		return Slot{}
	case t.nodes[parent.id].form == children, parent.Kind == Attribute && t.Is(n.First-1, "="):
		return Slot{Open: "{", Close: "}"}
	case t.List(parent) == Items && parent.Kind != Parens && t.nodes[parent.id].form != subscripts:
		s.Level, s.takesGenerator = item, t.nodes[parent.id].form == arguments && n.First == parent.First+1 && n.End == parent.End-1
	case parent.Kind == Binary || parent.Kind == Assignment:
		second := t.Child(parent, parent.End-1)
		sign := t.Child(parent, second.First-1)
		side := g.infix[string(t.Spelling(sign.First))].side
		if s.Level, s.takesPrefix = level, !isFirst; side == neither || isFirst == (side == right) {
			s.Level++
		}
		if parent.Kind == Assignment { // each language has its own rules for these
			s.Level = anyLevel
		}
	case parent.Kind == Prefix:
		s.Level, s.takesPrefix = level, true
	case isFirst && parent.Kind == Conditional:
		s.Level = level + 1
	case isFirst && Call <= parent.Kind && parent.Kind <= Postfix:
		s.Level = level
	}
	return s
}

// Braces returns what makes one statement of several, or two empty strings.
func (t *Tree) Braces() (open, close string) { return t.grammar.braces[0], t.grammar.braces[1] }

// Filler returns the statement that does nothing.
func (t *Tree) Filler() string { return t.grammar.filler }

// NeedsSemicolons reports whether the end of a line ends no statement.
func (t *Tree) NeedsSemicolons() bool { return !t.Language().NewlineEnds }

// HasOperators reports whether the grammar knows how any bind.
func (t *Tree) HasOperators() bool { return t.grammar.operand != nil }

// HasResults reports whether a block has the value of a last expression that has no semicolon.
func (t *Tree) HasResults() bool { return t.grammar.hasResults }

// IgnoresQuotes reports whether single and double ones mean the same.
func IgnoresQuotes(l *code.Language) bool { return of(l).eitherQuote }

// Operands are the ways to read something that is to stand where an operand did.
func Operands() []Reading { return []Reading{Reading(operands), Reading(types)} }

// IsTight reports whether nothing can part what has a level.
func IsTight(level Level) bool { return level >= postfix }

// Alike reports whether the same tokens may be read as two kinds, by their place, and mean the same.
func Alike(a, b Kind) bool {
	isLoose := func(k Kind) bool {
		return k == Type || k == Pattern || k == Parameter || k == Declarator || k == Simple || k == Declaration || k == Clause
	}
	either := func(x, y Kind) bool { return a == x && b == y || a == y && b == x }
	return a == b || a.IsName() && b.IsName() || (isLoose(a) || isLoose(b)) && a != Text && b != Text ||
		either(Entry, Assignment) || either(Literal, Name) || either(Parens, Tuple) || either(Literal, Variable)
}

// IsKeyword reports whether a word may start a statement, and no operand.
func IsKeyword(l *code.Language, word []byte) bool {
	g := of(l)
	return g.reserved[string(word)] || g.eitherQuote && (string(word) == "import" || string(word) == "let")
}

// Readings returns the ways to read a pattern, the likeliest first.
func Readings(l *code.Language) (all []Reading) {
	for _, f := range of(l).fragments {
		all = append(all, Reading(f))
	}
	return all
}

// AsStatements is the Reading of a block.
const AsStatements = Reading(statements)

// List returns what parts the things that r reads.
func (r Reading) List() List { return forms[r].list }
