package code

// A grouper pairs tokens as they are made.
type grouper struct {
	*Source
	// top is the token that opens the innermost group, or -1. Until a group closes, the
	// link of its opener is the next one out, so that nesting takes no memory.
	top       int
	waiting   [256]int // how many open groups each closing bracket would close
	lineStart int      // the first token of the current line
	spliced   []extent // that have not begun
	strings   []extent // that have: the index of the first token, and the end
}

func (g *grouper) open(index int) {
	g.places[index].link, g.top = int32(g.top), index
	g.marks[index] |= paired
	if g.class(index) == opener {
		g.waiting[g.awaited()]++
	}
}

// awaited returns the bracket that would close the innermost group, or 0.
func (g *grouper) awaited() byte {
	if g.top < 0 || g.class(g.top) != opener {
		return 0
	}
	return closerOf(g.text[g.startOf(g.top)])
}

// awaitedWord returns what would close the innermost group if that has no brackets, or "".
func (g *grouper) awaitedWord() string {
	switch {
	case g.top < 0 || g.class(g.top) == opener:
		return ""
	case g.class(g.top) == name:
		return g.language.spans[string(g.spelling(g.top))]
	case g.is(g.top, "<"):
		return ">"
	}
	return "|"
}

// angles returns how many lists of types are open, up to 2.
func (g *grouper) angles() (n int) {
	for i := g.top; g.language.angles && n < 2 && i >= 0 && g.text[g.startOf(i)] == '<'; i = g.partner(i) {
		n++
	}
	return n
}

// drop leaves the innermost group, and returns its opener, which is not paired.
func (g *grouper) drop() int {
	first := g.top
	g.waiting[g.awaited()]--
	g.top, g.places[first].link = g.partner(first), int32(g.endOf(first))
	g.marks[first] &^= paired
	return first
}

func (g *grouper) pair(first, last int) {
	g.places[first].link, g.places[last].link = int32(last), int32(first)
	g.marks[first] |= paired
	g.marks[last] |= paired
	if g.lineStart > first {
		g.marks[first] |= multiline
	}
}

func (g *grouper) add(start, end int, c class, before gap) {
	if last := g.count() - 1; c == closer && last >= 0 && g.class(last) == separator && g.is(last, ",") {
		before, g.lineStart = max(before, g.gap(last), blank), min(g.lineStart, last)
		g.places, g.marks = g.places[:last], g.marks[:last]
	}
	index, m := g.count(), mark(c)|mark(before)<<gapShift
	if g.waiting[')']+g.waiting[']']+g.waiting['}'] > 0 {
		m |= nested
	}
	g.places, g.marks = append(g.places, place{int32(start), int32(end)}), append(g.marks, m)

	switch b := g.text[start]; {
	case c == opener:
		g.open(index)
	case c == closer && g.waiting[b] > 0:
		for g.awaited() != b {
			g.drop()
		}
		g.pair(g.drop(), index)
	case g.language.opensList[b] || g.top >= 0 && g.class(g.top) != opener:
		g.addToList(index)
	}

	if len(g.spliced) > 0 && int(g.spliced[0].start) <= start {
		g.strings, g.spliced = append(g.strings, extent{int32(index), g.spliced[0].end}), g.spliced[1:]
	}
	if last := len(g.strings) - 1; last >= 0 && int(g.strings[last].end) <= end {
		g.pair(int(g.strings[last].start), index)
		g.strings = g.strings[:last]
	}
}

// addToList opens or closes a group that has no brackets. Its commas must not part the arguments around it.
func (g *grouper) addToList(i int) {
	spelling := g.spelling(i)
	if word := g.awaitedWord(); word == string(spelling) {
		// In a < b, c > d and a<b,c>d, they compare.
		next := g.at(g.endOf(i))
		compares := word == ">" && (g.gap(i) == blank || isWordByte(next) || isOneOf(next, `-+!~"'`))
		if first := g.drop(); !compares {
			g.pair(first, i)
		}
		return
	}
	const inTypes = ", . :: < ? * & ' = + | -> => ..."
	for g.angles() > 0 && g.class(i) > literal && !listed(inTypes, string(spelling)) {
		g.drop()
	}
	if g.opensList(i) {
		g.open(i)
	}
}

func (g *grouper) opensList(i int) bool {
	switch l := g.language; {
	case g.class(i) == name:
		return l.spans[string(g.spelling(i))] != ""
	case i == 0:
		return false
	case g.is(i, "<"):
		return l.angles && g.gap(i) == joined && (g.class(i-1) == name || g.picksMember(i-1))
	case g.is(i, "|"):
		return l.closures && listed("( , = { ; => move return", string(g.spelling(i-1)))
	}
	return false
}
