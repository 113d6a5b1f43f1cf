package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// expression reads one whose operators bind at least so tightly.
func (p *parser) expression(least Level) {
	p.depth++
	p.require(p.depth < maxDepth)
	first := p.pos
	p.unary(least)
	p.operators(first, least)
	p.depth--
}

func (p *parser) anyExpression() { p.expression(anyLevel) }

// item reads an expression that has no comma.
func (p *parser) item() { p.expression(item) }

// operators reads those that follow an operand which starts at first.
func (p *parser) operators(first int, least Level) {
	for p.more() && !p.endsLine() {
		op, ok := p.g.infix[string(p.token)]
		if !ok || op.level < least || p.noIn && p.is("in") || p.after(p.pos) > p.pos+1 {
			return
		}
		// What binds more loosely than this operator, such as a lambda, has taken all that it can.
		if n := p.latest(first); n != nil && n.level != anyLevel {
			p.require(n.level > op.level || n.level == op.level && op.side != neither || !p.g.checksPrefix)
		}
		if op.kind == Assignment {
			p.checkTarget(first)
		}
		switch p.next(); {
		case op.rest != nil:
			op.rest(p)
		case op.side == right:
			p.expression(op.level)
		default:
			p.expression(op.level + 1)
		}
		p.finishAt(first, op.kind, op.level)
	}
}

func (p *parser) endsLine() bool { return p.g.lineEnds && p.onNewLine() }

func (p *parser) unary(least Level) {
	first := p.pos
	if op, ok := p.g.prefix[string(p.token)]; ok && p.after(p.pos) == p.pos+1 {
		p.require(op.level >= least || !p.g.checksPrefix)
		if p.next(); op.rest != nil {
			op.rest(p)
		} else {
			p.expression(op.level)
		}
		p.finishAt(first, max(op.kind, Prefix), op.level)
		return
	}
	p.g.operand(p)
	if n := p.latest(first); n != nil && n.level != anyLevel && n.level < postfix {
		p.require(n.level >= least || !p.g.checksPrefix)
		return
	}
	p.suffixes(first)
}

func (p *parser) suffixes(first int) {
	for p.more() && !p.endsLine() {
		kind := p.g.suffix(p)
		if kind == Plain {
			return
		}
		p.finishAt(first, kind, postfix)
	}
}

// commonSuffix reads a call, a subscript or a member.
func (p *parser) commonSuffix() Kind {
	switch {
	case p.isGroup("("):
		p.group(Group, arguments)
		return Call
	case p.isGroup("["):
		p.group(Group, subscripts)
		return Index
	case p.is("."):
		p.require(p.Gap(p.pos) != code.Joined || !p.takesPoint(p.pos-1))
		p.next()
		p.anyName()
		return Member
	}
	return Plain
}

// commonOperand reads a name, a literal, or an expression in parentheses.
func (p *parser) commonOperand() {
	switch {
	case p.is("("):
		p.group(Parens, operands)
	case p.classAt(p.pos) == code.Literal:
		p.literal()
	case p.is("super") && p.g.reserved["super"]:
		p.leaf(Variable)
		p.require(p.is(".") || p.is("(") || p.is("[") || p.is("::") || p.Holes != nil)
	default:
		p.name(Variable)
	}
}

func (p *parser) literal() {
	if p.after(p.pos) > p.pos+1 {
		p.group(Compound, pieces)
	} else {
		p.leaf(Literal)
	}
}

// parensOrTuple reads what is the second if it has a comma, or nothing.
func (p *parser) parensOrTuple(f form) {
	kind, last := Parens, p.after(p.pos)-1
	if last == p.pos+1 || last > p.pos && p.LastComma(last) >= 0 || p.Holes[p.pos+1] == Many {
		kind = Tuple
	}
	for at := p.pos + 1; at < last && kind == Parens; at = max(at, p.Mate(at)) + 1 {
		if p.Is(at, ",") {
			kind = Tuple
		}
	}
	p.group(kind, f)
}

// choice reads what follows the question mark of a ? b : c.
func (p *parser) choice() {
	noIn := p.noIn
	if p.noIn = false; !p.is(":") { // GNU C may leave it out
		p.expression(assignment)
	}
	p.noIn = noIn
	p.expect(":")
	p.expression(assignment)
}

// series reads things with commas between them. If there are several, they are a list of a kind.
func (p *parser) series(k Kind, read rule) {
	first := p.pos
	if read(p); p.is(",") {
		for p.accept(",") {
			read(p)
		}
		p.finishList(first, k, bareItems, comma)
	}
}

var constants = setOf("this null true false")

// checkTarget fails if what has been read from first on cannot be assigned to.
func (p *parser) checkTarget(first int) {
	if !p.g.checksTarget || p.failed {
		return
	}
	switch p.kindFrom(first) {
	case Call, Binary, Conditional, Literal, Function, Postfix, Element:
		p.require(p.Is(p.pos-1, "!")) // TypeScript's x! is x
	case Variable:
		p.require(!constants[string(p.Spelling(first))])
	case Member, Index:
		for at := first; at < p.pos; at = p.after(at) {
			p.require(!p.Is(at, "?."))
		}
	}
}

// optional applies a rule to a part of a definition that a pattern may leave out.
func (p *parser) optional(read rule) {
	first := p.pos
	read(p)
	p.finish(first, Optional)
}

// typeParameters reads any that are here.
func (p *parser) typeParameters(opener string) {
	if first := p.pos; p.isGroup(opener) {
		p.group(Group, typeParameters)
		p.finish(first, Optional)
	}
}

// flatItem reads an item whose names are types, and whose order does not matter to a rewrite.
func (p *parser) flatItem() {
	first := p.pos
	for p.more() && !p.is(",") {
		switch {
		case p.isGroup("<"):
			p.group(Group, typeParameters)
		case p.after(p.pos) > p.pos+1:
			p.skipPlain()
		default:
			p.leafAs(p.isName(), TypeName)
		}
	}
	if p.pos > first+1 {
		p.finish(first, Parameter)
	}
}

// pattern reads one that a value is matched with, up to one of some tokens.
func (p *parser) pattern(stops set) {
	first := p.pos
	for p.more() && !p.in(stops) {
		switch start := p.pos; {
		case p.classAt(p.pos) == code.Literal:
			p.literal()
		case p.isName() && (p.isAt(p.pos+1, "=") && !stops["="] || p.isAt(p.pos+1, ":") && !stops[":"]):
			p.leaf(Name)
		case p.isName():
			for p.leaf(Variable); p.is(".") || p.is("::"); p.finishAt(start, Member, postfix) {
				p.next()
				p.skipPlain()
			}
		case p.isGroup("(") && p.pos == first && p.g.hasResults:
			p.parensOrTuple(patterns)
		case p.after(p.pos) > p.pos+1:
			p.group(Group, patterns)
		default:
			p.next()
		}
	}
	if p.require(p.pos > first); !p.kindFrom(first).FillsHole() {
		p.finish(first, Pattern)
	}
}

var endsItem = setOf(",")

func (p *parser) patternItem() { p.pattern(endsItem) }

// renamed reads an imported name, as in a.b as c.
func (p *parser) renamed() {
	first := p.pos
	if p.is("type") && p.classAt(p.pos+1) == code.Name && !p.isAt(p.pos+1, "as") {
		p.next()
	}
	start := p.pos
	p.require(p.classAt(p.pos) <= code.Literal || p.is("*"))
	for p.leaf(Variable); p.accept("."); p.finishAt(start, Member, postfix) {
		p.leaf(Name)
	}
	if p.accept("as") {
		p.leaf(Variable)
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Declarator)
	}
}
