package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// scriptGrammar is that of JavaScript and TypeScript, with JSX.
func scriptGrammar() *grammar {
	g := newGrammar(cAssignments+" **= &&= ||= ??=", "! ~ + - ++ -- typeof void delete await", cBinary...)
	g.reserved = setOf("break case catch class const continue default delete do else export extends finally for " +
		"function if in instanceof new return super switch throw try typeof var void while with")
	relation := g.infix["<"]
	g.setInfix("in instanceof", relation)
	relation.rest = (*parser).scriptType
	g.setInfix("as satisfies", relation)
	g.infix["??"] = operator{level: lowBinary, kind: Binary}
	g.amend("?? || &&", func(op *operator) { op.rest = logical(op.level) })
	g.infix["**"] = operator{level: prefix - 1, side: right, kind: Binary, rest: (*parser).exponent}
	g.infix["?"] = operator{level: conditional, side: right, kind: Conditional, rest: (*parser).choice}
	g.infix[","] = operator{level: comma, kind: Binary}
	g.prefix["yield"] = operator{level: assignment, rest: (*parser).yielded}
	g.operand, g.suffix = (*parser).scriptOperand, (*parser).scriptSuffix
	g.checksPrefix, g.checksTarget, g.eitherQuote = true, true, true

	g.rules[statements], g.rules[members] = (*parser).scriptStatement, (*parser).scriptMember
	g.rules[cases] = func(p *parser) { p.caseArm((*parser).anyExpression) }
	g.rules[header] = func(p *parser) { p.header((*parser).scriptLoopPart) }
	g.rules[arguments], g.rules[values] = (*parser).spreadable, (*parser).scriptValue
	g.rules[subscripts], g.rules[entries] = (*parser).anyExpression, (*parser).scriptEntry
	g.rules[parameters], g.rules[names] = (*parser).scriptParameter, (*parser).renamed
	g.rules[types], g.rules[typeParameters] = (*parser).scriptTypeItem, (*parser).scriptTypeParameter
	g.rules[variants], g.rules[patterns] = (*parser).scriptEntry, (*parser).mappedKey
	g.rules[element], g.rules[attributes], g.rules[children] = (*parser).tags, (*parser).attribute, (*parser).child
	g.rules[pieces] = (*parser).pieces
	g.fragments = []form{statements, operands, entries, arguments, types, parameters, members, attributes, cases, names}
	return g
}

// logical returns the rule for the right side of ??, && or ||. The first does not mix with the others.
func logical(level Level) rule {
	return func(p *parser) {
		sign := p.pos - 1
		mixes := func(n *node) bool {
			if n == nil || n.kind != Binary || n.level > lowBinary+1 {
				return false
			}
			other := int(n.end) - 1 // its operator is its only token
			for other > int(n.first) && !(p.owners[other].kind() == Plain && p.owners[other] != 0 && &p.nodes[p.owners[other].node()] == n) {
				other--
			}
			return p.Is(other, "??") != p.Is(sign, "??")
		}
		if last := len(p.orphans) - 1; last >= 0 && int(p.nodes[p.orphans[last]].end) == sign {
			p.require(!mixes(&p.nodes[p.orphans[last]]))
		}
		p.expression(level + 1)
		p.require(!mixes(p.latest(sign + 1)))
	}
}

// exponent reads what follows **, before which no sign may stand.
func (p *parser) exponent() {
	if last := len(p.orphans) - 1; last >= 0 {
		n := p.nodes[p.orphans[last]]
		p.require(int(n.end) != p.pos-1 || n.kind != Prefix || p.Is(int(n.first), "++") || p.Is(int(n.first), "--"))
	}
	p.expression(prefix - 1)
}

func (p *parser) yielded() {
	if p.accept("*") || p.hasOperand() && !p.is(",") && !p.is(":") {
		p.expression(assignment)
	}
}

