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
func (m *Matcher) alphabet() *dfa.Alphabet {
	if m.fast == nil {
		return nil
	}
	return m.fast.alphabet.get(func() *dfa.Alphabet { return dfa.NewAlphabet(m.forwardProg()) })
}

// reach does a job from one offset toward the other, and returns the far end
// of its match, or -1.
func (m *Matcher) reach(kind dfaKind, from, to int) (end int) {
	if m.alphabet() != nil {
		if end, _, ok := m.dfa(kind).Reach(&m.run, from, to, nil); ok {
			return end
		}
	}
	p, o := m.job(kind)
	q := pike.Query{Prog: p, Input: &m.in, From: from, To: to, Fragment: o.Fragment}
	q.Anchored, q.Shortest = o.Anchored, o.Shortest
	_, end, m.Err = m.vms[1].Search(m.run.Context, &q)
	return end
}

func (m *Matcher) job(kind dfaKind) (*prog.Prog, dfa.Options) {
	p, o := m.forwardProg(), m.dfaOptions()
	if kind >= searchingBack {
		p = m.backwardProg()
	}
	o.Fragment = p.Whole
	if kind == findingAllEnds {
		p = prog.CompileFloating(m.Pattern)
		o.Fragment = p.Whole
	}
	o.Anchored = kind == findingEnd || kind == findingStart || kind == findingAllEnds
	o.Shortest = m.Shortest && !o.Anchored
	if kind <= verifying {
		o.Anchored, o.First = m.atStart, m.takesFirst()
	}
	o.StopWhenIdle = kind == verifying
	o.Restart = kind == searching && m.minBytes > 0 && m.Referenced == 0 && !m.atStart
	return p, o
}

func (m *Matcher) dfa(kind dfaKind) *dfa.DFA {
	return m.fast.dfas[kind].get(func() *dfa.DFA {
		p, o := m.job(kind)
		return dfa.New(p, m.alphabet(), o)
	})
}
