package code

// A grouper pairs tokens as they are made.
type grouper struct {
	*Source
	open    []openGroup
	waiting [256]int // how many of those each closing bracket would close
	spliced []Range  // that have not begun
	strings []openString
}

type openGroup struct {
	index   int32
	bracket byte   // that closes it, or 0
	word    string // that closes a group with no brackets
}

type openString struct{ index, end int32 }

func (g *grouper) innermost() (top openGroup) {
	if len(g.open) > 0 {
		top = g.open[len(g.open)-1]
	}
	return top
}

// angles returns how many lists of types are open, up to 2.
func (g *grouper) angles() (n int) {
	for g.language.angles && n < min(len(g.open), 2) && g.open[len(g.open)-1-n].word == ">" {
		n++
	}
	return n
}

func (g *grouper) drop() {
	g.waiting[g.innermost().bracket]--
	g.open = g.open[:len(g.open)-1]
}

func (g *grouper) pair(first, last int32) {
	g.tokens[first].partner, g.tokens[last].partner = last, first
}

func (g *grouper) add(t token) {
	if last := len(g.tokens) - 1; t.class == closer && last >= 0 && g.tokens[last].class == separator && g.is(last, ",") {
		g.tokens, t.gap = g.tokens[:last], max(t.gap, g.tokens[last].gap, blank)
	}
	index := int32(len(g.tokens))
	t.partner, t.nested = index, g.waiting[')']+g.waiting[']']+g.waiting['}'] > 0
	g.tokens = append(g.tokens, t)

	switch b, l := g.text[t.start], g.language; {
	case t.class == opener:
		g.open = append(g.open, openGroup{index: index, bracket: closerOf(b)})
		g.waiting[closerOf(b)]++
	case t.class == closer && g.waiting[b] > 0:
		for g.innermost().bracket != b {
			g.drop()
		}
		g.pair(g.innermost().index, index)
		g.drop()
	case l.angles || l.spans != nil && (b == 'l' || b == 'f' || g.innermost().word != ""):
		g.addToList(index)
	}

	if len(g.spliced) > 0 && g.spliced[0].Start <= int(t.start) {
		g.strings, g.spliced = append(g.strings, openString{index, int32(g.spliced[0].End)}), g.spliced[1:]
	}
	if last := len(g.strings) - 1; last >= 0 && g.strings[last].end <= t.end {
		g.pair(g.strings[last].index, index)
		g.strings = g.strings[:last]
	}
}

// addToList opens or closes a group that has no brackets. Its commas must not part the arguments around it.
func (g *grouper) addToList(index int32) {
	t, i := &g.tokens[index], int(index)
	spelling := g.spelling(t)
	if top := g.innermost(); top.word != "" && top.word == string(spelling) {
		// In a < b, c > d and a<b,c>d, they compare.
		if next := g.at(int(t.end)); top.word != ">" || t.gap != blank && !isWordByte(next) && !isOneOf(next, `-+!~"'`) {
			g.pair(top.index, index)
		}
		g.drop()
		return
	}
	const inTypes = ", . :: < ? * & ' = + | -> => ..."
	for g.angles() > 0 && t.class > literal && !listed(inTypes, string(spelling)) {
		g.drop()
	}
	var word string
	switch b := spelling[0]; {
	case t.class == name && (b == 'l' || b == 'f'):
		word = g.language.spans[string(spelling)]
	case t.class != operator || len(spelling) > 1 || i == 0:
	case b == '<' && g.language.angles && t.gap == joined && (g.tokens[i-1].class == name || g.picksMember(i-1)):
		word = ">"
	case b == '|' && g.language.closures && listed("( , = { ; => move return", string(g.spelling(&g.tokens[i-1]))):
		word = "|"
	}
	if word != "" {
		g.open = append(g.open, openGroup{index: index, word: word})
	}
}
