package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

func (p *parser) scriptStatement() {
	first := p.pos
	switch {
	case p.control():
	case p.is("with"):
		p.governed()
		p.finish(first, Control)
	case p.is("import") && !p.isAt(first+1, "(") && !p.isAt(first+1, "."), p.startsExports():
		p.scriptImport()
	case p.is("export") && (p.isAt(first+1, "=") || p.isAt(first+1, "default") && !p.startsDefinition(first+2)):
		p.next()
		p.next()
		p.item()
		p.simple(first, Simple)
	case p.startsDefinition(first):
		p.decorated((*parser).statementModifier, (*parser).scriptDefinition)
	default:
		p.anyExpression()
		p.endStatement()
	}
}

var (
	scriptDefiners     = setOf("@ export function class var const")
	scriptSoftDefiners = setOf("let using interface type enum namespace module declare abstract")
)

func (p *parser) startsDefinition(at int) bool {
	if at >= p.end {
		return p.Holes != nil
	}
	word, next := string(p.Spelling(at)), at+1
	isNamed := p.classAt(next) <= code.Literal && p.Gap(next) != code.Newline && !p.Is(next, "in") &&
		!p.Is(next, "instanceof") && !p.Is(next, "as")
	return scriptDefiners[word] || scriptSoftDefiners[word] && isNamed || word == "async" && p.isAt(next, "function") ||
		word == "let" && (p.isAt(next, "[") || p.isAt(next, "{") || p.isNameAt(next)) || word == "global" && p.isAt(next, "{")
}

func (p *parser) statementModifier() bool {
	if p.is("const") && p.isAt(p.pos+1, "enum") || p.is("declare") || p.is("abstract") || p.is("async") || p.is("export") {
		if p.next(); p.Is(p.pos-1, "export") {
			p.accept("default")
		}
		return true
	}
	return p.decorator()
}

func (p *parser) scriptDefinition() {
	first := p.pos
	p.require(!p.Is(first-1, "default") || p.is("function") || p.is("class") || p.is("interface") || p.Holes != nil)
	switch string(p.token) {
	case "":
		p.require(p.Holes != nil)
	case "function":
		p.scriptFunction(Definition)
	case "class", "interface":
		p.scriptClass(Definition)
	case "import":
		p.scriptImport()
	case "type":
		p.next()
		p.name(Name)
		p.typeParameters("<")
		p.expect("=")
		p.scriptType()
		p.simple(first, Declaration)
	case "enum":
		p.next()
		p.name(Name)
		p.groupOf("{", Group, variants)
		p.finish(first, Definition)
	case "namespace", "module", "global":
		for p.next(); p.hasOperand() && !p.is("{"); {
			p.skipPlain()
		}
		if p.is("{") {
			p.block()
		}
		p.finish(first, Definition)
	default:
		p.variables()
		p.endStatement()
	}
}

func (p *parser) variables() {
	first := p.pos
	if p.Holes[first] != 0 {
		p.leaf(Variable)
		return
	}
	p.require(p.is("var") || p.is("let") || p.is("const") || p.is("using"))
	p.next()
	p.series(Series, func(p *parser) {
		start := p.pos
		if p.binding(); p.kindFrom(start) == Plain {
			p.finish(start, Declarator)
		}
	})
	p.finish(first, Declaration)
}

func (p *parser) scriptLoopPart() {
	isLoop := p.Is(p.list.First-1, "for") || p.Is(p.list.First-1, "await")
	p.noIn = isLoop && p.pos == p.list.First+1
	if p.is("var") || p.is("const") || (p.is("let") || p.is("using")) && p.startsDefinition(p.pos) {
		p.variables()
	} else {
		p.anyExpression()
	}
	p.noIn = false
}

func (p *parser) startsExports() bool {
	at := p.pos + 1
	if p.isAt(at, "type") {
		at++
	}
	return p.is("export") && (p.isAt(at, "{") || p.isAt(at, "*") || p.isAt(at, "as"))
}

func (p *parser) scriptImport() {
	first := p.pos
	for p.next(); p.more() && !p.is(";"); {
		mayEnd := p.classAt(p.pos-1) == code.Literal || p.Is(p.pos-1, "}") && !p.is("from") || p.Holes[p.pos-1] != 0
		switch {
		case p.onNewLine() && mayEnd:
			p.finish(first, Simple)
			return
		case p.is("{") && (p.Is(p.pos-1, "with") || p.Is(p.pos-1, "assert")):
			p.group(Group, entries)
		case p.is("{"):
			p.group(Group, names)
		case p.accept("="):
			p.item()
			p.simple(first, Simple)
			return
		case p.classAt(p.pos) == code.Literal:
			p.literal()
		default:
			p.leafAs(p.isName() && !p.is("from") && !p.is("as") && !p.is("type"), Variable)
		}
	}
	p.finish(first, Simple)
}

func (p *parser) scriptFunction(k Kind) {
	first := p.pos
	p.next()
	if p.accept("*"); p.isName() {
		p.leaf(Name)
	}
	p.scriptSignature()
	p.scriptBody(first, k)
}

// scriptBody reads that of a function, which in TypeScript may only be declared.
func (p *parser) scriptBody(first int, k Kind) {
	if p.is("{") || k == Function || p.Language().Name == "javascript" {
		p.block()
		p.finish(first, k)
		return
	}
	p.finish(first, Declaration)
	p.endMember()
}

func (p *parser) endMember() {
	if !p.is(",") {
		p.endStatement()
	}
}

func (p *parser) scriptClass(k Kind) {
	first, isClass := p.pos, p.is("class")
	if p.next(); p.isName() && !p.is("implements") {
		p.leaf(Name)
	}
	p.typeParameters("<")
	for p.is("extends") || p.is("implements") {
		p.optional(func(p *parser) {
			isValue := isClass && p.is("extends")
			if p.next(); isValue {
				p.expression(postfix)
			} else {
				p.series(Series, (*parser).scriptType)
			}
		})
	}
	p.groupOf("{", Group, members)
	p.finish(first, k)
}

// scriptMember reads one of a class, an interface or the type of an object.
func (p *parser) scriptMember() {
	if (p.is("-") || p.is("+")) && p.isAt(p.pos+1, "readonly") {
		p.next()
	}
	p.decorated((*parser).scriptModifier, func(p *parser) {
		first := p.pos
		if p.is("{") {
			p.block()
			return
		}
		if !p.is("(") && !p.is("<") {
			p.key()
		}
		if p.accept("-") || p.accept("+") || p.is("?") && (p.isAt(p.pos+1, "(") || p.isAt(p.pos+1, "<")) {
			p.expect("?")
		}
		if p.is("(") || p.is("<") {
			p.scriptSignature()
			p.scriptBody(first, Definition)
			return
		}
		p.annotation()
		p.finish(first, Declaration)
		p.endMember()
	})
}
