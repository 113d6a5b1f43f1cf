package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

func rustGrammar() *grammar {
	g := newGrammar(cAssignments, "- ! *", ".. ..=", "||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>", "+ -", "* / %", "as")
	g.reserved = setOf("as break const continue else enum extern fn for if impl in let loop match mod move mut " +
		"pub ref return static struct trait type unsafe use where while")
	g.amend("as", func(op *operator) { op.rest = (*parser).castType })
	g.amend("== != < > <= >=", func(op *operator) { op.side, op.rest = neither, (*parser).rustCompared })
	ranging := func(p *parser) { p.anyOperand(lowBinary + 1) }
	g.amend(".. ..=", func(op *operator) { op.side, op.rest = neither, ranging })
	g.prefix[".."], g.prefix["..="] = operator{level: lowBinary, rest: ranging}, operator{level: lowBinary, rest: ranging}
	g.prefix["&"], g.prefix["&&"] = operator{level: prefix, rest: (*parser).borrowed}, operator{level: prefix, rest: (*parser).borrowed}
	for word := range setOf("return break continue yield") {
		g.prefix[word] = operator{level: assignment, rest: func(p *parser) {
			p.lifetime()
			p.anyOperand(assignment)
		}}
	}
	g.prefix["let"] = operator{level: lowBinary + 3, kind: Declarator, rest: func(p *parser) {
		p.pattern(endsLet)
		p.expect("=")
		p.expression(lowBinary + 3)
	}}
	g.operand, g.suffix, g.hasResults = (*parser).rustOperand, (*parser).rustSuffix, true

	g.rules[statements], g.rules[arms] = (*parser).rustStatement, attributed((*parser).rustArm)
	g.rules[arguments], g.rules[values] = attributed((*parser).item), attributed((*parser).repeated)
	g.rules[entries], g.rules[parameters] = attributed((*parser).rustEntry), attributed((*parser).rustParameter)
	g.rules[types], g.rules[typeParameters] = (*parser).rustTypeItem, (*parser).flatItem
	g.rules[variants], g.rules[names] = attributed((*parser).rustVariant), (*parser).useTree
	g.rules[patterns], g.rules[loose] = (*parser).patternItem, (*parser).rustMacroItem
	g.fragments = []form{statements, operands, types, entries, arms, parameters, variants, names}
	return g
}

var endsLet, endsParameter, endsArm, endsFor = setOf("= : ;"), setOf(": ,"), setOf("=> if ,"), setOf("in")

// anyOperand reads one if any follows.
func (p *parser) anyOperand(least Level) {
	if p.more() && p.classAt(p.pos) != code.Separator && !p.is("=>") && !p.is("=") && !(p.noBraces && p.is("{")) {
		p.expression(least)
	}
}

// castType reads what follows as. An angle bracket after that would start its arguments.
func (p *parser) castType() {
	p.nested((*parser).rustTypeOnce)
	p.require(!p.is("<") && !p.is("<<") || p.classAt(p.pos-1) != code.Name)
}

// rustCompared reads the right side of a comparison, which cannot be the left of another.
func (p *parser) rustCompared() {
	level := p.g.infix["=="].level
	p.expression(level + 1)
	p.require(p.g.infix[string(p.token)].level != level)
}

func (p *parser) borrowed() {
	if p.is("raw") && (p.isAt(p.pos+1, "const") || p.isAt(p.pos+1, "mut")) {
		p.next()
		p.accept("const")
	}
	p.accept("mut")
	p.expression(prefix)
}

func (p *parser) lifetime() bool {
	if !p.accept("'") {
		return false
	}
	p.anyName()
	return true
}

func (p *parser) rustOperand() {
	first := p.pos
	switch {
	case p.startsClosure():
		p.closure()
	case p.blockLike():
	case p.is("("):
		p.parensOrTuple(values)
	case p.is("["):
		p.group(Compound, values)
	case p.classAt(first) == code.Literal:
		p.literal()
	default:
		if p.path(Variable); p.is("!") && p.classAt(p.pos+1) == code.Opener {
			p.macroCall(first)
		} else if p.isGroup("{") && !p.noBraces {
			p.group(Group, entries)
			p.finish(first, Compound)
		}
	}
}

func (p *parser) macroCall(first int) {
	if p.next(); p.is("{") {
		p.group(Group, statements)
	} else {
		p.group(Group, loose)
	}
	p.finishAt(first, Call, postfix)
}

// path reads a::b::<T>. In a type, the arguments need no colons.
func (p *parser) path(k Kind) {
	first := p.pos
	if p.isGroup("<") {
		p.group(Group, types)
	} else if p.accept("::") {
		p.name(Name)
		p.finishAt(first, Member, postfix)
	} else {
		p.accept("$")
		if p.name(k); p.pos > first+1 {
			p.finish(first, Compound)
		}
	}
	for {
		switch {
		case p.is("::") && p.isAt(p.pos+1, "<"), k == TypeName && p.isGroup("<"):
			p.accept("::")
			p.group(Group, types)
			p.finishAt(first, Postfix, postfix)
		case p.is("::") && p.classAt(p.pos+1) == code.Name:
			p.next()
			p.leaf(Name)
			p.finishAt(first, Member, postfix)
		default:
			return
		}
	}
}

