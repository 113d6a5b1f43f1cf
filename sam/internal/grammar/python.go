package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

const (
	pythonNot = lowBinary + 2 + iota
	pythonComparison
	pythonBitwise
)

func pythonGrammar() *grammar {
	g := newGrammar("", "+ - ~", "or", "and", "", "< > == != <= >= in is not", "|", "^", "&", "<< >>", "+ -", "* / // % @")
	g.reserved = setOf("and as assert async await break class continue def del elif else except finally for from " +
		"global if import in is lambda nonlocal not or pass raise return try while with yield")
	g.amend("< > == != <= >= in is not", func(op *operator) { op.side, op.rest = neither, (*parser).comparisons })
	g.infix["**"] = operator{level: power, side: right, kind: Binary, rest: func(p *parser) { p.expression(prefix) }}
	g.infix["if"] = operator{level: conditional, side: right, kind: Conditional, rest: func(p *parser) {
		p.expression(lowBinary)
		p.expect("else")
		p.expression(assignment)
	}}
	g.infix[":="] = operator{level: item, side: neither, kind: Assignment}
	g.prefix["not"] = operator{level: pythonNot}
	g.prefix["await"] = operator{level: power + 1, rest: func(p *parser) { p.expression(postfix) }}
	g.prefix["lambda"] = operator{level: assignment, kind: Function, rest: (*parser).lambda}
	g.operand, g.suffix = (*parser).pythonOperand, (*parser).commonSuffix
	g.checksPrefix, g.checksTarget, g.eitherQuote, g.braces, g.filler = true, true, true, [2]string{}, "pass"

	g.rules[statements], g.rules[cases] = (*parser).pythonStatement, (*parser).pythonCase
	g.rules[arguments], g.rules[values] = (*parser).pythonArgument, (*parser).pythonValue
	g.rules[entries], g.rules[subscripts] = (*parser).pythonEntry, (*parser).pythonSubscript
	g.rules[parameters], g.rules[typeParameters] = (*parser).pythonParameter, (*parser).pythonParameter
	g.rules[targets], g.rules[patterns] = (*parser).pythonTarget, (*parser).patternItem
	g.rules[names], g.rules[variants] = (*parser).renamed, (*parser).withItem
	g.rules[operands], g.rules[pieces], g.rules[header] = (*parser).pythonValues, (*parser).fieldPieces, (*parser).field
	g.fragments = []form{statements, operands, arguments, entries, parameters, names, cases}
	return g
}

// comparisons reads the rest of a chain of them, which is one node.
func (p *parser) comparisons() {
	for {
		if p.Is(p.pos-1, "not") {
			p.expect("in")
		} else if p.Is(p.pos-1, "is") {
			p.accept("not")
		}
		if p.expression(pythonBitwise); p.g.infix[string(p.token)].level != pythonComparison || p.noIn && p.is("in") {
			return
		}
		p.next()
	}
}

func (p *parser) lambda() {
	if first := p.pos; !p.is(":") {
		p.pythonParameters()
		p.finishList(first, Series, bareItems, anyLevel)
	}
	p.expect(":")
	p.expression(assignment)
}

func (p *parser) pythonParameters() {
	for ; p.more() && !p.is(":"); p.accept(",") {
		p.parameterWith(false)
		p.require(p.is(",") || p.is(":"))
	}
}

func (p *parser) pythonParameter() { p.parameterWith(true) }

func (p *parser) parameterWith(annotation bool) {
	first, sign := p.pos, string(p.token)
	defer p.checkParameter(first, sign)
	if !(p.accept("*") || p.accept("**") || p.accept("/")) || p.isName() {
		p.name(Variable)
	}
	if annotation && p.accept(":") {
		p.starred(assignment)
	}
	if p.accept("=") {
		p.expression(assignment)
	}
	if p.kindFrom(first) == Plain {
		p.finish(first, Parameter)
	}
}

// checkParameter fails if the one that starts at first, with a sign, is out of its order.
func (p *parser) checkParameter(first int, sign string) {
	if p.failed || p.Holes != nil || p.nodes[p.list.id].form != parameters {
		return
	}
	const hadDefault, hadStar = 1, 2
	hasDefault := false
	for at := first; at < p.pos; at = p.after(at) {
		hasDefault = hasDefault || p.Is(at, "=")
	}
	switch {
	case sign == "**":
		p.require(!p.more())
	case sign == "/":
		p.require(first > p.list.First+1)
	case sign == "*":
		p.require(p.state < hadStar && (p.pos > first+1 || p.more()))
		p.state = hadStar
	case hasDefault:
		p.state = max(p.state, hadDefault)
	default:
		p.require(p.state != hadDefault)
	}
}

func (p *parser) pythonOperand() {
	first := p.pos
	switch {
	case p.is("("):
		p.parensOrTuple(values)
	case p.is("["):
		p.group(Compound, values)
	case p.is("{"):
		p.group(Compound, entries)
	case p.is("..."):
		p.leaf(Literal)
	case p.isString():
		if p.literal(); p.isString() {
			for p.isString() {
				p.literal()
			}
			p.finish(first, Compound)
		}
	default:
		p.commonOperand()
	}
}

