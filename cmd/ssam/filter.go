package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"io"
	"os"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// A filter runs a script on files as one text.
type filter struct {
	*cli.Command
	script      *sam.Script
	quiet       bool
	mustChange  bool
	watchesEnds bool // the script may store a text that it has changed

	in      *textfile.Input
	changes int
	differs bool // from the input, if that is asked
}

// run returns the exit status.
func (f *filter) run(paths []string) (status int) {
	if len(paths) > 0 {
		status = f.Report("", f.join(paths))
	}
	f.Explain(f.script)
	if status == cli.OK && f.mustChange && !f.differs {
		return f.NothingChanged()
	}
	return status
}

func (f *filter) join(paths []string) (err error) {
	joinsPlaces := len(paths) > 1 && f.Text.Parts
	streams := f.script.Streams(!f.quiet) && !joinsPlaces && (f.quiet || !f.Strict)
	if f.in, err = textfile.Open(paths, f.Text, streams, f.Warn); err != nil {
		return err
	}
	f.in.Watched = f.watchesEnds
	env := sam.Env{Positions: os.Stdout, Name: textfile.DisplayName(paths[0]), Warn: f.warnOfRun, Trace: f.Trace}
	if joinsPlaces {
		env.Parts = f.in.Parts
	}
	for more := true; more && err == nil; {
		more, err = f.pass(env)
	}
	return err
}

// warnOfRun leaves out what the user is about to see for themselves.
func (f *filter) warnOfRun(w *sam.Error) error {
	if _, shows := errors.AsType[interface {
		error
		ShowsInResult()
	}](w); shows && !f.Strict && !f.quiet {
		return nil
	}
	return f.WarnOfScript(w)
}

// pass runs the script on the input for as long as that keeps one form.
func (f *filter) pass(env sam.Env) (more bool, err error) {
	in := f.in
	var src io.Reader = in
	text, isWhole, err := in.Whole()
	if err != nil {
		return false, err
	}
	if isWhole {
		src = bytes.NewBuffer(text)
	}
	system := &host.System{Text: f.Text, Form: in.Form, Stderr: os.Stderr, Warn: f.Warn}
	if f.watchesEnds {
		system.Check = func(text []byte) error { return in.Changed(textfile.EndsOf(text)) }
	}
	env.System, env.Stdout = system, in.Form.LineWriter(os.Stdout)
	out := textfile.NewOutput(os.Stdout, in.Form)
	out.Hold = f.Strict || f.script.Traits().NeedsLanguage

	var dst io.Writer
	if !f.quiet {
		dst = out
	}
	var before, after maphash.Hash
	if f.mustChange {
		after.SetSeed(before.Seed())
		src, dst = io.TeeReader(src, &before), io.MultiWriter(cmp.Or(dst, io.Discard), &after)
	}

	var made int
	switch {
	case in.Form.NeedsChanges() && env.Parts == nil:
		editor := sam.NewEditor(env)
		file := editor.Add(sam.Document{Text: text, Dot: sam.Range{End: len(text)}})
		system.Changes = func(any) []sam.Change { return file.Changes() }
		err = editor.Run(context.Background(), f.script)
		out.Changes = file.Changes()
		out.Write(file.Text()) // only held, until it is closed
		made, f.differs = len(out.Changes), !bytes.Equal(text, file.Text())
	default:
		made, err = f.script.Run(context.Background(), dst, src, env)
		f.differs = f.differs || before.Sum64() != after.Sum64()
	}
	f.changes += made
	more = err == nil && in.Continue()
	if !more && !f.quiet && f.changes > 0 {
		err = errors.Join(err, in.Changed(out.Ends))
	}
	if !f.quiet && !f.Stopped() && !errors.Is(err, sam.ErrNoLanguage) {
		err = errors.Join(err, out.Close())
	}
	return more, err
}
