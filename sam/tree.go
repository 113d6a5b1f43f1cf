package sam

import (
	"cmp"

	"github.com/sam9-tools/sam9/regexp9"
)

// An op is what a command does: its letter in the language, or one of these.
type op byte

const (
	opShow   op = '\n' // an address alone, or an empty line
	opBlock  op = '{'
	opChdir  op = 'C'
	opTurn   op = 'T' // a counted guard
	opAction op = 'A' // a Pipeline's Go function
)

// A command is a node of a script's tree. It does not change once linked.
type command struct {
	op      op
	at      place
	address *address
	pattern *pattern   // nil for x over lines, and for X over all files
	body    *command   // of a loop or a guard
	block   []*command // of braces

	text     []byte            // of a, c and i; of s, if it is the same for every match
	template *regexp9.Template // of any other s
	maxGroup int               // the highest that the template or format uses
	format   []formatPiece     // of p/template/
	target   *address          // of m and t
	argument string            // a file name, a list of them, a shell command, or the # or + of =
	count    int               // of s and u
	global   bool              // s///g
	negated  bool              // v, Y and a counted v
	balanced bool              // xb and yb
	turns    Turns
	action   func(Selection) ([]byte, error)
	written  []passage // the text of a, c, i or p, for warnings that need its scope

	// These are set by link.
	slot       int      // of a loop's counter
	counted    bool     // a guard asks for this loop's turn
	needsTotal bool     // and which is the last
	loop       *command // the loop that a counted guard asks
	groupsFrom *pattern // the nearest pattern with groups
}

// A pattern is one use of a regular expression in a command.
type pattern struct {
	*regexp9.Regexp
	traits regexp9.Traits
	slot   int // of its searcher; set by link
}

func newPattern(re *regexp9.Regexp) *pattern { return &pattern{Regexp: re, traits: re.Traits()} }

// An address is simple addresses joined by commas and semicolons.
type address struct {
	steps []step // empty if the simple address is left out
	join  byte   // ',' or ';' if rest follows
	rest  *address
}

// A step is one term of a simple address.
type step struct {
	kind    byte // one of # l . $ ' / "
	sign    int  // +1 or -1 from the address so far, or 0 from the start of the file
	n       int
	pattern *pattern
}

// isWhole reports whether a is the comma alone.
func (a *address) isWhole() bool {
	return len(a.steps) == 0 && a.join == ',' && len(a.rest.steps) == 0 && a.rest.rest == nil
}

// Turns picks turns of a loop, which count from 1: those from First to Last,
// and of these every Step'th, or all if Step is 0. A Last of 0 is First.
type Turns struct{ First, Last, Step int }

// LastTurn, as the First or Last of [Turns], is the final turn of the loop.
const LastTurn = -1

func (t Turns) has(turn, total int) bool {
	if t.First == LastTurn {
		return turn == total
	}
	return t.First <= turn && (t.Last == LastTurn || turn <= cmp.Or(t.Last, t.First)) && (t.Step <= 1 || (turn-t.First)%t.Step == 0)
}

// overLines reports whether c is x with no pattern or with .*\n.
func (c *command) overLines() bool {
	return c.op == 'x' && (c.pattern == nil || c.pattern.traits.Line)
}

// walk calls visit for c and every command within it.
func (c *command) walk(visit func(*command)) {
	visit(c)
	if c.body != nil {
		c.body.walk(visit)
	}
	for _, sub := range c.block {
		sub.walk(visit)
	}
}

// steps calls visit for each step of c's own addresses.
func (c *command) steps(visit func(step)) {
	for _, a := range []*address{c.address, c.target} {
		for ; a != nil; a = a.rest {
			for _, s := range a.steps {
				visit(s)
			}
		}
	}
}
