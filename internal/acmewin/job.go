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

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/p9p"
	"github.com/sam9-tools/sam9/internal/signals"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/unified"
	"github.com/sam9-tools/sam9/sam"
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
	warned  *window   // of its line ends
	out     *bufio.Writer
}

// Run does the job, and returns the exit status.
func (j *Job) Run(ctx context.Context) int {
	if err := j.open(); err != nil {
		return j.Report("", err)
	}
	j.out = bufio.NewWriter(newWholeRunes(os.Stdout))
	do := j.edit
	if j.Look {
		do = j.look
	}
	err := do(ctx)
	if flushErr := j.out.Flush(); err == nil {
		err = flushErr
	}
	if j.Report("", err) != cli.OK && !j.Stopped() {
		return cli.Failed
	}
	if j.Stopped() {
		return cli.Trouble
	}
	return cli.OK
}

// Reachable returns an error if there is no acme to talk to.
func Reachable() error {
	_, _, err := index()
	return err
}

func index() (acme p9p.Service, entries []entry, err error) {
	acme, err = p9p.Mount("acme")
	var f p9p.File
	if err == nil {
		f, err = acme("index", p9p.Read)
	}
	var text []byte
	if err == nil {
		defer f.Close()
		text, err = readAll(f)
	}
	if _, cannotDial := errors.AsType[*net.OpError](err); cannotDial || errors.Is(err, os.ErrNotExist) {
		return nil, nil, errors.New("no acme is running")
	} else if err != nil {
		return nil, nil, fmt.Errorf("cannot reach acme: %w", err)
	}
	return acme, parseIndex(string(text)), nil
}

func (j *Job) open() error {
	acme, entries, err := index()
	if err != nil {
		return err
	}
	own, err := openWindow(acme, j.Window)
	if err != nil {
		return err
	}
	j.windows = []*window{own}
	// Of several windows on one text the index has one, which may not be ours.
	isListed := slices.ContainsFunc(entries, func(e entry) bool { return e.id == own.id })
	for _, e := range entries {
		if j.AllWindows && e.id != own.id && (isListed || e.name != own.name) {
			w, err := openWindow(acme, e.id)
			if err != nil {
				return err
			}
			j.windows = append(j.windows, w)
		}
	}
	if j.Script.Traits().LineEnd && !j.Script.Traits().NamesCR && bytes.Contains(own.body, []byte("\r\n")) {
		j.warned = own
		return j.Warn(own.title(), `its lines end in carriage returns, and $ comes after them (with -E, \r matches one)`)
	}
	return nil
}

func (j *Job) edit(ctx context.Context) error {
	system := &deferringSystem{System: &host.System{Text: j.Text, Stderr: os.Stderr}, warn: j.Warn}
	printer := &addressPrinter{out: j.out, indexes: map[*sam.File]indexed{}}
	editor := sam.NewEditor(sam.Env{System: system, Stdout: j.out, Positions: j.out, Notices: menuLines{j.out},
		NamePositions: true, Select: printer.print, Warn: j.WarnOfScript})
	files := make([]*sam.File, len(j.windows))
	for i, w := range j.windows {
		modified := w.modified && !w.isScratch()
		files[i] = editor.Add(sam.Document{Name: w.name, Text: w.body, Dot: w.selection, Modified: modified})
	}
	if err := editor.Run(ctx, j.Script); err != nil {
		return err
	}
	for i, w := range j.windows {
		w.result = files[i].Text()
		if err := j.warnOfEnds(w); err != nil {
			return err
		}
	}
	if j.Diff {
		return j.diff(files)
	}
	// An edit that stopped half-way would leave a window, or a file, torn.
	return signals.Shield(func() error { return j.apply(ctx, system, files) })
}

// apply makes the windows and the disk as the script has left the files.
func (j *Job) apply(ctx context.Context, system *deferringSystem, files []*sam.File) error {
	defer system.discard()
	if err := system.prepare(j.windows); err != nil {
		return err
	}
	for i, w := range j.windows {
		if err := w.canBecome(files[i]); err != nil {
			return fmt.Errorf("%s: %w; nothing was changed", w.title(), err)
		}
	}
	for i, w := range j.windows {
		f := files[i]
		if w.isEdited() {
			w.edit(f.Changes())
		}
		if w.isEdited() || f.Dot() != w.selection {
			if w.setSelection(w.result, f.Dot()); i == 0 {
				w.write("ctl", "show")
			}
		}
		if w.err != nil {
			return w.failure()
		}
	}
	return system.finish(ctx)
}

func (j *Job) warnOfEnds(w *window) error {
	if w == j.warned || !w.isEdited() {
		return nil
	}
	endsAfter := func() textfile.Ends { return textfile.EndsOf(w.result) }
	return j.Warn(w.title(), j.Text.ChangeWarning(textfile.EndsOf(w.body), endsAfter))
}

func (j *Job) diff(files []*sam.File) error {
	differ := unified.Differ{Color: j.Color(os.Stdout)}
	for i, w := range j.windows {
		if w.isEdited() {
			changes := files[i].Changes()
			for k := range changes {
				changes[k].Text = w.reveal(changes[k].Text)
			}
			if err := differ.Write(j.out, w.title(), w.reveal(w.body), changes); err != nil {
				return err
			}
		}
	}
	return nil
}

// look selects the first of the script's selections after dot, wrapping.
func (j *Job) look(ctx context.Context) error {
	w := j.windows[0]
	dot := w.selection
	isAfter := func(a, b sam.Range) bool { return a.Start > b.Start || a.Start == b.Start && a.End > b.End }
	var first, next *sam.Range
	editor := sam.NewEditor(sam.Env{Warn: j.WarnOfScript, Select: func(s sam.Selection) error {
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
