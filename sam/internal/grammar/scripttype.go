package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules read TypeScript's types.

func (p *parser) scriptType() { p.nested((*parser).scriptTypeOnce) }

func (p *parser) scriptTypeOnce() {
	first := p.pos
	if p.is("asserts") && p.classAt(first+1) == code.Name && p.Gap(first+1) != code.Newline {
		p.next()
	}
	if p.union(); p.onNewLine() && !p.is("extends") {
		return
	}
	switch {
	case p.accept("is"):
		p.scriptType()
	case p.is("extends") && !p.inCondition && p.try(func(p *parser) {
		p.next()
		outer := p.inCondition
		p.inCondition = true
		p.union()
		p.inCondition = outer
		p.expect("?")
	}):
		p.scriptType()
		p.expect(":")
		p.scriptType()
	}
	if p.kindFrom(first) == Plain {
		p.finishAt(first, Type, conditional)
	}
}

func (p *parser) union() {
	p.joinedTypes("|", func(p *parser) { p.joinedTypes("&", (*parser).typeOperand) })
}

// joinedTypes reads a union or an intersection, whose sign may also come first.
func (p *parser) joinedTypes(sign string, read rule) {
	first := p.pos
	hasLead := p.accept(sign)
	if read(p); hasLead && !p.is(sign) {
		p.finishAt(first, Type, p.g.infix[sign].level)
	}
	for p.accept(sign) {
		read(p)
		p.finishAt(first, Type, p.g.infix[sign].level)
	}
}

var typeOperators = setOf("keyof typeof readonly unique infer")

func (p *parser) typeOperand() {
	first := p.pos
	if p.is("abstract") && p.isAt(first+1, "new") {
		p.next()
	}
	switch {
	case p.in(typeOperators) && p.classAt(first+1) != code.Closer && p.Class(first+1) != code.Separator && !p.isAt(first+1, "."), p.is("-"):
		p.next()
		if p.nested((*parser).typeOperand); p.Is(first, "infer") && p.is("extends") {
			p.try(func(p *parser) {
				p.next()
				p.typeOperand()
				p.require(!p.is("?") || p.inCondition)
			})
		}
		p.finishAt(first, Type, prefix)
		return
	case p.accept("new") || p.is("<") || p.is("(") && p.isAt(p.after(first), "=>") && !p.holds((*parser).functionType):
		p.functionType()
		return
	case p.is("("):
		p.group(Parens, types)
	case p.is("["):
		p.group(Type, types)
	case p.is("{"):
		p.group(Type, members)
	case p.classAt(first) == code.Literal && p.after(first) > first+1:
		p.group(Type, opaque)
	case p.classAt(first) == code.Literal:
		p.leaf(Literal)
	default:
		p.require(p.isName() || p.is("void") || p.is("const"))
		if p.leaf(TypeName); p.Is(first, "import") {
			p.groupOf("(", Group, arguments)
			p.finishAt(first, Call, postfix)
		}
	}
	for p.is(".") || (p.isGroup("<") || p.isGroup("[")) && !p.onNewLine() {
		if p.is(".") {
			p.finishAt(first, p.commonSuffix(), postfix)
		} else {
			p.group(Group, types)
			p.finishAt(first, Type, postfix)
		}
	}
}

func (p *parser) functionType() {
	first := p.pos
	for p.Is(first-1, "new") || p.Is(first-1, "abstract") {
		first--
	}
	p.typeParameters("<")
	p.groupOf("(", Group, parameters)
	p.expect("=>")
	p.scriptType()
	p.finishAt(first, Type, assignment)
}

// scriptTypeItem reads an argument of a type, or a member of a tuple, which may have a label.
func (p *parser) scriptTypeItem() {
	first := p.pos
	p.accept("...")
	if p.classAt(p.pos) == code.Name && (p.isAt(p.pos+1, ":") || p.isAt(p.pos+1, "?") && p.isAt(p.pos+2, ":")) {
		p.leaf(Name)
		p.accept("?")
		p.next()
	}
	p.scriptType()
	if p.accept("?"); p.kindFrom(first) == Plain {
		p.finish(first, Parameter)
	}
}

func (p *parser) scriptTypeParameter() {
	first := p.pos
	for (p.is("const") || p.is("in") || p.is("out")) && p.classAt(p.pos+1) == code.Name && !p.isAt(p.pos+1, "extends") {
		p.next()
	}
	for p.name(TypeName); p.accept("extends") || p.accept("="); {
		p.scriptType()
	}
	if p.pos > first+1 {
		p.finish(first, Parameter)
	}
}

// mappedKey reads [key: T] or [K in T as U].
func (p *parser) mappedKey() {
	first := p.pos
	for p.name(Variable); p.accept(":") || p.accept("in") || p.accept("as"); {
		p.scriptType()
	}
	p.finish(first, Clause)
}
