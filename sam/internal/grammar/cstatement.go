package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules read the statements of C and C++.

func (p *parser) cStatement() {
	first, inFunction := p.pos, p.nodes[p.list.id].form != file && p.nodes[p.list.id].form != members
	switch {
	case p.startsDirective():
		p.skipDirective()
	case p.isAccess():
		for !p.accept(":") && p.more() {
			p.next()
		}
		p.finish(first, Clause)
	case p.is("else") && inFunction: // after a line for the preprocessor
		p.next()
		p.body()
		p.finish(first, Arm)
	case inFunction && p.startsCase(): // within a block that is within the switch
		for !p.accept(":") && p.more() {
			p.skipPlain()
		}
		p.finish(first, Clause)
	case (inFunction || !p.isName()) && p.control():
	case p.in(cAttributes) && !p.is("__attribute__") && p.try((*parser).assembly):
	case p.is("namespace") && p.g.reserved["namespace"], p.is("inline") && p.isAt(first+1, "namespace"),
		p.is("extern") && p.isAt(first+2, "{"):
		p.namespace()
	case p.is("using") && p.g.reserved["using"]:
		p.using()
	case p.macroStatement(inFunction):
	case p.try(func(p *parser) {
		if p.cDeclaration(); !p.Is(p.pos-1, "}") || p.kindFrom(first) == Declaration {
			p.endStatement()
		}
	}):
	default:
		p.anyExpression()
		p.endStatement()
	}
}

func (p *parser) isAccess() bool {
	return p.isAccessWord() && (p.isAt(p.pos+1, ":") || p.isAt(p.pos+2, ":"))
}

func (p *parser) assembly() {
	first := p.pos
	for p.classAt(p.pos) == code.Name {
		p.next()
	}
	p.groupOf("(", Group, header)
	p.simple(first, Simple)
}

func (p *parser) namespace() {
	first := p.pos
	for p.next(); p.more() && !p.is("{") && !p.is(";"); {
		p.skipPlain()
	}
	if !p.is("{") {
		p.simple(first, Simple)
		return
	}
	p.group(Group, file)
	p.finish(first, Definition)
}

func (p *parser) using() {
	first := p.pos
	p.next()
	if !p.accept("namespace") && !p.accept("enum") {
		p.accept("typename")
	}
	for p.qualifiedName(TypeName); p.more() && !p.is("=") && !p.is(";"); {
		p.skipPlain()
	}
	if p.accept("=") {
		p.cTypeName()
	}
	p.simple(first, Declaration)
}

// macroStatement reads the use of a macro that has no semicolon, or that heads a loop.
func (p *parser) macroStatement(inFunction bool) bool {
	first, next, form := p.pos, p.pos+1, p.nodes[p.list.id].form
	isCall := p.isAt(next, "(")
	if isCall {
		next = p.after(next)
	}
	if !p.isName() || next >= p.end || p.isTypeWord(first) || p.in(cAttributes) {
		return false
	}
	follows := p.Class(next) == code.Name || p.Is(next, "#")
	isAlone := follows && p.Gap(next) == code.Newline && (p.looksLikeMacro(first) || isCall && form == file && !p.Is(next, "#"))
	isAlone = isAlone && !(isCall && cFollowers[string(p.Spelling(next))])
	switch {
	case isCall && inFunction && p.Holes == nil && (p.Is(next, "{") || follows && !p.looksLikeMacro(first)):
		p.leaf(Variable)
		p.finishAt(first, p.commonSuffix(), postfix)
		p.body()
		p.finish(first, Control)
	case inFunction && p.Holes == nil && p.Is(next, "{") && (p.Gap(next) == code.Newline || p.firstByte() == '_'):
		p.leaf(Variable)
		p.block()
		p.finish(first, Control)
	case isAlone && (isCall || !p.isNameAt(next) || p.isTypeWord(next) || p.looksLikeMacro(next)):
		if p.leaf(Variable); isCall {
			p.finishAt(first, p.commonSuffix(), postfix)
		}
	default:
		return false
	}
	return true
}

var cFollowers = setOf("const noexcept override final throw try requires")
