package script

import (
	"cmp"
	"errors"
	"strings"
)

// MaxNesting bounds commands within commands, and addresses within one
// address, since running them recurses.
const MaxNesting = 1000

// maxExpansion bounds what repeat counts add to all of a script's patterns, or a
// short script could take gigabytes.
const maxExpansion = 1 << 21

// A parser makes statements from a lexer's lines.
type parser struct {
	lexer
	Options

	lastPattern *Pattern // that was spelled out
	latestUse   *Pattern // of that one
	holes       []string // of the like-patterns so far
	edges       bool     // the next pattern is for a hole, whose ends are its ^ and $
	depth       int
	openBraces  int
	traits      Traits
	expansion   int
	// refusal is a fault that leaves the command's extent clear. Parsing goes
	// on to its end, so that a Reader does not run what remains of it.
	refusal *Fault

	warnings []*Fault
	dot      dotExtent // as the statements so far leave it
	start    Place     // of the statement
	latest   Place     // of the innermost command that has begun
}

// statement parses the next top-level command, or returns nil at the end.
// After an error, parsing resumes on the next line.
func (p *parser) statement() (*Statement, *Fault) {
	p.depth, p.openBraces = 0, 0
	p.skipComments()
	if p.skipBlanks() == endOfInput {
		return nil, nil
	}
	p.start = p.Place
	c := p.command()
	err := p.refusal
	if p.err != nil {
		p.offset = len(p.source)
		err = cmp.Or(err, p.err)
	}
	if err != nil && (p.refusal == nil || p.refusal.At.Line == p.start.Line && isSedMap(p.start)) {
		err = p.advised(err)
	}
	p.err, p.refusal = nil, nil
	if err != nil {
		return nil, err
	}
	st, err := Link(c, p.Args)
	if err == nil {
		st.Language, st.PreserveCase = p.Language, p.PreserveCase
		p.checkStatement(st)
	}
	return st, err
}

func (p *parser) refuse(at Place, cause error) {
	if p.refusal == nil {
		p.refusal = at.fault(cause)
	}
}

// allow asks the caller's leave for the named command.
func (p *parser) allow(at Place, name string) {
	if p.Allow == nil {
		return
	}
	if err := p.Allow(name); err != nil {
		p.refuse(at, err)
	}
}

// command parses a command and what ends it. It returns nil, and takes
// nothing more, at a brace that closes a block.
func (p *parser) command() *Command {
	p.skipBlanks()
	c := &Command{Kind: Show, At: p.Place}
	p.latest = c.At
	p.depth++
	if p.depth > MaxNesting {
		p.failf("commands nest deeper than the limit of %d", MaxNesting)
	}
	defer func() {
		p.depth--
		p.noteWritten(c)
	}()
	c.Address = p.address()

	switch p.skipBlanks() {
	case '\n', endOfInput:
		p.take()
		return c
	case '}':
		if p.openBraces == 0 {
			p.failf("unmatched `}'")
		} else if c.Address == nil {
			return nil
		}
		return c
	}
	at := p.Place
	name, kind, variant := lookup(p.source[p.offset:])
	switch {
	case name == "":
		name = p.take()
		p.Place = at
		p.failf("unknown command `%s'", printable(name))
	case c.Address != nil && kind.Is(Whole):
		p.failf("command takes no address")
	default:
		p.offset += len(name)
		p.allow(at, name)
		c.Kind, c.Inverse = kind, variant && kind.Is(Loop|Guard)
		p.traits.Code = p.traits.Code || kind.Is(ReadsCode)
		p.traits.NeedsLanguage = p.traits.NeedsLanguage || kind.Is(NeedsLanguage)
		forms[kind].operands(p, c)
	}
	return c
}

// noteWritten takes what has been parsed of c for all of it, unless that has been done.
func (p *parser) noteWritten(c *Command) {
	if c.Written != "" {
		return
	}
	end := len(c.At.source)
	if p.Line == c.At.Line {
		end = max(p.offset, c.At.offset)
	}
	c.Written = strings.TrimRight(c.At.source[c.At.offset:end], " \t\n;")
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

func (p *parser) noOperands(*Command) { p.end() }

func (p *parser) noText(c *Command) {
	c.Operand = &Text{}
	p.end()
}

func (p *parser) braces(c *Command) {
	p.noteWritten(c)
	open := p.Place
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
				p.err = open.fault(errors.New("unmatched `{'"))
			}
			return
		}
		sub := p.command()
		if sub == nil {
			break
		}
		c.Block = append(c.Block, sub)
	}
	p.take()
	p.openBraces--
	p.end()
}

