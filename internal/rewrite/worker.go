package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A worker processes one file at a time, reusing its buffers.
type worker struct {
	*Job
	data []byte
	out  bytes.Buffer
}

func (w *worker) process(ctx context.Context, e walk.Entry) *result {
	r := &result{path: e.Path}
	if err := w.edit(ctx, e, r); err != nil {
		r.fail(err)
	}
	return r
}

func (r *result) fail(err error) {
	for _, s := range r.staged {
		s.Discard()
	}
	r.err, r.staged, r.changes = err, nil, 0
}

func (w *worker) edit(ctx context.Context, e walk.Entry, r *result) error {
	if r.skipped = !e.Named && w.Backup != "" && strings.HasSuffix(e.Path, w.Backup); r.skipped {
		return nil
	}
	if w.writes() && e.Err == nil && (e.Info == nil || !e.Info.Mode().IsRegular()) {
		e.Err = errors.New("not a regular file, so it cannot be edited in place")
	}
	limit := int64(cli.Unlimited)
	if w.Script.Streams(true) && !w.Diff && w.Asker == nil && w.Trace == nil {
		limit = maxHeldFile
	}
	file, err := w.Load(w.data[:0], e, limit)
	w.data, r.skipped = file.Data, file.Skipped
	if file.IsLarge {
		return w.stream(ctx, e, r)
	}
	err = cmp.Or(err, w.warn(r, file.Warning))
	if err == nil && file.IsBinary {
		r.wouldChange = !w.NoWarnings && w.wouldChange(ctx, e.Path)
	}
	if err != nil || r.skipped {
		return err
	}

	printed := file.Form.LineWriter(&r.printed)
	env := sam.Env{Name: textfile.DisplayName(e.Path), Stdout: printed, Positions: &r.printed, Trace: w.Trace,
		System: &host.System{Text: w.Text, Form: file.Form, Stderr: os.Stderr, Warn: w.Warn, Life: ctx}}
	env.Warn = func(doubt *sam.Error) error {
		r.doubts = append(r.doubts, doubt)
		return nil
	}
	if w.Diff {
		return w.diff(ctx, file, env, r)
	}
	made, err := w.run(ctx, file, env, file.Form.NeedsChanges() || w.Asker != nil)
	if err != nil || bytes.Equal(made.text, file.Text) {
		return err
	}
	if err := w.warnOfEnds(r, file, made.text); err != nil {
		return err
	}
	data, err := file.Form.EncodeChanges(made.text, made.changes)
	if err != nil {
		return textfile.FileError(e.Path, err)
	}
	r.changes = max(made.count, 1)
	if w.Check {
		fmt.Fprintln(&r.printed, env.Name)
		return nil
	}
	version := safefile.NewVersion(e.Info)
	version.Write(file.Data)
	if w.Asker != nil {
		r.proposal = &proposal{bytes.Clone(file.Text), file.Form, made.changes, version}
		return nil
	}
	return w.stage(r, safefile.Bytes(data), version)
}

// An outcome is what a script made of a text.
type outcome struct {
	text    []byte
	count   int
	changes []sam.Change // if they were asked for
}

func (w *worker) run(ctx context.Context, file cli.File, env sam.Env, withChanges bool) (made outcome, err error) {
	if !withChanges {
		w.out.Reset()
		w.out.Grow(len(file.Text) + len(file.Text)/8)
		made.count, err = w.Script.Run(ctx, &w.out, bytes.NewBuffer(file.Text), env)
		made.text = w.out.Bytes()
		return made, err
	}
	editor := sam.NewEditor(env)
	f := editor.Add(sam.Document{Name: env.Name, Text: file.Text, Dot: sam.Range{End: len(file.Text)}})
	err = editor.Run(ctx, w.Script)
	made = outcome{text: f.Text(), changes: f.Changes()}
	made.count = len(made.changes)
	return made, err
}

// wouldChange tries the script on a file, with no shell, and keeps nothing. A
// binary file can be huge and have no lines, so it goes by parts, and not for ever.
func (w *worker) wouldChange(ctx context.Context, path string) bool {
	const partSize, maxParts = 1 << 20, 32
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	w.data = slices.Grow(w.data[:0], partSize)
	for range maxParts {
		n, err := io.ReadFull(f, w.data[:partSize])
		w.out.Reset()
		changes, _ := w.Script.Run(ctx, &w.out, bytes.NewBuffer(w.data[:n]), sam.Env{Name: path, System: dryRun{}})
		if changes > 0 && !bytes.Equal(w.out.Bytes(), w.data[:n]) {
			return true
		}
		if err != nil {
			break
		}
	}
	return false
}

// dryRun is a System with no files, whose shell commands do not run but are taken to print something.
type dryRun struct{}

func (dryRun) ReadFile(string) ([]byte, any, error) { return []byte("?"), nil, nil }
func (dryRun) Stat(string) (fs.FileInfo, error)     { return nil, errors.ErrUnsupported }
func (dryRun) WriteFile(string, []byte, any) error  { return nil }
func (dryRun) Chdir(string) error                   { return nil }
func (dryRun) Getwd() (string, error)               { return "", errors.ErrUnsupported }

func (dryRun) Run(_ context.Context, job sam.Shell) error {
	_, err := io.WriteString(job.Stdout, "?")
	return err
}

// warn holds a warning, if it is not empty, until the file's turn to be shown.
func (j *Job) warn(r *result, warning string) error {
	if warning == "" || j.NoWarnings {
		return nil
	}
	r.warnings = append(r.warnings, warning)
	if j.Strict {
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

func (j *Job) stage(r *result, content safefile.Content, version *safefile.Version) error {
	if j.Backup != "" {
		backup, err := safefile.StageCopy(r.path, r.path+j.Backup)
		if err != nil {
			return err
		}
		r.staged = append(r.staged, backup)
	}
	staged, err := safefile.Stage(r.path, content, version)
	if err != nil {
		return err
	}
	r.staged = append(r.staged, staged)
	return j.warn(r, staged.Warning())
}

// diff prints the script's changes to the file as it is stored.
func (w *worker) diff(ctx context.Context, file cli.File, env sam.Env, r *result) error {
	// What the script prints must not spoil the patch.
	env.Stdout, env.Positions = os.Stderr, os.Stderr
	made, err := w.run(ctx, file, env, true)
	if err != nil || bytes.Equal(made.text, file.Text) {
		return err
	}
	if err := w.warnOfEnds(r, file, made.text); err != nil {
		return err
	}
	if _, err := file.Form.EncodeChanges(made.text, made.changes); err != nil {
		return textfile.FileError(r.path, err)
	}
	changes, stored := made.changes, file.Form.Locator(file.Text)
	for i, c := range changes {
		text, err := file.Form.EncodeChange(c)
		if err != nil {
			return textfile.FileError(r.path, err)
		}
		changes[i] = sam.Change{Start: stored.Locate(c.Start).Byte, End: stored.Locate(c.End).Byte, Text: text}
	}
	r.changes = len(changes)
	return w.differ.Write(&r.printed, env.Name, file.Data, changes)
}
