package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/sam9-tools/sam9/regexp9/internal/backtrack"
	"github.com/sam9-tools/sam9/regexp9/internal/descent"
	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/submatch"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// A Matcher goes through the matches in a range of text, for one goroutine. It
// holds all the memory that searches need, so every pattern draws on the same few.
type Matcher struct {
	spans []int // the starts and ends of a batch of matches
	next  int   // the current match is the pair before this index
	*Program
	// Err is why the matches ended early: the context, or the budget.
	Err error

	in       prog.Input
	run      dfa.Run // has the context
	aside    dfa.Run // for the jobs that are no part of a search
	from, to int
	pos      int // where the next search starts; past to at the end
	lastEnd  int
	want     int // doubles, so that a caller that stops early wastes little

	slots      []int
	slotsReady bool // they hold the groups of the match in slots[0:2]

	fast       *tuning // nil while the Program is cold
	forGroups  bool
	descending bool // searches go by descent
	credited   int  // the offset up to which progress has been credited to descent
	resuming   bool // the Pike VM made the last search, and read past its match
	busyUntil  int  // the Pike VM need not ask the filter again before this offset
	suspectTo  int  // the backtracker must try each start up to here
	budget     backtrack.Budget
	past       retrospect
	// The filter is judged every so many candidates, and rests if it misfires.
	candidates, skipped, resting int

	machine     descent.Machine
	vms         [2]pike.VM // forward, and for the jobs that must not disturb that
	recorder    pike.Recorder
	splitter    submatch.Splitter
	backtracker *backtrack.Backtracker
	cursor      prefilter.Cursor
	batch       dfa.Batch
}

var matchers = sync.Pool{New: func() any { return new(Matcher) }}

// Matcher returns a Matcher for p, which must be Reset before it is used.
func (p *Program) Matcher() *Matcher {
	m := matchers.Get().(*Matcher)
	if m.Program != p {
		m.Program, m.fast, m.backtracker, m.run = p, nil, nil, dfa.Run{}
		m.candidates, m.skipped, m.resting = 0, 0, 0
		m.slots = slices.Grow(m.slots[:0], 2*len(p.Names))[:2*len(p.Names)]
	}
	return m
}

// Search returns a Matcher that has started on all of text.
func (p *Program) Search(text []byte) *Matcher {
	m := p.Matcher()
	m.Reset(context.Background(), text, 0, len(text))
	return m
}

// Close hands the Matcher on to later searches.
func (m *Matcher) Close() {
	m.noteOutcome()
	m.in.Text, m.forGroups = nil, false
	matchers.Put(m)
}

// Reset starts on text[from:to], which must not begin or end inside a character.
func (m *Matcher) Reset(ctx context.Context, text []byte, from, to int) {
	m.in, m.run.Context, m.run.Input = prog.Input{Text: text, Start: from, End: to}, ctx, &m.in
	m.past.isBegun = false
	m.Narrow(from, to)
}

// Input returns what Reset was given.
func (m *Matcher) Input() *prog.Input { return &m.in }

// Narrow starts again on a part of the range, whose edges stay where they are.
func (m *Matcher) Narrow(from, to int) {
	m.spans, m.next, m.slotsReady, m.Err = m.spans[:0], 0, false, nil
	m.from, m.to, m.pos, m.lastEnd, m.want = from, to, from, -1, 2
	m.resuming, m.suspectTo, m.busyUntil, m.budget = false, -1, -1, backtrack.Budget{}
	m.run.Restart()
	if m.fast == nil {
		if m.fast = m.tuned.Load(); m.fast == nil {
			m.fast = m.tune(max(to-from, 0))
		}
	}
	if m.fast != nil && m.fast.filter != nil {
		m.cursor.Reset(m.fast.filter, &m.in.Text, from, to)
	}
	m.descending, m.credited, m.machine.Credit = m.prefersDescent(), from, descentCredit+shortCredit*min(to-from, shortText)
}

// Next moves to the next match, and reports whether there is one.
func (m *Matcher) Next() bool {
	m.next += 2
	return m.next <= len(m.spans) || m.refill()
}

// Span returns the start and end of the current match, or -1 for both.
func (m *Matcher) Span() (start, end int) {
	if last := uint(m.next - 1); last < uint(len(m.spans)) {
		return m.spans[last-1], m.spans[last]
	}
	return -1, -1
}

// Pair returns the start and end of the current match, which there must be.
func (m *Matcher) Pair() []int { return m.spans[m.next-2 : m.next] }

// Batch returns the starts and ends of some more matches, or none at the end.
// The slice is valid until the next call.
func (m *Matcher) Batch() []int {
	m.refill()
	return m.spans
}

//go:noinline
func (m *Matcher) refill() bool {
	b := &m.batch
	b.N, m.next = 0, 2
	if m.pos > m.to || m.Err != nil {
		m.spans = m.spans[:0]
		return false
	}
	m.Err = m.run.Context.Err()
	switch f := m.fast; {
	case m.Err != nil:
	case f != nil && f.filter != nil && f.filter.Exact:
		b.N = m.cursor.Matches(m.pos, b.Spans[:])
		m.pos = m.to + 1
		if b.N > 0 && !m.cursor.Done() {
			m.pos = b.Spans[b.N-1]
		}
	default:
		// Descent finds a match's groups with it, and has room for only one's.
		b.Limit = 2
		if f != nil && !m.descending {
			b.Limit, m.want = m.want, min(2*m.want, prefilter.MaxBatch)
		}
		for b.N < b.Limit && m.pos <= m.to {
			if start, end := m.advance(); end >= 0 {
				b.Spans[b.N], b.Spans[b.N+1] = start, end
				b.N += 2
			}
		}
	}
	m.spans = b.Spans[:b.N]
	return b.N > 0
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
		m.pos = end
		if start == end {
			_, width := utf.Next(m.in.Text, end)
			m.pos += max(width, 1)
			if start == m.lastEnd {
				continue
			}
		}
		// Nothing can follow a match that must start the range, or one that has taken all of it.
		if m.atStart || end == m.to {
			m.pos = m.to + 1
		}
		m.lastEnd = end
		return start, end
	}
	return -1, -1
}

// endsInNextLine reports whether the end of the range belongs to the line after
// it. A pattern that asks for that end by name may have it.
func (m *Matcher) endsInNextLine() bool {
	return m.in.Text[m.to-1] == '\n' && m.Conds&syntax.RangeEnd == 0 && !m.PlainEnd
}

// Last moves to the match that ends rightmost, and reports whether there is one.
// It ends the iteration.
func (m *Matcher) Last() bool {
	m.pos, m.spans, m.next, m.Err = m.to+1, m.spans[:0], 2, m.run.Context.Err()
	if m.Err != nil || m.from > m.to {
		return false
	}
	start, end := m.last()
	if end >= 0 {
		m.spans = append(m.batch.Spans[:0], start, end)
	}
	return end >= 0
}
