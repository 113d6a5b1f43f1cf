package engine

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
)

// A dfaKind is a job that has its own DFA.
type dfaKind int

const (
	searching     dfaKind = iota
	verifying             // searching, between the candidates of a prefilter
	findingEnd            // of the longest match at a start
	searchingBack         // this kind and the next run the backward program
	findingStart
	dfaKinds
)

const (
	// The DFA may read past its matches this much for each byte of progress,
	// and then some, before the slower but linear Pike VM is the better choice.
	rereadFactor    = 16
	rereadAllowance = 1024

	// A filter that skips less than minSkip bytes for each of judgeEvery
	// candidates costs more than it saves, and rests for restBytes.
	judgeEvery = 128
	minSkip    = 4
	restBytes  = 1 << 16
)

// paused is the end that find returns when it has filled the batch.
const paused = -2

// find returns the leftmost match of the program at or after pos, or an end
// of -1. If the pattern's matches are never empty, it may first add some to the
// batch, and return the one after them. Each call must start at or just after
// the end of the last.
func (m *Matcher) find(pos int) (start, end int) {
	f := m.fast
	if f == nil || f.alphabet == nil || m.resuming || (m.reread-rereadAllowance)/rereadFactor > pos-m.from {
		return m.findWithPike(pos)
	}
	for {
		kind, busyUntil := searching, 0
		if f.filter != nil && f.resting <= 0 {
			var candidate int
			if candidate, busyUntil = f.cursor.Next(pos); candidate < 0 {
				return -1, -1
			}
			f.judge(candidate - pos)
			kind, pos = verifying, candidate
		}
		had := f.batch.N
		start, end, stop, outcome := m.dfa(kind).Find(m.ctx, &m.in, pos, m.to, busyUntil, &f.batch)
		if f.resting > 0 {
			f.resting -= stop - pos + 1
		}
		if f.batch.N > had {
			pos = f.batch.Spans[f.batch.N-1]
		}
		switch outcome {
		case dfa.Full:
			m.pos = pos
			return -1, paused
		case dfa.Idle:
			pos = stop
			continue
		case dfa.NoMatch:
			return -1, -1
		case dfa.GaveUp:
			return m.findWithPike(pos)
		case dfa.FoundEnd:
			start = m.reach(findingStart, end, pos)
		}
		if m.reread += stop - end; m.Err != nil {
			return -1, -1
		}
		return start, end
	}
}

func (f *fastPaths) judge(skipped int) {
	f.skipped += skipped
	if f.candidates++; f.candidates == judgeEvery {
		if f.skipped < judgeEvery*minSkip {
			f.resting = restBytes
		}
		f.candidates, f.skipped = 0, 0
	}
}

func (m *Matcher) findWithPike(pos int) (start, end int) {
	vm := m.vm(m.forward)
	q := pike.Query{Input: &m.in, From: pos, To: m.to, Fragment: m.forward.Whole, Shortest: m.Shortest}
	q.Resume = m.resuming
	if m.nonEmpty && !m.config.PikeOnly {
		q.First = &m.first
	}
	start, end, m.Err = vm.Search(m.ctx, &q)
	m.resuming = vm.Overran()
	return start, end
}

// findLast returns the match of the program that ends rightmost, at or before
// to, or an end of -1.
func (m *Matcher) findLast(to int) (start, end int) {
	if start = m.reach(searchingBack, to, m.from); start < 0 {
		return -1, -1
	}
	return start, m.reach(findingEnd, start, to)
}

// reach does a job from one offset toward the other, and returns the far end
// of its match, or -1.
func (m *Matcher) reach(kind dfaKind, from, to int) (end int) {
	if m.fast != nil && m.fast.alphabet != nil {
		if end, _, ok := m.dfa(kind).Reach(m.ctx, &m.in, from, to, nil); ok {
			return end
		}
	}
	p, o := m.job(kind)
	q := pike.Query{Input: &m.in, From: from, To: to, Fragment: o.Fragment, Anchored: o.Anchored, Shortest: o.Shortest}
	_, end, m.Err = m.vm(p).Search(m.ctx, &q)
	return end
}

func (m *Matcher) job(kind dfaKind) (*prog.Prog, dfa.Options) {
	p, o := m.forward, m.dfaOptions()
	if kind >= searchingBack {
		p = m.backwardProg()
	}
	o.Fragment = p.Whole
	o.Anchored = kind == findingEnd || kind == findingStart
	o.Shortest = m.Shortest && !o.Anchored
	o.StopWhenIdle = kind == verifying
	o.Restart = kind == searching && m.nonEmpty && m.Referenced == 0
	return p, o
}

func (m *Matcher) dfa(kind dfaKind) *dfa.DFA {
	if m.fast.dfas[kind] == nil {
		m.newDFA(kind)
	}
	return m.fast.dfas[kind]
}

func (m *Matcher) newDFA(kind dfaKind) {
	p, o := m.job(kind)
	m.fast.dfas[kind] = dfa.New(p, m.fast.alphabet, o)
}

func (m *Matcher) vm(p *prog.Prog) *pike.VM {
	vm := &m.vms[0]
	if p.Backward {
		vm = &m.vms[1]
	}
	if *vm == nil {
		*vm = pike.New(p)
	}
	return *vm
}
