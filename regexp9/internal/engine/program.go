// Package engine picks, for each search, the fastest engine that can answer,
// and falls back to the Pike VM when one gives up.
package engine

import (
	"math"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/descent"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/submatch"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Config forces a path, for tests. The zero Config picks the best.
type Config struct {
	PikeOnly    bool
	Eager       bool // use the fast paths on the first byte
	NoPrefilter bool
	NoDescent   bool
	DescentOnly bool // search by descent wherever it can
	TinyCache   bool // empty the DFA's cache for every new transition
	Patient     bool // and do not give up for that
}

// A Program is everything about a pattern that goroutines share. What a first
// short search does not need is built when a search does.
type Program struct {
	tuned atomic.Pointer[tuning]
	// A match has from minBytes to maxBytes.
	minBytes, maxBytes int
	// atStart and atEnd say that every match touches that edge of the range.
	atStart, atEnd bool
	alwaysMatches  bool
	descends       bool // descent finds the match that the pattern means
	config         Config
	*syntax.Pattern
	first scan.ByteSet // of every match, if minBytes is not 0

	spent    atomic.Int64 // on the ways that need little prepared, until the others are bought
	forward  lazy[prog.Prog]
	grouped  lazy[prog.Prog]
	rough    lazy[descent.Program] // until tuned is set
	plan     lazy[submatch.Plan]
	backward lazy[prog.Prog]
	tuning   lazy[tuning]
}

// tuning is what the fast paths need. Any of them may be nil.
type tuning struct {
	filter   *prefilter.Filter
	descent  lazy[descent.Program]
	crosses  lazy[bool] // a match can go on after a newline
	alphabet lazy[dfa.Alphabet]
	dfas     [dfaKinds]lazy[dfa.DFA]

	priceOfDFA int64 // what Program.spent must reach
	// These two are all that is remembered of how searches went. Without the first, some searches for groups
	// on short lines take three times as long; without the second, some of a large pattern take forty.
	missed   atomic.Bool // the latest search for groups found no match
	thrashed atomic.Bool // a DFA has run out of room
}

type lazy[T any] struct {
	once  sync.Once
	value atomic.Pointer[T]
}

// peek returns the value if it has been built.
func (l *lazy[T]) peek() *T { return l.value.Load() }

func (l *lazy[T]) get(build func() *T) *T {
	if value := l.peek(); value != nil {
		return value
	}
	l.once.Do(func() { l.value.Store(build()) })
	return l.peek()
}

// New returns the Program of p.
func New(p *syntax.Pattern, c Config) *Program {
	program := new(Program)
	program.Init(p, c)
	return program
}

// Init is New for a Program that is part of something else.
func (p *Program) Init(pattern *syntax.Pattern, c Config) {
	p.Pattern, p.config, p.maxBytes = pattern, c, math.MaxInt
	if c.PikeOnly {
		return
	}
	shortest, longest := pattern.Root.Width()
	p.minBytes, p.alwaysMatches = shortest, shortest == 0 && pattern.Conds == 0 && pattern.Referenced == 0
	p.descends = p.takesFirst() && !c.NoDescent
	p.first, _ = prefilter.FirstBytes(pattern.Root)
	if pattern.Referenced == 0 && pattern.Conds&syntax.RangeConds != 0 {
		p.atStart, p.atEnd = pattern.Root.StartsWith(syntax.RangeStart), pattern.Root.EndsWith(syntax.RangeEnd)
	}
	if p.atStart && longest < syntax.Infinite/utf8.UTFMax {
		p.maxBytes = longest
		if bytes := prefilter.BytesIn(pattern.Root); bytes.Has(0xff) {
			p.maxBytes *= utf8.UTFMax
		}
	}
}

// gathers reports whether a search from the end of one match finds the next, with no more said.
func (p *Program) gathers() bool { return p.minBytes > 0 && p.Referenced == 0 && !p.atStart }

// Resumable reports whether [Program.Find] from the end of one match finds the next.
func (p *Program) Resumable() bool { return p.minBytes > 0 || p.atStart && p.atEnd }

// takesFirst reports whether the automata take the first match. With
// back-references they only say where a match may be, so they take the longest.
func (p *Program) takesFirst() bool { return p.First && p.Referenced == 0 }

func (p *Program) forwardProg() *prog.Prog {
	return p.forward.get(func() *prog.Prog { return prog.Compile(p.Pattern, false) })
}

func (p *Program) backwardProg() *prog.Prog {
	return p.backward.get(func() *prog.Prog { return prog.Compile(p.Pattern, true) })
}

// GroupsProg returns the program that records groups.
func (p *Program) GroupsProg() *prog.Prog {
	return p.grouped.get(func() *prog.Prog { return prog.CompileGroups(p.Pattern) })
}
