package sam

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// maxNesting bounds commands within commands, and addresses within one
// address, since running them recurses.
const maxNesting = 1000

// maxExpansion bounds what repeat counts add to all of a script's patterns, or a
// short script could take gigabytes.
const maxExpansion = 1 << 21

// A form is how a command is written.
type form struct {
	op        op
	addressed bool                    // it may have an address
	operands  func(*parser, *command) // parses what follows the name, to the end of the command
}

func formOf(name string) (f form, ok bool) {
	switch name {
	case "a", "c", "i":
		return form{op(name[0]), true, (*parser).textOperand}, true
	case "d", "k":
		return form{op(name[0]), true, (*parser).noOperands}, true
	case "n", "q":
		return form{op(name[0]), false, (*parser).noOperands}, true
	case "p":
		return form{'p', true, (*parser).printOperand}, true
	case "=":
		return form{'=', true, (*parser).positionOperand}, true
	case "s":
		return form{'s', true, (*parser).substitution}, true
	case "m", "t":
		return form{op(name[0]), true, (*parser).targetOperand}, true
	case "u":
		return form{'u', false, (*parser).undoCount}, true
	case "x", "y", "xb", "yb":
		return form{op(name[0]), true, (*parser).loop}, true
	case "X", "Y":
		return form{'X', false, (*parser).loop}, true
	case "g", "v":
		return form{'g', true, (*parser).guard}, true
	case "{":
		return form{opBlock, true, (*parser).braces}, true
	case "r", "w":
		return form{op(name[0]), true, (*parser).fileName}, true
	case "e", "f":
		return form{op(name[0]), false, (*parser).fileName}, true
	case "cd":
		return form{opChdir, false, (*parser).fileName}, true
	case "b", "B", "D":
		return form{op(name[0]), false, (*parser).fileList}, true
	case "<", ">", "|", "!":
		return form{op(name[0]), name != "!", (*parser).shellCommand}, true
	}
	return form{}, false
}

// A parser makes statements from a lexer's lines.
type parser struct {
	lexer
	Options

	lastPattern *pattern
	depth       int
	openBraces  int
	traits      Traits
	expansion   int
	// refusal is a fault that leaves the command's extent clear. Parsing goes
	// on to its end, so that a Reader does not run what remains of it.
	refusal *Error

	warnings []*Error
	dot      dotExtent // as the statements so far leave it
	start    place     // of the statement
	latest   place     // of the innermost command that has begun
}

// statement parses the next top-level command, or returns nil at the end.
// After an error, parsing resumes on the next line.
func (p *parser) statement() (*statement, *Error) {
	p.depth, p.openBraces = 0, 0
	p.skipComments()
	if p.skipBlanks() == endOfInput {
		return nil, nil
	}
	p.start = p.place
	c := p.command()
	err := p.refusal
	if p.err != nil {
		p.offset = len(p.source)
		err = cmp.Or(err, p.err)
	}
	if err != nil && (p.refusal == nil || p.refusal.Line == p.start.line && isSedMap(p.start)) {
		err = p.advised(err)
	}
	p.err, p.refusal = nil, nil
	if err != nil {
		return nil, err
	}
	st, err := link(c)
	if err == nil {
		p.checkStatement(st)
	}
	return st, err
}

func (p *parser) refuse(at place, cause error) {
	if p.refusal == nil {
		p.refusal = at.error(cause)
	}
}

// allow asks the caller's leave for the named command.
func (p *parser) allow(at place, name string) {
	if p.Allow == nil {
		return
	}
	if err := p.Allow(name); err != nil {
		p.refuse(at, err)
	}
}

// command parses a command and what ends it. It returns nil, and takes
// nothing more, at a brace that closes a block.
func (p *parser) command() *command {
	p.skipBlanks()
	c := &command{op: opShow, at: p.place}
	p.latest = c.at
	if p.depth++; p.depth > maxNesting {
		p.failf("commands nest deeper than the limit of %d", maxNesting)
	}
	defer func() { p.depth-- }()
	c.address = p.address()

	switch p.skipBlanks() {
	case '\n', endOfInput:
		p.take()
		return c
	case '}':
		if p.openBraces == 0 {
			p.failf("unmatched `}'")
		} else if c.address == nil {
			return nil
		}
		return c
	}
	at := p.place
	name := p.take()
	if name == "c" && p.accept("d") || (name == "x" || name == "y") && p.accept("b") {
		name = at.source[at.offset:p.offset]
	}
	form, known := formOf(name)
	switch {
	case !known:
		p.place = at
		p.failf("unknown command `%s'", printable(name))
	case c.address != nil && !form.addressed:
		p.place = at
		p.failf("command takes no address")
	default:
		p.allow(at, name)
		c.op, c.negated, c.balanced = form.op, name == "v" || name == "Y", name == "xb" || name == "yb"
		form.operands(p, c)
	}
	return c
}

