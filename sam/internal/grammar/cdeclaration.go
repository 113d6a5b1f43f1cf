package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules read the declarations and types of C and C++.

// cDeclaration reads one or a definition, and fails on what is more likely an expression.
func (p *parser) cDeclaration() {
	modifier := func(p *parser) bool {
		switch {
		case p.is("template") && p.g.reserved["template"]:
			if p.next(); p.isGroup("<") {
				p.group(Group, typeParameters)
			}
			p.constraint()
		case p.startsDirective():
			p.skipDirective()
		case p.in(cStorage) && (p.g.reserved[string(p.token)] || p.classAt(p.pos+1) == code.Name):
			if p.next(); p.isStringAt(p.pos) || p.Is(p.pos-1, "explicit") && p.is("(") {
				p.skipPlain()
			}
		default:
			return p.cAttribute()
		}
		return true
	}
	start := p.pos
	p.decorated(modifier, func(p *parser) {
		if p.is("using") && p.g.reserved["using"] {
			p.using()
		} else {
			p.declarators(p.pos > start)
		}
	})
}

func (p *parser) constraint() {
	if p.accept("requires") {
		p.noBraces = true
		p.expression(lowBinary)
		p.noBraces = false
	}
}

func (p *parser) cAttribute() bool {
	first := p.pos
	switch {
	case p.is("[") && p.isAt(first+1, "["):
	case p.in(cAttributes) && p.isAt(first+1, "("):
		p.next()
	default:
		return false
	}
	p.group(Group, opaque)
	p.finish(first, Attribute)
	return true
}

// declarators reads a declaration from its type on.
func (p *parser) declarators(isCertain bool) {
	first, form := p.pos, p.nodes[p.list.id].form
	isCertain = isCertain || p.isTypeWord(first) || p.is("typedef")
	p.specifiers(false)
	hasType := p.pos > first
	if hasType && (!p.more() || p.is(";")) {
		p.require(isCertain)
		p.finish(first, Declaration)
		return
	}
	lead := p.pos
	if hasType && p.hasOneDeclarator() {
		p.pointers(first)
	}
	start, isFunction := p.pos, false
	p.series(Series, func(p *parser) {
		at := p.pos
		isFunction = p.declarator(false)
		isDefined := isFunction && (p.is("{") || p.is(":") || p.is("try"))
		switch {
		case at > start:
		case !hasType: // a constructor, or a macro that defines
			p.require(isFunction && (isDefined && form != statements || p.Holes != nil && isDefined || isCertain ||
				form == members && !p.looksLikeMacro(at) || p.is("=") && form == file))
		case !isCertain && form != file && form != members && !p.isNameAt(lead): // a * b(c) and a & b are operations
			isPointer := !isFunction && p.Is(lead, "*") && (p.more() || p.Holes[first] == 0)
			p.require(p.Is(lead, "(") || p.is("=") || p.is(":") || isDefined || isPointer)
		}
		if !isDefined {
			p.declaredValue()
		}
		if !isFunction && p.kindFrom(at) == Plain {
			p.finish(at, Declarator)
		}
	})
	if !isFunction || !p.is("{") && !p.is(":") && !p.is("try") && !p.startsDirective() {
		p.finish(first, Declaration)
		return
	}
	p.functionBody()
	p.finish(first, Definition)
}

func (p *parser) hasOneDeclarator() bool {
	for at := p.pos; at < p.end && !p.Is(at, ";") && !p.Is(at, "{"); at = p.after(at) {
		if p.Is(at, ",") {
			return false
		}
	}
	return true
}

// pointers makes the stars that follow a type, which starts at first, a part of it.
func (p *parser) pointers(first int) {
	for p.accept("*") || p.accept("&") || p.accept("&&") {
		for p.in(cQualifiers) {
			p.next()
		}
		p.finish(first, Type)
	}
}

func (p *parser) declaredValue() {
	switch {
	case p.is(":") && p.nodes[p.list.id].form == members:
		p.next()
		if p.expression(conditional); p.accept("=") {
			p.item()
		}
	case p.accept("="):
		if !p.accept("default") {
			p.item()
		}
	case p.is("{"):
		p.group(Group, values)
	}
}

