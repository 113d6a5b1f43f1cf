// Package rewrite runs a script on each of many files, and then changes all of
// them or none.
package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/unified"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// exitInterrupted is what a shell reports for an interrupt.
const exitInterrupted = 130

// A Job is a script and what to do with its results. With neither Diff nor
// Check, it writes them.
type Job struct {
	*cli.Command
	Script    *sam.Script
	Diff      bool
	Check     bool
	KeepGoing bool
	Backup    string // a suffix for copies of the originals, if not empty

	color bool
}

// A result is what came of one file.
type result struct {
	path     string
	skipped  bool
	changes  int // 0 if its content stays the same
	warnings []string
	printed  bytes.Buffer
	staged   []*safefile.Staged
	err      error
}

func (j *Job) writes() bool { return !j.Diff && !j.Check }

// Run does the job on the files at and under paths, and returns the exit status.
func (j *Job) Run(ctx context.Context, paths []string) (status int) {
	j.color = j.Color()
	workers := runtime.GOMAXPROCS(0)
	if j.writes() {
		workers = max(workers, 16) // they spend most of their time waiting for the disk
	}
	var ready []*result
	meter := startMeter(j.Command)
	walk.Map(ctx, workers, walk.Distinct(walk.Files(paths, j.Walk)), func() func(walk.Entry) *result {
		w := worker{Job: j}
		return func(e walk.Entry) *result { return w.process(ctx, e) }
	}, func(r *result) {
		if ctx.Err() == nil && (r.err != nil || r.printed.Len() > 0 || r.warnings != nil) {
			meter.pause(func() { status = max(status, j.show(r)) })
		}
		if r.staged != nil {
			ready = append(ready, r)
		}
		meter.count(r)
	})

	failed := status != cli.OK || ctx.Err() != nil
	if j.writes() {
		err := j.commit(ctx, ready, meter, failed)
		meter.stop()
		if failed = failed || err != nil; ctx.Err() == nil {
			status = max(status, j.Report("", err))
		}
	} else {
		meter.stop()
	}
	switch {
	case ctx.Err() != nil && (failed || !j.writes()):
		status = exitInterrupted
		if j.writes() {
			j.Printf("interrupted; %s", meter.outcome())
		}
	case failed && j.writes() && j.KeepGoing:
		j.Printf("%s", meter.outcome())
	case failed && j.writes():
		j.Printf("no file was changed; --keep-going would write those that had no fault")
	case failed && j.Check:
		status = cli.Trouble // 1 says that something would change
	default:
		meter.summarize(j.writes())
		if j.Check && meter.changed > 0 {
			status = cli.Failed
		}
	}
	return status
}

func (j *Job) show(r *result) (status int) {
	for _, warning := range r.warnings {
		status = max(status, j.Report("", j.Warn(r.path, warning)))
	}
	_, err := r.printed.WriteTo(os.Stdout)
	if r.printed = (bytes.Buffer{}); err != nil && j.writes() {
		err = fmt.Errorf("%v", err) // even a closed pipe must be named, as it stops the edit
	}
	return max(status, j.Report(r.path, r.err), j.Report("", err))
}

// commit writes what is ready, and corrects the meter for what it does not.
func (j *Job) commit(ctx context.Context, ready []*result, m *meter, failed bool) (err error) {
	var all []*safefile.Staged
	for _, r := range ready {
		all = append(all, r.staged...)
	}
	switch {
	case j.KeepGoing && ctx.Err() == nil:
		for _, r := range ready {
			if e := safefile.Commit(ctx, r.staged...); e != nil {
				err = errors.Join(err, e)
				m.uncount(r)
			}
		}
		return err
	case failed:
		for _, s := range all {
			s.Discard()
		}
	default:
		if err = safefile.Commit(ctx, all...); err == nil {
			return nil
		}
	}
	for _, r := range ready {
		m.uncount(r)
	}
	return err
}

// A worker processes one file at a time, reusing its buffers.
type worker struct {
	*Job
	data []byte
	out  bytes.Buffer
}

func (w *worker) process(ctx context.Context, e walk.Entry) *result {
	r := &result{path: e.Path}
	if err := w.edit(ctx, e, r); err != nil {
		for _, s := range r.staged {
			s.Discard()
		}
		r.err, r.staged, r.changes = err, nil, 0
	}
	return r
}

