package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
)

// A dfaKind is a job that has its own DFA.
type dfaKind int

const (
	searching      dfaKind = iota
	verifying              // searching, between the candidates of a prefilter
	findingEnd             // of the longest match at a start
	findingAllEnds         // of the matches that start anywhere
	searchingBack          // this kind and the next run the backward program
	findingStart
	dfaKinds
)

// alphabet returns that of the DFAs, or nil if there are to be none.
func (p *Program) alphabet(fast *tuning) *dfa.Alphabet {
	if fast == nil {
		return nil
	}
	return fast.alphabet.get(func() *dfa.Alphabet { return dfa.NewAlphabet(p.forwardProg()) })
}

// dfa returns the one for a job, or nil.
func (p *Program) dfa(fast *tuning, kind dfaKind) *dfa.DFA {
	alphabet := p.alphabet(fast)
	if alphabet == nil {
		return nil
	}
	return fast.dfas[kind].get(func() *dfa.DFA {
		program, o := p.job(kind)
		return dfa.New(program, alphabet, o)
	})
}

func (p *Program) job(kind dfaKind) (*prog.Prog, dfa.Options) {
	program, o := p.forwardProg(), p.dfaOptions()
	switch kind {
	case searching, verifying:
		o.Anchored, o.First, o.Shortest = p.atStart, p.takesFirst(), p.Shortest
		o.StopWhenIdle, o.Restart = kind == verifying, kind == searching && p.gathers()
	case findingEnd:
		o.Anchored = true
	case findingAllEnds:
		program, o.Anchored = prog.CompileFloating(p.Pattern), true
	case searchingBack:
		program, o.Shortest = p.backwardProg(), p.Shortest
	case findingStart:
		program, o.Anchored = p.backwardProg(), true
	}
	o.Fragment = program.Whole
	return program, o
}

func (p *Program) dfaOptions() dfa.Options {
	// A cache that fits a processor's holds the states of most patterns. It grows with
	// the program, to hold those of a list of words, but not to a large part of a machine's memory.
	const cacheBytes, bytesPerInst, maxGrowth = 8 << 20, 512, 256 << 20
	if p.config.TinyCache {
		return dfa.Options{Patient: p.config.Patient}
	}
	insts := min(len(p.forwardProg().Insts), maxGrowth/bytesPerInst)
	return dfa.Options{CacheBytes: cacheBytes + bytesPerInst*insts}
}

// reachByDFA does a job from one offset toward the other, and returns the far end of its match, or -1.
func (s *search) reachByDFA(kind dfaKind, from, to int) (end int, ok bool) {
	d := s.fast.dfas[kind].peek()
	if d == nil {
		if d = s.dfa(s.fast, kind); d == nil {
			return none, false
		}
	}
	end, _, ok = d.Reach(&s.run, from, to, nil)
	return end, ok
}

// reach is reachByDFA, by the Pike VM if need be. If ends is not nil, it gets every end of a match on the way.
func (m *Matcher) reach(kind dfaKind, from, to int, ends *dfa.Ends) (end int) {
	if d := m.dfa(m.fast, kind); d != nil {
		if end, _, ok := d.Reach(&m.run, from, to, ends); ok {
			return end
		}
	}
	p, o := m.job(kind)
	q := pike.Query{Prog: p, Input: &m.run.Input, From: from, To: to, Fragment: o.Fragment}
	if q.Anchored, q.Shortest = o.Anchored, o.Shortest; ends != nil {
		q.Accept = ends.Add
	}
	_, end, m.Err = m.vms[1].Search(m.run.Context, &q)
	return end
}
