package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

func javaGrammar() *grammar {
	g := newGrammar(cAssignments, "! ~ + - ++ --", cBinary...)
	g.reserved = setOf("abstract assert break case catch class continue default do else enum extends final finally for " +
		"if implements import instanceof interface native new package private protected public return static " +
		"super switch synchronized throw throws transient try volatile while")
	g.infix["instanceof"] = operator{level: g.infix["<"].level, kind: Binary, rest: (*parser).javaPattern}
	g.infix["?"] = operator{level: conditional, side: right, kind: Conditional, rest: (*parser).choice}
	g.operand, g.suffix, g.checksTarget = (*parser).javaOperand, (*parser).javaSuffix, true

	g.rules[statements], g.rules[members] = (*parser).javaStatement, (*parser).javaMember
	g.rules[cases] = func(p *parser) { p.caseArm((*parser).javaLabels) }
	g.rules[header] = func(p *parser) { p.header((*parser).javaLoopPart) }
	g.rules[values], g.rules[arguments] = (*parser).javaValue, (*parser).javaValue
	g.rules[parameters], g.rules[variants] = (*parser).javaParameter, (*parser).javaConstant
	g.rules[types], g.rules[typeParameters] = (*parser).javaTypeItem, (*parser).javaTypeItem
	g.fragments = []form{statements, operands, members, types, parameters, cases}
	return g
}

var (
	javaModifiers  = setOf("public protected private static abstract final native synchronized transient volatile strictfp default")
	javaPrimitives = setOf("boolean byte char short int long float double")
)

func (p *parser) javaModifier() bool {
	switch {
	case p.is("non") && p.isAt(p.pos+2, "sealed"):
		p.next()
		p.next()
	case p.is("sealed") && p.classAt(p.pos+1) == code.Name, p.in(javaModifiers) && !p.isAt(p.pos+1, "("):
	default:
		return p.decorator()
	}
	p.next()
	return true
}

func (p *parser) javaStatement() {
	first := p.pos
	switch {
	case p.control():
	case p.is("synchronized") && p.isAt(first+1, "("):
		p.governed()
		p.finish(first, Control)
	case p.is("assert") || p.is("yield") && !p.isAt(first+1, "=") && !p.isAt(first+1, ".") && !p.isAt(first+1, "["):
		p.next()
		if p.item(); p.accept(":") {
			p.item()
		}
		p.simple(first, Simple)
	case p.is("import") || p.is("package"):
		p.next()
		p.accept("static")
		start := p.pos
		for p.name(Variable); p.accept("."); p.finishAt(start, Member, postfix) {
			p.leafAs(!p.is("*"), Name)
		}
		p.simple(first, Simple)
	case p.try((*parser).javaDeclaration):
	default:
		p.item()
		p.endStatement()
	}
}

func (p *parser) javaMember() {
	if p.pos == p.list.First+1 && p.isEnumBody() {
		end := p.pos
		for end < p.end && !p.Is(end, ";") {
			end = p.after(end)
		}
		p.postpone(end, Series, variants)
		return
	}
	p.javaDeclaration()
}

// isEnumBody reports whether the braces that are being read are those of an enum.
func (p *parser) isEnumBody() bool {
	return p.list.parent != 0 && p.Is(int(p.nodes[p.list.parent].first), "enum")
}

func (p *parser) javaConstant() {
	p.decorated((*parser).decorator, func(p *parser) {
		first := p.pos
		if p.name(Variable); p.is("(") {
			p.group(Group, arguments)
		}
		if p.is("{") {
			p.group(Group, members)
		}
		if p.pos > first+1 {
			p.finish(first, Declarator)
		}
	})
}

func (p *parser) javaDeclaration() {
	isMember := p.nodes[p.list.id].form == members
	p.decorated((*parser).javaModifier, func(p *parser) {
		first := p.pos
		switch {
		case !p.more():
			p.require(p.Holes != nil)
		case p.is("{") && isMember:
			p.block()
		case p.is("class") || p.is("interface") || p.is("enum") || p.is("@") || p.is("record") && p.isNameAt(first+1):
			p.javaClass()
		default:
			p.typeParameters("<")
			isConstructor := p.isAt(p.pos+1, "(") && (isMember || p.Holes != nil && p.isAt(p.after(p.pos+1), "{")) || isMember && p.isAt(p.pos+1, "{")
			if !isConstructor {
				p.javaType()
			}
			if isConstructor || p.isAt(p.pos+1, "(") {
				p.javaMethod(first)
				return
			}
			p.series(Series, (*parser).javaDeclarator)
			p.simple(first, Declaration)
		}
	})
}

func (p *parser) javaClass() {
	first := p.pos
	p.accept("@")
	p.next()
	p.name(Name)
	if p.typeParameters("<"); p.is("(") {
		p.group(Group, parameters)
	}
	p.javaClauses()
	p.groupOf("{", Group, members)
	p.finish(first, Definition)
}

func (p *parser) javaClauses() {
	for p.is("extends") || p.is("implements") || p.is("permits") || p.is("throws") {
		p.optional(func(p *parser) {
			p.next()
			p.series(Series, (*parser).javaType)
		})
	}
}

func (p *parser) javaMethod(first int) {
	if p.name(Name); !p.is("{") {
		p.groupOf("(", Group, parameters)
	}
	p.dimensions()
	if p.javaClauses(); p.is("{") {
		p.block()
		p.finish(first, Definition)
		return
	}
	if p.accept("default") {
		p.javaValue()
	}
	p.simple(first, Declaration)
}

func (p *parser) javaDeclarator() {
	first := p.pos
	p.name(Variable)
	if p.dimensions(); p.accept("=") {
		p.javaValue()
	}
	if p.pos > first+1 {
		p.finish(first, Declarator)
	}
}

