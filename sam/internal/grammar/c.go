package grammar

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// cGrammar is that of C or C++. Which names are types is judged by their use and their spelling.
func cGrammar(isPlusPlus bool) *grammar {
	g := newGrammar(cAssignments, "! ~ + - ++ -- * & && __extension__", cBinary...)
	reserved := "break case const continue default do else enum extern for goto if inline register return " +
		"sizeof static struct switch typedef union volatile while"
	g.infix["?"] = operator{level: conditional, side: right, kind: Conditional, rest: (*parser).choice}
	g.infix[","] = operator{level: comma, kind: Binary}
	g.prefix["#"] = operator{level: postfix}
	g.prefix["sizeof"] = operator{level: prefix, rest: (*parser).sized}
	if isPlusPlus {
		reserved += " catch class constexpr explicit friend mutable namespace noexcept operator template throw try typename using virtual"
		g.infix["and"], g.infix["or"], g.prefix["not"] = g.infix["&&"], g.infix["||"], g.prefix["!"]
		g.prefix["co_await"], g.prefix["noexcept"] = g.prefix["!"], g.prefix["sizeof"]
		g.prefix["throw"] = operator{level: assignment, rest: func(p *parser) { p.anyOperand(assignment) }}
		g.prefix["co_yield"] = g.prefix["throw"]
	}
	g.reserved, g.top = setOf(reserved), file
	g.operand, g.suffix = (*parser).cOperand, (*parser).cSuffix

	g.rules[statements], g.rules[file], g.rules[members] = (*parser).cStatement, (*parser).cStatement, (*parser).cStatement
	g.rules[cases] = func(p *parser) { p.caseArm((*parser).cLabel) }
	g.rules[header] = func(p *parser) { p.header((*parser).cLoopPart) }
	g.rules[directive] = (*parser).directive
	g.rules[arguments], g.rules[types] = amidDirectives((*parser).cArgument), amidDirectives((*parser).cTemplateArgument)
	g.rules[loose], g.rules[parameters] = g.rules[arguments], amidDirectives((*parser).cParameterOrValue)
	g.rules[values], g.rules[variants] = amidDirectives((*parser).cInitializer), amidDirectives((*parser).cEnumerator)
	g.rules[subscripts], g.rules[typeParameters] = (*parser).cArgument, (*parser).flatItem
	g.fragments = []form{statements, operands, file, members, parameters, values, cases}
	return g
}

var (
	cBuiltins = setOf("void char short int long float double signed unsigned bool _Bool _Complex auto wchar_t " +
		"char8_t char16_t char32_t __int128 __signed__")
	cQualifiers = setOf("const volatile restrict __restrict __restrict__ __const _Atomic typename")
	cStorage    = setOf("static extern inline __inline __inline__ register typedef _Noreturn _Thread_local thread_local " +
		"constexpr consteval constinit virtual explicit friend mutable")
	cTags = setOf("struct union enum class")
	// These take parentheses, and are no call.
	cAttributes = setOf("__attribute__ __attribute __declspec alignas _Alignas __asm__ __asm asm")
	cTypeOf     = setOf("typeof __typeof__ __typeof decltype typeof_unqual")
	cShortTypes = setOf("u8 u16 u32 u64 s8 s16 s32 s64 uint ulong uchar __u8 __u16 __u32 __u64")
)

// isTypeWord reports whether a token can only be part of a type.
func (p *parser) isTypeWord(token int) bool {
	if p.classAt(token) != code.Name {
		return false
	}
	word := p.Spelling(token)
	isTag := cTags[string(word)] && p.g.reserved[string(word)]
	return cBuiltins[string(word)] || cQualifiers[string(word)] || isTag || cTypeOf[string(word)]
}

// looksLikeType also goes by the customs of naming.
func (p *parser) looksLikeType(token int) bool {
	return p.isTypeWord(token) || bytes.HasSuffix(p.Spelling(token), []byte("_t")) || cShortTypes[string(p.Spelling(token))]
}

func (p *parser) looksLikeMacro(token int) bool {
	word := p.Spelling(token)
	return p.Class(token) == code.Name && len(word) > 1 && !bytes.ContainsFunc(word, func(r rune) bool { return 'a' <= r && r <= 'z' })
}

func (p *parser) sized() {
	if p.accept("..."); p.is("(") && p.holds((*parser).cTypeName) && !p.holds((*parser).anyExpression) {
		p.group(Parens, types)
	} else {
		p.state = p.pos // so that it is no cast
		p.expression(prefix)
	}
}

