package submatch

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
)

// Each part may have three DFAs, so only modest plans get any, and they split
// one cache's worth of memory several ways.
const (
	maxPartsWithDFAs = 256
	cacheShare       = 32
)

// matches reports whether p matches all of text[from:to].
func (s *Splitter) matches(p *part, from, to int) bool {
	if from == to && !p.empty || from < to && !p.first.Has(s.Text[from]) {
		return false
	}
	end, _ := s.findEnds(p, from, to, &s.heads)
	return end == to
}

// findEnds collects the ends of the matches of p that start at from. It
// returns the last, or -1, and how far it read.
func (s *Splitter) findEnds(p *part, from, to int, ends *dfa.Ends) (end, stop int) {
	s.Plan.programs()
	return s.run(forward, p.id, p.fragments[forward], from, to, ends)
}

// findStarts collects the starts of the matches of p that end at to.
func (s *Splitter) findStarts(p *part, from, to int, starts *dfa.Ends) {
	s.Plan.programs()
	s.run(backward, p.id, p.fragments[backward], to, from, starts)
}

// findRestStarts is findStarts for seq.subs[i:].
func (s *Splitter) findRestStarts(seq *part, i, from, to int, starts *dfa.Ends) {
	s.Plan.programs()
	rest := prog.Fragment{Entry: seq.fragments[backward].Entry, Exit: seq.subs[i].fragments[backward].Exit}
	s.run(backward, s.Plan.parts+seq.subs[i].id, rest, to, from, starts)
}

func (s *Splitter) run(direction, id int, fragment prog.Fragment, from, to int, ends *dfa.Ends) (end, stop int) {
	if d := s.dfa(direction, id, fragment); d != nil {
		ends.Reset(from)
		if end, stop, ok := d.Reach(s.Run, from, to, ends); ok {
			return end, stop
		}
	}
	ends.Reset(from)
	q := s.query(direction, fragment, from, to)
	q.Accept = ends.Add
	_, end, err := s.vm.Search(s.Run.Context, &q)
	if err == nil {
		err = s.Run.Context.Err() // a large plan makes a great many short runs
	}
	if err != nil {
		s.err = err
	}
	return end, to
}

func (s *Splitter) query(direction int, fragment prog.Fragment, from, to int) pike.Query {
	program := s.Plan.programs()[direction]
	return pike.Query{Prog: program, Input: s.Input, From: from, To: to, Fragment: fragment, Anchored: true}
}

func (s *Splitter) dfa(direction, id int, fragment prog.Fragment) *dfa.DFA {
	if s.Alphabet == nil || s.Plan.parts > maxPartsWithDFAs {
		return nil
	}
	d := &s.Plan.dfas[direction][id]
	if d.Load() == nil {
		o := s.Options
		o.Fragment, o.Anchored, o.CacheBytes = fragment, true, o.CacheBytes/cacheShare
		d.CompareAndSwap(nil, dfa.New(s.Plan.programs()[direction], s.Alphabet, o))
	}
	return d.Load()
}
