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

const (
	// A DFA's cache grows with its program, so that it holds that of a list of words.
	cacheBytes, cacheBytesPerInst, maxCacheBytes = 8 << 20, 512, 256 << 20
	// coldBytes is about as much text as can be read without the fast paths in the
	// time that it takes to prepare them.
	coldBytes = 2048
	// shortText is a length at which setting up a search costs about as much as the search.
	shortText = 1024
	// A pattern that sees only short texts gets no DFA until descent has wasted about
	// as much work as one would take. A program with a thousand patterns then builds few.
	effortForDFA, effortPerInst = 1 << 17, 1 << 14
	// A small one gets a DFA anyway after so many searches, and a list of words at once.
	searchesForDFA, maxSmall, maxDescended = 4096, 128, 20000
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
	config         Config
	*syntax.Pattern
	first scan.ByteSet // of every match, if minBytes is not 0

	searched atomic.Int64 // bytes, until tuned is set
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
	gate     *prefilter.Filter // in its place, if a match can only start the text
	descent  lazy[descent.Program]
	crosses  lazy[bool] // a match can go on after a newline
	alphabet lazy[dfa.Alphabet]
	dfas     [dfaKinds]lazy[dfa.DFA]

	patience    atomic.Int64 // the work that descent may yet waste on short texts
	coolness    atomic.Int32 // how many more short texts it is to search before a DFA is built for glances
	unlearned   atomic.Bool  // that DFA has lacked a state
	lastMatched atomic.Bool
	thrashed    atomic.Bool  // a DFA has given up
	ambiguous   atomic.Int32 // how often descent has failed to split a match, up to maxAmbiguous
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

// tune counts a search of some bytes, and returns the tuning once it is due.
func (p *Program) tune(bytes int) *tuning {
	const perSearch = 16
	const dictionary = 1 << 18 // without its trie, even a short search of one takes milliseconds
	isDue := p.searched.Add(int64(bytes)+perSearch) >= coldBytes || p.Root.Size() > dictionary
	if p.config.PikeOnly || !isDue && !p.config.Eager {
		return nil
	}
	return p.tuning.get(func() *tuning {
		t := new(tuning)
		if size := p.Root.Size(); size <= maxDescended {
			t.patience.Store(effortForDFA + effortPerInst*int64(size))
		}
		if !p.config.Eager {
			t.coolness.Store(searchesForDFA)
		}
		// Where a match starts the text, most texts fail at once, unless it can start with most things.
		const mostThings = 64
		switch {
		case p.config.NoPrefilter:
		case !p.atStart:
			t.filter = prefilter.New(p.Pattern)
		case p.first.Len() > mostThings && !p.atEnd && p.maxBytes > mostThings:
			t.gate = prefilter.New(p.Pattern)
		}
		p.tuned.Store(t)
		return t
	})
}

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

func (p *Program) dfaOptions() dfa.Options {
	if p.config.TinyCache {
		return dfa.Options{Patient: p.config.Patient}
	}
	insts := min(len(p.forwardProg().Insts), maxCacheBytes/cacheBytesPerInst)
	return dfa.Options{CacheBytes: cacheBytes + cacheBytesPerInst*insts}
}
