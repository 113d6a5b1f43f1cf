// Package report runs a script that only selects over many files, and prints
// what it selects.
package report

import (
	"bufio"
	"context"
	"errors"
	"os"
	"runtime"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A Format is what is printed of the selections.
type Format int

const (
	Text       Format = iota // file:line:column:text
	Names                    // of the files that have any
	OtherNames               // of those that have none
	Counts                   // for each file
	Nothing                  // the exit status tells
	JSON                     // an object for each
	Addresses                // file:#q0,#q1
	Vim                      // file:line:byte:the whole line
	First                    // nothing; the first goes to Search.Send
)

// A Search is a script and how to report on it.
type Search struct {
	*cli.Command
	Script *sam.Script
	Format Format
	// InContext shows whole lines, with Before and After more, and separators between groups of them.
	InContext     bool
	Before, After int
	Most          int  // selections in each file
	NoNames, Null bool // leave out the file's name; end it with a NUL
	Bare          bool // show no more of a line than is selected, even in colour
	// Send receives the first selection, in characters of the file as stored.
	Send func(path string, start, end int) error

	color          bool
	out            *bufio.Writer
	shown          bool // some lines have been, so a separator is due before another file's
	found, trouble bool
}

// A result is what came of one file.
type result struct {
	walk.Entry
	begun   bool // some of its output has been written
	skipped bool
	count   int
	out     []byte
	first   [2]int // for Send
	warning string
	doubts  []*sam.Error
	err     error
}

func (r result) Size() int { return len(r.out) }

// Run searches the files at and under paths, and returns grep's exit status.
func (s *Search) Run(paths []string) int {
	s.color, s.out = s.Color(os.Stdout), bufio.NewWriterSize(os.Stdout, 64<<10)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	prompt, files := cli.IsTerminal(os.Stdout), 0

	entries, workers := walk.Files(paths, &s.Walk), s.Workers(runtime.GOMAXPROCS(0))
	walk.Map(ctx, workers, entries, func() func(walk.Entry, func()) result {
		w := &worker{Search: s}
		return func(e walk.Entry, takeTurn func()) result { return w.search(ctx, e, takeTurn) }
	}, func(r result) {
		files++
		if ctx.Err() != nil {
			return
		}
		err := s.write(r.out, &r.begun)
		if s.Format == OtherNames {
			s.found = s.found || r.count == 0 && !r.skipped && r.err == nil
		} else {
			s.found = s.found || r.count > 0
		}
		if err != nil || s.found && (s.Format == Nothing || s.Format == First) {
			stop()
		}
		if s.found && s.Format == First {
			r.err = s.Send(r.Path, r.first[0], r.first[1])
		}
		if prompt || r.err != nil || r.warning != "" || r.doubts != nil {
			s.out.Flush()
		}
		for _, doubt := range r.doubts {
			s.WarnOfRun(r.Path, doubt)
		}
		s.trouble = s.Report(r.Path, errors.Join(s.Warn(r.Path, r.warning), r.err)) != cli.OK || s.trouble
	})

	trouble := s.Report("", errors.Join(s.out.Flush(), s.EndWalk(s.Script, files, false))) != cli.OK || s.trouble || s.Stopped()
	s.Explain(s.Script)
	switch {
	case s.found && (!trouble || s.Format == Nothing && !s.Stopped()):
		return cli.OK
	case trouble:
		return cli.Trouble
	}
	return cli.Failed
}

// write prints some of a file's output, and notes that this has begun.
func (s *Search) write(out []byte, begun *bool) error {
	if len(out) > 0 && !*begun {
		if s.shown && s.Format == Text && s.InContext {
			s.out.WriteString(separator)
		}
		s.shown, *begun = true, true
	}
	_, err := s.out.Write(out)
	return err
}
