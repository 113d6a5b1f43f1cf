package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules are shared by the languages whose statements are like C's.

// endStatement fails unless one can end here.
func (p *parser) endStatement() {
	p.require(!p.more() || p.is(";") || p.Language().NewlineEnds && p.onNewLine())
}

// simple ends a statement that started with a keyword.
func (p *parser) simple(first int, k Kind) {
	p.finish(first, k)
	p.endStatement()
}

// hasOperand reports whether the statement goes on.
func (p *parser) hasOperand() bool {
	return p.more() && !p.is(";") && !(p.Language().NewlineEnds && p.onNewLine())
}

func (p *parser) block() { p.groupOf("{", Block, statements) }

// body reads the statement that another one governs.
func (p *parser) body() {
	start := p.mark()
	switch {
	case p.failed || p.is(";") || !p.more() && p.list.parent != 0 && p.nodes[p.list.parent].kind == Directive:
		return
	case p.Holes[p.pos] != 0 && (p.classAt(p.pos+1) == code.Name || p.classAt(p.pos+1) == code.Closer):
		p.leaf(Variable)
	default:
		p.nested(p.g.rules[statements])
		kind := p.kindFrom(start.pos)
		p.require(kind != Declaration && kind != Decorated || p.Is(start.pos, "var") && p.g.eitherQuote || p.Is(start.pos, "["))
	}
	if p.failed && start.pos < start.end && p.depth < maxDepth/2 {
		p.recover(start, Statements)
	} else if !p.Is(start.pos, "{") {
		p.setRole(start.pos, Body)
	}
}

// continues reports whether a word, such as else, follows a body. It takes any semicolon between.
func (p *parser) continues(word string) bool {
	if p.is(";") && p.isAt(p.pos+1, word) {
		last := len(p.orphans) - 1
		p.require(last < 0 || p.nodes[p.orphans[last]].kind != Block)
		p.next()
	}
	return p.is(word)
}

// conditions reads an if and its arms. Head reads from the if to the end of its body.
// It is a loop, since a chain of them can be thousands long.
func (p *parser) conditions(head, last rule) {
	var starts []int // of each if, and then of its else
	for starts = append(starts, p.pos); ; starts = append(starts, p.pos) {
		if head(p); !p.continues("else") {
			break
		}
		starts = append(starts, p.pos)
		if p.next(); !p.is("if") {
			last(p)
			break
		}
	}
	for i := len(starts) - 1; i >= 0; i-- {
		if i%2 == 1 {
			p.finish(starts[i], Arm)
		} else if p.finish(starts[i], Control); i > 0 {
			p.setRole(starts[i], Body)
		}
	}
}

// governed reads a keyword, a header in parentheses, and a body.
func (p *parser) governed() {
	p.next()
	for p.classAt(p.pos) == code.Name && p.isAt(p.pos+1, "(") { // constexpr, or await
		p.next()
	}
	p.groupOf("(", Group, header)
	p.body()
}

// control reads a statement that C, Java and JavaScript share, and reports whether there was one.
func (p *parser) control() bool {
	first := p.pos
	switch string(p.token) {
	case "{":
		p.block()
		return true
	case "if":
		p.conditions((*parser).governed, (*parser).body)
		return true
	case "for", "while":
		p.governed()
	case "switch":
		p.next()
		p.groupOf("(", Group, header)
		if p.is("{") {
			p.group(Block, cases)
		} else {
			p.body()
		}
	case "do":
		p.next()
		p.body()
		p.continues("while")
		p.expect("while")
		p.groupOf("(", Group, header)
		p.finish(first, Simple)
		return true
	case "try":
		if p.isName() { // as it is in C
			return false
		}
		p.handlers()
	case "break", "continue", "goto":
		if p.next(); p.hasOperand() {
			p.accept("*")
			p.name(Name)
		}
		p.simple(first, Simple)
		return true
	case "return", "throw", "co_return":
		if p.is("throw") && p.isName() {
			return false
		}
		if p.next(); p.hasOperand() {
			p.anyExpression()
		}
		p.simple(first, Simple)
		return true
	default:
		return p.label() || p.loneArm()
	}
	p.finish(first, Control)
	return true
}

