// Package rewrite runs a script on each of many files, and then changes all of
// them or none.
package rewrite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/signals"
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
	Script        *sam.Script
	Diff          bool
	Check         bool
	KeepGoing     bool
	RequireChange bool
	Asker         *Asker // if it is not nil, it chooses the changes to write
	Backup        string // a suffix for copies of the originals, if not empty

	differ       unified.Differ
	stdout       io.Writer
	outputFailed bool
	streams      chan struct{} // a token for each file that is being streamed
}

// A result is what came of one file.
type result struct {
	walk.Entry
	version     *safefile.Version // of the file as it was read
	skipped     bool
	wouldChange bool       // it is binary and skipped, but the script has something to do in it
	changes     int        // 0 if its content stays the same
	mu          sync.Mutex // a stream reads and writes at once, and either may warn
	warnings    []string
	doubts      []*sam.Error
	printed     bytes.Buffer
	staged      []*safefile.Staged
	proposal    *proposal // in place of staged, until the user has chosen
	err         error
}

func (r *result) Size() int { return r.printed.Len() }

func (r *result) fail(err error) {
	for _, s := range r.staged {
		s.Discard()
	}
	r.err, r.staged, r.changes = err, nil, 0
}

func (j *Job) writes() bool { return !j.Diff && !j.Check }

// Run does the job on the files at and under paths, and returns the exit status.
func (j *Job) Run(ctx context.Context, paths []string) (status int) {
	j.differ.Color, j.stdout = j.Color(os.Stdout), os.Stdout
	if j.writes() {
		j.stdout = signals.Writer{Context: ctx, File: os.Stdout}
	}
	workers := runtime.GOMAXPROCS(0)
	if j.writes() {
		workers = safefile.Parallelism(workers) // they spend most of their time waiting for the disk
	}
	j.streams = make(chan struct{}, maxStreams)
	var ready []*result
	var binaries []string
	found := 0
	working, stopWork := context.WithCancel(ctx)
	defer stopWork()
	meter, backups := startMeter(j.Command), 0
	entries := walk.Distinct(walk.Files(paths, &j.Walk))
	walk.Map(working, j.Workers(workers), entries, func() func(walk.Entry, func()) *result {
		w := worker{Job: j}
		return func(e walk.Entry, _ func()) *result { return w.process(working, e) }
	}, func(r *result) {
		if found++; j.isBackup(r.Entry) {
			backups++
		}
		if r.wouldChange {
			binaries = append(binaries, r.Path)
		}
		if working.Err() == nil && (r.err != nil || r.printed.Len() > 0 || r.warnings != nil || r.doubts != nil) {
			meter.pause(func() { status = max(status, j.show(r)) })
		}
		if r.staged != nil || r.proposal != nil {
			ready = append(ready, r)
		}
		meter.count(r)
		if j.outputFailed && !(j.writes() && j.KeepGoing) {
			stopWork()
		}
	})
	if working.Err() == nil {
		meter.pause(func() {
			status = max(status, j.Report("", errors.Join(j.EndWalk(j.Script, found, len(binaries) > 0), j.warnOfBinaries(binaries))))
			if found > 0 && backups == found {
				status = max(status, j.Report("", j.Warn("", "no file is left to edit, as a walk passes over names that end in "+j.Backup)))
			}
		})
	}

	meter.pause(func() { j.Explain(j.Script) })
	if j.Asker != nil {
		meter.stop()
		ready = j.confirm(ctx, ready, meter, &status)
	}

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
		if j.RequireChange && meter.changed == 0 {
			status = j.NothingChanged()
		}
	}
	return status
}

func (j *Job) show(r *result) (status int) {
	for _, warning := range r.warnings {
		status = max(status, j.Report("", j.Warn(r.Path, warning)))
	}
	for _, doubt := range r.doubts {
		status = max(status, j.Report("", j.WarnOfRun(r.Path, doubt)))
	}
	var err error
	if !j.outputFailed {
		_, err = r.printed.WriteTo(j.stdout)
		j.outputFailed = err != nil
	}
	r.printed = bytes.Buffer{}
	switch {
	case err == context.Canceled: // Run says so
		err = nil
	case err != nil && j.writes():
		err = fmt.Errorf("%v", err) // even a closed pipe must be named, as it stops the edit
	}
	return max(status, j.Report(r.Path, r.err), j.Report("", err))
}

// commit writes what is ready, and corrects the meter for what it does not.
func (j *Job) commit(ctx context.Context, ready []*result, m *meter, failed bool) (err error) {
	var all []*safefile.Staged
	for _, r := range ready {
		all = append(all, r.staged...)
	}
	defer m.pause(func() { safefile.Warn(j.Warn, all...) })
	switch {
	case j.KeepGoing && ctx.Err() == nil && !j.Stopped():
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
