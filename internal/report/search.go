// Package report runs a script that only selects over many files, and prints
// what it selects.
package report

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"os"
	"runtime"
	"slices"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A Format is what is printed of the selections.
type Format int

const (
	Text      Format = iota // file:line:column:text
	Names                   // of the files that have any
	Counts                  // for each file
	Nothing                 // the exit status tells
	JSON                    // an object for each
	Addresses               // file:#q0,#q1
	First                   // nothing; the first goes to Search.Send
)

// A Search is a script and how to report on it.
type Search struct {
	*cli.Command
	Script  *sam.Script
	Format  Format
	Context int // lines before and after; negative for none, with no separators
	// Send receives the first selection, in characters of the file as stored.
	Send func(path string, start, end int) error

	color bool
}

// A result is what came of one file.
type result struct {
	path    string
	count   int
	out     []byte
	first   [2]int // for Send
	warning string
	doubts  []*sam.Error
	err     error
}

// Run searches the files at and under paths, and returns grep's exit status.
func (s *Search) Run(paths []string) int {
	s.color = s.Color()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	out := bufio.NewWriterSize(os.Stdout, 64<<10)
	prompt := cli.IsTerminal(os.Stdout)
	found, trouble, files := false, false, 0

	walk.Map(ctx, runtime.GOMAXPROCS(0), walk.Files(paths, s.Walk), func() func(walk.Entry) result {
		w := &worker{Search: s}
		w.env = sam.Env{Select: w.note, Positions: (*positionWriter)(w), NamePositions: true}
		return func(e walk.Entry) result { return w.search(ctx, e) }
	}, func(r result) {
		files++
		if ctx.Err() != nil {
			return
		}
		if found && len(r.out) > 0 && s.Format == Text && s.Context >= 0 {
			out.WriteString(separator)
		}
		found = found || r.count > 0
		if _, err := out.Write(r.out); err != nil || found && (s.Format == Nothing || s.Format == First) {
			stop()
		}
		if found && s.Format == First {
			r.err = s.Send(r.path, r.first[0], r.first[1])
		}
		if prompt || r.err != nil || r.warning != "" || r.doubts != nil {
			out.Flush()
		}
		for _, doubt := range r.doubts {
			trouble = s.WarnOfRun(r.path, doubt) != nil || trouble
		}
		trouble = s.Report(r.path, errors.Join(s.Warn(r.path, r.warning), r.err)) != cli.OK || trouble
	})

	trouble = s.Report("", errors.Join(out.Flush(), s.EndWalk(files))) != cli.OK || trouble
	switch {
	case found && (!trouble || s.Format == Nothing && !s.Stopped()):
		return cli.OK
	case trouble:
		return cli.Trouble
	}
	return cli.Failed
}

// A worker searches one file at a time, reusing its buffers.
type worker struct {
	*Search
	env   sam.Env
	data  []byte
	items []item
	count int
}

// An item is a selection, or the output of = or of a print template.
type item struct {
	sam.Range
	groups  []int
	printed []byte
}

// errEnough ends the search of a file once its first selection settles it.
var errEnough = errors.New("enough")

func (w *worker) search(ctx context.Context, e walk.Entry) result {
	file, err := w.Load(w.data[:0], e)
	r := result{path: e.Path, warning: file.Warning, err: err}
	if w.data = file.Data; err != nil || file.Skipped {
		return r
	}
	name := textfile.DisplayName(e.Path)
	w.items, w.count = w.items[:0], 0
	w.env.Warn = func(doubt *sam.Error) error {
		r.doubts = append(r.doubts, doubt)
		return nil
	}
	editor := sam.NewEditor(w.env)
	editor.Add(sam.Document{Name: name, Text: file.Text, Dot: sam.Range{End: len(file.Text)}})
	r.err = faults(editor.Run(ctx, w.Script))
	r.count = w.count
	for _, it := range w.items {
		if it.isPosition() {
			r.count += bytes.Count(it.printed, newline)
		}
	}
	if r.count > 0 || w.Format == Counts && e.Named {
		p := printer{Search: w.Search, name: name, file: file}
		p.print(&r, w.items)
	}
	return r
}

// note keeps what the format needs of a selection.
func (w *worker) note(s sam.Selection) error {
	w.count++
	switch w.Format {
	case Names, Nothing:
		return errEnough
	case First:
		w.items = append(w.items, item{Range: s.Range})
		return errEnough
	case JSON:
		w.items = append(w.items, item{s.Range, slices.Clone(s.Groups), bytes.Clone(s.Formatted)})
	case Text, Addresses:
		w.items = append(w.items, item{Range: s.Range, printed: bytes.Clone(s.Formatted)})
	}
	return nil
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

// A positionWriter makes items of what = prints.
type positionWriter worker

func (w *positionWriter) Write(p []byte) (int, error) {
	w.items = append(w.items, item{Range: sam.Range{Start: -1}, printed: bytes.Clone(p)})
	return len(p), nil
}

func (it *item) isPosition() bool { return it.Start < 0 }
