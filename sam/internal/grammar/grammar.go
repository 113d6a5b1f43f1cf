package grammar

import (
	"strings"
	"sync"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A form is a way to read what a pair of brackets holds.
type form uint8

const (
	noList form = iota
	statements
	file    // statements, where they differ at the top
	members // of a class
	cases   // the arms of a switch
	specs   // Go's, in the parentheses of var
	imports
	fields
	directive

	arguments
	values // of a list or a tuple
	entries
	subscripts
	parameters
	types
	typeParameters
	targets // of an assignment
	patterns
	names // that are imported
	variants
	arms  // Rust's
	loose // a macro's arguments
	bareItems

	operands // one alone
	header   // of a loop
	pieces   // of a string
	element  // its tags, around two lists
	attributes
	children
	words
	opaque
	formCount
)

var forms = func() (all [formCount]struct{ list List }) {
	for f := statements; f < formCount; f++ {
		switch {
		case f < directive:
			all[f].list = Statements
		case arguments <= f && f <= bareItems:
			all[f].list = Items
		case f == attributes || f == children || f == words:
			all[f].list = Parts
		}
	}
	return all
}()

// A rule reads one thing.
type rule = func(*parser)

// A grammar is a language's tables, with rules for what they cannot say.
type grammar struct {
	// rules read one child of a list, or all of what is no list.
	rules     [formCount]rule
	top       form
	fragments []form // that a pattern may be

	infix, prefix map[string]operator
	reserved      set  // words that are no operand
	operand       rule // reads one, up to its suffixes
	// suffix reads one if it is there, and returns its kind.
	suffix func(*parser) Kind

	lineEnds     bool // a line that could end an expression does
	checksPrefix bool // one that binds loosely is no operand of one that binds tightly
	checksTarget bool // a call cannot be assigned to
	hasResults   bool
	eitherQuote  bool
	parens       [2]string
	braces       [2]string
	filler       string
}

type side uint8

const (
	left side = iota
	right
	neither
)

type operator struct {
	level Level
	side  side
	kind  Kind
	// rest, if set, reads what follows the operator in place of an operand.
	rest rule
}

type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

// newGrammar returns one with binary operators that group leftward, the loosest first.
func newGrammar(assignments, prefixes string, binary ...string) *grammar {
	g := &grammar{
		top: statements, infix: map[string]operator{}, prefix: map[string]operator{},
		parens: [2]string{"(", ")"}, braces: [2]string{"{", "}"}, filler: "{}",
	}
	g.setInfix(assignments, operator{level: assignment, side: right, kind: Assignment})
	for i, signs := range binary {
		g.setInfix(signs, operator{level: lowBinary + Level(i), kind: Binary})
	}
	for sign := range strings.FieldsSeq(prefixes) {
		g.prefix[sign] = operator{level: prefix}
	}
	g.rules = [formCount]rule{
		arguments: (*parser).item, values: (*parser).item, subscripts: (*parser).item,
		operands: (*parser).anyExpression, pieces: (*parser).pieces, opaque: (*parser).opaque,
	}
	return g
}

func (g *grammar) setInfix(signs string, op operator) {
	for sign := range strings.FieldsSeq(signs) {
		g.infix[sign] = op
	}
}

// amend changes some operators that g has.
func (g *grammar) amend(signs string, change func(*operator)) {
	for sign := range strings.FieldsSeq(signs) {
		op := g.infix[sign]
		change(&op)
		g.infix[sign] = op
	}
}

// The operators of C, which many languages share.
const cAssignments = "= += -= *= /= %= &= |= ^= <<= >>= >>>="

var cBinary = []string{"||", "&&", "|", "^", "&", "== != === !==", "< > <= >= <=>", "<< >> >>>", "+ -", "* / %"}

var grammars = sync.OnceValue(func() map[string]*grammar {
	return map[string]*grammar{
		"go": goGrammar(), "python": pythonGrammar(), "rust": rustGrammar(), "java": javaGrammar(),
		"javascript": scriptGrammar(), "typescript": scriptGrammar(), "tsx": scriptGrammar(),
		"c": cGrammar(false), "cpp": cGrammar(true), "sh": shellGrammar(), "": generalGrammar(),
	}
})

func of(l *code.Language) *grammar {
	if g := grammars()[l.Name]; g != nil {
		return g
	}
	return grammars()[""]
}
