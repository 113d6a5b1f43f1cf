package sam

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// shell runs <, >, | or !.
func (r *runner) shell(c *script.Command, f *File, at span) error {
	job := Shell{Command: c.Argument(), Stdout: r.env.Stdout}
	if c.Kind == script.Filter || c.Kind == script.ShellOut {
		job.Stdin = bytes.NewReader(f.text.Slice(at.Start, at.End))
	}
	if c.Kind == script.Shell || c.Kind == script.ShellOut {
		return r.runShell(c, job, f, false)
	}
	var output bytes.Buffer
	job.Stdout, job.Inserted, job.Form = &output, true, f.form
	if err := r.runShell(c, job, f, true); err != nil {
		return err
	}
	return f.log.Replace(at.Start, at.End, output.Bytes())
}

func (r *runner) runShell(c *script.Command, job Shell, f *File, outputUsed bool) error {
	if r.env.System == nil {
		return errNoSystem
	}
	if job.Command == "" {
		job.Command = r.lastShell
	}
	r.lastShell = job.Command
	if job.Command == "" {
		return script.Terse("plan 9 command", "an empty one repeats the last, and there is none")
	}
	if f != nil {
		job.File = f.displayName()
	}
	if job.Stdout == nil {
		job.Stdout = io.Discard
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	err := r.env.System.Run(r.ctx, job)
	var exit interface{ ExitCode() int }
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case err != nil && !errors.As(err, &exit):
		return err
	case err != nil && !r.env.Interactive:
		r.warnings = append(r.warnings, newError(c.At, fmt.Errorf("shell command failed: %w", err)))
	case err != nil && outputUsed:
		r.notice("?warning: exit status not 0\n")
	}
	if r.depth == 0 {
		r.notice("!\n")
	}
	return nil
}
