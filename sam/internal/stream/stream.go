// Package stream cuts a text into chunks as it arrives, has each worked on, on
// several cores, and delivers the results in order. It knows no script.
package stream

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"
	"time"
	"unicode/utf8"
)

const (
	// ChunkSize lets a chunk and its output stay in a core's own cache from read to write.
	ChunkSize = 256 << 10
	shortText = 2 << 10
	// A piece that cannot be cut grows its buffer by leaps up to this size, since
	// fresh pages cost nothing until they are used.
	maxGrowth = 256 << 20
	// A chunk that has grown to so many times the usual size has a result that is better not held.
	hugeChunks = 4
	// maxWorkers bounds memory; with more, reading and writing set the pace.
	maxWorkers = 8
	// lookbehind is enough for a newline and the character before it.
	lookbehind = 1 + utf8.UTFMax
)

// A Pace is how a stream shares out its work. Tests force a frantic one.
type Pace struct {
	Size   int           // of a chunk
	HireAt time.Duration // the surplus of work at which another worker starts
}

// UsualPace suits a text of any size.
func UsualPace() Pace { return Pace{ChunkSize, 2 * time.Millisecond} }

// A Stage is one pass over the text.
type Stage struct {
	// CutAfter has the bytes after which the text may be cut.
	CutAfter [256]bool
	// Lookahead says that a chunk must show the character after it.
	Lookahead bool
	NewWorker func() Worker
}

// A Worker takes one chunk at a time.
type Worker interface {
	// Work is given the chunk text[start:end], with some of what surrounds it.
	// It runs alongside other workers.
	Work(text []byte, start, end int) error
	// Deliver then writes the result, once those of the chunks before it are written.
	Deliver(dst io.Writer) error
	// Lead stands for both, for a huge chunk whose turn has come. It writes the result as that is made.
	Lead(text []byte, start, end int, dst io.Writer) error
	Close()
}

// Run runs each stage on the output of the one before. Dst is only handed to the last.
func Run(ctx context.Context, stages []Stage, dst io.Writer, src io.Reader, pace Pace) error {
	var earlier sync.WaitGroup
	defer earlier.Wait()
	for i, stage := range stages {
		s := &stream{Stage: stage, Pace: pace, ctx: ctx, src: src, dst: dst}
		s.spare = min(runtime.GOMAXPROCS(0), maxWorkers/len(stages)) - 1
		if i == len(stages)-1 {
			return s.run()
		}
		pipeReader, pipeWriter := io.Pipe()
		defer pipeReader.Close()
		src, s.dst = pipeReader, pipeWriter
		earlier.Go(func() { pipeWriter.CloseWithError(s.run()) })
	}
	return nil
}

// A stream runs a stage on a text chunk by chunk. Each worker in turn reads
// a chunk, then runs on it alongside the others, then writes in its turn.
type stream struct {
	Stage
	Pace
	ctx     context.Context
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
	err     error
}

// A chunk is a part of the text, with context on each side.
type chunk struct {
	text       []byte
	start, end int
	readErr    error
	turn       <-chan struct{} // nil for the first
	written    chan struct{}
	took       time.Duration // to run and write its worker's last chunk
}

func (s *stream) run() error {
	s.work()
	s.workers.Wait()
	return s.err
}

func (s *stream) work() {
	worker := s.NewWorker()
	defer worker.Close()
	var c chunk
	for s.read(&c) {
		began := time.Now()
		// An empty chunk is a text only if there was none before it.
		skipped := c.start == c.end && (c.start > 0 || c.readErr != nil)
		leads := c.end-c.start > hugeChunks*s.Size
		var err error
		if !skipped && !leads {
			err = worker.Work(c.text, c.start, c.end)
		}
		if c.turn != nil {
			<-c.turn
		}
		switch {
		case err != nil || skipped || s.failed():
		case leads:
			err = worker.Lead(c.text, c.start, c.end, s.dst)
		default:
			err = worker.Deliver(s.dst)
		}
		s.fail(cmp.Or(err, c.readErr))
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
		room := s.Size
		if s.total < shortText {
			room = min(room, shortText)
		}
		if cap(text)-len(text) <= room/2 {
			// Unlike append, make leaves fresh pages untouched until they are needed.
			growth := max(room, min(7*len(text), maxGrowth), len(text))
			text = append(make([]byte, 0, len(text)+growth), text...)
		}
		var n int
		n, err = s.src.Read(text[len(text):min(cap(text), len(text)+s.Size)])
		text, s.total = text[:len(text)+n], min(s.total+n, shortText)
		cut, searched = s.lastCut(text, searched)
		if err == nil {
			err = s.ctx.Err()
		}
	}
	*c = chunk{took: c.took, text: text, start: s.behind, end: max(cut, s.behind)}
	c.turn, c.written = s.lastTurn, make(chan struct{})
	s.lastTurn, s.finished = c.written, err != nil
	switch {
	case err == io.EOF:
		c.end = len(text)
	case err != nil:
		c.readErr = err
	default:
		s.behind = min(cut, lookbehind)
		s.carry = append(s.carry[:0], text[cut-s.behind:]...)
		// More workers help only if there is more to do than to read, which they
		// must do in turn.
		s.surplus += c.took - time.Since(began)
		if s.spare > 0 && s.surplus > s.HireAt {
			s.spare--
			s.workers.Go(s.work)
		}
	}
	return true
}

// lastCut returns the last offset after from at which text can be cut, or 0,
// and how far it looked.
func (s *stream) lastCut(text []byte, from int) (cut, searched int) {
	for searched = len(text); s.Lookahead && searched > from && !utf8.FullRune(text[searched:]); {
		searched--
	}
	// Whole lines suit whoever gets the results.
	near := max(from, searched-shortText)
	if i := bytes.LastIndexByte(text[near:searched], '\n'); i >= 0 && s.CutAfter['\n'] && !s.Lookahead {
		return near + i + 1, searched
	}
	for cut = searched; cut > from; cut-- {
		if s.CutAfter[text[cut-1]] && (!s.Lookahead || utf8.FullRune(text[cut:])) {
			return cut, searched
		}
	}
	return 0, searched
}

func (s *stream) fail(err error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.err = cmp.Or(s.err, err)
}

func (s *stream) failed() bool {
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.err != nil
}