func (p *parser) handlers() {
	if p.next(); p.is("(") {
		p.group(Group, header)
	}
	hasResources := p.Is(p.pos-1, ")")
	p.block()
	for p.require(hasResources || p.is("catch") || p.is("finally")); p.is("catch") || p.is("finally"); {
		p.handler()
	}
}

func (p *parser) handler() {
	first := p.pos
	if p.next(); p.is("(") {
		p.group(Group, parameters)
	}
	p.block()
	p.finish(first, Arm)
}

// loneArm reads one that a pattern or a template starts with, and reports whether there was one.
func (p *parser) loneArm() bool {
	switch {
	case p.Holes == nil || p.pos > 0:
		return false
	case p.accept("else"):
		p.body()
		p.finish(0, Arm)
	case p.is("finally") && p.isAt(1, "{"), p.is("catch") && (p.isAt(1, "{") || p.isAt(p.after(1), "{")):
		p.handler()
	default:
		return false
	}
	return true
}

// label reads one if it is here. It stands among the statements, and is no part of the next.
func (p *parser) label() bool {
	first := p.pos
	if !p.isName() || !p.isAt(first+1, ":") {
		return false
	}
	p.leaf(Name)
	p.next()
	p.finish(first, Clause)
	return true
}

func (p *parser) startsCase() bool {
	return p.is("case") || p.is("default") && (p.isAt(p.pos+1, ":") || p.isAt(p.pos+1, "->"))
}

// caseArm reads one of a switch, whose values a rule reads.
func (p *parser) caseArm(values rule) {
	first := p.pos
	if !p.startsCase() {
		p.g.rules[statements](p)
		return
	}
	if !p.accept("default") {
		p.next()
		values(p)
	}
	if p.accept("->") {
		p.body()
		p.finish(first, Arm)
		return
	}
	p.expect(":")
	start, end := p.pos, p.pos
	for end < p.end && !p.failed && !p.startsCaseAt(end) {
		end = p.after(end)
	}
	if end > start && p.Is(end-1, ";") {
		end--
	}
	if end > start {
		p.postpone(end, Suite, statements)
	}
	p.finish(first, Arm)
}

func (p *parser) startsCaseAt(token int) bool {
	isWord := p.Is(token, "case") || p.Is(token, "default") && (p.isAt(token+1, ":") || p.isAt(token+1, "->"))
	return isWord && !p.PicksMember(token-1)
}

// decorated reads modifiers for as long as one rule does, and then a definition by another.
func (p *parser) decorated(modifier func(*parser) bool, definition rule) {
	var room [4]int
	starts := room[:0]
	for start := p.pos; p.more() && modifier(p); start = p.pos {
		p.require(p.mayFollow(starts, start))
		starts = append(starts, start)
	}
	definition(p)
	for i := len(starts) - 1; i >= 0; i-- {
		p.finish(starts[i], Decorated)
	}
}

var visibilities, innerModifiers = setOf("public private protected pub"), setOf("async get set unsafe extern const")

// mayFollow reports whether the modifier at a token is neither said twice nor out of its order.
func (p *parser) mayFollow(earlier []int, token int) bool {
	const few = 8 // there may be any number of decorators
	word := string(p.Spelling(token))
	for _, at := range earlier[max(len(earlier)-few, 0):] {
		other := string(p.Spelling(at))
		isKeyword := p.Class(at) == code.Name && word != "template" && !cAttributes[word] && !p.Language().Words
		if isKeyword && (other == word || visibilities[word] && (visibilities[other] || innerModifiers[other]) || other == "get" || other == "set") {
			return false
		}
	}
	return true
}

// header reads what parentheses hold after if, for and the like. Part reads what may be a declaration.
func (p *parser) header(part rule) {
	for p.more() {
		if !p.accept(";") && !p.accept(":") {
			part(p)
			p.require(!p.more() || p.is(";") || p.is(":") || p.accept("in") || p.accept("of"))
		}
	}
}
