package grammar

import (
	"bytes"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// In the shell a command is a statement, and a word is a node.
func shellGrammar() *grammar {
	g := newGrammar("", "")
	g.infix["&&"], g.infix["||"] = operator{level: lowBinary}, operator{level: lowBinary}
	g.infix["|"] = operator{level: lowBinary + 1}
	g.parens, g.braces, g.filler = [2]string{"{ ", "; }"}, [2]string{"{ ", "; }"}, ":"
	g.rules[statements], g.rules[cases] = (*parser).shellStatement, (*parser).shellCase
	g.rules[words], g.rules[operands] = (*parser).testWord, (*parser).shellList
	g.rules[pieces], g.rules[loose] = (*parser).wordParts, (*parser).opaque
	g.fragments = []form{statements, words, cases}
	return g
}

var shellClosers = setOf("then elif else fi do done esac")

func (p *parser) shellStatement() {
	if p.isHereDocument() {
		first := p.pos
		p.wordPart()
		p.finish(first, Clause)
		return
	}
	if p.Holes != nil && p.pos == 0 && p.accept("else") {
		p.commands()
		p.finish(0, Arm)
		return
	}
	p.require(!p.isKeyword(shellClosers))
	p.shellList()
}

func (p *parser) isHereDocument() bool { return p.more() && p.IsHereDocument(p.pos) }

func (p *parser) isKeyword(words set) bool { return p.in(words) && p.endsWord(p.pos+1) }

func (p *parser) isWord(word string) bool { return p.is(word) && p.endsWord(p.pos+1) }

// endsWord reports whether a token is no part of the word before it.
func (p *parser) endsWord(token int) bool {
	return token >= p.end || p.Gap(token) != code.Joined || p.isShellSign(token)
}

func (p *parser) isShellSign(token int) bool {
	b := p.Spelling(token)[0]
	isCasePattern := b == ')' && p.Class(token) == code.Literal
	return isCasePattern || p.Class(token) != code.Literal && (b == ';' || b == '&' || b == '|' || b == '<' || b == '>')
}

func (p *parser) shellList() {
	p.joined(lowBinary, func(p *parser) {
		first := p.pos
		if p.isWord("!") || p.isWord("time") && p.isAt(first+1, "{") {
			p.next()
		}
		if p.joined(lowBinary+1, (*parser).command); p.kindFrom(first) == Plain {
			p.finishAt(first, Prefix, lowBinary+1)
		}
	})
	if !p.accept("&") {
		p.require(!p.more() || p.onNewLine() || p.firstByte() == ';' || p.isKeyword(shellClosers))
	}
}

// joined reads commands with the operators of a level between them.
func (p *parser) joined(level Level, read rule) {
	first := p.pos
	for read(p); p.g.infix[string(p.token)].level == level && !p.onNewLine(); p.finishAt(first, Binary, level) {
		if p.next(); p.Is(p.pos-1, "|") && p.is("&") {
			p.next()
		}
		for p.isHereDocument() {
			p.wordPart()
		}
		read(p)
	}
}

func (p *parser) command() {
	first := p.pos
	if p.nested((*parser).compoundCommand); p.pos == first {
		p.decorated((*parser).leadingAssignment, (*parser).simpleCommand)
	}
	if end := p.pos; p.redirections() > end {
		p.finish(first, Redirected)
	}
	p.require(p.pos > first)
}

func (p *parser) leadingAssignment() bool {
	if p.classAt(p.pos) != code.Name || !p.isAt(p.pos+1, "=") || p.Gap(p.pos+1) != code.Joined {
		return false
	}
	end := p.pos + 1
	for !p.endsWord(end) {
		end = p.afterPart(end)
	}
	if end >= p.end || p.Gap(end) == code.Newline || p.isShellSign(end) {
		return false
	}
	p.word()
	return true
}

func (p *parser) simpleCommand() {
	first := p.pos
	p.state = first + 1 // a command may start a line
	for p.more() && (p.pos == first || !p.onNewLine()) {
		if !p.isRedirection() {
			if p.endsCommand() {
				break
			}
			p.word()
		} else if isFirst := p.pos == first; !p.try(func(p *parser) {
			p.redirections()
			p.require(isFirst || !p.endsCommand()) // those that end it are no words of it
		}) {
			break
		}
	}
	p.finishList(first, Simple, words, anyLevel)
}

func (p *parser) endsCommand() bool {
	isSubstitution := (p.is("<") || p.is(">")) && p.isAt(p.pos+1, "(")
	return !p.more() || p.onNewLine() && p.state != p.pos+1 || p.isShellSign(p.pos) && !isSubstitution
}

// redirections reads any that follow on the line, and returns the token after them.
func (p *parser) redirections() int {
	for p.more() && (!p.onNewLine() || p.state == p.pos+1) && p.isRedirection() {
		p.redirection()
	}
	return p.pos
}

func (p *parser) isRedirection() bool {
	at := p.pos
	if p.is("&") || p.Class(at) == code.Name && len(p.token) == 1 && code.IsDigit(p.firstByte()) {
		if at++; at >= p.end || p.Gap(at) != code.Joined {
			return false
		}
	}
	b := p.Spelling(at)[0]
	isSubstitution := p.isAt(at+1, "(") && p.Gap(at+1) == code.Joined
	return p.Class(at) == code.Operator && (b == '<' || b == '>') && !isSubstitution
}

func (p *parser) redirection() {
	first := p.pos
	if p.firstByte() != '<' && p.firstByte() != '>' {
		p.next()
	}
	for p.next(); p.more() && p.Gap(p.pos) == code.Joined && p.isShellSign(p.pos) && !p.is(";"); {
		p.next()
	}
	if p.isWord("-") && p.Is(p.pos-1, "<<") {
		p.next()
	}
	p.require(!p.onNewLine())
	p.word()
	p.finish(first, Attribute)
}

func (p *parser) word() {
	first, value := p.pos, -1
	for p.wordPart(); !p.endsWord(p.pos) && !p.failed; p.wordPart() {
		if value < 0 && p.Is(p.pos-1, "=") {
			value = p.pos
		}
	}
	if value > 0 && p.pos > value {
		p.finishWord(value)
	}
	p.finishWord(first)
}

func (p *parser) finishWord(first int) {
	switch {
	case p.failed:
	case p.pos == first+1 && p.classAt(first) == code.Literal:
		p.owners[first] = ownedBy(0, Literal)
	case p.pos == first+1:
		p.owners[first] = ownedBy(0, Variable)
	case !p.kindFrom(first).FillsHole():
		p.finish(first, Compound)
	}
}

// afterPart returns the token after the part of a word that starts at one.
func (p *parser) afterPart(token int) int {
	if after := p.after(token); after > token+1 {
		return after
	}
	if p.Is(token, "`") {
		for at := token + 1; at < p.end; at = p.after(at) {
			if p.Is(at, "`") {
				return at + 1
			}
		}
	}
	return token + 1
}

func (p *parser) wordPart() {
	first, end := p.pos, p.afterPart(min(p.pos, p.end-1))
	switch {
	case !p.more():
		p.fail()
	case p.classAt(first) == code.Name && p.token[len(p.token)-1] == '$' && p.classAt(first+1) == code.Opener && p.Gap(first+1) == code.Joined && end == first+1:
		p.next()
		p.bracketedPart()
		p.finish(first, Compound)
	case end == first+1:
		p.leafAs(p.classAt(first) == code.Name && (p.firstByte() == '$' || p.Holes[first] != 0 || p.isAt(first+1, "=")), Variable)
	case p.classAt(first) == code.Opener:
		p.bracketedPart()
	case p.is("`") && p.Mate(first) == first:
		p.postpone(end, Compound, statements)
	default:
		p.postpone(end, Compound, pieces)
	}
}

func (p *parser) bracketedPart() {
	switch {
	case p.after(p.pos) == p.pos+1:
		p.next()
	case p.is("(") && (p.Is(p.pos-1, "=") || p.Is(p.pos-1, "in")):
		p.group(Group, words)
	case p.is("(") && !p.isArithmetic() && bytes.ContainsAny(p.Bytes(code.Range{Start: max(p.StartOf(p.pos)-1, 0), End: p.StartOf(p.pos)}), "$<>"):
		p.group(Group, statements)
	case p.firstByte() == '[' && p.Gap(p.pos+1) != code.Joined:
		p.group(Compound, words)
	default:
		p.group(Group, pieces)
	}
}

func (p *parser) isArithmetic() bool {
	return p.isAt(p.pos+1, "(") && p.Gap(p.pos+1) == code.Joined && p.after(p.pos+1) == p.after(p.pos)-1
}

// wordParts reads what is within a string, or within brackets that are part of a word.
func (p *parser) wordParts() {
	for p.next(); p.pos < p.end-1 && !p.failed; {
		p.wordPart()
	}
	if p.more() {
		p.leafAs(p.firstByte() == '$', Variable)
	}
}

// testWord reads a word, or a sign within [[ and ]].
func (p *parser) testWord() {
	switch {
	case p.is("(") && p.after(p.pos) > p.pos+1:
		p.group(Parens, words)
	case p.isShellSign(p.pos):
		p.next()
	default:
		p.word()
	}
}

func (p *parser) compoundCommand() {
	first := p.pos
	switch {
	case p.isGroup("{") && p.Gap(first+1) != code.Joined:
		p.block()
		return
	case p.isGroup("(") && p.isArithmetic():
		p.group(Compound, pieces)
		return
	case p.isGroup("("):
		p.group(Parens, statements)
		return
	case p.isWord("function") || p.isAt(first+1, "(") && p.isAt(first+2, ")") && p.classAt(first) == code.Name && p.token[len(p.token)-1] != '$':
		p.accept("function")
		if p.leaf(Name); p.is("(") && p.isAt(p.pos+1, ")") {
			p.group(Group, opaque)
		}
		p.command()
		p.finish(first, Definition)
		return
	case p.isWord("if"):
		p.shellIf()
	case p.isWord("while") || p.isWord("until"):
		p.next()
		p.commands()
		p.loopBody()
	case p.isWord("for") || p.isWord("select"):
		p.next()
		if p.word(); p.accept("in") && p.hasOperand() {
			p.simpleWords()
		}
		p.accept(";")
		p.loopBody()
	case p.isWord("case"):
		p.next()
		p.word()
		p.expect("in")
		if end := p.closerAt(); end > p.pos {
			p.postpone(end, Suite, cases)
		}
		p.expect("esac")
	default:
		return
	}
	p.finish(first, Control)
}

func (p *parser) simpleWords() {
	first := p.pos
	for p.hasOperand() {
		p.word()
	}
	p.finishList(first, Series, words, anyLevel)
}

func (p *parser) shellIf() {
	p.next()
	p.commands()
	p.expect("then")
	for p.commands(); p.is("elif") || p.is("else"); {
		first := p.pos
		if p.next(); p.Is(first, "elif") {
			p.commands()
			p.expect("then")
		}
		p.commands()
		p.finish(first, Arm)
	}
	p.expect("fi")
}

func (p *parser) loopBody() {
	if p.is("{") {
		p.block()
		return
	}
	p.expect("do")
	p.commands()
	p.expect("done")
}

// commands takes those up to a keyword, of which there must be one.
func (p *parser) commands() {
	end := p.closerAt()
	if end > p.pos && p.Is(end-1, ";") {
		end--
	}
	p.postpone(end, Suite, statements)
	p.accept(";")
}

var shellOpeners = map[string]int{"if": 1, "case": 1, "while": 1, "until": 1, "for": 1, "select": 1, "fi": -1, "esac": -1, "done": -1}

// closerAt returns the next keyword that goes on with the compound command that is being read.
func (p *parser) closerAt() int {
	const deepest = 100 // each level passes over all that is within it
	depth, startsCommand := 0, true
	for at := p.pos; at < p.end && !p.failed; at = p.afterPart(at) {
		word := string(p.Spelling(at))
		isKeyword := (startsCommand || p.Gap(at) == code.Newline) && p.endsWord(at+1) && !p.isAt(at+1, ")") && !(p.isAt(at+1, "|") && shellOpeners[word] >= 0)
		if isKeyword && depth == 0 && shellClosers[word] {
			return at
		} else if isKeyword {
			depth += shellOpeners[word]
			p.require(depth < deepest)
		}
		isSign := p.isShellSign(at) && word[0] != '<' && word[0] != '>'
		startsCommand = isSign || p.Class(at) == code.Opener && word != "[" && p.Gap(at) != code.Joined ||
			isKeyword && (shellClosers[word] || word == "if" || word == "while" || word == "until" || word == "!") || word == "in" && p.isAt(at+1, "esac") || word == "(" && p.isAt(at+1, ")") || word == "(" && p.Is(at-1, "for")
	}
	return p.end
}

func (p *parser) shellCase() {
	first := p.pos
	if p.isGroup("(") {
		p.group(Group, words)
	} else {
		for p.word(); p.accept("|"); {
			p.word()
		}
		p.expect(")")
	}
	end, depth := p.pos, 0
	isEnd := func(at int) bool {
		return p.Is(at, ";;") || p.Is(at, ";") && p.isAt(at+1, "&") && p.Gap(at+1) == code.Joined
	}
	for ; end < p.end && !p.failed && (depth > 0 || !isEnd(end)); end = p.afterPart(end) {
		if p.Is(end, "case") && (p.Gap(end) == code.Newline || p.isShellSign(end-1) || shellClosers[string(p.Spelling(end-1))]) {
			depth++
		} else if p.Is(end, "esac") {
			depth--
		}
	}
	if end > p.pos {
		p.postpone(end, Suite, statements)
	}
	if p.accept(";;") || p.accept(";") {
		p.accept("&")
	}
	p.finish(first, Arm)
}
