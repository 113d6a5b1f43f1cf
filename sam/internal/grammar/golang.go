package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

func goGrammar() *grammar {
	g := newGrammar("", "+ - ! ^ * & <- ~", "||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^")
	g.reserved = setOf("break case chan const continue default defer else fallthrough for func go goto if " +
		"import interface map package range return select struct switch type var")
	g.operand, g.suffix, g.lineEnds, g.checksTarget = (*parser).goOperand, (*parser).goSuffix, true, true
	g.rules[statements], g.rules[specs], g.rules[fields] = (*parser).goStatement, (*parser).goSpec, (*parser).goField
	g.rules[members], g.rules[imports] = (*parser).goMethod, (*parser).goImport
	g.rules[cases] = func(p *parser) { p.caseArm((*parser).goSimple) }
	g.rules[arguments], g.rules[entries] = (*parser).goArgument, (*parser).goEntry
	g.rules[subscripts], g.rules[types] = (*parser).slice, (*parser).goType
	g.rules[parameters], g.rules[typeParameters] = (*parser).goParameter, (*parser).goParameter
	g.fragments = []form{statements, operands, entries, arguments, parameters, cases, fields, specs, members}
	return g
}

var goAssignments = setOf("= := += -= *= /= %= &= |= ^= <<= >>= &^= <-")

func (p *parser) goStatement() {
	first := p.pos
	switch string(p.token) {
	case "{":
		p.block()
	case "package", "break", "continue", "goto", "fallthrough":
		if p.next(); p.hasOperand() {
			p.name(Name)
		}
		p.finish(first, Simple)
	case "import":
		p.goDeclaration(imports)
	case "var", "const", "type":
		p.goDeclaration(specs)
	case "return", "go", "defer":
		if p.next(); p.hasOperand() {
			start := p.pos
			p.series(Series, (*parser).item)
			p.require(p.Is(first, "return") || p.kindFrom(start) == Call || p.Holes[start] != 0)
		}
		p.finish(first, Simple)
	case "if":
		p.conditions(func(p *parser) { p.goHeader(statements) }, (*parser).goElse)
	case "for":
		p.goHeader(statements)
		p.finish(first, Control)
	case "switch", "select":
		p.goHeader(cases)
		p.finish(first, Control)
	default:
		if p.label() || p.loneArm() {
			return
		}
		if !p.is("func") || !p.try((*parser).goFunction) {
			p.goSimple()
			isAtTop := p.list.parent == 0 && p.Is(0, "package")
			p.require(p.kindFrom(first) != Series && !isAtTop)
		}
	}
	p.endStatement()
}

func (p *parser) goElse() {
	if p.Holes[p.pos] != 0 {
		p.body()
	} else {
		p.block()
	}
}

func (p *parser) goHeader(body form) {
	p.next()
	for p.noBraces = true; p.more() && !p.is("{"); {
		if !p.accept(";") {
			p.goSimple()
			p.require(p.is(";") || p.is("{"))
		}
	}
	p.noBraces = false
	p.groupOf("{", Block, body)
}

func (p *parser) goSimple() {
	first := p.pos
	if p.accept("range") {
		p.item()
		p.finish(first, Clause)
		return
	}
	isTarget := true
	p.series(Series, func(p *parser) {
		start := p.pos
		p.item()
		isTarget = isTarget && p.kindFrom(start) != Call && p.kindFrom(start) != Binary
	})
	switch {
	case p.onNewLine():
	case p.accept("++") || p.accept("--"):
		p.require(isTarget)
		p.finish(first, Simple)
	case p.in(goAssignments):
		p.require(isTarget || p.is("<-"))
		p.next()
		p.accept("range")
		p.series(Series, (*parser).item)
		p.finish(first, Simple)
	}
}

func (p *parser) goDeclaration(f form) {
	first := p.pos
	if p.next(); p.is("(") {
		p.group(Group, f)
	} else {
		p.g.rules[f](p)
	}
	p.finish(first, Declaration)
}

func (p *parser) goImport() {
	first := p.pos
	if p.classAt(p.pos) != code.Literal && p.Holes[p.pos] == 0 || p.classAt(p.pos+1) == code.Literal && p.Gap(p.pos+1) != code.Newline {
		p.leaf(Name)
	}
	if p.leaf(Literal); p.pos > first+1 {
		p.finish(first, Declarator)
	}
	p.endStatement()
}

func (p *parser) goSpec() {
	first, isType := p.pos, p.Is(p.pos-1, "type") || p.list.Kind == Group && p.Is(p.list.First-1, "type")
	if isType {
		if p.name(Name); !p.holds((*parser).item) && !p.isAt(p.pos+1, "]") {
			p.typeParameters("[")
		}
		p.accept("=")
		p.goType()
	} else {
		p.series(Series, func(p *parser) { p.name(Variable) })
		if p.hasOperand() && !p.is("=") {
			p.goType()
		}
		if p.accept("=") {
			p.series(Series, (*parser).item)
		}
	}
	if p.pos > first+1 {
		p.finish(first, Declarator)
	}
	p.endStatement()
}

func (p *parser) goFunction() {
	first := p.pos
	if p.next(); p.is("(") {
		p.group(Group, parameters)
	}
	p.name(Name)
	p.typeParameters("[")
	if p.goSignature(true); p.is("{") && !p.onNewLine() {
		p.block()
	}
	p.finish(first, Definition)
}