func (p *parser) scriptOperand() {
	first := p.pos
	switch {
	case p.startsArrow() && p.try((*parser).arrowHead):
		if p.is("{") {
			p.block()
		} else {
			p.expression(assignment)
		}
		p.finishAt(first, Function, assignment)
	case !p.more():
		p.fail()
	case p.is("function") || p.is("async") && p.isAt(first+1, "function"):
		p.accept("async")
		p.scriptFunction(Function)
	case p.is("class"):
		p.scriptClass(Function)
	case p.is("new") && !p.isAt(first+1, "."):
		p.nested((*parser).construction)
	case p.is("new"):
		p.leaf(Variable)
	case p.is("["):
		p.group(Compound, values)
	case p.is("{"):
		p.group(Compound, entries)
	case p.isGroup("<") && p.Language().Name == "typescript": // a cast
		p.group(Group, types)
		p.expression(prefix)
		p.finishAt(first, Prefix, prefix)
	case p.isGroup("<"):
		p.group(Element, element)
	default:
		p.commonOperand()
	}
}

func (p *parser) startsArrow() bool {
	at := p.pos
	if p.is("async") && !p.isAt(at+1, "=>") {
		at++
	}
	if p.isAt(at, "<") {
		at = p.after(at)
	}
	next := p.after(at)
	return p.isAt(next, "=>") || p.isAt(next, ":") && p.isAt(at, "(") && p.Language().Name != "javascript"
}

func (p *parser) arrowHead() {
	if !p.isAt(p.pos+1, "=>") {
		p.accept("async")
	}
	if p.isName() {
		p.leaf(Variable)
	} else {
		p.scriptSignature()
	}
	p.expect("=>")
}

// construction reads new C(a), which takes the first arguments that follow its class.
func (p *parser) construction() {
	first := p.pos
	p.next()
	start := p.pos
	p.scriptOperand()
	for p.is(".") || p.isGroup("[") {
		p.finishAt(start, p.commonSuffix(), postfix)
	}
	if p.accept("!"); p.isGroup("<") {
		p.group(Group, types)
	}
	if !p.isGroup("(") {
		p.finishAt(first, Prefix, postfix-1)
		return
	}
	p.group(Group, arguments)
	p.finishAt(first, Call, postfix)
}

func (p *parser) scriptSuffix() Kind {
	switch {
	case (p.is("++") || p.is("--") || p.is("!")) && !p.onNewLine():
		p.next()
		return Postfix
	case p.accept("?."):
		if p.classAt(p.pos) == code.Name {
			p.leaf(Name)
			return Member
		}
		p.require(p.is("(") || p.is("[") || p.is("<"))
		return p.scriptSuffix()
	case p.classAt(p.pos) == code.Literal && p.firstByte() == '`':
		p.literal()
		return Call
	case p.isGroup("<") && p.Language().Name != "javascript" && !p.onNewLine():
		if p.group(Group, types); p.is("(") {
			return p.commonSuffix()
		}
		return Postfix
	}
	return p.commonSuffix()
}

func (p *parser) spreadable() {
	if first := p.pos; p.accept("...") {
		p.item()
		p.finish(first, Spread)
	} else {
		p.item()
	}
}

func (p *parser) scriptValue() {
	for p.accept(",") { // an array may have gaps
	}
	if p.more() {
		p.spreadable()
	}
}

// key reads the name of a property.
func (p *parser) key() {
	switch {
	case p.is("[") && p.holds((*parser).item) && !p.isAt(p.pos+2, "in"):
		p.group(Group, subscripts)
	case p.is("["):
		p.group(Group, patterns)
	case p.classAt(p.pos) == code.Literal:
		p.literal()
	default:
		p.anyName()
	}
}

var scriptModifiers = setOf("static async get set public private protected readonly abstract override declare accessor")

func (p *parser) scriptModifier() bool {
	next := p.classAt(p.pos + 1)
	startsKey := next <= code.Literal || p.isAt(p.pos+1, "[") || p.isAt(p.pos+1, "*") || p.isAt(p.pos+1, "{")
	if p.is("*") || p.in(scriptModifiers) && startsKey && p.Gap(p.pos+1) != code.Newline {
		p.next()
		return true
	}
	return p.decorator()
}

// decorator reads one of JavaScript's or an annotation of Java's, if it is here.
func (p *parser) decorator() bool {
	first := p.pos
	if !p.is("@") || p.isAt(first+1, "interface") {
		return false
	}
	p.next()
	p.commonOperand()
	for p.is(".") || p.isGroup("(") && !p.onNewLine() {
		p.finishAt(first+1, p.commonSuffix(), postfix)
	}
	p.finish(first, Attribute)
	return true
}

