package report

import (
	"bytes"
	"context"
	"errors"
	"os"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// Past these, a file is streamed if its script allows, so that memory stays bounded.
const maxHeldFile, maxHeldOutput = 2 << 20, 1 << 20

var (
	// errEnough ends the search of a file once what has been selected settles it.
	errEnough  = errors.New("enough")
	errTooMuch = errors.New("too much to hold")
)

// A worker searches one whole file at a time, reusing its buffers.
type worker struct {
	*Search
	data []byte
	out  []byte
}

func (w *worker) search(ctx context.Context, e walk.Entry) result {
	streams, limit := w.Script.Streams(false) && w.Trace == nil, int64(cli.Unlimited)
	if streams {
		limit = maxHeldFile
	}
	if streams && e.Named && e.Err == nil && !isRegular(e.Path) {
		return result{Entry: e, deferred: true}
	}
	file, err := w.Load(w.data[:0], e, limit)
	w.data = file.Data
	r := result{Entry: e, deferred: file.IsLarge, skipped: file.Skipped, warning: file.Warning, err: err}
	if err != nil || r.skipped || r.deferred {
		return r
	}

	p, env := w.newPrinter(&r, file.Form), w.env(e.Path)
	p.out = w.out[:0]
	p.begin(file.Text, true)
	env.Positions = positionWriter{p}
	env.Select = func(s sam.Selection) error {
		if streams && len(p.out) > maxHeldOutput && !w.Text.Decodes(file.Data) {
			return errTooMuch
		}
		return p.add(&s)
	}
	env.Warn = func(doubt *sam.Error) error {
		r.doubts = append(r.doubts, doubt)
		return nil
	}
	editor := sam.NewEditor(env)
	editor.Add(sam.Document{Name: env.Name, Text: file.Text, Dot: sam.Range{End: len(file.Text)}})
	if r.err = faults(editor.Run(ctx, w.Script)); r.err == errTooMuch {
		return result{Entry: e, deferred: true}
	}
	p.end()
	p.finish()
	if r.out = p.out; len(p.out) <= maxHeldOutput {
		r.out, w.out = bytes.Clone(p.out), p.out
	} else {
		w.out = nil
	}
	return r
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && (err != nil || info.Mode().IsRegular())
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
