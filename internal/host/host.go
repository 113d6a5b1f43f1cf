// Package host gives scripts the machine's files and shell.
package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/signals"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A System is a [sam.System]. It has its own working directory, so several can
// serve at once.
type System struct {
	Text   textfile.Options
	Form   textfile.Form // for a text that this System did not read
	Dir    string        // "" is the process's
	Stdin  io.Reader     // for a shell command that is given no text
	Stderr io.Writer
	Strict bool // a shell command that exits non-zero fails the command that ran it
	// Warn, if set, is told of the doubts about a file that matter under Text.
	// An error from it fails the command.
	Warn func(path, warning string) error
	// TrustsEnds spares Warn the line ends of the files that are written.
	TrustsEnds bool
	// Check, if set, is shown a text that this System did not read, before it is written.
	Check func(text []byte) error
	// Life, if set, ends any wait for a pipe or a device when it is done.
	Life context.Context
	// Changes, if set, returns those made to the file that was read with a form.
	Changes func(form any) []sam.Change
}

// A Source is the form that a System gives for a file.
type Source struct {
	textfile.Form
	Doubts textfile.Doubts // all of them, whatever the script; cleared once told
	Ends   textfile.Ends   // as the script sees them; likewise
}

func (s *System) path(name string) string {
	if s.Dir == "" || name == "" || filepath.IsAbs(name) {
		return name
	}
	return s.Dir + string(filepath.Separator) + name
}

// ReadFile implements [sam.System].
func (s *System) ReadFile(name string) (text []byte, form any, err error) {
	source, wary := new(Source), s.Text
	wary.Code = false // the next command may not need that
	text, err = s.access(name, func(path string) (text []byte, err error) {
		text, source.Form, err = textfile.ReadFile(walk.FilePath(path), wary)
		return text, err
	})
	if err != nil {
		return nil, nil, err
	}
	if len(text) < cap(text)/2 { // the text is kept, and the spare room should not be
		text = bytes.Clone(text)
	}
	wary.LineEnd, wary.NonASCII = true, true
	source.Doubts = wary.Doubts(text)
	source.Ends = textfile.EndsOf(text)
	return text, source, s.Tell(name, source)
}

// Tell warns of a doubt about a file that now matters, once.
func (s *System) Tell(name string, source *Source) error {
	return s.tell(name, source, s.Text.Warning(source.Doubts))
}

func (s *System) tell(name string, source *Source, warning string) error {
	if warning == "" || s.Warn == nil {
		return nil
	}
	source.Doubts, source.Ends = textfile.Doubts{}, textfile.Ends{}
	return s.Warn(name, warning)
}

// WriteFile implements [sam.System].
func (s *System) WriteFile(name string, text []byte, form any) error {
	if source, ok := form.(*Source); ok && !s.TrustsEnds {
		warning := s.Text.ChangeWarning(source.Ends, func() textfile.Ends { return textfile.EndsOf(text) })
		if err := s.tell(name, source, warning); err != nil {
			return err
		}
	}
	if form == nil && s.Check != nil {
		if err := s.Check(text); err != nil {
			return err
		}
	}
	data, err := s.Encode(text, form)
	if err != nil {
		return err
	}
	_, err = s.access(name, func(path string) ([]byte, error) { return nil, safefile.Write(path, data, s.Warn) })
	return err
}

// access reads or writes a file. A pipe or a device could keep that waiting for ever.
func (s *System) access(name string, use func(path string) ([]byte, error)) ([]byte, error) {
	path := s.path(name)
	if s.Life == nil || !safefile.IsStream(path) {
		return use(path)
	}
	return signals.Await(s.Life, func() ([]byte, error) { return use(path) })
}

// Encode returns text as it is stored in a form that ReadFile gave, or in s.Form.
func (s *System) Encode(text []byte, form any) ([]byte, error) {
	var changes []sam.Change
	if s.Changes != nil && s.formOf(form).NeedsChanges() {
		changes = s.Changes(form)
	}
	return s.formOf(form).EncodeChanges(text, changes)
}

func (s *System) formOf(form any) textfile.Form {
	if source, ok := form.(*Source); ok {
		return source.Form
	}
	return s.Form
}

// Stat implements [sam.System].
func (s *System) Stat(name string) (fs.FileInfo, error) { return os.Stat(s.path(name)) }

// Getwd implements [sam.System].
func (s *System) Getwd() (string, error) { return filepath.Abs(s.Dir) }

// Chdir implements [sam.System].
func (s *System) Chdir(dir string) (err error) {
	if dir == "" {
		if dir, err = os.UserHomeDir(); err != nil {
			return err
		}
	}
	if dir, err = filepath.Abs(s.path(dir)); err != nil {
		return err
	}
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return errors.New("not a directory")
	}
	s.Dir = dir
	return nil
}

// Run implements [sam.System]. The file's name goes in the environment, never
// into the command.
func (s *System) Run(ctx context.Context, job sam.Shell) error {
	cmd := shellCommand(ctx, job.Command)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = s.Dir, job.Stdin, signals.Direct(job.Stdout), s.Stderr
	if cmd.Env = append(cmd.Environ(), "samfile="+job.File, "%="+job.File); job.Stdin == nil {
		cmd.Stdin = s.Stdin
	}
	kill := prepareKill(cmd, ctx.Done() != nil)
	cmd.Cancel = func() error {
		// Set only now, since a command that is not cancelled may take its time.
		cmd.WaitDelay = 100 * time.Millisecond
		return kill()
	}
	var raw bytes.Buffer
	if job.Inserted && s.formOf(job.Form).CRLF {
		cmd.Stdout = &raw
	}
	err := cmd.Run()
	// A terminal's interrupt can end the command before it cancels ctx, and what
	// the command had printed by then must not pass for its output.
	const bySignal, byInterrupt = -1, 130
	code, isCancellable := cmd.ProcessState.ExitCode(), ctx.Done() != nil
	if cmd.ProcessState != nil && isCancellable && (code == bySignal || code == byInterrupt) {
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	if raw.Len() > 0 { // its lines get their carriage returns when the file is stored
		if _, err := job.Stdout.Write(textfile.DropCR(nil, raw.Bytes())); err != nil {
			return err
		}
	}
	if err != nil && s.Strict {
		return fmt.Errorf("shell command failed: %v", err) // %v hides the exit code
	}
	return err
}
