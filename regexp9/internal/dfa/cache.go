package dfa

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// Options say what a DFA looks for.
type Options struct {
	Fragment prog.Fragment
	Anchored bool
	Shortest bool
	First    bool
	// StopWhenIdle makes Find return whenever a prefilter could take over.
	StopWhenIdle bool
	// Restart makes Find go on after a match when it can. No match may be empty.
	Restart    bool
	CacheBytes int
	// Patient makes it go on however often the cache fills.
	Patient bool
}

// A DFA is an automaton and its cache. Goroutines share it: they read its table
// with no lock, and take one only to add to it.
type DFA struct {
	table     atomic.Pointer[table]
	edgeKind  syntax.Kind
	edgeClass class

	mu sync.Mutex // guards the rest
	builder
	rows map[string]entry
	size int // of the table's cells in use
	used int // bytes of cache
}

// A table holds transitions. When it is full a larger copy takes its place, and
// when the cache is full an empty one; a search that has the old one can read on.
type table struct {
	cells      []entry // a row has a cell for each class, after one with the state's index
	states     []*state
	starts     [syntax.Kinds]entry
	generation int // the same for tables whose rows are
}

func (t *table) at(i entry) entry { return t.cells[i].load() }

func (e *entry) load() entry { return entry(atomic.LoadUint32((*uint32)(e))) }

func (e *entry) store(value entry) { atomic.StoreUint32((*uint32)(e), uint32(value)) }

func (t *table) state(row entry) *state { return t.states[t.at(row&rowMask-1)] }

// A Run is what one series of searches needs besides the DFA.
type Run struct {
	Context context.Context // may be nil
	Input   prog.Input
	// Read counts the bytes that have been stepped over.
	Read int

	table   *table
	credit  int  // the bytes that scans have skipped, less what they cost
	emptied *DFA // whose cache this Run last found full,
	readAt  int  // and Read at that time
}

// New returns a DFA for p.
func New(p *prog.Prog, a *Alphabet, o Options) *DFA {
	d := &DFA{builder: builder{Options: o, prog: p, alphabet: a}, rows: map[string]entry{}}
	d.edgeKind, d.edgeClass = edges(p.Conds, a)
	d.closure.Use(p)
	d.table.Store(new(table))
	return d
}

// edges returns how a program sees the edge of a text that is also that of the range: as a kind, and as a class.
func edges(conds syntax.Cond, a *Alphabet) (syntax.Kind, class) {
	if conds&syntax.RangeConds == 0 {
		return syntax.Edge, a.edge
	}
	return syntax.Edge + syntax.Outside, a.edge + 1 + class(syntax.Edge)
}

// start returns the state in which a search begins at offset i.
func (d *DFA) start(r *Run, i int) entry {
	kind := syntax.Other
	switch in := &r.Input; {
	case d.prog.Conds == 0:
	case !d.prog.Backward && i == 0 && in.Start == 0, d.prog.Backward && i == len(in.Text) && i == in.End:
		kind = d.edgeKind
	case d.prog.Backward:
		kind = in.KindAfter(d.prog.Conds, i)
	case i > in.Start && in.Text[i-1] < utf8.RuneSelf:
		kind = d.alphabet.kinds[d.alphabet.ascii[in.Text[i-1]]]
	default:
		kind = in.KindBefore(d.prog.Conds, i)
	}
	r.table = d.table.Load()
	if row := r.table.starts[kind].load(); row != 0 {
		return row
	}
	return d.addStart(r, kind)
}

func (d *DFA) addStart(r *Run, kind syntax.Kind) entry {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.initial(kind)
	row := d.intern()
	r.table = d.table.Load()
	r.table.starts[kind].store(row)
	return row
}

