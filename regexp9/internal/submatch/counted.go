package submatch

import (
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
)

// A counted repeat is a sequence of its turns. Asking of each turn where the rest
// can start would read the match once for each, with threads for all that follow.

// lastCountedTurn returns the last turn that seq takes in matching text[from:to], and where. Only that leaves groups.
func (s *Splitter) lastCountedTurn(seq *part, from, to int) (_ *part, start, end int) {
	// If each turn takes all that it can and they come out even, no other split is preferred.
	if last, start, end, even := s.takeTurns(seq, from, to, nil); even {
		return last, start, end
	}
	last, start, end, _ := s.takeTurns(seq, from, to, s.startsOfRests(seq, from, to))
	return last, start, end
}

// takeTurns makes each turn as long as it can be. If rests is not nil, turn i must end at one of rests[i].
func (s *Splitter) takeTurns(seq *part, from, to int, rests []dfa.Ends) (last *part, start, end int, even bool) {
	for i, sub := range seq.subs {
		if from == to && sub.kind == extraTurn {
			break
		}
		cut, _ := s.findEnds(sub, from, to, &s.heads)
		for rests != nil && cut >= 0 && !rests[i].HasBehind(cut) {
			cut = s.heads.Before(cut)
		}
		if cut < 0 || s.err != nil {
			return seq.subs[0], from, from, false
		}
		if cut > from || sub.kind != extraTurn {
			last, start, end = sub, from, cut
		}
		from = cut
	}
	return last, start, end, from == to
}

// startsOfRests returns, for each turn, where those after it can start so as to end at to. It reads the match once.
func (s *Splitter) startsOfRests(seq *part, from, to int) []dfa.Ends {
	p, whole := s.Plan.programs()[backward], seq.fragments[backward]
	rests := make([]dfa.Ends, len(seq.subs))
	var closure prog.Closure
	closure.Use(p)
	threads, waiting := []prog.PC{whole.Entry}, []prog.PC(nil)
	for pos := to; len(threads) > 0 && s.err == nil; s.err = closure.Poll(s.Run.Context) {
		closure.Advance()
		holding := p.Holding(s.Input, pos)
		for _, pc := range threads {
			waiting, _ = closure.Follow(waiting, pc, whole.Exit, holding, false)
		}
		for i, sub := range seq.subs {
			if !closure.Visited(sub.entered) {
				continue
			}
			if rests[i].Len() == 0 {
				rests[i].Reset(pos)
			}
			rests[i].Add(pos)
		}
		if pos == from {
			break
		}
		var r rune
		r, pos = p.Step(s.Text, pos)
		threads = threads[:0]
		for _, pc := range waiting {
			if inst := &p.Insts[pc]; inst.Set.Contains(r) {
				threads = append(threads, inst.Next)
			}
		}
		waiting = waiting[:0]
	}
	return rests
}
