package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/internal/signals"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A source is one of the pieces that a script is put together from.
type source struct {
	name      string
	firstLine int
	text      string
}

// ScriptFlags adds -e and -f.
func (c *Command) ScriptFlags() {
	c.In(ScriptGroup)
	c.Strings(&c.scripts, "expression", "e", "add `script` to the commands to run")
	c.Strings(&c.scriptFiles, "file", "f", "add the script in `file`; it runs before any -e")
}

// HasScript reports whether -e or -f was given.
func (c *Command) HasScript() bool { return len(c.scripts)+len(c.scriptFiles) > 0 }

// ScriptArgument splits the arguments into the script, unless a flag gave one,
// and the rest. It reports whether there is a script at all.
func (c *Command) ScriptArgument() (script, rest []string, ok bool) {
	if byFlag := c.HasScript() || c.Given("replace") || c.Given("patterns"); byFlag || len(c.Operands()) == 0 {
		return nil, walk.Expand(c.Operands()), byFlag
	}
	return c.Operands()[:1], walk.Expand(c.Operands()[1:]), true
}

// WithListed returns paths and then those that --files-from lists.
func (c *Command) WithListed(paths []string) ([]string, error) {
	if !c.Given("files-from") {
		return paths, nil
	}
	if c.list == "-" && (slices.Contains(paths, "-") || slices.Contains(c.scriptFiles, "-")) {
		return nil, errors.New("--files-from - needs the standard input to itself")
	}
	list, _, err := textfile.ReadFile(c.list, textfile.Options{KeepCR: true})
	if err != nil {
		return nil, err
	}
	listed := walk.SplitList(string(list))
	c.Walk.Listed = len(listed)
	return append(paths, listed...), nil
}

// Replacement returns the script that replaces one plain text with another.
func (c *Command) Replacement(old, new string) (*sam.Script, error) {
	script, err := sam.CompileReplacement(old, new, c.Syntax)
	if err != nil {
		return nil, fmt.Errorf("--replace: %w", err)
	}
	c.Heed(script)
	return script, nil
}

// readScript returns the text of a file of commands or patterns.
func (c *Command) readScript(path string) (string, error) {
	text, warning, err := textfile.ReadScript(path, c.Text.Charset)
	if err != nil {
		return "", err
	}
	if !c.Text.Raw {
		c.Warn(path, warning)
	}
	return text, nil
}

// Script compiles the scripts of -f and -e, and then those given, as one. It
// also tells c.Text what the script could trip on.
func (c *Command) Script(given ...string) (*sam.Script, error) {
	var all strings.Builder
	line := 1
	add := func(name, text string) {
		c.sources = append(c.sources, source{name, line, text})
		if all.WriteString(text); text != "" && !strings.HasSuffix(text, "\n") {
			all.WriteByte('\n')
			line++
		}
		line += strings.Count(text, "\n")
	}
	for _, path := range c.scriptFiles {
		text, err := c.readScript(path)
		if err != nil {
			return nil, err
		}
		add(textfile.DisplayName(path), text)
	}
	for i, text := range c.scripts {
		if len(c.scripts) == 1 {
			add("-e", text)
		} else {
			add(fmt.Sprintf("-e#%d", i+1), text)
		}
	}
	for _, text := range given {
		add("script", text)
	}
	script, err := sam.CompileWith(all.String(), c.Syntax)
	if err != nil {
		return nil, err
	}
	c.Heed(script)
	for _, w := range script.Warnings() {
		c.WarnOfScript(w)
	}
	if c.Stopped() {
		return nil, ErrStrict
	}
	return script, nil
}

// WarnOfWhole warns of a script that is one short line, if advice has anything to say of it.
func (c *Command) WarnOfWhole(advice func(script string) string) error {
	if len(c.sources) != 1 || c.NoWarnings {
		return nil
	}
	s := c.sources[0]
	script := strings.TrimSpace(s.text)
	warning := advice(script)
	if warning == "" {
		return nil
	}
	c.Printf("%s:1:1: %s: %s\n\t%s\n\t^", s.name, c.severity(), warning, script)
	return c.warned()
}

// Heed tells c.Text what a script could trip on.
func (c *Command) Heed(script *sam.Script) {
	t := script.Traits()
	c.Text.KeepCR, c.Text.Parts = c.Text.KeepCR || t.NamesCR, t.Places || t.Code
	c.Text.Code = t.NeedsLanguage
	c.Text.LineEnd, c.Text.NonASCII, c.Text.HighBytes = t.LineEnd, t.NonASCII, t.HighBytes
}

// A scriptFault is one that shows only when the script meets a language. It is said once, whatever the number of files.
type scriptFault interface {
	error
	InScript()
}

// IsRefusal reports whether err says that the script cannot run on a text at all.
func IsRefusal(err error) bool {
	_, isInScript := errors.AsType[scriptFault](err)
	return isInScript || errors.Is(err, sam.ErrNoLanguage)
}

// Report prints each error that err joins, and returns the exit status for the
// worst of them: Failed if they are all faults of a script's commands. If file
// is not empty, those are said to concern it.
func (c *Command) Report(file string, err error) (status int) {
	switch e := err.(type) {
	case nil:
		return OK
	case interface{ Unwrap() []error }:
		for _, each := range e.Unwrap() {
			status = max(status, c.Report(file, each))
		}
		return status
	case *sam.Error:
		if errors.Is(e, ErrStrict) {
			return Trouble
		}
		_, isInScript := errors.AsType[scriptFault](e)
		if isInScript {
			if _, isTold := c.told.LoadOrStore([2]int{e.Line, e.Column}, true); isTold {
				return Trouble
			}
			file = ""
		}
		located, name := *e, ""
		for _, s := range c.sources {
			if s.firstLine <= e.Line {
				located.Line, name = e.Line-s.firstLine+1, s.name
			}
		}
		if file != "" {
			name = textfile.DisplayName(file) + ": " + name
		}
		fmt.Fprintf(os.Stderr, "%s: %s:%s\n%s", c.name, name, InFlags(located.Error()), e.Excerpt())
		if IsRefusal(e) {
			return Trouble
		}
		return Failed
	case *fs.PathError:
		err = textfile.FileError(e.Path, e)
	}
	if !errors.Is(err, signals.ErrClosedPipe) && err != ErrStrict {
		c.Printf("%v", err)
	}
	return Trouble
}
