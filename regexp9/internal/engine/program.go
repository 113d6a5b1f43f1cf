// Package engine picks, for each search, the fastest engine that can answer,
// and falls back to the Pike VM when one gives up.
package engine

import (
	"sync"
	"sync/atomic"

	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/submatch"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

const (
	// cacheBytes holds the DFA of a list of several thousand words.
	cacheBytes = 8 << 20
	// coldBytes is about as much text as the Pike VM reads in the time that it
	// takes to prepare the other engines.
	coldBytes = 2048
)

// A Config forces a path, for tests. The zero Config picks the best.
type Config struct {
	PikeOnly    bool
	Eager       bool // use the fast paths on the first byte
	NoPrefilter bool
	TinyCache   bool // empty the DFA's cache for every new transition
	Patient     bool // and do not give up for that
}

// A Program is everything about a pattern that goroutines share. What a first
// short search does not need is built when a search does.
type Program struct {
	*syntax.Pattern
	config   Config
	forward  *prog.Prog
	first    scan.ByteSet // of every match, if nonEmpty
	nonEmpty bool

	searched atomic.Int64 // bytes, until tuned is set
	tuned    atomic.Pointer[tuning]

	tuning   lazy[*tuning]
	backward lazy[*prog.Prog]
	backrefs lazy[*prog.Prog]
	plan     lazy[*submatch.Plan]
}

// tuning is what the fast paths need. Either field may be nil.
type tuning struct {
	filter   *prefilter.Filter
	alphabet *dfa.Alphabet
}

type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(build func() T) T {
	l.once.Do(func() { l.value = build() })
	return l.value
}

// New returns the Program of p.
func New(p *syntax.Pattern, c Config) *Program {
	first, nonEmpty := prefilter.FirstBytes(p.Root)
	return &Program{Pattern: p, config: c, forward: prog.Compile(p, false), first: first, nonEmpty: nonEmpty}
}

// Glance reports whether a short text holds a match, if that is quick to tell.
func (p *Program) Glance(text []byte) (matches, certain bool) {
	const short = 1024 // a longer text would be scanned twice, and hides the cost of a Matcher
	if t := p.tuned.Load(); t != nil && t.filter != nil && len(text) <= short {
		return t.filter.Admits(text)
	}
	return false, false
}

// Warm reports whether the fast paths have been prepared.
func (p *Program) Warm() bool { return p.tuned.Load() != nil }

// tune counts a search of some bytes, and returns the tuning once it is due.
func (p *Program) tune(bytes int) *tuning {
	const perSearch = 16
	if p.config.PikeOnly || p.searched.Add(int64(bytes)+perSearch) < coldBytes && !p.config.Eager {
		return nil
	}
	return p.tuning.get(func() *tuning {
		t := &tuning{alphabet: dfa.NewAlphabet(p.forward)}
		if !p.config.NoPrefilter {
			t.filter = prefilter.New(p.Pattern)
		}
		p.tuned.Store(t)
		return t
	})
}

func (p *Program) backwardProg() *prog.Prog {
	return p.backward.get(func() *prog.Prog { return prog.Compile(p.Pattern, true) })
}

func (p *Program) dfaOptions() dfa.Options {
	if p.config.TinyCache {
		return dfa.Options{Patient: p.config.Patient}
	}
	return dfa.Options{CacheBytes: cacheBytes}
}
