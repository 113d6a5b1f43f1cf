// Package script turns the text of a sam script into a tree, and finds what in it
// calls for a warning. It knows no buffer, and runs nothing.
package script

import (
	"cmp"
	"slices"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// A Command is a node of a script's tree. It does not change once linked.
type Command struct {
	Kind    Kind
	Inverse bool // y for x, v for g, and so on
	At      Place
	Written string // its first line, up to any command within it
	Address *Address
	Pattern *Pattern   // of a loop, a guard or s; nil for Lines, and for X over all files
	Body    *Command   // of a loop or a guard
	Block   []*Command // of braces
	Operand Operand

	// These are set by Link.
	Counter *Counter   // a loop's own; for any other command, that of the nearest loop
	Within  Kind       // of the nearest loop, if that is no y; else Show
	Groups  *Pattern   // the nearest pattern with groups
	Farther []*Pattern // those beyond it that name any, the nearest first
	Match   *Pattern   // that of the nearest xnode
	// MayRepeat says that matches which nest may give it the same range twice.
	MayRepeat bool
}

// An Operand is what else a command is given. Its type goes with the command's Kind.
type Operand interface{ isOperand() }

type (
	// Substitution is the operand of s.
	Substitution struct {
		Text
		Nth    int // the first match to replace, from 1
		Global bool
	}
	// Target is where m or t puts its text.
	Target []Step
	// Argument is a file name, a list of them, a shell command, or the # or + of =.
	Argument string
	// Count is how many steps u takes back; if negative, forward.
	Count int
	// Turns are those of a counted guard, as package sam describes them.
	Turns struct{ First, Last, Step int }
	// Reference is the hole or the group of xhole and ghole.
	Reference struct {
		Name  string
		Value // set by Link
	}
	// Function is the operand of a Call. Only the runner knows its type.
	Function struct{ Value any }
)

func (*Text) isOperand()      {}
func (Target) isOperand()     {}
func (Argument) isOperand()   {}
func (Count) isOperand()      {}
func (Turns) isOperand()      {}
func (*Function) isOperand()  {}
func (*Reference) isOperand() {}

// CountsMatches reports whether what s does with a match depends on how many came before it.
func (s *Substitution) CountsMatches() bool { return s.Nth > 1 || s.Has(MatchTurn) }

// Argument returns c's operand if that is an Argument, or else "".
func (c *Command) Argument() string {
	argument, _ := c.Operand.(Argument)
	return string(argument)
}

// A Counter says how the turns of a loop are counted.
type Counter struct {
	Slot       int
	Used       bool // a command asks for the turn
	NeedsTotal bool // and for which is the last
}

// LastTurn, as the First or Last of Turns, is the final turn of the loop.
const LastTurn = -1

// Has reports whether t picks one of so many turns.
func (t Turns) Has(turn, total int) bool {
	if t.First == LastTurn {
		return turn == total
	}
	inRange := t.First <= turn && (t.Last == LastTurn || turn <= cmp.Or(t.Last, t.First))
	return inRange && (t.Step <= 1 || (turn-t.First)%t.Step == 0)
}

// A Pattern is one use of a regular expression in a command, or else of a like-pattern.
type Pattern struct {
	*regexp9.Regexp
	Like   *like.Pattern
	Traits regexp9.Traits
	Slot   int // of its searcher; set by Link
	// Outer has, by number, the hole of an enclosing pattern for nodes that each of its own must repeat.
	// It is nil if none must.
	Outer []Value

	options regexp9.Options
}

// NewPattern returns a new use of re.
func NewPattern(re *regexp9.Regexp) *Pattern { return &Pattern{Regexp: re, Traits: re.Traits()} }

// NumSubexp returns the number of p's groups, or of the names of its holes.
func (p *Pattern) NumSubexp() int { return len(p.SubexpNames()) - 1 }

// SubexpNames returns the names of p's groups or holes, by number.
func (p *Pattern) SubexpNames() []string {
	if p.Like != nil {
		return p.Like.Names
	}
	return p.Regexp.SubexpNames()
}

// SubexpIndex returns the number of the group or hole with a name, or -1.
func (p *Pattern) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(p.SubexpNames(), name)
}

// An Address is simple addresses joined by commas and semicolons.
type Address struct {
	Steps []Step // empty if the simple address is left out
	Join  byte   // ',' or ';' if Rest follows
	Rest  *Address
}

// A Step is one term of a simple address.
type Step struct {
	Term    Term
	Sign    int // +1 or -1 from the address so far, or 0 from the start of the file
	N       int
	Pattern *Pattern
}

// A Term is a kind of step.
type Term uint8

const (
	AtDot       Term = iota + 1 // .
	AtEnd                       // $
	AtMark                      // '
	AtCharacter                 // #n
	AtLine                      // n
	AtMatch                     // /re/ and ?re?
	InFile                      // "re"
)

// IsComma reports whether a is the comma alone.
func (a *Address) IsComma() bool {
	return len(a.Steps) == 0 && a.Join == ',' && len(a.Rest.Steps) == 0 && a.Rest.Rest == nil
}

// Only returns the one step of an address that may be nil, or else the zero Step.
func (a *Address) Only() Step {
	if a == nil || a.Rest != nil || len(a.Steps) != 1 {
		return Step{}
	}
	return a.Steps[0]
}

// Walk calls visit for c and every command within it.
func (c *Command) Walk(visit func(*Command)) {
	visit(c)
	if c.Body != nil {
		c.Body.Walk(visit)
	}
	for _, sub := range c.Block {
		sub.Walk(visit)
	}
}
