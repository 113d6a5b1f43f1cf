package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules read Rust's statements, items and types.

func (p *parser) rustStatement() {
	if first := p.pos; p.is("#") && p.isAt(first+1, "!") {
		p.next()
		p.next()
		p.group(Group, loose)
		p.finish(first, Directive)
		return
	}
	first, isValue := p.pos, false
	p.decorated((*parser).rustModifier, func(p *parser) {
		if !p.more() && p.Holes != nil || p.rustItem() {
			return
		}
		isValue = true
		if !p.statementExpression() {
			p.endStatement()
		}
	})
	if isValue && !p.more() && p.list.Kind == Block {
		p.setRole(first, Result)
	}
}

var rustQualifiers = setOf("const async unsafe default auto safe extern")

func (p *parser) rustModifier() bool {
	switch next := p.pos + 1; {
	case p.accept("pub"):
		if p.is("(") && (p.isAt(next+1, "crate") || p.isAt(next+1, "super") || p.isAt(next+1, "self") || p.isAt(next+1, "in")) {
			p.group(Group, opaque)
		}
	case p.is("extern") && p.classAt(next) == code.Literal && !p.isAt(next+1, "{"):
		p.next()
		p.next()
	case p.in(rustQualifiers) && p.classAt(next) == code.Name && !p.isNameAt(next) && !p.isAt(next, "move") && !p.isAt(next, "as"),
		(p.is("const") || p.is("unsafe")) && (p.isAt(next, "async") || p.isAt(next, "auto")):
		p.next()
	default:
		return p.rustAttribute()
	}
	return true
}

// rustItem reads one or a let, and reports whether one is here.
func (p *parser) rustItem() bool {
	first, word := p.pos, string(p.token)
	switch {
	case word == "let" || (word == "const" || word == "static") && p.classAt(first+1) == code.Name && !p.startsClosure():
		p.rustLet()
		return true
	case word == "use":
		p.next()
		p.useTree()
		p.simple(first, Simple)
		return true
	case word == "macro_rules" && p.isAt(first+1, "!"), word == "macro" && p.isNameAt(first+1):
		p.next()
		p.accept("!")
		for p.name(Name); p.classAt(p.pos) == code.Opener && !p.Is(p.pos-1, "}"); {
			p.group(Group, loose)
		}
		p.finish(first, Definition)
		return true
	case word == "impl":
		p.next()
		p.typeParameters("<")
		p.accept("const")
		if p.rustType(); p.accept("for") {
			p.rustType()
		}
	case word == "extern":
		for p.next(); p.more() && !p.is("{") && !p.is(";"); {
			p.skipPlain()
		}
	case rustDefiners[word] || word == "union" && p.isNameAt(first+1):
		p.next()
		p.name(Name)
		if p.typeParameters("<"); p.is("(") {
			p.group(Group, parameters)
		}
		p.optional((*parser).rustResult)
	default:
		return false
	}
	p.optional((*parser).whereClause)
	if p.accept("=") {
		p.rustType()
		p.whereClause()
	}
	switch {
	case !p.is("{"):
		p.simple(first, Declaration)
		return true
	case word == "struct" || word == "union":
		p.group(Group, parameters)
	case word == "enum":
		p.group(Group, variants)
	case word == "fn":
		p.block()
	default:
		p.group(Group, statements)
	}
	p.finish(first, Definition)
	return true
}

var rustDefiners = setOf("fn struct enum trait mod type")

func (p *parser) rustLet() {
	first := p.pos
	p.next()
	if p.pattern(endsLet); p.accept(":") {
		p.rustType()
	}
	if p.accept("=") {
		if p.item(); p.is("else") {
			start := p.pos
			p.require(!p.Is(start-1, "}"))
			p.next()
			p.block()
			p.finish(start, Arm)
		}
	}
	p.simple(first, Declaration)
}

