package main

import (
	"context"
	"errors"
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
		out := textfile.NewOutput(os.Stdout, in.Form)
		out.Hold = c.Strict
		var made int
		made, err = script.Run(context.Background(), out, in, env)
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
