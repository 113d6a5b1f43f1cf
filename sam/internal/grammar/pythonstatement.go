package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

var (
	pythonAugmented = setOf("+= -= *= /= //= %= @= &= |= ^= <<= >>= **=")
	pythonArms      = map[string]set{
		"if": setOf("elif else"), "for": setOf("else"), "while": setOf("else"), "try": setOf("except else finally"),
		"with": nil,
	}
)

func (p *parser) pythonStatement() {
	inside, _ := p.Inside(p.list)
	startsLine := p.onNewLine()
	if startsLine && p.pos > inside {
		p.require(p.Gap(inside) == code.Newline && p.Column(p.pos) == p.Column(inside))
	}
	_, isCompound := pythonArms[string(p.token)]
	switch first := p.pos; {
	case isCompound || p.is("async") && !p.isAt(first+1, "def"):
		p.require(startsLine)
		p.pythonCompound()
	case p.is("def") || p.is("class") || p.is("async") || p.is("@"):
		p.require(startsLine)
		p.decorated((*parser).pythonModifier, (*parser).pythonDefinition)
	case p.is("match") && startsLine && p.try((*parser).pythonMatch):
	case p.Holes != nil && (p.is("else") || p.is("elif") || p.is("except") || p.is("finally")):
		p.pythonArm(p.pos)
		p.finish(first, Arm)
	default:
		end := p.pos
		for end = p.after(end); end < p.end && p.Gap(end) != code.Newline && !p.Is(end, ";"); {
			end = p.after(end)
		}
		p.upTo(end, (*parser).pythonSimple)
		p.require(p.pos == end)
	}
}

func (p *parser) pythonSimple() {
	first := p.pos
	switch string(p.token) {
	case "pass", "break", "continue":
		p.next()
	case "return":
		if p.next(); p.more() {
			p.pythonTuple()
		}
	case "raise":
		if p.next(); p.more() {
			if p.expression(assignment); p.accept("from") {
				p.expression(assignment)
			}
		}
	case "assert":
		p.next()
		if p.expression(assignment); p.accept(",") {
			p.expression(assignment)
		}
	case "del", "global", "nonlocal":
		p.next()
		p.series(Series, (*parser).pythonTarget)
	case "from", "import":
		p.pythonImport()
	default:
		if p.is("type") && p.isNameAt(first+1) {
			p.next()
			p.leaf(Name)
			p.typeParameters("[")
			p.expect("=")
			p.expression(assignment)
		} else if !p.pythonAssignment() {
			return
		}
	}
	p.finish(first, Simple)
}

// pythonAssignment reads one, or else an expression, and reports which.
func (p *parser) pythonAssignment() bool {
	first := p.pos
	for {
		start := p.mark()
		if p.pythonValues(); !p.is("=") && !p.is(":") && !p.in(pythonAugmented) {
			return start.pos > first
		}
		p.reset(start)
		if p.pythonTargets(); p.accept(":") {
			if p.expression(assignment); !p.more() {
				return true
			}
		}
		p.require(p.is("=") || p.in(pythonAugmented))
		p.next()
	}
}

func (p *parser) pythonImport() {
	if p.accept("from") {
		for p.accept(".") || p.accept("...") {
		}
		if !p.is("import") {
			p.renamed()
		}
	}
	if p.expect("import"); p.is("(") {
		p.group(Group, names)
		return
	}
	first := p.pos
	for p.renamed(); p.accept(","); {
		p.renamed()
	}
	p.finishList(first, Series, bareItems, anyLevel)
}

func (p *parser) pythonCompound() {
	first := p.pos
	p.accept("async")
	arms := pythonArms[string(p.token)]
	p.pythonArm(first)
	p.require(!p.Is(first, "try") || p.is("except") || p.is("finally"))
	for p.in(arms) && p.onNewLine() && p.Column(p.pos) == p.Column(first) {
		start := p.pos
		p.pythonArm(start)
		p.finish(start, Arm)
	}
	p.finish(first, Control)
}

// pythonArm reads a keyword, what follows it, and its block. Its line starts at first.
func (p *parser) pythonArm(first int) {
	p.suite(first, statements, func(p *parser) {
		keyword := string(p.token)
		switch p.next(); {
		case p.is(":"):
			p.require(keyword == "else" || keyword == "try" || keyword == "except" || keyword == "finally")
		case p.Holes[p.pos] == Many && p.isAt(p.pos+1, ":"):
			p.leaf(Variable)
		case keyword == "for":
			p.pythonTargets()
			p.expect("in")
			p.pythonTuple()
		case keyword == "with" && p.is("(") && p.isAt(p.after(p.pos), ":") && !p.holds((*parser).pythonValue):
			p.group(Group, variants)
		case keyword == "with":
			p.series(Series, (*parser).withItem)
		case keyword == "except":
			p.accept("*")
			if p.expression(assignment); p.accept("as") {
				p.name(Variable)
			}
		default:
			p.item()
		}
	})
}

func (p *parser) withItem() {
	first := p.pos
	if p.expression(assignment); p.accept("as") {
		p.pythonTarget()
		p.finish(first, Declarator)
	}
}

// suite reads a line that starts at first, up to its colon by a rule, and then the block that it heads.
func (p *parser) suite(first int, f form, head rule) {
	if p.require(p.more()); p.failed {
		return
	}
	end := p.endOfLine(p.pos)
	p.upTo(end, func(p *parser) {
		head(p)
		p.expect(":")
	})
	if p.pos == end {
		for column := p.Column(first); end < p.end && p.Column(end) > column; {
			end = p.endOfLine(end)
		}
		// Each level passes over all the lines within it, so the depth is bounded as Python's own is.
		const deepest = 1000
		p.require(p.Column(first) < deepest)
	}
	if end > p.pos && p.Is(end-1, ";") {
		end--
	}
	p.postpone(end, Suite, f)
	if p.is(";") && p.pos+1 < p.end && pythonContinues[string(p.Spelling(p.pos+1))] {
		p.next()
	}
}

var pythonContinues = setOf("elif else except finally")

func (p *parser) pythonModifier() bool {
	first := p.pos
	if !p.is("@") {
		return p.accept("async")
	}
	end := p.endOfLine(first)
	p.next()
	p.upTo(end, (*parser).item)
	p.require(p.pos == end)
	p.finish(first, Attribute)
	return true
}

func (p *parser) pythonDefinition() {
	first, line := p.pos, p.pos
	if !p.more() {
		p.require(p.Holes != nil)
		return
	} else if p.Gap(first) != code.Newline {
		line--
	}
	p.suite(line, statements, func(p *parser) {
		isClass := p.is("class")
		p.require(isClass || p.is("def"))
		p.next()
		p.name(Name)
		p.typeParameters("[")
		if !isClass {
			p.groupOf("(", Group, parameters)
		}
		p.optional(func(p *parser) {
			if isClass && p.is("(") {
				p.group(Group, arguments)
			} else if p.accept("->") {
				p.expression(assignment)
			}
		})
	})
	p.finish(first, Definition)
}

func (p *parser) pythonMatch() {
	first := p.pos
	p.suite(first, cases, func(p *parser) {
		p.next()
		p.tuple(func(p *parser) { p.starred(item) })
		p.require(p.pos+1 == p.end || p.Holes != nil)
	})
	p.finish(first, Control)
}

var endsCasePattern = setOf(": if")

func (p *parser) pythonCase() {
	first := p.pos
	p.suite(first, statements, func(p *parser) {
		p.expect("case")
		if p.pattern(endsCasePattern); p.accept("if") {
			p.item()
		}
	})
	p.finish(first, Arm)
}
