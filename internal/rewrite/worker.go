package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/edit"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// Many workers each hold a file, so a larger one than maxHeldFile is streamed if
// its script allows. A stream uses every core, so few are needed at once.
const maxHeldFile, maxStreams = 512 << 10, 3

var errBinary = errors.New("binary")

// A worker processes one file at a time, reusing its buffers.
type worker struct {
	*Job
	text, compared, trial []byte
}

// isBackup reports whether a walk has found what may be the backup of an earlier run.
func (j *Job) isBackup(e walk.Entry) bool {
	return !e.Named && j.Backup != "" && strings.HasSuffix(e.Path, j.Backup)
}

func (w *worker) process(ctx context.Context, e walk.Entry) *result {
	r := &result{Entry: e, version: safefile.NewVersion(e.Info)}
	if r.skipped = w.isBackup(e); r.skipped {
		return r
	}
	if w.writes() && e.Err == nil && e.IsStream {
		e.Err = errors.New("not a regular file, so it cannot be edited in place")
	}
	request := textfile.Request{Hold: maxHeldFile, Watched: true, Buffer: &w.text}
	request.Warn = func(_, warning string) error { return w.warn(r, warning) }
	if w.listsChanges() || !w.Script.Streams(true) || w.Trace != nil || e.IsStream {
		request.Hold = textfile.Unlimited
	}
	if w.writes() {
		request.Tap = r.version
	}
	in, verdict, err := w.Open(e, request)
	if in != nil {
		defer in.Close()
	}
	switch r.skipped = verdict != cli.Taken; {
	case err != nil:
	case verdict == cli.Binary:
		r.wouldChange = !w.NoWarnings && w.wouldChange(ctx, e.Path, in.Stored())
	case verdict == cli.Taken:
		err = w.edit(ctx, in, r)
	}
	if err != nil {
		r.fail(err)
	}
	if errors.Is(err, errBinary) {
		r.err, r.skipped, r.wouldChange = nil, true, !w.NoWarnings
	}
	return r
}

func (j *Job) listsChanges() bool { return j.Diff || j.Asker != nil }

// edit runs the script, and does the job with what it makes of a file.
func (w *worker) edit(ctx context.Context, in *textfile.Input, r *result) error {
	if !in.IsHeld() {
		w.streams <- struct{}{}
		defer func() { <-w.streams }()
	}
	sink := comparer{original: in.Stored(), buf: &w.compared}
	sink.differ = func() (*safefile.Staged, error) {
		if in.SkipsBinary && in.IsBinary() {
			return nil, errBinary
		} else if !w.writes() || w.Asker != nil {
			return nil, nil
		}
		return w.begin(r, in.Stored())
	}
	run := edit.Run{Script: w.Script, In: in, Sink: &sink, Lists: w.listsChanges(), Env: w.env(r)}
	run.System = host.System{Text: w.Text, Warn: w.Warn, Life: ctx}
	if err := run.Do(ctx); err != nil {
		return err
	}
	if err := run.Close(); errors.As(err, new(*textfile.UnheldError)) {
		return textfile.FileError(r.Path, err)
	} else if err = cmp.Or(err, sink.Close()); err != nil || !sink.differs {
		return err
	}
	if err := run.WarnOfEnds(); err != nil {
		return err
	}
	switch r.changes = max(run.Count, 1); {
	case w.Diff:
		return w.diff(in, run.Changes, r)
	case w.Check:
		fmt.Fprintln(&r.printed, run.Env.Name)
	case w.Asker != nil:
		r.proposal = &proposal{bytes.Clone(in.Text()), in.Form.Detached(), detached(run.Changes)}
	default:
		return w.finish(r, sink.staged)
	}
	return nil
}

func (w *worker) env(r *result) sam.Env {
	env := sam.Env{Name: textfile.DisplayName(r.Path), Stdout: &r.printed, Positions: &r.printed, Trace: w.Trace}
	env.OneOfMany = true
	if w.Diff { // what the script prints must not spoil the patch
		env.Stdout, env.Positions = os.Stderr, os.Stderr
	}
	env.Warn = func(doubt *sam.Error) error {
		r.doubts = append(r.doubts, doubt)
		return nil
	}
	return env
}

// detached returns changes whose texts do not share the memory of the file's, which the next file takes.
func detached(changes []sam.Change) []sam.Change {
	for i := range changes {
		changes[i].Text = bytes.Clone(changes[i].Text)
	}
	return changes
}

// warn holds a warning, if it is not empty, until the file's turn to be shown.
func (j *Job) warn(r *result, warning string) error {
	if warning == "" || j.NoWarnings {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, warning)
	if j.Strict {
		return cli.ErrStrict
	}
	return nil
}