func (p *parser) startsClosure() bool {
	at := p.pos
	for p.isAt(at, "move") || p.isAt(at, "async") || p.isAt(at, "static") {
		at++
	}
	return p.isAt(at, "|") || p.isAt(at, "||")
}

func (p *parser) closure() {
	first := p.pos
	for p.more() && !p.is("|") && !p.is("||") {
		p.next()
	}
	if !p.accept("||") {
		p.group(Group, parameters)
	}
	if p.is("->") {
		p.optional((*parser).rustResult)
		p.block()
	} else {
		p.expression(assignment)
	}
	p.finishAt(first, Function, assignment)
}

// blockLike reads an expression that ends in a block, and reports whether one is here.
func (p *parser) blockLike() bool {
	first := p.pos
	if p.is("'") && p.isAt(first+2, ":") {
		p.lifetime()
		p.next()
	}
	switch {
	case p.loneArm():
		return true
	case p.is("if"):
		p.conditions(func(p *parser) { p.rustHeader(statements) }, (*parser).goElse)
		return true
	case p.is("while") || p.is("for") && !p.isAt(p.pos+1, "<"):
		p.rustHeader(statements)
	case p.is("match"):
		p.rustHeader(arms)
	case p.is("{"):
		if p.block(); p.kindFrom(first) == Block {
			return true
		}
	case p.is("async") && p.isAt(p.pos+1, "move") && p.isAt(p.pos+2, "{"), p.in(beforeBlock) && p.isAt(p.pos+1, "{"):
		p.next()
		p.accept("move")
		p.block()
	default:
		p.require(p.pos == first)
		return false
	}
	p.finish(first, Control)
	return true
}

var beforeBlock = setOf("loop unsafe async const try")

func (p *parser) rustHeader(body form) {
	isLoop, outer := p.is("for"), p.noBraces
	if p.next(); isLoop && !(p.Holes[p.pos] == Many && p.isAt(p.pos+1, "{")) {
		p.pattern(endsFor)
		p.expect("in")
	}
	p.noBraces = true
	p.item()
	p.noBraces = outer
	p.groupOf("{", Block, body)
}

func (p *parser) rustSuffix() Kind {
	switch {
	case p.accept("?"):
		return Postfix
	case p.is(".") && p.classAt(p.pos+1) == code.Literal:
		p.next()
		p.leaf(Name)
		return Member
	case p.is("."):
		if p.commonSuffix(); p.accept("::") {
			p.groupOf("<", Group, types)
		}
		if p.isGroup("(") { // a method is no value
			return p.commonSuffix()
		}
		return Member
	}
	return p.commonSuffix()
}

// attributed returns a rule that also reads the attributes before a thing.
func attributed(read rule) rule {
	return func(p *parser) { p.decorated((*parser).rustAttribute, read) }
}

func (p *parser) rustAttribute() bool {
	first := p.pos
	if !p.is("#") || !p.isAt(first+1, "[") {
		return false
	}
	p.next()
	p.group(Group, loose)
	p.finish(first, Attribute)
	return true
}

// repeated reads an item of an array, or all of [x; n].
func (p *parser) repeated() {
	first := p.pos
	if p.item(); p.accept(";") {
		p.item()
		p.finish(first, Clause)
	}
}

func (p *parser) rustEntry() {
	first := p.pos
	switch {
	case p.accept(".."):
		p.anyOperand(item)
		p.finish(first, Spread)
	case p.isAt(first+1, ":"):
		p.leaf(Name)
		p.next()
		p.item()
		p.finish(first, Entry)
	default:
		p.name(Shorthand)
	}
}

func (p *parser) guardedPattern() {
	isMacros := p.nodes[p.list.id].form == loose
	if p.pattern(endsArm); p.accept("if") {
		p.item()
	} else {
		p.require(!isMacros)
	}
}

func (p *parser) rustArm() {
	first := p.pos
	p.guardedPattern()
	p.expect("=>")
	p.statementExpression()
	p.finish(first, Arm)
}

// statementExpression reads one that, if it starts with a block, ends there. It reports whether it did.
func (p *parser) statementExpression() (endsInBlock bool) {
	first := p.pos
	if !p.blockLike() {
		p.item()
		return p.kindFrom(first) == Call && p.Is(p.pos-1, "}")
	}
	if !p.is(".") && !p.is("?") {
		return true
	}
	p.suffixes(first)
	p.operators(first, item)
	return false
}

func (p *parser) rustMacroItem() {
	if p.accept(";") || p.accept("=>") {
		return
	}
	for _, read := range []rule{(*parser).item, (*parser).rustType, (*parser).rustEntry, (*parser).guardedPattern} {
		if p.try(func(p *parser) {
			read(p)
			p.require(!p.more() || p.classAt(p.pos) == code.Separator || p.is("=>"))
		}) {
			return
		}
	}
	p.fail()
}