func (p *parser) functionBody() {
	for p.startsDirective() {
		p.skipDirective()
	}
	if p.is("try") {
		p.handlers()
		return
	}
	if p.accept(":") {
		for p.more() && !(p.is("{") && p.classAt(p.pos-1) != code.Name && !p.Is(p.pos-1, ">")) {
			if p.startsDirective() {
				for p.startsDirective() {
					p.skipDirective()
				}
				if p.is("{") {
					break
				}
			} else if p.is("(") || p.is("{") {
				p.group(Group, arguments)
			} else if !p.accept(",") && !p.accept("...") && !p.accept(":") {
				p.qualifiedName(Name)
			}
		}
	}
	p.block()
}

// specifiers reads the type that a declaration starts with. Unless it is abstract, it leaves the last name for the declarator.
func (p *parser) specifiers(isAbstract bool) {
	first, hasType := p.pos, false
	for p.more() {
		switch {
		case p.in(cBuiltins):
			start := p.pos
			for hasType = true; p.in(cBuiltins); { // no word of unsigned long is a type by itself
				p.leafAs(p.pos == start && !(p.pos+1 < p.end && cBuiltins[string(p.Spelling(p.pos+1))]), TypeName)
			}
			if p.pos > start+1 {
				p.finish(start, Type)
			}
			continue
		case p.in(cQualifiers) || p.in(cStorage) && p.g.reserved[string(p.token)]:
			p.next()
			continue
		case p.in(cTags) && !p.isName():
			hasType = true
			p.tagged()
			continue
		case p.in(cTypeOf) && p.isAt(p.pos+1, "("):
			hasType = true
			p.next()
			for p.group(Group, arguments); p.accept("::"); {
				p.memberName()
			}
			continue
		case p.cAttribute():
			continue
		case p.startsDirective() && p.pos > first:
			p.skipDirective()
			continue
		case (p.isName() || p.is("::")) && p.try(func(p *parser) { p.specifierName(isAbstract && !hasType) }):
			hasType = true
			continue
		}
		break
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Type)
	}
}

// specifierName reads the name of a type or a macro, and fails on that of what is declared.
func (p *parser) specifierName(mayBeLast bool) {
	first := p.pos
	p.qualifiedName(TypeName)
	isPointer := p.is("(") && (p.isAt(p.pos+1, "*") || p.isAt(p.pos+1, "&") || p.isAt(p.pos+1, "^")) &&
		(p.isAt(p.after(p.pos), "(") || p.isAt(p.after(p.pos), "["))
	isMacro := p.is("(") && p.pos == first+1 && (p.looksLikeMacro(first) || p.Spelling(first)[0] == '_') &&
		(p.classAt(p.after(p.pos)) == code.Name && p.mayFollowMacro(p.after(p.pos)) || mayBeLast && p.isAt(p.after(p.pos), "*"))
	if isMacro {
		p.skipPlain()
		return
	}
	goesOn := p.classAt(p.pos) == code.Name && !p.in(cAttributes) && !p.endsDeclarator(p.pos) || p.is("*") || p.is("&") || p.is("&&") ||
		p.is("...") || p.is("~") || p.is("::")
	p.require(mayBeLast || goesOn || isPointer)
}

// mayFollowMacro reports whether a name goes on with a declaration, and is none that ends one.
func (p *parser) mayFollowMacro(token int) bool {
	word := string(p.Spelling(token))
	return p.isTypeWord(token) && word != "const" || cStorage[word] || p.isAt(token+1, "(") && word[0] != '_' && !cTrailing[word] && !p.looksLikeMacro(token)
}

// endsDeclarator reports whether a name is a macro that follows what is declared, as in int a __initdata.
func (p *parser) endsDeclarator(token int) bool {
	word, next := p.Spelling(token), token+1
	isLast := p.classAt(next) == code.Separator || p.isAt(next, "=")
	return isLast && len(word) > 2 && string(word[:2]) == "__" && p.Spelling(token - 1)[0] != '_' &&
		(p.isNameAt(token-2) || p.isTypeWord(token-2) || p.Is(token-2, "*")) && p.Gap(token-1) != code.Newline && p.Language().Name == "c"
}

