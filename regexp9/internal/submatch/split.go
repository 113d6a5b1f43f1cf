package submatch

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A Job is what a Splitter works with.
type Job struct {
	Plan   *Plan
	Run    *dfa.Run // with the context and the text
	Budget *backtrack.Budget
	// Alphabet, if set, lets the Splitter use DFAs with these options.
	Alphabet *dfa.Alphabet
	Options  dfa.Options
}

// A Splitter applies plans, for one goroutine.
type Splitter struct {
	Job
	err error
	*prog.Input
	slots []int
	depth int // of the search for a pattern with back-references

	vm           pike.VM
	heads, tails dfa.Ends
}

// Split fills slots with the groups of the match in slots[0:2].
func (s *Splitter) Split(job Job, slots []int) error {
	s.Job, s.Input, s.slots, s.err = job, &job.Run.Input, slots, nil
	unset(slots[2:])
	if s.Plan.pattern.Referenced == 0 {
		s.assign(s.Plan.root, slots[0], slots[1])
	} else if !s.try(s.Plan.root, slots[0], slots[1], func() bool { return true }) && s.err == nil {
		s.err = backtrack.ErrBudget
	}
	return s.err
}

func unset(slots []int) {
	for i := range slots {
		slots[i] = -1
	}
}

// assign records the groups of p, which is known to match text[from:to].
func (s *Splitter) assign(p *part, from, to int) {
	for p.kind != leaf && s.err == nil {
		next := p.subs[0]
		switch p.kind {
		case group:
			s.slots[2*p.node.Index], s.slots[2*p.node.Index+1] = from, to
		case turn:
			unset(s.slots[p.firstSlot:p.endSlot])
		case loop:
			from = s.lastTurn(p, from, to)
		case optional, extraTurn:
			if from == to && (p.kind == extraTurn || !s.matches(next, from, to)) {
				return
			}
		case choice:
			for i := 1; i < len(p.subs) && !s.matches(next, from, to); i++ {
				next = p.subs[i]
			}
		case sequence:
			if p.node.Op == syntax.Repeat {
				next, from, to = s.lastCountedTurn(p, from, to)
				break
			}
			for i, sub := range p.subs[:len(p.subs)-1] {
				cut := s.cut(p, i, from, to)
				if sub.kind != leaf {
					s.assign(sub, from, cut)
				}
				from = cut
			}
			next = p.subs[len(p.subs)-1]
		}
		p = next
	}
}

// cut returns the end of seq.subs[i], given that it and the subs after it
// match text[from:to].
func (s *Splitter) cut(seq *part, i, from, to int) int {
	switch p := seq.subs[i]; {
	case s.err != nil:
		return to
	case p.width != varies:
		return s.skip(from, p.width, p.ascii)
	case p.restWidth != varies:
		return s.skipBack(to, p.restWidth)
	case p.run != nil:
		return s.endOfRun(p, from, to)
	default:
		end, _ := s.findEnds(p, from, to, &s.heads)
		if s.heads.Len() > 1 {
			s.findRestStarts(seq, i+1, from, to, &s.tails)
			for end >= 0 && !s.tails.Has(end) {
				end = s.heads.Before(end)
			}
		}
		return max(end, from) // there is an end, unless s.err is set
	}
}

func (s *Splitter) skip(pos, characters int, ascii bool) int {
	if ascii {
		return pos + characters
	}
	for range characters {
		_, width := utf.Next(s.Text, pos)
		pos += width
	}
	return pos
}

func (s *Splitter) skipBack(pos, characters int) int {
	for range characters {
		if s.Text[pos-1] < utf8.RuneSelf {
			pos--
		} else {
			pos = utf.Start(s.Text, pos-1)
		}
	}
	return pos
}

func (s *Splitter) endOfRun(p *part, pos, to int) int {
	text, member := s.Text[:to], p.run
	for {
		for pos < len(text) && member[text[pos]] {
			pos++
		}
		if pos == len(text) || text[pos] < utf8.RuneSelf {
			return pos
		}
		r, width := utf.Next(text, pos)
		if !p.runSet.Contains(r) {
			return pos
		}
		pos += width
	}
}

// lastTurn returns where the last turn starts, given that loop p matches
// text[from:to] and that each turn is as long as the rest allows.
func (s *Splitter) lastTurn(p *part, from, to int) int {
	body := p.subs[0]
	if from == to {
		return from
	}
	if body.width != varies {
		return s.skipBack(to, body.width)
	}
	s.findStarts(p, from, to, &s.tails)
	restMatches := func(pos int) bool { return pos == to || s.tails.Has(pos) }

	// A turn's automaton may read far past the turn's end. Once that has cost
	// too much, the Pike VM takes over, which never repeats such work.
	for allowance := 8 * (to - from); allowance > 0 && s.err == nil; {
		end, stop := s.findEnds(body, from, to, &s.heads)
		for end > from && !restMatches(end) {
			end = s.heads.Before(end)
		}
		if end == to || end <= from {
			return from
		}
		from, allowance = end, allowance-(stop-from)
	}
	q := s.query(forward, body.fragments[forward], from, to)
	q.Accept = restMatches
	for s.err == nil {
		var end int
		if _, end, s.err = s.vm.Search(s.Run.Context, &q); end == to || end <= q.From {
			break
		}
		q.From, q.Resume = end, true
	}
	return q.From
}