func (p *parser) scriptEntry() {
	first := p.pos
	switch {
	case p.is("..."):
		p.spreadable()
	case p.isName() && (first+1 == p.end || p.isAt(first+1, ",") || p.isAt(first+1, "=")):
		kind := Shorthand
		if p.nodes[p.list.id].form == variants {
			kind = Variable
		}
		if p.leaf(kind); p.accept("=") {
			p.item()
			p.finish(first, Entry)
		}
	default:
		p.decorated((*parser).scriptModifier, func(p *parser) {
			start := p.pos
			if p.key(); p.accept(":") || p.accept("=") {
				p.item()
				p.finish(start, Entry)
				return
			}
			p.scriptSignature()
			p.block()
			p.finish(start, Definition)
		})
	}
}

func (p *parser) scriptParameter() {
	p.decorated(func(p *parser) bool { return !p.is("*") && p.scriptModifier() }, func(p *parser) {
		first := p.pos
		isRest := p.accept("...")
		p.binding()
		p.require(!isRest || !p.more())
		if p.kindFrom(first) == Plain {
			p.finish(first, Parameter)
		}
	})
}

// binding reads a name or a pattern, with any type and value.
func (p *parser) binding() {
	if p.is("{") || p.is("[") {
		p.scriptOperand()
	} else {
		p.name(Variable)
	}
	p.annotation()
}

func (p *parser) annotation() {
	if !p.accept("?") {
		p.accept("!")
	}
	if p.accept(":") {
		p.scriptType()
	}
	if p.accept("=") {
		p.item()
	}
}

func (p *parser) scriptSignature() {
	p.typeParameters("<")
	p.groupOf("(", Group, parameters)
	p.optional(func(p *parser) {
		if p.accept(":") {
			p.scriptType()
		}
	})
}

// tags reads an element of JSX.
func (p *parser) tags() {
	p.next()
	p.tagName()
	if p.isGroup("<") {
		p.group(Group, types)
	}
	end := p.pos
	for end < p.end && !p.Is(end, ">") && !p.Is(end, "/") {
		end = p.after(end)
	}
	if end > p.pos {
		p.postpone(end, Series, attributes)
	}
	if p.accept("/") {
		p.expect(">")
		return
	}
	p.expect(">")
	for end = p.pos; end < p.end && !(p.Is(end, "<") && p.after(end) == end+1); {
		end = p.after(end)
	}
	if end > p.pos {
		p.postpone(end, Series, children)
	}
	p.expect("<")
	p.expect("/")
	p.tagName()
	p.expect(">")
}

// tagName reads any that is here. That of a component is a variable.
func (p *parser) tagName() {
	first := p.pos
	if p.classAt(first) != code.Name {
		return
	}
	isComponent := p.firstByte() < 'a' || p.isAt(first+1, ".")
	if p.dashedName(); isComponent && p.pos == first+1 {
		p.owners[first] = ownedBy(0, Variable)
	}
	for ; p.accept("."); p.finishAt(first, Member, postfix) {
		p.anyName()
	}
}

func (p *parser) dashedName() {
	first := p.pos
	for p.anyName(); (p.is("-") || p.is(":") || p.classAt(p.pos) <= code.Literal) && p.Gap(p.pos) == code.Joined; {
		p.next()
	}
	if p.pos > first+1 && !p.failed {
		p.owners[first] = ownedBy(0, Plain)
		p.finish(first, Name)
	}
}

func (p *parser) attribute() {
	first := p.pos
	if p.is("{") {
		p.group(Spread, arguments)
		return
	}
	if p.dashedName(); p.accept("=") {
		p.child()
	}
	p.finish(first, Attribute)
}

func (p *parser) child() {
	switch {
	case p.is("{"):
		p.group(Parens, operands)
	case p.is("<"):
		p.group(Element, element)
	case p.Is(p.pos-1, "="):
		p.leaf(Literal)
	default:
		p.leaf(Text)
	}
}
