package sam

import (
	"context"
	"io"
	"runtime"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

const (
	// A chunk and its output stay in a core's own cache from read to write.
	chunkSize = 256 << 10
	shortText = 2 << 10
	// A piece that cannot be cut grows its buffer by leaps up to this size.
	maxGrowth = 4 << 20
	// maxWorkers bounds memory; with more, reading and writing set the pace.
	maxWorkers = 8
	// lookbehind is enough for a newline and the character before it.
	lookbehind = 1 + utf8.UTFMax
)

// A pace is how a stream shares out its work. Tests force a frantic one.
type pace struct {
	size   int           // of a chunk
	hireAt time.Duration // the surplus of work at which another worker starts
}

var usualPace = pace{chunkSize, 2 * time.Millisecond}

// runStages runs each plan on the output of the one before.
func runStages(ctx context.Context, plans []*streamPlan, dst io.Writer, src io.Reader, env Env, p pace) (changes int, err error) {
	if report := env.Searched; report != nil {
		var mu sync.Mutex
		env.Searched = func(re *regexp9.Regexp, matched bool) {
			mu.Lock()
			defer mu.Unlock()
			report(re, matched)
		}
	}
	streams := make([]*stream, len(plans))
	var earlier sync.WaitGroup
	for i, plan := range plans {
		s := &stream{streamPlan: plan, ctx: ctx, env: env, src: src, dst: dst, pace: p}
		s.spare = min(runtime.GOMAXPROCS(0), maxWorkers/len(plans)) - 1
		if streams[i] = s; i < len(plans)-1 {
			pipeReader, pipeWriter := io.Pipe()
			src, s.dst = pipeReader, pipeWriter
			earlier.Go(func() { pipeWriter.CloseWithError(s.run()) })
		}
	}
	err = streams[len(plans)-1].run()
	for _, s := range streams[1:] {
		s.src.(*io.PipeReader).Close()
	}
	earlier.Wait()
	for _, s := range streams {
		changes += s.changes
	}
	return changes, err
}

// A stream runs a statement on a text chunk by chunk. Each worker in turn reads
// a chunk, then runs on it alongside the others, then writes in its turn.
type stream struct {
	*streamPlan
	ctx context.Context
	env Env
	pace
	workers sync.WaitGroup

	reading  sync.Mutex // guards the fields up to writing
	src      io.Reader
	carry    []byte // text that was read for the next chunk, after some from the last
	behind   int    // how much of carry is from the last
	total    int
	spare    int           // workers not yet started
	surplus  time.Duration // of working over reading
	finished bool
	lastTurn chan struct{} // closed when the latest chunk has been written

	writing sync.Mutex
	dst     io.Writer
	changes int
	err     error
}

// A chunk is a part of the text, with context on each side.
type chunk struct {
	text    []byte
	span    Range
	readErr error
	turn    <-chan struct{} // nil for the first
	written chan struct{}
	took    time.Duration // to run and write its worker's last chunk
}

func (s *stream) run() error {
	s.work()
	s.workers.Wait()
	return s.err
}

func (s *stream) work() {
	editor := &Editor{env: s.env}
	f := editor.Add(Document{})
	r := editor.newRunner(s.ctx, s.statement)
	r.out = output{to: &editor.env.Stdout, hold: true}
	defer r.release()

	var c chunk
	for s.read(&c) {
		began := time.Now()
		out, err := s.runChunk(r, f, &c)
		if c.turn != nil {
			<-c.turn
		}
		s.write(out, f.log.count, err)
		close(c.written)
		c.took = time.Since(began)
	}
}

// read fills c with the next chunk, and reports whether there is one. A chunk
// is whatever has arrived, up to the last place where it can be cut.
func (s *stream) read(c *chunk) bool {
	s.reading.Lock()
	defer s.reading.Unlock()
	if s.finished || s.failed() {
		return false
	}
	began := time.Now()
	text, cut := append(c.text[:0], s.carry...), 0
	var err error
	for searched := s.behind; cut == 0 && err == nil; {
		// A short text gets a short buffer.
		room := s.size
		if s.total < shortText {
			room = min(room, shortText)
		}
		if cap(text)-len(text) <= room/2 {
			// Unlike append, make leaves fresh pages untouched until they are needed.
			text = append(make([]byte, 0, len(text)+max(room, min(7*len(text), maxGrowth), len(text)/2)), text...)
		}
		var n int
		n, err = s.src.Read(text[len(text):min(cap(text), len(text)+s.size)])
		text, s.total = text[:len(text)+n], min(s.total+n, shortText)
		cut, searched = s.lastCut(text, searched)
		if err == nil {
			err = s.ctx.Err()
		}
	}
	*c = chunk{took: c.took, text: text, span: Range{s.behind, max(cut, s.behind)}, turn: s.lastTurn, written: make(chan struct{})}
	s.lastTurn, s.finished = c.written, err != nil
	switch {
	case err == io.EOF:
		c.span.End = len(text)
	case err != nil:
		c.readErr = err
	default:
		s.behind = min(cut, lookbehind)
		s.carry = append(s.carry[:0], text[cut-s.behind:]...)
		// More workers help only if there is more to do than to read, which they
		// must do in turn.
		if s.surplus += c.took - time.Since(began); s.spare > 0 && s.surplus > s.hireAt {
			s.spare--
			s.workers.Go(s.work)
		}
	}
	return true
}

// lastCut returns the last offset after from at which text can be cut, or 0,
// and how far it looked.
func (s *stream) lastCut(text []byte, from int) (cut, searched int) {
	for searched = len(text); s.lookahead && searched > from && !utf8.FullRune(text[searched:]); {
		searched--
	}
	for cut = searched; cut > from; cut-- {
		if s.cutAfter[text[cut-1]] && (!s.lookahead || utf8.FullRune(text[cut:])) {
			return cut, searched
		}
	}
	return 0, searched
}

// runChunk returns the output for c.
func (s *stream) runChunk(r *runner, f *File, c *chunk) ([]byte, error) {
	f.reset(c.text)
	f.log = changeLog{mergeGap: mergeAll, start: c.span.Start, end: c.span.Start, arena: f.log.arena[:0]}
	r.out.pending = r.out.pending[:0]
	within := c.span
	// An empty chunk is a text only if there was none before it.
	if within.Start == within.End && (within.Start > 0 || c.readErr != nil) {
		return nil, c.readErr
	}
	var err error
	if s.op == 's' {
		err = r.substitute(s.command, f, within)
	} else {
		err = r.loop(s.command, f, within)
	}
	switch {
	case err != nil: // only the context can fail a statement that streams
		return nil, s.ctx.Err()
	case s.dst == nil:
		return r.out.pending, c.readErr
	case f.log.count == 0:
		return c.text[c.span.Start:c.span.End], c.readErr
	}
	f.log.arena = append(f.log.arena, c.text[f.log.end:c.span.End]...)
	return f.log.arena, c.readErr
}

func (s *stream) write(out []byte, changes int, err error) {
	to := s.dst
	if to == nil {
		to = s.env.Stdout
	}
	if len(out) > 0 && to != nil && !s.failed() {
		if _, writeErr := to.Write(out); err == nil {
			err = writeErr
		}
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.changes += changes; s.err == nil {
		s.err = err
	}
}

func (s *stream) failed() bool {
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.err != nil
}