// end takes what ends a complete command.
func (p *parser) end() {
	switch r := p.skipBlanks(); {
	case r == ';':
		p.take()
		if p.skipBlanks() == '\n' {
			p.take()
		}
	case r == '}' && p.openBraces > 0:
	case r == '\n' || r == endOfInput:
		p.take()
	default:
		p.failf("newline expected")
	}
}

func (p *parser) noOperands(*command) { p.end() }

func (p *parser) braces(c *command) {
	open := p.place
	open.offset--
	p.openBraces++
	for {
		// As in sam, one empty line between commands is not a command.
		p.skipComments()
		if p.skipBlanks() == '\n' {
			p.take()
			p.skipComments()
		}
		if p.peek() == endOfInput {
			// At a terminal, the end of input closes the braces, as in sam.
			if !p.interactive && p.err == nil {
				p.err = open.error(errors.New("unmatched `{'"))
			}
			return
		}
		sub := p.command()
		if sub == nil {
			break
		}
		c.block = append(c.block, sub)
	}
	p.take()
	p.openBraces--
	p.end()
}

func (p *parser) loop(c *command) {
	patternIsOptional := c.op != 'y' && !c.negated && !c.balanced
	if r := p.peek(); !patternIsOptional || !isBlank(r) && r != '\n' {
		c.pattern = p.pattern(p.patternOperand(), false)
	}
	if c.op == 'X' {
		p.body(c, 'f')
	} else {
		p.body(c, 'p')
	}
}

func (p *parser) guard(c *command) {
	if r := p.peek(); isDigit(r) || strings.HasPrefix(p.source[p.offset:], "last") {
		c.op, c.turns = opTurn, p.turns()
	} else {
		c.pattern = p.pattern(p.patternOperand(), false)
	}
	p.body(c, 'p')
}

// turns parses n, n,m, n~step, n,m~step or last. The m may be last or left out.
func (p *parser) turns() Turns {
	if p.accept("last") {
		return Turns{First: LastTurn, Last: LastTurn}
	}
	at := p.place
	t := Turns{First: p.number(0)}
	t.Last = t.First
	if p.accept(",") {
		if t.Last = LastTurn; !p.accept("last") {
			t.Last = p.number(LastTurn)
		}
	} else if p.peek() == '~' {
		t.Last = LastTurn
	}
	stepped := p.accept("~")
	if stepped {
		t.Step = p.number(0)
	}
	switch {
	case stepped && t.Step == 0:
		p.refuse(at, errors.New("~ needs a step of 1 or more"))
	case t.First == 0 && !stepped:
		p.refuse(at, errors.New("turns count from 1"))
	case t.Last != LastTurn && t.Last < t.First:
		p.refuse(at, errors.New("turns out of order"))
	}
	return t
}

// body parses the command that a loop or guard runs, which may be left out.
func (p *parser) body(c *command, byDefault op) {
	// After a pattern, sam reads a semicolon as the start of an address.
	if r := p.skipBlanks(); r != '\n' && r != endOfInput && (r != ';' || c.op != opTurn) {
		if c.body = p.command(); c.body != nil {
			return
		}
	}
	c.body = &command{op: byDefault, at: c.at}
	p.end()
}

func (p *parser) targetOperand(c *command) {
	if c.target = (&address{steps: p.steps()}); len(c.target.steps) == 0 {
		p.fail(errAddress)
	}
	p.end()
}

func (p *parser) undoCount(c *command) {
	if p.accept("-") {
		c.count = -p.number(1)
	} else {
		c.count = p.number(1)
	}
	p.end()
}

func (p *parser) positionOperand(c *command) {
	if r := p.peek(); r == '#' || r == '+' {
		c.argument = p.take()
	}
	p.end()
}

// operandLine takes the rest of the line, which must be empty or start with a blank.
func (p *parser) operandLine() (at place, operand string) {
	if r := p.peek(); r != '\n' && !isBlank(r) {
		p.failf("blank expected")
	}
	p.skipBlanks()
	at = p.place
	return at, strings.TrimRight(p.restOfLine(), " \t")
}

func (p *parser) fileName(c *command) {
	at, name := p.operandLine()
	if i := strings.IndexAny(name, " \t"); i >= 0 {
		at.offset += i + 1
		p.refuse(at, terse("newline expected", "a file name cannot hold a blank"))
	}
	c.argument = name
}

func (p *parser) fileList(c *command) {
	at, list := p.operandLine()
	if strings.HasPrefix(list, "<") {
		p.allow(at, "<")
	}
	if c.argument = list; list == "" && c.op != 'D' {
		p.refuse(at, terse("blank expected", fmt.Sprintf("%c needs a file name", c.op)))
	}
}

func (p *parser) shellCommand(c *command) { c.argument = strings.TrimLeft(p.restOfLine(), " \t") }