// goSignature reads parameters and results. A definition's pattern may leave out the latter.
func (p *parser) goSignature(isDefinition bool) {
	p.groupOf("(", Group, parameters)
	first := p.pos
	switch {
	case p.onNewLine():
	case p.is("("):
		p.group(Group, parameters)
	case p.startsGoType():
		p.goType()
	}
	if isDefinition {
		p.finish(first, Optional)
	}
}

var goTypeStarts = setOf("* [ ( <- map chan func struct interface")

func (p *parser) startsGoType() bool { return p.isName() || p.in(goTypeStarts) }

func (p *parser) goType() { p.nested((*parser).goTypeOnce) }

func (p *parser) goTypeOnce() {
	first := p.pos
	switch string(p.token) {
	case "*":
		p.next()
		p.goType()
		p.finishAt(first, Prefix, prefix)
		return
	case "(":
		p.group(Parens, operands)
		return
	case "[":
		p.group(Group, subscripts)
		p.goType()
	case "map":
		p.next()
		p.groupOf("[", Group, types)
		p.goType()
	case "chan", "<-":
		p.accept("<-")
		p.expect("chan")
		p.accept("<-")
		p.goType()
	case "func":
		p.next()
		p.goSignature(false)
	case "struct":
		p.next()
		p.groupOf("{", Group, fields)
	case "interface":
		p.next()
		p.groupOf("{", Group, members)
	default:
		if p.name(TypeName); p.accept(".") {
			p.name(Name)
			p.finishAt(first, Member, postfix)
		}
		if p.isGroup("[") && !p.onNewLine() {
			p.group(Group, subscripts)
			p.finishAt(first, Index, postfix)
		}
		return
	}
	p.finish(first, Type)
}

func (p *parser) goOperand() {
	switch first := p.pos; {
	case p.is("func"):
		p.next()
		if p.goSignature(true); !p.is("{") || p.onNewLine() {
			p.finish(first, Type)
			return
		}
		p.block()
		p.finish(first, Function)
	case p.in(goTypeStarts) && !p.is("("):
		if p.goType(); p.isGroup("{") && !p.onNewLine() && !p.Is(first, "chan") && !p.Is(first, "interface") {
			p.group(Group, entries)
			p.finish(first, Compound)
		}
	default:
		p.commonOperand()
	}
}

func (p *parser) goSuffix() Kind {
	switch {
	case p.is(".") && p.isAt(p.pos+1, "("):
		if p.next(); p.isAt(p.pos+1, "type") {
			p.group(Group, opaque)
		} else {
			p.group(Group, operands)
		}
		return Postfix
	case p.isGroup("{") && !p.noBraces && (p.classAt(p.pos-1) == code.Name || p.Is(p.pos-1, "]")):
		p.group(Group, entries)
		return Compound
	}
	return p.commonSuffix()
}

func (p *parser) goArgument() {
	first := p.pos
	if p.item(); p.accept("...") {
		p.require(!p.more())
		p.finish(first, Spread)
	}
}

func (p *parser) goEntry() {
	first := p.pos
	value := func() {
		if p.is("{") {
			p.group(Compound, entries)
		} else {
			p.item()
		}
	}
	if value(); p.accept(":") {
		value()
		p.finish(first, Entry)
	}
}

// slice reads a subscript, which may have colons.
func (p *parser) slice() {
	first, isSlice := p.pos, false
	for p.more() && !p.is(",") {
		if p.accept(":") || p.accept("::") || p.is("...") && p.g.lineEnds && p.accept("...") {
			isSlice = true
		} else {
			p.g.rules[values](p)
			p.require(!p.more() || p.is(",") || p.is(":") || p.is("::"))
		}
	}
	if isSlice {
		p.finish(first, Clause)
	}
}

// isNamedInGo reports whether a name is here that a type follows.
func (p *parser) isNamedInGo() bool {
	next := p.pos + 1
	if p.isAt(next, "[") { // or it is the type, with arguments
		next = p.after(next)
	}
	return p.isName() && next < p.end && p.Gap(next) != code.Newline && !p.Is(next, ".") &&
		p.Class(next) != code.Separator && p.Class(next) != code.Literal
}

func (p *parser) goParameter() {
	const hadName, sharesType = 1, 2 // bits of p.state
	first, isNamed, kind := p.pos, p.isNamedInGo(), Parameter
	if p.state&sharesType != 0 { // in a, b int, the b int is no parameter by itself
		kind = Clause
	}
	if isNamed {
		p.leaf(Variable)
	}
	p.accept("...")
	if p.nodes[p.list.id].form == typeParameters {
		p.item()
	} else {
		p.goType()
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, kind)
	}
	if p.state &^= sharesType; isNamed {
		p.state = hadName
	} else if p.Holes[first] == 0 {
		p.require(p.more() || p.state&hadName == 0)
		p.state |= sharesType
	}
}

func (p *parser) goField() {
	first := p.pos
	if p.isNamedInGo() || p.isAt(first+1, ",") {
		p.series(Series, func(p *parser) { p.name(Name) })
	}
	if p.goType(); p.classAt(p.pos) == code.Literal && !p.onNewLine() {
		p.leaf(Literal)
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Parameter)
	}
	p.endStatement()
}

func (p *parser) goMethod() {
	if first := p.pos; p.isName() && p.isAt(first+1, "(") {
		p.leaf(Name)
		p.goSignature(true)
		p.finish(first, Declaration)
	} else {
		p.item()
	}
	p.endStatement()
}
