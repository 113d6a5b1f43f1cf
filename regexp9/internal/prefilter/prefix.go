package prefilter

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A prefix is one way for something to begin: a chain of steps, which it shares with those that fork from it.
type prefix struct {
	last     int32 // its last step
	length   uint8
	open     bool // it spans all that has been followed, so it can grow
	endsLine bool // its last step is the newline of a $, for which the end of the range may stand
}

// A step is a byte of a prefix.
type step struct {
	set    int32 // below 256 a byte by itself, and from there an index into the sets
	before int32
}

// An analysis finds what the matches of one pattern hold, to suit one kind of scan.
type analysis struct {
	scanKind
	work  int  // that is left, in steps and nodes
	exact bool // no prefix so far fits more than the pattern does
	steps []step
	sets  []scan.ByteSet
	room  shape // for the shapes that are being priced
}

// A scanKind is what a way to scan asks of an analysis.
type scanKind struct {
	length   int // at which prefixes are cut
	forks    int // the most prefixes that choices may multiply into
	branches int // the most that are searched one by one for a factor
	// price returns the cost of a factor for each byte of text. None is sought that costs less than enough.
	price  func(*analysis, factor) float64
	enough float64
}

// Their memory would be most of the garbage of preparing a pattern.
var analyses = sync.Pool{New: func() any { return new(analysis) }}

// baseWork takes about a millisecond, and is more than any pattern written by hand has needed.
const baseWork = 20000

func (a *analysis) begin(kind scanKind, moreWork int) {
	*a = analysis{kind, baseWork + moreWork, true, a.steps[:0], a.sets[:0], a.room[:0]}
}

// prefixes returns some of which one fits the start of each match of a sequence.
func (a *analysis) prefixes(nodes ...*syntax.Node) []prefix {
	return a.follow([]prefix{{open: true}}, nodes...)
}

// follow returns the prefixes of some heads and then nodes. It takes the heads' memory.
func (a *analysis) follow(heads []prefix, nodes ...*syntax.Node) []prefix {
	for _, n := range nodes {
		// Those that are closed are set aside, so that choices do not repeat them.
		open := 0
		for i := range heads {
			if heads[i].open {
				heads[open], heads[i] = heads[i], heads[open]
				open++
			}
		}
		if a.work -= len(heads); open == 0 || a.work < 0 {
			return closed(heads)
		}
		heads = append(a.followOne(heads[:open:open], n), heads[open:]...)
	}
	return heads
}

func (a *analysis) followOne(heads []prefix, n *syntax.Node) (all []prefix) {
	switch n.Op {
	case syntax.Char:
		return a.followChar(heads, n.Set)
	case syntax.Repeat:
		return a.followRepeat(heads, n)
	case syntax.Assert:
		if a.exact = false; n.Cond == syntax.LineEnd {
			for i := range closed(a.extend(heads, newline())) {
				heads[i].endsLine = true
			}
		}
		return heads
	case syntax.Alternate:
		// A list after one or two heads multiplies nothing, however long it is.
		if len(heads) > 2 && len(heads)*len(n.Subs) > a.forks || len(n.Subs) > max(a.forks, a.branches) {
			if first, always := FirstBytes(n); always {
				a.extend(heads, shape{first})
			}
			return closed(heads)
		}
		for _, sub := range n.Subs {
			all = append(all, a.follow(slices.Clone(heads), sub)...)
		}
		return all
	}
	return a.follow(heads, n.Subs...)
}

func (a *analysis) followChar(heads []prefix, set syntax.Set) (all []prefix) {
	if len(set) > 0 && set[len(set)-1].Hi < utf8.RuneSelf {
		return a.extend(heads, shape{BytesOf(set)})
	}
	if !set.Contains(utf.Invalid) {
		const rangesPerStep = 16
		a.work -= len(set) / rangesPerStep
		// A class with characters of every width, as a negated one has, is not worth a fork.
		shapes, exact := encodings(set)
		if len(shapes) == 1 || len(shapes) < utf8.UTFMax && len(heads)*len(shapes) <= a.forks {
			for _, s := range shapes {
				all = append(all, a.extend(slices.Clone(heads), s)...)
			}
			a.exact = a.exact && exact
			return all
		}
	}
	return closed(a.extend(heads, shape{BytesOf(set)}))
}

func (a *analysis) followRepeat(heads []prefix, n *syntax.Node) []prefix {
	for range min(int(n.Min), a.length) {
		heads = a.follow(heads, n.Subs[0])
	}
	switch {
	case int(n.Min) > a.length:
		return closed(heads)
	case n.Min == n.Max:
		return heads
	case 2*len(heads) > a.forks || !slices.ContainsFunc(heads, a.isWorthForking):
		return closed(heads)
	}
	// Either the repeat ends here, or another turn begins.
	more := a.follow(slices.Clone(heads), n.Subs[0])
	if n.Max != n.Min+1 {
		closed(more)
	}
	return append(heads, more...)
}

// isWorthForking reports whether what follows p would tell enough to have two prefixes for one.
func (a *analysis) isWorthForking(p prefix) bool { return p.open && int(p.length) < a.length-2 }

// extend adds the bytes of a shape to each of some open prefixes, as far as they have room.
func (a *analysis) extend(heads []prefix, tail shape) []prefix {
	for _, set := range tail {
		index := int32(set.Probe().Value)
		if set.Len() != 1 {
			index, a.sets = int32(256+len(a.sets)), append(a.sets, set)
		}
		for i := range heads {
			if p := &heads[i]; p.open {
				a.steps = append(a.steps, step{index, p.last})
				p.last, p.length = int32(len(a.steps)-1), p.length+1
				p.open = int(p.length) < a.length
			}
		}
	}
	return heads
}

func closed(all []prefix) []prefix {
	for i := range all {
		all[i].open = false
	}
	return all
}

// appendShape appends that of p to s.
func (a *analysis) appendShape(s shape, p prefix) shape {
	from := len(s)
	s = slices.Grow(s, int(p.length))[:from+int(p.length)]
	for i, at := len(s)-1, p.last; i >= from; i, at = i-1, a.steps[at].before {
		if set := a.steps[at].set; set >= 256 {
			s[i] = a.sets[set-256]
		} else {
			s[i] = scan.ByteSet{}
			s[i][set>>6] = 1 << (set & 63)
		}
	}
	return s
}

// shapes returns those of some prefixes. They are good until it is called again.
func (a *analysis) shapes(all []prefix) []shape {
	shapes := make([]shape, len(all))
	a.room = a.room[:0]
	for i, p := range all {
		a.room = a.appendShape(a.room, p)
		shapes[i] = a.room[len(a.room)-int(p.length):]
	}
	return shapes
}
