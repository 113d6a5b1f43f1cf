package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// generalGrammar is for a language that has only its brackets, commas and statement ends.
func generalGrammar() *grammar {
	g := newGrammar("", "")
	g.rules[statements], g.rules[values] = (*parser).generalStatement, (*parser).generalItem
	g.rules[operands], g.rules[words] = (*parser).phrase, (*parser).term
	g.rules[arguments] = g.rules[values]
	g.braces, g.filler = [2]string{}, ""
	g.fragments = []form{statements, values}
	return g
}

func (p *parser) generalStatement() {
	if p.Language().Name == "lisp" {
		p.term()
		return
	}
	first := p.pos
	if p.series(Series, (*parser).generalItem); p.kindFrom(first) == Series {
		p.finish(first, Simple)
	}
}

// generalItem reads a phrase, or an entry, which is two with a colon or an equals sign between.
func (p *parser) generalItem() {
	first := p.pos
	if p.phrase(); !p.is(":") && !p.is("=") {
		return
	}
	p.next()
	if p.more() && p.classAt(p.pos) != code.Separator {
		p.nested((*parser).generalItem)
	}
	p.finish(first, Entry)
}

// phrase reads terms and the signs between them, whose precedence is not known.
func (p *parser) phrase() {
	first, inStatements := p.pos, p.List(p.list) == Statements
	for p.more() && p.classAt(p.pos) != code.Separator && (p.pos == first || !p.is(":") && !p.is("=")) {
		endsLine := p.pos > first && p.Language().NewlineEnds && p.onNewLine() && p.classAt(p.pos-1) != code.Operator
		if inStatements && endsLine {
			break
		}
		// A block ends a statement, as in a style sheet.
		if p.term(); inStatements && p.Is(p.pos-1, "}") && !p.Language().NewlineEnds && p.classAt(p.pos) != code.Separator {
			break
		}
	}
	if !p.kindFrom(first).FillsHole() {
		p.finishAt(first, Compound, lowBinary)
	}
}

// term reads a name or a literal with what is joined to it, or a group, or a sign.
func (p *parser) term() {
	first := p.pos
	switch {
	case p.after(first) > first+1:
		p.generalGroup(Compound)
	case p.classAt(first) == code.Literal:
		p.leaf(Literal)
	case p.classAt(first) == code.Name:
		p.leaf(Variable)
	default:
		p.next()
		return
	}
	for p.more() && p.Gap(p.pos) == code.Joined && p.Language().Name != "lisp" {
		switch {
		case p.after(p.pos) > p.pos+1 && !(p.is("{") && p.Language().Name == "css"):
			p.generalGroup(Group)
			p.finishAt(first, Call, postfix)
		case (p.is(".") || p.is(":") && p.Language().Name == "lua") && p.classAt(p.pos+1) == code.Name:
			p.next()
			p.leaf(Name)
			p.finishAt(first, Member, postfix)
		default:
			return
		}
	}
}

func (p *parser) generalGroup(k Kind) {
	switch name := p.Language().Name; {
	case p.classAt(p.pos) != code.Opener:
		p.group(k, opaque)
	case name == "lisp":
		p.group(k, words)
	case p.is("{") && (name == "css" || name == "rc"):
		p.group(Block, statements)
	default:
		p.group(k, values)
	}
}