func (p *parser) isString() bool {
	return p.classAt(p.pos) == code.Literal && !code.IsDigit(p.firstByte()) && p.firstByte() != '.'
}

// fieldPieces reads the code in an f-string.
func (p *parser) fieldPieces() {
	for p.more() {
		if p.isGroup("{") {
			p.group(Group, header)
		} else {
			p.next()
		}
	}
}

// field reads what the braces of an f-string hold: an expression, and then how to show it.
func (p *parser) field() {
	end := p.pos
	for end < p.end && !(p.Class(end) == code.Literal && (p.Spelling(end)[0] == ':' || p.Spelling(end)[0] == '!')) {
		end = p.after(end)
	}
	p.upTo(end, func(p *parser) {
		p.pythonValues()
		p.accept("=")
		p.require(!p.more())
	})
	p.fieldPieces()
}

func (p *parser) starred(least Level) {
	if first := p.pos; p.accept("*") {
		p.expression(pythonBitwise)
		p.finish(first, Spread)
	} else {
		p.expression(least)
	}
}

// tuple reads things with commas between them, and perhaps after.
func (p *parser) tuple(read rule) {
	first := p.pos
	if read(p); p.is(",") {
		for p.accept(",") && p.more() && p.classAt(p.pos) != code.Separator && !p.in(endsTuple) || p.is(":") && p.startsSlice() {
			read(p)
		}
		p.finishList(first, Tuple, bareItems, comma)
	}
}

var endsTuple = setOf("= : in")

func (p *parser) startsSlice() bool {
	return p.nodes[p.list.id].form == subscripts && p.Is(p.pos-1, ",")
}

// pythonValues reads what may follow an equals sign.
func (p *parser) pythonValues() {
	first := p.pos
	if !p.accept("yield") {
		p.pythonTuple()
		return
	}
	if p.accept("from") || p.hasOperand() && !p.is("=") {
		p.pythonTuple()
	}
	p.finishAt(first, Prefix, comma)
}

func (p *parser) pythonTuple() { p.tuple(func(p *parser) { p.starred(assignment) }) }

func (p *parser) pythonValue() {
	if first := p.pos; p.is("yield") && first == p.list.First+1 && p.Is(first-1, "(") {
		p.pythonValues()
	} else {
		p.starred(item)
		p.comprehension(first)
	}
}

// comprehension reads any clauses that follow an item, which must then be alone in its brackets.
func (p *parser) comprehension(first int) bool {
	start := p.pos
	if !p.is("for") && !p.is("async") {
		return false
	}
	for p.is("for") || p.is("async") || p.is("if") {
		if !p.accept("if") {
			p.accept("async")
			p.expect("for")
			if p.Holes[p.pos] == Many && p.pos+1 == p.end {
				p.leaf(Variable)
				break
			}
			p.pythonTargets()
			p.expect("in")
		}
		p.expression(lowBinary)
	}
	p.finish(start, Clause)
	p.require(first == p.list.First+1 && !p.more() && p.list.Kind != Suite && p.LastComma(p.end) < 0)
	return true
}

// pythonSubscript reads all that the brackets hold, which is a tuple if it has a comma and no slice.
func (p *parser) pythonSubscript() {
	first, kind := p.pos, Tuple
	p.tuple(func(p *parser) {
		start := p.pos
		if p.slice(); p.kindFrom(start) == Clause {
			kind = Series
		}
	})
	if n := p.latest(first); n != nil && n.form == bareItems {
		n.kind = kind
	}
}

// What kinds of argument a call has had, since their order is fixed.
const (
	hadKeyword = 1 + iota
	hadKeywords
)

func (p *parser) pythonArgument() {
	switch first := p.pos; {
	case p.is("**") || p.is("*"):
		if p.require(p.is("**") || p.state < hadKeywords); p.is("**") {
			p.state = hadKeywords
		}
		p.next()
		p.expression(assignment)
		p.finish(first, Spread)
	case p.isName() && p.isAt(first+1, "="):
		p.state = max(p.state, hadKeyword)
		p.leaf(Name)
		p.next()
		p.expression(assignment)
		p.finish(first, Entry)
	default:
		p.require(p.state == 0 || p.Holes[first] != 0)
		if p.item(); p.comprehension(first) { // it has the call's parentheses for its own
			p.finishAt(first, Compound, comma)
		}
	}
}

func (p *parser) pythonEntry() {
	first := p.pos
	if p.accept("**") {
		p.expression(pythonBitwise)
		p.finish(first, Spread)
		return
	}
	if p.starred(item); p.accept(":") {
		p.expression(assignment)
		p.finish(first, Entry)
	}
	p.comprehension(first)
}

var pythonConstants = setOf("None True False")

func (p *parser) pythonTargets() { p.tuple((*parser).pythonTarget) }

func (p *parser) pythonTarget() {
	first := p.pos
	isStarred := p.accept("*")
	start := p.pos
	p.expression(postfix)
	if n := p.latest(start); n != nil && n.form == values {
		n.form = targets
	} else {
		kind := p.kindFrom(start)
		p.require(kind == Variable && !pythonConstants[string(p.Spelling(start))] || kind == Member || kind == Index)
	}
	if isStarred {
		p.finish(first, Spread)
	}
}