func (p *parser) cOperand() {
	first := p.pos
	switch {
	case p.is("(") && p.isAt(first+1, "{"):
		p.group(Parens, statements)
	case p.is("(") && (p.state != first || first == 0) && p.isCast():
		if p.group(Group, types); p.is("{") {
			p.group(Group, values)
			p.finish(first, Compound)
			return
		}
		p.expression(prefix)
		p.finishAt(first, Prefix, prefix)
	case p.is("{"):
		p.group(Compound, values)
	case p.isStringAt(first) || p.isName() && p.looksLikeMacro(first) && p.isStringAt(first+1):
		p.strings()
	case p.is("[") && p.Language().Name == "cpp":
		p.cLambda()
	case p.is("requires") && (p.isAt(first+1, "{") || p.isAt(p.after(first+1), "{")) && p.Language().Name == "cpp":
		for p.next(); p.classAt(p.pos) == code.Opener && !p.Is(p.pos-1, "}"); {
			p.skipPlain()
		}
		p.finish(first, Compound)
	case p.is("...") && p.list.Kind == Parens: // a fold
		p.leaf(Literal)
	case p.startsAllocation():
		p.allocation()
	case p.is("(") || p.classAt(first) == code.Literal:
		p.commonOperand()
	default:
		if p.accept("typename") {
			p.qualifiedName(TypeName)
			p.finish(first, Type)
		} else {
			p.qualifiedName(Variable)
		}
	}
}

func (p *parser) isStringAt(token int) bool {
	return p.classAt(token) == code.Literal && bytes.HasSuffix(p.Spelling(token), []byte(`"`))
}

// strings reads some that are joined, with any macros between them.
func (p *parser) strings() {
	first := p.pos
	for p.isStringAt(p.pos) || p.isName() && (p.isStringAt(p.pos-1) && p.pos > first || p.isStringAt(p.pos+1) || p.looksLikeMacro(p.pos)) || p.is("#") && !p.onNewLine() {
		switch start := p.pos; {
		case p.accept("#"):
			p.name(Variable)
		case !p.isName():
			p.leaf(Literal)
		default:
			if p.leaf(Variable); p.is("(") {
				p.finishAt(start, p.commonSuffix(), postfix)
			}
		}
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Compound)
	}
}

func (p *parser) isCast() bool {
	next := p.after(p.pos)
	if next >= p.end || next == p.pos+1 || p.Class(next) == code.Separator {
		return false
	}
	mayBeInfix := p.g.infix[string(p.Spelling(next))].level != anyLevel
	startsOperand := p.Class(next) <= code.Literal || p.g.prefix[string(p.Spelling(next))].level != anyLevel ||
		p.Is(next, "(") || p.Is(next, "{") || p.Is(next, "::")
	if !startsOperand || !p.holds((*parser).cTypeName) {
		return false
	}
	isAmbiguous := mayBeInfix || p.Is(next, "(") || p.Is(next, "++") || p.Is(next, "--")
	// Outside a macro, nobody puts a name in parentheses and then writes an operator as if it were a sign.
	isSign := mayBeInfix && next+1 < p.end && p.Gap(next+1) == code.Joined && p.Holes == nil && p.list.Kind != Directive && !p.InDirective(p.list)
	return !isAmbiguous || isSign && next == p.pos+3 || p.looksLikeType(p.pos+1) || p.looksLikeType(next-2) || !p.holds((*parser).anyExpression)
}

// qualifiedName reads a name, which in C++ may be a::b<T>::c.
func (p *parser) qualifiedName(k Kind) {
	first := p.pos
	if p.is("::") || p.is("operator") && p.g.reserved["operator"] {
		p.accept("::")
		p.memberName()
		p.finishAt(first, Member, postfix)
	} else {
		p.name(k)
	}
	for {
		switch {
		case p.accept("##"):
			p.leaf(Name)
			p.finish(first, Compound)
		case p.isGroup("<"):
			p.group(Group, types)
			p.finishAt(first, Postfix, postfix)
		case p.is("::") && !p.isAt(p.pos+1, "*") && p.Language().Name == "cpp":
			p.next()
			p.memberName()
			p.finishAt(first, Member, postfix)
		default:
			return
		}
	}
}

func (p *parser) memberName() {
	if p.g.reserved["template"] {
		p.accept("template")
	}
	if p.accept("~"); !p.is("operator") || !p.g.reserved["operator"] {
		p.anyName()
		return
	}
	if p.next(); p.is("(") {
		p.skipPlain()
	}
	for p.more() && !p.is("(") && !p.is(";") {
		p.skipPlain()
	}
}

