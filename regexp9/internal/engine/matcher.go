package engine

import (
	"context"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/submatch"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A Matcher goes through the matches in a range of text, for one goroutine.
type Matcher struct {
	*Program
	// Err is why the matches ended early: the context, or the budget.
	Err error

	ctx      context.Context
	in       prog.Input
	from, to int
	pos      int // where the next search starts; past to at the end
	lastEnd  int
	want     int // doubles, so that a caller that stops early wastes little
	few      [2]int

	fast     *fastPaths // nil while the Program is cold
	vms      [2]*pike.VM
	resuming bool // the Pike VM made the last search, and read past its match
	reread   int  // bytes that the DFA has read past its matches

	splitter    *submatch.Splitter
	backtracker *backtrack.Backtracker
	budget      backtrack.Budget
	suspectTo   int // the backtracker must try each start up to here
}

// fastPaths is the state of everything faster than the Pike VM.
type fastPaths struct {
	tuning
	dfas [dfaKinds]*dfa.DFA
	// The filter is judged every so many candidates, and rests if it misfires.
	candidates, skipped, resting int

	cursor prefilter.Cursor
	batch  dfa.Batch
}

// Reset starts on text[from:to], which must not begin or end inside a character.
func (m *Matcher) Reset(ctx context.Context, text []byte, from, to int) {
	m.ctx, m.in = ctx, prog.Input{Text: text, Start: from, End: to}
	m.Narrow(from, to)
}

// Input returns what Reset was given.
func (m *Matcher) Input() *prog.Input { return &m.in }

// Narrow starts again on a part of the range, whose edges stay where they are.
func (m *Matcher) Narrow(from, to int) {
	m.from, m.to, m.Err = from, to, nil
	m.pos, m.lastEnd, m.want = from, -1, 2
	m.resuming, m.reread, m.suspectTo, m.budget = false, 0, -1, backtrack.Budget{}
	if m.fast == nil {
		t := m.tune(max(to-from, 0))
		if t == nil {
			return
		}
		m.fast = &fastPaths{tuning: *t}
		m.fast.cursor.Filter = t.filter
	}
	m.fast.cursor.Reset(m.in.Text, from, to)
}

// Release drops the Matcher's hold on the text.
func (m *Matcher) Release() {
	m.in.Text = nil
	if m.fast != nil {
		m.fast.cursor.Reset(nil, 0, 0)
	}
}

// Next returns the starts and ends of some more matches, or none at the end.
// The slice is valid until the next call.
func (m *Matcher) Next() []int {
	if m.pos > m.to || m.Err != nil {
		return nil
	}
	if m.Err = m.ctx.Err(); m.Err != nil {
		return nil
	}
	f := m.fast
	if f == nil {
		if m.few[0], m.few[1] = m.advance(); m.few[1] < 0 {
			return nil
		}
		return m.few[:]
	}
	b := &f.batch
	if f.filter != nil && f.filter.Exact {
		if b.N = f.cursor.Matches(m.pos, b.Spans[:]); f.cursor.Done() || b.N == 0 {
			m.pos = m.to + 1
		} else {
			m.pos = b.Spans[b.N-1]
		}
		return b.Spans[:b.N]
	}
	b.N, b.Limit, m.want = 0, m.want, min(2*m.want, prefilter.MaxBatch)
	for b.N < b.Limit && m.pos <= m.to {
		if start, end := m.advance(); end >= 0 {
			b.Spans[b.N], b.Spans[b.N+1] = start, end
			b.N += 2
		}
	}
	return b.Spans[:b.N]
}

// advance returns the next match that a loop visits. The end is -1 if there is
// none, or if the DFA has filled the batch with those before it.
func (m *Matcher) advance() (start, end int) {
	for m.pos <= m.to {
		if m.Referenced == 0 {
			start, end = m.find(m.pos)
		} else {
			start, end = m.findWithBackrefs(m.pos)
		}
		if end == paused {
			break
		}
		if end < 0 || start == m.to && m.pos < m.to && m.endsInNextLine() {
			m.pos = m.to + 1
			break
		}
		if m.pos = end; start == end {
			_, width := utf.Next(m.in.Text, end)
			if m.pos += max(width, 1); start == m.lastEnd {
				continue
			}
		}
		m.lastEnd = end
		return start, end
	}
	return -1, -1
}

// endsInNextLine reports whether the end of the range belongs to the line after
// it. A pattern that asks for that end by name may have it.
func (m *Matcher) endsInNextLine() bool {
	return m.in.Text[m.to-1] == '\n' && m.Conds&syntax.RangeEnd == 0
}

// Last returns the match that ends rightmost, or an end of -1. It ends the
// iteration.
func (m *Matcher) Last() (start, end int) {
	m.pos = m.to + 1
	if m.Err = m.ctx.Err(); m.Err != nil || m.from > m.to {
		return -1, -1
	}
	if m.Referenced != 0 {
		return m.lastWithBackrefs()
	}
	return m.findLast(m.to)
}

// Submatch fills slots with the groups of the match in slots[0:2].
func (m *Matcher) Submatch(slots []int) error {
	if len(slots) == 2 {
		return nil
	}
	if m.splitter == nil {
		m.splitter = submatch.NewSplitter(m.plan.get(func() *submatch.Plan { return submatch.NewPlan(m.Pattern) }))
		m.splitter.Options = m.dfaOptions()
	}
	if m.fast != nil {
		m.splitter.Alphabet = m.fast.alphabet
	}
	return m.splitter.Split(m.ctx, &m.budget, &m.in, slots)
}
