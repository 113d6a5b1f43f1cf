package main

import (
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
	in, err := textfile.Open(paths, c.Text, script.Streams(!quiet), c.Warn)
	if err != nil {
		return c.Report("", err)
	}
	env := sam.Env{Positions: os.Stdout, Searched: c.Searched(), Name: textfile.DisplayName(paths[0])}
	for more := true; more; more = err == nil && in.Continue() {
		env.Stdout = in.Form.LineWriter(os.Stdout)
		env.System = &host.System{Text: c.Text, Form: in.Form, Stderr: os.Stderr, Warn: c.Warn}
		out := textfile.NewOutput(os.Stdout, in.Form)
		var result io.Writer
		if !quiet {
			result = out
		}
		if _, err = script.Run(context.Background(), result, in, env); !quiet {
			err = errors.Join(err, out.Close())
		}
	}
	status := c.Report("", err)
	c.Hint()
	return status
}
