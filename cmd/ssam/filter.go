package main

import (
	"context"
	"errors"
	"os"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/edit"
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
}

// run returns the exit status.
func (f *filter) run(paths []string) (status int) {
	run := edit.Run{Script: f.script, Compares: f.mustChange, Holds: f.Strict || f.script.Traits().NeedsLanguage}
	if len(paths) > 0 {
		status = f.Report("", f.join(&run, paths))
	}
	f.Explain(f.script)
	if status == cli.OK && f.mustChange && !run.Differs {
		return f.NothingChanged()
	}
	return status
}

func (f *filter) join(run *edit.Run, paths []string) error {
	joinsPlaces := len(paths) > 1 && f.Text.Parts
	streams := f.script.Streams(!f.quiet) && !joinsPlaces && (f.quiet || !f.Strict)
	if _, err := textfile.Measure(paths); err != nil {
		return err
	}
	in, err := textfile.Open(f.Text, textfile.Request{
		Paths: paths, Patient: !streams, Wary: f.Strict && streams, Watched: f.watchesEnds, Warn: f.Warn,
	})
	if err != nil {
		return err
	}
	defer in.Close()
	if err := in.Load(); err != nil {
		return err
	}

	run.In, run.System = in, host.System{Text: f.Text, Warn: f.Warn}
	run.Env = sam.Env{
		Stdout: os.Stdout, Positions: os.Stdout, Name: textfile.DisplayName(paths[0]),
		Warn: f.WarnOfScript, Trace: f.Trace,
	}
	if joinsPlaces {
		run.Env.Parts = in.Parts
	}
	if f.watchesEnds {
		run.System.Check = func(text []byte) error { return in.Changed(textfile.EndsOf(text)) }
	}
	if f.quiet {
		return run.Do(context.Background())
	}
	run.Sink = os.Stdout
	if err = run.Do(context.Background()); run.Count > 0 {
		err = errors.Join(err, run.WarnOfEnds())
	}
	if f.Stopped() || cli.IsRefusal(err) {
		return err
	}
	return errors.Join(err, run.Close())
}
