package code

// Some lists have no brackets: the parameters of a lambda or a closure, and the arguments of a type.
// They are groups all the same, so that their commas do not part the arguments around them.

// addToList lets a token open or close one.
func (g *grouper) addToList(i int) {
	spelling, word := g.Spelling(i), g.awaitedWord()
	if word == string(spelling) {
		if first := g.drop(); word != ">" || !g.compares(first, i) {
			g.pair(first, i)
		}
		return
	}
	if word == "|" && (g.Is(i, "=>") || g.Is(i, ";")) { // the bar led a pattern
		g.drop()
	}
	for g.angles() > 0 && g.Class(i) > Literal && !g.mayBeInType(spelling) {
		g.drop()
	}
	if g.opensList(i) {
		g.open(i)
	}
}

func (g *grouper) mayBeInType(operator []byte) bool {
	switch string(operator) {
	case ",", ".", "::", ":", "<", "?", "*", "&", "'", "=", "+", "-", "|", "->", "=>", "...", "@", "!", "#":
		return true
	case "&&", "||", "==", "!=", "/", "%", "<=": // a template takes any constant
		return g.language.arrow
	}
	return false
}

func (g *grouper) opensList(i int) bool {
	switch l := g.language; {
	case g.Class(i) == Name:
		return l.spans[string(g.Spelling(i))] != ""
	case g.Is(i, "<") && l.angles:
		next := g.at(g.EndOf(i))
		isSpaced := g.Gap(i) != Joined && IsSpace(next) && !(g.Gap(i) == Newline && isOneOf(next, "\r\n"))
		mayFollow := i > 0 && (g.Class(i-1) == Name || g.Gap(i) != Joined || l.NewlineEnds)
		return g.mustOpenTypes(i) || mayFollow && !isSpaced && !g.Is(i-1, "operator")
	case g.Is(i, "|") && l.closures:
		return !g.mayEndOperand(i-1) || g.Is(i-1, "move") || g.Is(i-1, "mut") || g.Is(i-1, "async")
	}
	return false
}

// mustOpenTypes reports whether an angle bracket has nothing before it to compare.
func (g *grouper) mustOpenTypes(i int) bool { return !g.mayEndOperand(i-1) || g.Is(i-1, "template") }

func (g *grouper) mayEndOperand(i int) bool {
	return g.EndsOperand(i) || g.Is(i, "++") || g.Is(i, "--") ||
		i > 0 && g.Gap(i) == Joined && (g.Is(i, "?") && g.language.closures || g.Is(i, "!") && g.EndsOperand(i-1))
}

// compares reports whether two angle brackets are operators after all, as in a<b, c > d and a<b,c>d.
func (g *grouper) compares(first, last int) bool {
	if g.mustOpenTypes(first) {
		return false
	}
	next := g.at(g.EndOf(last))
	isSpacedAlone := g.Gap(last) == Blank && g.Gap(first+1) == Joined && !g.Is(last-1, ">")
	isCapital := func(i int) bool { return 'A' <= g.text[g.StartOf(i)] && g.text[g.StartOf(i)] <= 'Z' }
	if isSpacedAlone || IsWordByte(next) && !(last == first+2 && isCapital(first-1) && isCapital(first+1)) || isOneOf(next, `-+!~"'`) {
		return true
	}
	for i := first + 1; i < last && isOneOf(next, "(*&"); i = max(i, g.Mate(i)) + 1 {
		if (g.Is(i, "&&") || g.Is(i, "||")) && i+1 < last && !g.Is(i+1, ",") && !g.Is(i+1, "...") {
			return true
		}
	}
	return false
}