// rustResult reads the type that a function returns, or the bounds of a trait.
func (p *parser) rustResult() {
	if p.accept("->") || p.accept(":") {
		p.rustType()
	}
}

func (p *parser) whereClause() {
	if p.accept("where") {
		for p.more() && !p.is("{") && !p.is(";") && !p.is("=") {
			if !p.accept(",") && !p.accept(":") {
				p.rustType()
			}
		}
	}
}

func (p *parser) useTree() {
	first := p.pos
	if !p.is("{") && !p.is("*") {
		p.path(Variable)
		p.accept("::")
	}
	if p.is("{") {
		p.group(Group, names)
	} else if !p.accept("*") && p.accept("as") {
		p.name(Variable)
	}
	if !p.kindFrom(first).FillsHole() {
		p.finish(first, Declarator)
	}
}

// rustParameter reads one, or a field.
func (p *parser) rustParameter() {
	p.decorated(func(p *parser) bool { return p.is("pub") && p.rustModifier() }, func(p *parser) {
		first, isClosure := p.pos, p.Is(p.list.First, "|")
		if p.try(func(p *parser) {
			p.pattern(endsParameter)
			p.require(p.is(":") || isClosure || p.Is(p.pos-1, "self") || p.Is(p.pos-1, "..."))
		}) && !p.accept(":") {
			return
		}
		if p.rustType(); p.kindFrom(first) == Plain {
			p.finish(first, Parameter)
		}
	})
}

func (p *parser) rustVariant() {
	first := p.pos
	if p.name(Variable); p.is("(") || p.is("{") {
		p.group(Group, parameters)
	}
	if p.accept("=") {
		p.item()
	}
	if p.pos > first+1 {
		p.finish(first, Declarator)
	}
}

// rustType reads one with any bounds that are added to it.
func (p *parser) rustType() {
	first := p.pos
	for p.nested((*parser).rustTypeOnce); p.accept("+"); p.finishAt(first, Type, lowBinary) {
		if p.more() && p.classAt(p.pos) != code.Separator && !p.is("{") {
			p.nested((*parser).rustTypeOnce)
		}
	}
}

var beforeRustType = setOf("& && * ? ~ ! dyn impl const mut unsafe async")

func (p *parser) rustTypeOnce() {
	first := p.pos
	switch {
	case p.lifetime():
		p.finish(first, Type)
	case p.in(beforeRustType) || p.is("for") || p.is("extern"):
		for p.in(beforeRustType) || p.is("'") && p.Is(p.pos-1, "&") || p.is("for") && p.isAt(p.pos+1, "<") || p.is("extern") {
			if p.lifetime() {
				continue
			}
			if p.next(); p.Is(p.pos-1, "for") || p.Is(p.pos-1, "extern") && p.classAt(p.pos) == code.Literal {
				p.skipPlain()
			}
		}
		isNever := p.Is(p.pos-1, "!") && !p.isName()
		if p.require(p.pos > first); !isNever {
			p.nested((*parser).rustTypeOnce)
		}
		p.finishAt(first, Type, prefix)
	case p.is("("):
		p.parensOrTuple(types)
	case p.is("["):
		p.group(Type, types)
	default:
		if !p.accept("fn") {
			p.path(TypeName)
		}
		if p.is("!") && p.classAt(p.pos+1) == code.Opener {
			p.macroCall(first)
		} else if p.is("(") {
			if p.group(Group, parameters); p.accept("->") {
				p.nested((*parser).rustTypeOnce)
			}
			p.finish(first, Type)
		}
	}
}

// rustTypeItem reads an argument of a type, or what a tuple's or an array's brackets hold.
func (p *parser) rustTypeItem() {
	first := p.pos
	if p.is("{") || p.is("-") || p.classAt(first) == code.Literal {
		p.expression(prefix)
		return
	}
	for p.rustType(); p.accept("=") || p.accept(":") || p.accept("as"); {
		p.rustType()
	}
	if p.accept(";") {
		p.item()
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Clause)
	}
}
