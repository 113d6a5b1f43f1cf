package report

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"sync"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A file that is larger than maxHeldFile, if its script streams, or whose output is larger than
// maxHeldOutput, waits for its turn and is then printed as it goes. So memory stays bounded.
const maxHeldFile, maxHeldOutput = 2 << 20, 1 << 20

// errEnough ends the search of a file once what has been selected settles it.
var errEnough = errors.New("enough")

// A worker searches one file at a time, reusing its buffers.
type worker struct {
	*Search
	text, out []byte
}

// A sink takes what is selected in one file.
type sink struct {
	*Search
	*result
	ctx      context.Context
	in       *textfile.Input
	takeTurn func() // nil once it has been taken

	mu      sync.Mutex // a warning comes from whoever is reading
	printer *printer
	failure error // of a write
}

func (w *worker) search(ctx context.Context, e walk.Entry, takeTurn func()) result {
	s := &sink{Search: w.Search, result: &result{Entry: e}, ctx: ctx, takeTurn: takeTurn}
	request := textfile.Request{Hold: textfile.Unlimited, Wary: w.Strict, Buffer: &w.text, Warn: s.warn}
	if w.Script.Streams(false) && w.Trace == nil {
		request.Hold = maxHeldFile
	}
	if e.IsStream { // a read from it may outlast the search
		if request.Buffer = nil; !e.Named && !w.Binary { // only all of it shows that it is not binary
			request.Hold = textfile.Unlimited
		}
		if !s.awaitTurn() {
			return *s.result
		}
	}
	var verdict cli.Verdict
	if s.in, verdict, s.err = w.Open(e, request); s.in != nil {
		defer s.in.Close()
	}
	if s.skipped = verdict != cli.Taken; s.err != nil || s.skipped || !s.in.IsHeld() && !s.awaitTurn() {
		return *s.result
	}
	s.printer = w.newPrinter(s.result, s.in.Form, w.out[:0], s.spill)
	err := faults(s.in.Passes(s.scan))

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err = err; s.failure == nil && !(s.Format == OtherNames && s.isBinary()) && !s.skipped {
		s.printer.finish()
		s.result.out = bytes.Clone(s.printer.out)
	}
	if s.failure != nil {
		s.err = nil // the last flush reports it
	}
	w.out = s.printer.out
	return *s.result
}

// awaitTurn returns when the files before this one have been printed, and reports whether this one is still wanted.
func (s *sink) awaitTurn() bool {
	if s.takeTurn != nil {
		s.takeTurn()
		s.takeTurn = nil
	}
	return s.ctx.Err() == nil
}

func (s *sink) warn(_, warning string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.warning = warning
	return nil
}

// scan runs the script on the input for as long as that keeps one form.
func (s *sink) scan(src io.Reader) error {
	s.printer.form = s.in.Form
	env := sam.Env{
		Name: textfile.DisplayName(s.Path), OneOfMany: true, NamePositions: true,
		SkipGroups: s.Format != JSON, Trace: s.Trace,
	}
	env.Positions = positionWriter{s.printer}
	env.Warn = func(doubt *sam.Error) error {
		s.doubts = append(s.doubts, doubt)
		return nil
	}
	if !s.IsStream {
		return s.Script.Scan(s.ctx, src, env, s.take)
	}
	// A scan ends only when its reads do, and a pipe's may never.
	ended := make(chan error, 2)
	go func() {
		ended <- s.Script.Scan(s.ctx, src, env, func(part []byte, selected iter.Seq[sam.Selection]) error {
			err := s.take(part, selected)
			if err != nil && !s.in.IsHeld() {
				ended <- err
			}
			return err
		})
	}()
	return <-ended
}

// take prints what is selected in the next part of the text.
func (s *sink) take(part []byte, selected iter.Seq[sam.Selection]) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.printer
	p.begin(part, s.in.IsHeld())
	for selection := range selected {
		if p.result.count == 0 && s.isBinary() {
			return errEnough
		}
		if p.add(&selection) != nil || s.failure != nil {
			break
		}
	}
	p.end()
	if s.IsStream {
		s.flush()
		s.failure = cmp.Or(s.failure, s.Search.out.Flush())
		s.Warn(s.Path, s.warning)
		s.warning = ""
	}
	if s.failure == nil && p.isSated() && !p.isWaiting() {
		return errEnough
	}
	return s.failure
}

// spill is told that the printer holds a good deal.
func (s *sink) spill() {
	if s.takeTurn == nil || len(s.printer.out) > maxHeldOutput {
		s.flush()
	}
}

func (s *sink) flush() {
	if !s.awaitTurn() {
		s.failure = s.ctx.Err()
	} else if s.failure == nil {
		s.failure = s.write(s.printer.out, &s.begun)
	}
	s.printer.out = s.printer.out[:0]
}

// isBinary may read all of a file, so it is asked only if there is something to print.
func (s *sink) isBinary() bool {
	s.skipped = s.in.SkipsBinary && s.in.IsBinary()
	return s.skipped
}

// faults drops the errors that only mean that nothing more is selected.
func faults(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var rest []error
		for _, each := range joined.Unwrap() {
			rest = append(rest, faults(each))
		}
		return errors.Join(rest...)
	}
	if err == errEnough || errors.Is(err, sam.ErrNotFound) {
		return nil
	}
	return err
}

// A positionWriter makes a selection of each line that = prints.
type positionWriter struct{ *printer }

func (w positionWriter) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		if err := w.add(&sam.Selection{Range: sam.Range{Start: -1}, Formatted: line}); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}