// tagged reads a struct, a union, an enum or a class.
func (p *parser) tagged() {
	first, isEnum := p.pos, p.is("enum")
	if p.next(); isEnum && !p.accept("class") {
		p.accept("struct")
	}
	// Its name is the last before its body, after any macros.
	body := p.pos
	const longest = 16
	for n := 0; n < longest && p.isInTagName(body); n++ {
		body = p.after(body)
	}
	hasBody := p.isAt(body, "{") && !p.Is(body-1, ")") || p.isAt(body, "{") && cAttributes[string(p.Spelling(p.Mate(body-1)-1))] ||
		p.isAt(body, ":") && p.Language().Name == "cpp" && p.nodes[p.list.id].form != header && p.classAt(body+1) != code.Literal
	if !hasBody {
		p.qualifiedName(TypeName)
		p.finish(first, Type)
		return
	}
	for p.pos < body && p.more() {
		p.skipPlain()
	}
	p.optional(func(p *parser) {
		for p.more() && !p.is("{") && !p.is(";") {
			if p.isName() && !p.isAccessWord() {
				p.qualifiedName(TypeName)
			} else {
				p.skipPlain()
			}
		}
	})
	if isEnum && p.is("{") {
		p.group(Group, variants)
	} else if p.is("{") {
		p.group(Group, members)
	}
	p.finish(first, Type)
}

func (p *parser) isInTagName(token int) bool {
	if p.after(token) == token+1 {
		return p.classAt(token) == code.Name || p.isAt(token, "::")
	}
	return p.Is(token, "<") || p.Is(token, "[") && token == p.pos ||
		p.Is(token, "(") && (p.looksLikeMacro(token-1) || cAttributes[string(p.Spelling(token-1))])
}

func (p *parser) isAccessWord() bool { return p.is("public") || p.is("private") || p.is("protected") }

// declarator reads one, and reports whether it is a function's. An abstract one may have no name.
func (p *parser) declarator(isAbstract bool) (isFunction bool) {
	for p.is("*") || p.is("&") || p.is("&&") || p.is("...") || p.is("::") && p.isAt(p.pos+1, "*") || p.in(cQualifiers) ||
		p.isName() && (p.classAt(p.pos+1) == code.Name && !cAttributes[string(p.Spelling(p.pos+1))] && (p.firstByte() == '_' || p.looksLikeMacro(p.pos) && p.isAt(p.pos+2, "(")) || p.isAt(p.pos+1, "*")) {
		p.next()
	}
	for p.cAttribute() {
	}
	first := p.pos
	switch {
	case p.is("(") && (p.isAt(first+1, "*") || p.isAt(first+1, "&") || p.isAt(first+1, "^") || !isAbstract):
		p.group(Group, typeParameters)
	case p.is("~"):
		p.memberName()
	case p.is("[") && !isAbstract && p.Language().Name == "cpp" && !p.isAt(first+1, "["):
		p.group(Group, variants)
	case p.isName() || p.is("operator") || p.is("::"):
		kind := Variable
		if p.isAt(first+1, "(") {
			kind = Name
		}
		p.qualifiedName(kind)
	default:
		p.require(isAbstract || p.is(":"))
	}
	for p.is("[") || p.is("(") {
		if isFunction = p.is("("); isFunction {
			p.group(Group, parameters)
		} else {
			p.group(Group, subscripts)
		}
	}
	if isFunction {
		p.optional((*parser).cTrailers)
	}
	for p.cAttribute() || !isFunction && p.isName() && p.pos > first && p.trailingMacro() {
	}
	return isFunction
}

func (p *parser) trailingMacro() bool {
	if p.firstByte() != '_' && !p.looksLikeMacro(p.pos) {
		return false
	}
	if p.next(); p.is("(") {
		p.skipPlain()
	}
	return true
}

// cTrailers reads what may follow a function's parameters.
func (p *parser) cTrailers() {
	for {
		switch {
		case p.accept("->"):
			p.nested((*parser).cTypeName)
		case p.startsDirective():
			p.skipDirective()
		case p.is("requires"):
			p.constraint()
		case p.in(cTrailing) || p.in(cQualifiers):
			if p.next(); p.is("(") {
				p.group(Group, arguments)
			}
		case !p.cAttribute() && !(p.isName() && p.trailingMacro()):
			return
		}
	}
}

var cTrailing = setOf("noexcept throw override final mutable constexpr & &&")

// cTypeName reads a type that declares nothing.
func (p *parser) cTypeName() {
	first := p.pos
	p.specifiers(true)
	p.require(p.pos > first)
	start := p.pos
	p.declarator(true)
	for at := start; at < p.pos && !p.failed; at = p.after(at) {
		p.require(p.owners[at].kind() != Variable && p.owners[at].kind() != Name)
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Type)
	}
}

func (p *parser) cParameter() {
	first := p.pos
	if !p.accept("...") {
		p.specifiers(true)
		p.require(p.pos > first)
		p.pointers(first)
		if p.declarator(true); p.accept("=") {
			p.item()
		}
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Parameter)
	}
}