// intern returns the row of the state in d.key.
func (d *DFA) intern() entry {
	if row, ok := d.rows[string(d.key)]; ok {
		return row
	}
	key, index := string(d.key), len(d.rows)
	row := entry(d.size+8)&^7 | entry(key[0])&(matchBit|freshBit|emitBit)
	end := int(row) + len(d.alphabet.samples)
	t := d.table.Load()
	if end > len(t.cells) {
		t = t.grown(end, max(len(d.alphabet.samples), 8))
		d.table.Store(t)
	}
	t.cells[row-1] = entry(index)
	t.states[index], d.rows[key] = &state{key: key}, row
	const overhead = 96 // of a state and its map slot
	d.size, d.used = end, d.used+4*(end-d.size)+len(key)+overhead
	return row
}

// grown returns a copy of t with room for another state, whose row has the given end.
func (t *table) grown(end, rowSize int) *table {
	size := end + end/2
	larger := &table{cells: slices.Repeat([]entry{unknown}, size), starts: t.starts, generation: t.generation}
	larger.states = make([]*state, size/rowSize+1)
	copy(larger.cells, t.cells)
	copy(larger.states, t.states)
	return larger
}

// transition computes the cell of row for class c, and gives r the table that the
// result belongs to. The search has read some bytes that r does not count yet. If
// the cache fills too often to pay, or the context is done, the result is unknown.
func (d *DFA) transition(r *Run, row entry, c class, read int) entry {
	if r.Context != nil && r.Context.Err() != nil {
		return unknown
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	from := r.table.state(row).key
	if d.used > d.CacheBytes && !d.empty(r, read) {
		return unknown
	}
	if d.table.Load().generation != r.table.generation {
		d.key = append(d.key[:0], from...)
		row = d.intern()
	}

	d.successor(from, c)
	const finished = matchedHere | matchTracked
	if d.Restart && len(d.key) == header && traits(d.key[0])&finished == finished {
		d.successor(string([]byte{0, from[1]}), c)
		d.key[0] |= byte(emitted)
	}
	now, empty := traits(d.key[0]), len(d.key) == header
	var next entry
	switch {
	case empty && now&closed != 0:
		next = deadBit | entry(now)&(matchBit|freshBit)
		if now&matchTracked == 0 {
			next |= inexactBit
		}
	case empty && d.StopWhenIdle:
		next = d.intern() | idleBit
	default:
		next = d.intern()
		if next == row && d.loops(d.table.Load().state(row), c) {
			next |= loopBit
		}
	}
	r.table = d.table.Load()
	r.table.cells[row+entry(c)].store(next)
	return next
}

// empty starts the cache afresh, and reports whether it is worth going on.
func (d *DFA) empty(r *Run, read int) bool {
	const minBytesPerState = 8 // building one costs several steps of the Pike VM
	thrashing := r.emptied == d && r.Read+read-r.readAt < minBytesPerState*len(d.rows)
	r.emptied, r.readAt = d, r.Read+read
	d.table.Store(&table{generation: d.table.Load().generation + 1})
	d.size, d.used = 0, 0
	clear(d.rows)
	return !thrashing || d.Patient
}

// skipLoop returns the first offset from at on whose byte leaves the looping
// state in row. When scans prove short, the state goes back to plain steps.
func (d *DFA) skipLoop(r *Run, row entry, at, to int) int {
	const scanCost, maxCredit = 8, 1 << 10 // in bytes of plain steps
	s := r.table.state(row)
	end := s.stay.Skip(r.Input.Text, at, to)
	r.credit = min(r.credit+min(end-at, maxCredit)-scanCost, maxCredit)
	if r.credit < -maxCredit {
		d.mu.Lock()
		defer d.mu.Unlock()
		r.credit, s.restless = 0, true
		for _, t := range []*table{r.table, d.table.Load()} {
			for c := 0; t.generation == r.table.generation && c < len(d.alphabet.samples); c++ {
				cell := &t.cells[row&rowMask+entry(c)]
				cell.store(*cell &^ loopBit)
			}
		}
	}
	return end
}

// Restart forgets what has been read, for a new series of searches.
func (r *Run) Restart() { r.Read, r.emptied = 0, nil }