func (w *worker) edit(ctx context.Context, e walk.Entry, r *result) error {
	if r.skipped = !e.Named && w.Backup != "" && strings.HasSuffix(e.Path, w.Backup); r.skipped {
		return nil
	}
	if w.writes() && e.Err == nil && (e.Info == nil || !e.Info.Mode().IsRegular()) {
		e.Err = errors.New("not a regular file, so it cannot be edited in place")
	}
	file, err := w.Load(w.data[:0], e)
	w.data, r.skipped = file.Data, file.Skipped
	err = cmp.Or(err, w.warn(r, file.Warning))
	if err != nil || r.skipped {
		return err
	}

	printed := file.Form.LineWriter(&r.printed)
	env := sam.Env{Name: textfile.DisplayName(e.Path), Stdout: printed, Positions: &r.printed,
		System: &host.System{Text: w.Text, Form: file.Form, Stderr: os.Stderr, Warn: w.Warn}}
	if w.Diff {
		return w.diff(ctx, file, env, r)
	}
	w.out.Reset()
	w.out.Grow(len(file.Text) + len(file.Text)/8)
	changes, err := w.Script.Run(ctx, &w.out, bytes.NewBuffer(file.Text), env)
	if err != nil || bytes.Equal(w.out.Bytes(), file.Text) {
		return err
	}
	if err := w.warnOfEnds(r, file, w.out.Bytes()); err != nil {
		return err
	}
	data, err := file.Form.Encode(w.out.Bytes())
	if err != nil {
		return textfile.FileError(e.Path, err)
	}
	if r.changes = max(changes, 1); w.Check {
		fmt.Fprintln(&r.printed, env.Name)
		return nil
	}
	return w.stage(e, file.Data, data, r)
}

// warn holds a warning, if it is not empty, until the file's turn to be shown.
func (w *worker) warn(r *result, warning string) error {
	if warning == "" || w.NoWarnings {
		return nil
	}
	r.warnings = append(r.warnings, warning)
	if w.Strict {
		return cli.ErrStrict
	}
	return nil
}

func (w *worker) warnOfEnds(r *result, file cli.File, edited []byte) error {
	if r.warnings != nil || file.Form.CRLF {
		return nil
	}
	return w.warn(r, w.Text.ChangeWarning(textfile.EndsOf(file.Text), func() textfile.Ends { return textfile.EndsOf(edited) }))
}

func (w *worker) stage(e walk.Entry, old, data []byte, r *result) error {
	if w.Backup != "" {
		backup, err := safefile.StageCopy(e.Path, old, e.Path+w.Backup)
		if err != nil {
			return err
		}
		r.staged = append(r.staged, backup)
	}
	staged, err := safefile.Stage(e.Path, data, safefile.NewVersion(e.Info, old))
	if err == nil {
		r.staged = append(r.staged, staged)
	}
	return err
}

// diff prints the script's changes to the file as it is stored.
func (w *worker) diff(ctx context.Context, file cli.File, env sam.Env, r *result) error {
	// What the script prints must not spoil the patch.
	env.Stdout, env.Positions = os.Stderr, os.Stderr
	editor := sam.NewEditor(env)
	f := editor.Add(sam.Document{Name: env.Name, Text: file.Text, Dot: sam.Range{End: len(file.Text)}})
	if err := editor.Run(ctx, w.Script); err != nil || bytes.Equal(f.Text(), file.Text) {
		return err
	}
	if err := w.warnOfEnds(r, file, f.Text()); err != nil {
		return err
	}
	if _, err := file.Form.Encode(f.Text()); err != nil {
		return textfile.FileError(r.path, err)
	}
	changes, stored := f.Changes(), file.Form.Locator(file.Text)
	for i, c := range changes {
		text, err := file.Form.EncodePart(c.Text)
		if err != nil {
			return textfile.FileError(r.path, err)
		}
		changes[i] = sam.Change{Start: stored.Locate(c.Start).Byte, End: stored.Locate(c.End).Byte, Text: text}
	}
	r.changes = len(changes)
	return unified.Write(&r.printed, env.Name, file.Data, changes, w.color)
}
