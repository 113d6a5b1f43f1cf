package cli

import (
	"errors"
	"fmt"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// ErrStrict stands for a warning that --strict has made an error. It has been
// printed already.
var ErrStrict = errors.New("a warning is an error under --strict")

// StrictFlag adds --strict.
func (c *Command) StrictFlag() {
	c.In(OtherGroup)
	c.Bool(&c.Strict, "strict", "", "make a warning an error, with exit status 2, before any file changes")
}

// Warn prints a warning about a file, if it is not empty. Under --strict it returns ErrStrict.
func (c *Command) Warn(path, warning string) error {
	if warning == "" || c.NoWarnings {
		return nil
	}
	if path != "" {
		path = textfile.DisplayName(path) + ": "
	}
	c.Printf("%s%s: %s", path, c.severity(), warning)
	return c.warned()
}

// WarnOfScript prints a warning with its place in the script.
func (c *Command) WarnOfScript(w *sam.Error) error { return c.WarnOfRun("", w) }

// WarnOfRun is WarnOfScript for one that concerns a file.
func (c *Command) WarnOfRun(path string, w *sam.Error) error {
	if !c.Heeds(w) {
		return nil
	}
	labelled := *w
	labelled.Err = fmt.Errorf("%s: %w", c.severity(), w.Err)
	c.Report(path, &labelled)
	return c.warned()
}

// Heeds reports whether a script's warning is to be shown.
func (c *Command) Heeds(w *sam.Error) bool {
	_, assumesUTF8 := w.Err.(interface{ AssumesUTF8() })
	return !c.NoWarnings && !(assumesUTF8 && c.Text.Charset != nil)
}

// Stopped reports whether --strict has made any warning an error.
func (c *Command) Stopped() bool { return c.stopped.Load() }

func (c *Command) severity() string {
	if c.Strict {
		return "error"
	}
	return "warning"
}

func (c *Command) warned() error {
	if !c.Strict {
		return nil
	}
	c.stopped.Store(true)
	return ErrStrict
}

// NothingChanged says so, for --require-change, and returns the exit status.
func (c *Command) NothingChanged() int {
	c.Printf("nothing changed")
	return Failed
}
