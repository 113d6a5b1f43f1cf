package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// filter runs the script on the files as one text, and returns the exit status.
func filter(c *cli.Command, script *sam.Script, paths []string, quiet bool) int {
	joinsPlaces := len(paths) > 1 && script.Traits().Places
	in, err := textfile.Open(paths, c.Text, script.Streams(!quiet) && !joinsPlaces && (quiet || !c.Strict), c.Warn)
	if err != nil {
		return c.Report("", err)
	}
	in.Watched = !quiet
	env := sam.Env{Positions: os.Stdout, Name: textfile.DisplayName(paths[0])}
	if joinsPlaces {
		env.Parts = in.Parts
	}
	changes := 0
	for more := true; more; {
		env.Stdout = in.Form.LineWriter(os.Stdout)
		env.System = &host.System{Text: c.Text, Form: in.Form, Stderr: os.Stderr, Warn: c.Warn}
		if quiet {
			_, err = script.Run(context.Background(), nil, in, env)
			more = err == nil && in.Continue()
			continue
		}
		var out *textfile.Output
		var made int
		out, made, err = edit(script, in, env, c.Strict)
		changes += made
		more = err == nil && in.Continue()
		if !more && changes > 0 {
			err = errors.Join(err, in.Changed(out.Ends))
		}
		if !c.Stopped() {
			err = errors.Join(err, out.Close())
		}
		more = more && err == nil
	}
	return c.Report("", err)
}

// edit runs the script on the input, and returns the output, which is still to be closed.
func edit(script *sam.Script, in *textfile.Input, env sam.Env, hold bool) (out *textfile.Output, changes int, err error) {
	var src io.Reader = in
	text, isWhole, err := in.Whole()
	if isWhole {
		src = bytes.NewBuffer(text)
	}
	out = textfile.NewOutput(os.Stdout, in.Form)
	out.Hold = hold
	switch {
	case err != nil:
	case in.Form.NeedsChanges() && env.Parts == nil:
		editor := sam.NewEditor(env)
		f := editor.Add(sam.Document{Text: text, Dot: sam.Range{End: len(text)}})
		err = editor.Run(context.Background(), script)
		out.Changes = f.Changes()
		out.Write(f.Text()) // only held, until it is closed
		changes = len(out.Changes)
	default:
		changes, err = script.Run(context.Background(), out, src, env)
	}
	return out, changes, err
}