func (p *parser) cSuffix() Kind {
	switch {
	case p.accept("##"):
		p.leaf(Name)
		return Compound
	case p.accept("++") || p.accept("--"):
		return Postfix
	case p.accept(".") || p.accept("->"):
		if p.accept("*") {
			p.expression(postfix + 1)
		} else {
			p.memberName()
		}
		return Member
	case p.is("::") && p.Language().Name == "cpp":
		p.next()
		p.memberName()
		return Member
	case p.isGroup("<"):
		p.group(Group, types)
		return Postfix
	case p.isGroup("{") && p.Language().Name == "cpp" && (p.classAt(p.pos-1) == code.Name || p.Is(p.pos-1, ">")) && !p.noBraces:
		p.group(Group, values)
		return Compound
	}
	return p.commonSuffix()
}

func (p *parser) cLambda() {
	first := p.pos
	p.group(Group, typeParameters)
	if p.typeParameters("<"); p.is("(") {
		p.group(Group, parameters)
	}
	p.optional((*parser).cTrailers)
	p.block()
	p.finish(first, Function)
}

func (p *parser) startsAllocation() bool {
	at := p.pos
	if p.is("::") {
		at++
	}
	next := at + 1
	return p.Language().Name == "cpp" && (p.isAt(at, "new") || p.isAt(at, "delete")) &&
		(p.classAt(next) == code.Name || p.isAt(next, "::") || p.isAt(next, "(") && p.classAt(p.after(next)) <= code.Name ||
			p.isAt(at, "delete") && (p.isAt(next, "[") || p.isAt(next, "*") || p.isAt(next, "(")) || p.isAt(next, "(") && p.isAt(p.after(next), "::"))
}

func (p *parser) allocation() {
	first := p.pos
	if p.accept("::"); p.accept("delete") {
		p.dimensions()
		p.expression(prefix)
	} else {
		if p.next(); p.is("(") {
			p.group(Group, arguments)
		}
		start := p.pos
		p.specifiers(true)
		for p.accept("*") {
		}
		if p.kindFrom(start) == Plain {
			p.finish(start, Type)
		}
		for p.classAt(p.pos) == code.Opener {
			p.group(Group, arguments)
		}
	}
	p.finishAt(first, Prefix, prefix)
}

// cArgument reads one of a function, or else of a macro, which may be a type or a statement.
func (p *parser) cArgument() {
	p.either(func(p *parser) {
		first := p.pos
		if p.item(); p.accept("...") {
			p.finish(first, Spread)
		}
	}, (*parser).cParameter, (*parser).block, func(p *parser) {
		// A macro may be given a sign or a keyword alone.
		if p.classAt(p.pos) != code.Separator && p.after(p.pos) == p.pos+1 {
			p.leaf(Name)
		}
	})
}

func (p *parser) cTemplateArgument() { p.either((*parser).cTypeName, (*parser).cArgument) }

func (p *parser) cParameterOrValue() {
	isVoid := p.is("void") && p.pos+1 == p.end
	p.require(!isVoid || p.list.End-p.list.First == len("(v)") || p.list.Kind == Suite)
	p.either((*parser).cParameter, (*parser).cArgument)
}

func (p *parser) cInitializer() {
	first := p.pos
	for p.is(".") && p.classAt(p.pos+1) == code.Name || p.is("[") && (p.isAt(p.after(p.pos), "=") || p.isAt(p.after(p.pos), ".") || p.isAt(p.after(p.pos), "[")) {
		if p.accept(".") {
			p.leaf(Name)
		} else {
			p.group(Group, header)
		}
	}
	if p.pos == first {
		p.cArgument()
		return
	}
	p.accept("=")
	p.item()
	p.finish(first, Entry)
}

func (p *parser) cEnumerator() {
	first := p.pos
	for p.expression(postfix); p.isName() || p.is("[") || p.is("("); {
		p.skipPlain()
	}
	if p.accept("=") {
		p.item()
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Declarator)
	}
}

func (p *parser) cLabel() {
	if p.expression(conditional); p.accept("...") {
		p.expression(conditional)
	}
}

func (p *parser) cLoopPart() {
	isLoop := p.Is(p.list.First-1, "for") && p.pos == p.list.First+1
	if !p.try(func(p *parser) {
		p.cDeclaration()
		p.require(isLoop || p.hasValue())
	}) {
		if p.anyExpression(); p.accept("...") {
			p.anyExpression()
		}
	}
}

// hasValue reports whether a declarator with one has just been read.
func (p *parser) hasValue() bool {
	for at := p.pos - 1; at > p.list.First && !p.Is(at, ";"); at = min(at, p.Mate(at)) - 1 {
		if p.Is(at, "=") {
			return true
		}
	}
	return false
}
