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
	search
	// Err is why the matches ended early: the context, or the budget.
	Err error

	want     Want
	pos      int // where the next search starts; past to at the end
	lastEnd  int
	gathered int // how many entries the next batch may have; doubles, so that a caller that stops early wastes little

	slots      []int
	slotsReady bool // they hold the groups of the match in slots[0:2]

	way       way
	failed    uint8 // has a bit for each way that has given up
	credited  int   // the offset up to which progress has been credited to descent
	resuming  bool  // the Pike VM made the last search, and read past its match
	busyUntil int   // the Pike VM need not ask the filter again before this offset
	suspectTo int   // the backtracker must try each start up to here
	budget    backtrack.Budget
	past      retrospect

	aside       dfa.Run // for the jobs that are no part of a search
	machine     descent.Machine
	vms         [2]pike.VM // forward, and for the jobs that must not disturb that
	recorder    pike.Recorder
	splitter    submatch.Splitter
	backtracker *backtrack.Backtracker
	gathering
}

var matchers = sync.Pool{New: func() any { return new(Matcher) }}

// Matcher returns a Matcher for p, which must be Reset before it is used.
func (p *Program) Matcher() *Matcher {
	m := matchers.Get().(*Matcher)
	if m.Program != p {
		m.search, m.backtracker = search{Program: p, bulk: &m.gathering}, nil
		m.candidates, m.skipped, m.resting = 0, 0, 0
		m.slots = slices.Grow(m.slots[:0], 2*len(p.Names))[:2*len(p.Names)]
	}
	return m
}

// Search returns a Matcher that has started on text at an offset, where \A is still the start of the text.
func (p *Program) Search(text []byte, pos int, want Want) *Matcher {
	m := p.Matcher()
	m.want = want
	m.begin(context.Background(), text, 0, len(text))
	m.Narrow(pos, len(text))
	return m
}

// SearchAfter is Search for a caller that has the answer of [Program.Find] for the whole text.
func (p *Program) SearchAfter(text []byte, start, end int, want Want) *Matcher {
	if end == Unsure {
		if start == len(text) { // a search that starts at the end has a rule of its own
			start = 0
		}
		return p.Search(text, start, want)
	}
	m := p.Search(text, 0, want)
	m.pass(start, end)
	m.spans = append(m.batch.Spans[:0], start, end)
	return m
}

// Close hands the Matcher on to later searches.
func (m *Matcher) Close() {
	if missed := m.lastEnd < 0; m.want == Groups && m.fast != nil && m.fast.missed.Load() != missed {
		m.fast.missed.Store(missed)
	}
	m.run.Input.Text, m.want = nil, Span
	matchers.Put(m)
}

// Reset starts on text[from:to], which must not begin or end inside a character.
func (m *Matcher) Reset(ctx context.Context, text []byte, from, to int) {
	m.begin(ctx, text, from, to)
	m.Narrow(from, to)
}

func (m *Matcher) begin(ctx context.Context, text []byte, from, to int) {
	m.run.Input, m.run.Context, m.past.isBegun = prog.Input{Text: text, Start: from, End: to}, ctx, false
}

// filter returns the one that says where matches may start, or nil.
func (m *Matcher) filter() *prefilter.Filter {
	if m.fast == nil || m.atStart {
		return nil
	}
	return m.fast.filter
}

// Input returns what Reset was given.
func (m *Matcher) Input() *prog.Input { return &m.run.Input }

// Narrow starts again on a part of the range, whose edges stay where they are.
func (m *Matcher) Narrow(from, to int) {
	m.spans, m.next, m.slotsReady, m.Err = m.spans[:0], 0, false, nil
	m.from, m.to, m.pos, m.lastEnd, m.gathered = from, to, from, -1, 2
	m.resuming, m.suspectTo, m.busyUntil, m.budget = false, -1, -1, backtrack.Budget{}
	m.run.Restart()
	if m.fast == nil {
		if m.fast = m.tuned.Load(); m.fast == nil {
			m.fast = m.tune(max(to-from, 0))
		}
	}
	if f := m.filter(); f != nil {
		m.cursor.Reset(f, from, to)
	}
	if m.way, m.failed = m.choose(m.fast, to-from, m.want), 0; m.way == byTrial { // Find has made that
		m.way = byDescent
	}
	m.credited, m.machine.Credit = from, baseCredit+shortCredit*min(to-from, shortText)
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
	switch {
	case m.Err != nil:
	case m.way == byFilter:
		b.N = m.cursor.Matches(m.run.Input.Text, m.pos, b.Spans[:])
		m.pos = m.to + 1
		if b.N > 0 && !m.cursor.Done() {
			m.pos = b.Spans[b.N-1]
		}
	default:
		// Descent finds a match's groups with it, and has room for only one's.
		b.Limit = 2
		if m.fast != nil && m.way != byDescent {
			b.Limit, m.gathered = m.gathered, min(2*m.gathered, prefilter.MaxBatch)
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
			m.pos = start
			break
		}
		if end < 0 || start == m.to && m.pos < m.to && m.endsInNextLine() {
			m.pos = m.to + 1
			break
		}
		isSkipped := start == end && start == m.lastEnd
		if m.pass(start, end); !isSkipped {
			return start, end
		}
	}
	return -1, -1
}

// pass sets the search to go on after a match.
func (m *Matcher) pass(start, end int) {
	switch m.pos, m.lastEnd = end, end; {
	case m.atStart || end == m.to: // nothing can follow one that must start the range, or that has taken all of it
		m.pos = m.to + 1
	case start == end:
		_, width := utf.Next(m.run.Input.Text, end)
		m.pos += width
	}
}

// endsInNextLine reports whether the end of the range belongs to the line after
// it. A pattern that asks for that end by name may have it.
func (m *Matcher) endsInNextLine() bool {
	return m.run.Input.Text[m.to-1] == '\n' && m.Conds&syntax.RangeEnd == 0 && !m.PlainEnd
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
