package code

import "math"

// A grouper pairs tokens as they are made.
type grouper struct {
	*Source
	top       int      // the token that opens the innermost group, or -1
	outer     []int32  // those that open the others
	waiting   [256]int // how many open groups each closing bracket would close
	lineStart int      // the first token of the current line
	spliced   []extent // that have not begun
	strings   []extent // that have: the index of the first token, and the end
}

func (g *grouper) open(index int) {
	g.outer, g.top = append(g.outer, int32(g.top)), index
	if g.Class(index) == Opener {
		g.waiting[g.awaited()]++
	}
}

// awaited returns the bracket that would close the innermost group, or 0.
func (g *grouper) awaited() byte {
	if g.top < 0 || g.Class(g.top) != Opener {
		return 0
	}
	return CloserOf(g.text[g.StartOf(g.top)])
}

// awaitedWord returns what would close the innermost group if that has no brackets, or "".
func (g *grouper) awaitedWord() string {
	switch {
	case g.top < 0 || g.Class(g.top) == Opener:
		return ""
	case g.Class(g.top) == Name:
		return g.language.spans[string(g.Spelling(g.top))]
	case g.Is(g.top, "<"):
		return ">"
	}
	return "|"
}

// angles returns how many lists of types are open, up to 2.
func (g *grouper) angles() int {
	switch {
	case !g.language.angles || g.top < 0 || g.FirstByte(g.top) != '<':
		return 0
	case g.outer[len(g.outer)-1] < 0 || g.FirstByte(int(g.outer[len(g.outer)-1])) != '<':
		return 1
	}
	return 2
}

// drop leaves the innermost group, and returns its opener.
func (g *grouper) drop() int {
	first := g.top
	g.waiting[g.awaited()]--
	g.top, g.outer = int(g.outer[len(g.outer)-1]), g.outer[:len(g.outer)-1]
	return first
}

func (g *grouper) pair(first, last int) {
	g.setLink(first, last-first)
	g.setLink(last, first-last)
	g.marks[first] |= paired
	g.marks[last] |= paired
	if g.lineStart > first {
		g.marks[first] |= multiline
	}
}

func (g *grouper) add(start, end int, c Class, before Gap) {
	if last := g.Count() - 1; c == Closer && last >= 0 && g.Class(last) == Separator && g.Is(last, ",") {
		before, g.lineStart = max(before, g.Gap(last), Blank), min(g.lineStart, last)
		g.starts, g.marks, g.links = g.starts[:last], g.marks[:last], g.links[:last]
	}
	index, m := g.Count(), mark(c)|mark(before)<<gapShift
	if g.waiting[')']+g.waiting[']']+g.waiting['}'] > 0 {
		m |= nested
	}
	g.starts, g.marks, g.links = append(g.starts, int32(start)), append(g.marks, m), append(g.links, link(end-start))
	if end-start > math.MaxInt16 {
		g.setLink(index, end-start)
	}

	startsSplice := len(g.spliced) > 0 && int(g.spliced[0].start) <= start
	switch b := g.text[start]; {
	case c == Opener:
		g.open(index)
	case c == Closer && g.waiting[b] > 0:
		for g.awaited() != b {
			g.drop()
		}
		g.pair(g.drop(), index)
	case startsSplice:
	case g.language.opensList[b] || g.top >= 0 && g.Class(g.top) != Opener:
		g.addToList(index)
	}

	if startsSplice {
		g.strings, g.spliced = append(g.strings, extent{int32(index), g.spliced[0].end}), g.spliced[1:]
	}
	if last := len(g.strings) - 1; last >= 0 && int(g.strings[last].end) <= end {
		g.pair(int(g.strings[last].start), index)
		g.strings = g.strings[:last]
	}
}
