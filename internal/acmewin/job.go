package acmewin

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/unified"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// A Job is a script to run from a window.
type Job struct {
	*cli.Command
	Script     *sam.Script
	Window     int
	AllWindows bool // the script can reach the others
	Diff       bool
	Look       bool

	windows []*window // the Job's own comes first
	out     *bufio.Writer
}

// Run does the job, and returns the exit status.
func (j *Job) Run(ctx context.Context) int {
	if err := j.open(); err != nil {
		j.Printf("%v", err)
		return cli.Trouble
	}
	j.out = bufio.NewWriter(&wholeRunes{w: os.Stdout})
	do := j.edit
	if j.Look {
		do = j.look
	}
	err := do(ctx)
	if flushErr := j.out.Flush(); err == nil {
		err = flushErr
	}
	if j.Report("", err) != cli.OK {
		return cli.Failed
	}
	j.Hint()
	return cli.OK
}

// Reachable returns an error if there is no acme to talk to.
func Reachable() error {
	_, err := index()
	return err
}

func index() ([]entry, error) {
	entries, err := listWindows()
	if _, cannotDial := errors.AsType[*net.OpError](err); cannotDial || errors.Is(err, os.ErrNotExist) {
		return nil, errors.New("no acme is running")
	} else if err != nil {
		return nil, fmt.Errorf("cannot reach acme: %w", err)
	}
	return entries, nil
}

func (j *Job) open() error {
	entries, err := index()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(entries, func(e entry) bool { return e.id == j.Window })
	if i < 0 {
		return fmt.Errorf("no window %d", j.Window)
	}
	if entries[0], entries[i] = entries[i], entries[0]; !j.AllWindows {
		entries = entries[:1]
	}
	for _, e := range entries {
		w, err := openWindow(e)
		if err != nil {
			return err
		}
		j.windows = append(j.windows, w)
	}
	return nil
}

func (j *Job) edit(ctx context.Context) error {
	system := &deferringSystem{System: &host.System{Text: j.Text, Stderr: os.Stderr}}
	printer := &addressPrinter{out: j.out, indexes: map[*sam.File]*utf.Index{}}
	env := sam.Env{System: system, Stdout: j.out, Positions: j.out, NamePositions: true, Select: printer.print, Searched: j.Searched()}
	env.Notices = menuLines{j.out}
	editor := sam.NewEditor(env)
	files := make([]*sam.File, len(j.windows))
	for i, w := range j.windows {
		files[i] = editor.Add(sam.Document{Name: w.name, Text: w.body, Dot: w.selection, Modified: w.modified})
	}
	if err := editor.Run(ctx, j.Script); err != nil {
		return err
	}

	for i, w := range j.windows {
		f := files[i]
		switch text := f.Text(); {
		case f.Name() != w.name:
			return fmt.Errorf("%s: a script cannot rename a window; nothing was changed", w.title())
		case bytes.Equal(text, w.body):
		case j.Diff:
			if err := unified.Write(j.out, w.title(), w.body, text, f.Changes(), j.Color()); err != nil {
				return err
			}
		case !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0:
			return fmt.Errorf("%s: acme cannot hold a NUL or invalid UTF-8; nothing was changed", w.title())
		case !w.unchanged():
			return errors.Join(w.failure(), fmt.Errorf("%s: the window changed while the script ran; nothing was changed", w.title()))
		}
	}
	if j.Diff {
		return nil
	}
	for i, w := range j.windows {
		f := files[i]
		changed := !bytes.Equal(f.Text(), w.body)
		if changed {
			w.edit(f.Changes())
		}
		if changed || f.Dot() != w.selection {
			if w.setSelection(f.Text(), f.Dot()); i == 0 {
				w.write("ctl", "show")
			}
		}
		if w.body = f.Text(); w.err != nil {
			return w.failure()
		}
	}
	return system.finish(j.windows)
}

// look selects the first of the script's selections after dot, wrapping.
func (j *Job) look(ctx context.Context) error {
	w := j.windows[0]
	dot := w.selection
	isAfter := func(a, b sam.Range) bool { return a.Start > b.Start || a.Start == b.Start && a.End > b.End }
	var first, next *sam.Range
	editor := sam.NewEditor(sam.Env{Searched: j.Searched(), Select: func(s sam.Selection) error {
		if first == nil || isAfter(*first, s.Range) {
			first = &s.Range
		}
		if s.Start >= dot.End && s.Range != dot && (next == nil || isAfter(*next, s.Range)) {
			next = &s.Range
		}
		return nil
	}})
	// An address such as /re/ goes on from the selection by itself; a loop must
	// see the whole body.
	start := sam.Range{End: len(w.body)}
	if j.Script.Traits().Addressed {
		start = dot
	}
	editor.Add(sam.Document{Name: w.name, Text: w.body, Dot: start})
	if err := editor.Run(ctx, j.Script); err != nil {
		return err
	}
	if next == nil {
		next = first
	}
	if next == nil {
		return errors.New("nothing is selected")
	}
	w.setSelection(w.body, *next)
	w.write("ctl", "show")
	return w.failure()
}