// lacksPattern reports whether c is an x or an X with no pattern.
func (p *parser) lacksPattern(c *Command) bool {
	return !c.Inverse && (isBlank(p.peek()) || p.peek() == '\n')
}

func (p *parser) patternAndBody(c *Command) {
	c.Pattern = p.pattern(p.patternOperand(), false)
	p.body(c, Print)
}

func (p *parser) matchLoop(c *Command) {
	if !p.lacksPattern(c) {
		p.patternAndBody(c)
		return
	}
	c.Kind = Lines
	p.body(c, Print)
}

func (p *parser) fileLoop(c *Command) {
	if !p.lacksPattern(c) {
		c.Pattern = p.pattern(p.patternOperand(), false)
	}
	p.body(c, Name)
}

func (p *parser) guard(c *Command) {
	if !isDigit(p.peek()) && !strings.HasPrefix(p.source[p.offset:], "last") {
		p.patternAndBody(c)
		return
	}
	c.Kind, c.Operand = OnTurns, p.turns()
	p.body(c, Print)
}

// turns parses n, n,m, n~step, n,m~step or last. The m may be last or left out.
func (p *parser) turns() Turns {
	if p.accept("last") {
		return Turns{First: LastTurn, Last: LastTurn}
	}
	at := p.Place
	t := Turns{First: p.number(0)}
	t.Last = t.First
	if p.accept(",") {
		t.Last = LastTurn
		if !p.accept("last") {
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
func (p *parser) body(c *Command, byDefault Kind) {
	p.noteWritten(c)
	// After a pattern, sam reads a semicolon as the start of an address.
	inSam := c.Pattern != nil || c.Kind == Lines || c.Kind == Files
	if r := p.skipBlanks(); r != '\n' && r != endOfInput && (r != ';' || inSam) {
		if c.Body = p.command(); c.Body != nil {
			return
		}
	}
	c.Body = &Command{Kind: byDefault, At: c.At, Written: forms[byDefault].name}
	p.end()
}

func (p *parser) targetOperand(c *Command) {
	steps := p.steps()
	if len(steps) == 0 {
		p.fail(errAddress)
	}
	c.Operand = Target(steps)
	p.end()
}

func (p *parser) undoCount(c *Command) {
	if p.accept("-") {
		c.Operand = Count(-p.number(1))
	} else {
		c.Operand = Count(p.number(1))
	}
	p.end()
}

func (p *parser) positionOperand(c *Command) {
	if r := p.peek(); r == '#' || r == '+' {
		c.Operand = Argument(p.take())
	}
	p.end()
}

// operandLine takes the rest of the line, which must be empty or start with a blank.
func (p *parser) operandLine() (at Place, operand string) {
	if r := p.peek(); r != '\n' && !isBlank(r) {
		p.failf("blank expected")
	}
	p.skipBlanks()
	at = p.Place
	return at, strings.TrimRight(p.restOfLine(), " \t")
}

func (p *parser) fileName(c *Command) {
	at, name := p.operandLine()
	if i := strings.IndexAny(name, " \t"); i >= 0 {
		at.offset += i + 1
		p.refuse(at, Terse("newline expected", "a file name cannot hold a blank"))
	}
	c.Operand = Argument(name)
}

func (p *parser) fileList(c *Command) {
	at, list := p.operandLine()
	if strings.HasPrefix(list, "<") {
		p.allow(at, "<")
	}
	c.Operand = Argument(list)
	if list == "" && c.Kind != Close {
		p.refuse(at, Terse("blank expected", c.Name()+" needs a file name"))
	}
}

func (p *parser) shellCommand(c *Command) {
	c.Operand = Argument(strings.TrimLeft(p.restOfLine(), " \t"))
}