func (p *parser) hasDimension() bool { return p.is("[") && p.isAt(p.pos+1, "]") }

func (p *parser) dimensions() {
	for p.hasDimension() {
		p.group(Group, opaque)
	}
}

// javaValue reads an expression, or what may stand for one after an equals sign.
func (p *parser) javaValue() {
	switch first := p.pos; {
	case p.is("{"):
		p.group(Compound, values)
	case p.isName() && p.isAt(first+1, "=") && p.isAt(first+2, "{"), p.isAt(first+1, "=") && p.isAt(first+2, "@"):
		p.leaf(Name)
		p.next()
		p.nested((*parser).javaValue)
		p.finish(first, Entry)
	case !p.decorator():
		p.item()
	}
}

func (p *parser) javaType() {
	for p.decorator() {
	}
	first := p.pos
	for p.name(TypeName); ; {
		switch {
		case p.is(".") && p.isNameAt(p.pos+1):
			p.finishAt(first, p.commonSuffix(), postfix)
		case p.isGroup("<"):
			p.group(Group, types)
			p.finish(first, Type)
		case p.hasDimension():
			p.dimensions()
			p.finish(first, Type)
		default:
			return
		}
	}
}

func (p *parser) javaTypeItem() {
	first := p.pos
	if !p.accept("?") {
		p.javaType()
	}
	for p.accept("extends") || p.accept("super") || p.accept("&") {
		p.javaType()
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Type)
	}
}

func (p *parser) javaParameter() {
	p.decorated((*parser).javaModifier, func(p *parser) {
		first := p.pos
		if p.isName() && (first+1 == p.end || p.isAt(first+1, ",")) { // a lambda's
			p.leaf(Variable)
			return
		}
		for p.javaType(); p.accept("|"); {
			p.javaType()
		}
		if p.accept("..."); p.is("(") { // the pattern of a record
			p.group(Group, parameters)
		} else {
			p.name(Variable)
		}
		p.dimensions()
		p.finish(first, Parameter)
	})
}

func (p *parser) javaPattern() {
	p.accept("final")
	if p.javaType(); p.is("(") {
		p.group(Group, parameters)
	}
	if p.isName() && !p.is("when") {
		p.leaf(Variable)
	}
}

func (p *parser) javaLabels() {
	p.series(Series, func(p *parser) {
		isArrow := func() bool { return p.is("->") || p.is(":") || p.is(",") || p.is("when") }
		if !p.accept("default") && !p.try(func(p *parser) { p.javaPattern(); p.require(isArrow()) }) {
			p.expression(lowBinary)
		}
	})
	if p.accept("when") {
		p.expression(lowBinary)
	}
}

func (p *parser) javaLoopPart() {
	if !p.try(func(p *parser) {
		p.decorated((*parser).javaModifier, func(p *parser) {
			first := p.pos
			p.javaType()
			p.series(Series, (*parser).javaDeclarator)
			p.finish(first, Declaration)
		})
	}) {
		p.series(Series, (*parser).item)
	}
}

func (p *parser) javaOperand() {
	first := p.pos
	switch {
	case p.isAt(p.after(first), "->") && p.nodes[p.list.id].form != cases || p.isAt(p.after(first), "->") && p.startsArmBody():
		if p.is("(") {
			p.group(Group, parameters)
		} else {
			p.name(Variable)
		}
		if p.next(); p.is("{") {
			p.block()
		} else {
			p.item()
		}
		p.finishAt(first, Function, assignment)
	case p.is("(") && p.isJavaCast():
		p.group(Group, types)
		p.expression(prefix)
		p.finishAt(first, Prefix, prefix)
	case p.is("new"):
		p.javaNew(first)
	case p.is("switch"):
		p.control()
	default:
		p.commonOperand()
	}
}

// startsArmBody reports whether an arrow has come since the last case, so that this one is a lambda's.
func (p *parser) startsArmBody() bool {
	for at := p.pos - 1; at > p.list.First && !p.Is(at, "case"); at = min(at, p.Mate(at)) - 1 {
		if p.Is(at, "->") {
			return true
		}
	}
	return false
}

func (p *parser) isJavaCast() bool {
	next := p.after(p.pos)
	if next >= p.end {
		return false
	}
	isPrimitive := next == p.pos+3 && javaPrimitives[string(p.Spelling(p.pos+1))]
	startsOperand := p.Class(next) <= code.Literal && !p.Is(next, "instanceof") || p.Is(next, "(") || p.Is(next, "!") || p.Is(next, "~")
	return isPrimitive || startsOperand && p.holds((*parser).javaTypeItem)
}

func (p *parser) javaNew(first int) {
	p.next()
	p.typeParameters("<")
	p.javaType()
	for p.is("[") {
		p.group(Group, subscripts)
	}
	if !p.is("(") {
		if p.is("{") {
			p.group(Group, values)
		}
		p.finish(first, Compound)
		return
	}
	if p.group(Group, arguments); p.is("{") {
		p.group(Group, members)
	}
	p.finishAt(first, Call, postfix)
}

func (p *parser) javaSuffix() Kind {
	switch {
	case p.accept("++") || p.accept("--"):
		return Postfix
	case p.is(".") && p.isAt(p.pos+1, "new"):
		p.next()
		p.javaNew(p.pos)
		return Member
	case p.accept(".") || p.accept("::"):
		if p.isGroup("<") {
			p.group(Group, types)
		}
		if p.anyName(); p.isGroup("(") { // a method is no value
			return p.commonSuffix()
		}
		return Member
	case p.isGroup("<"):
		p.group(Group, types)
		return Type
	}
	return p.commonSuffix()
}
