// Package console is the command loop of sam -d.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/lineedit"
	"github.com/sam9-tools/sam9/internal/signals"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

type console struct {
	*cli.Command
	system     *host.System
	editor     *sam.Editor
	interrupts *interrupts
	stderr     io.Writer
	editsLines bool
}

// Run edits the named files until the commands end, and returns the exit status.
func Run(c *cli.Command, names []string, strict bool) int {
	atTerminal := cli.IsTerminal(os.Stdin)
	system := &host.System{Text: c.Text, Stderr: os.Stderr, Strict: strict, TrustsEnds: !atTerminal}
	if !c.NoWarnings {
		system.Warn = func(path, warning string) error {
			fmt.Fprintf(os.Stderr, "?warning: %s: %s\n", path, warning)
			return nil
		}
	}
	system.Form = c.Text.NewForm()
	if atTerminal {
		system.Stdin = os.Stdin
	}
	con := console{Command: c, system: system, interrupts: catchInterrupts(signals.Catch())}
	stdout, stderr := con.interrupts.writer(os.Stdout), con.interrupts.writer(os.Stderr)
	con.stderr = stderr
	env := sam.Env{System: system, Interactive: true, Stdout: stdout, Positions: stderr, Notices: stderr}
	env.Warn = func(doubt *sam.Error) error {
		if !c.NoWarnings {
			fmt.Fprintf(stderr, "?warning: %s\n", cli.InFlags(doubt.Err.Error()))
		}
		return nil
	}
	con.editor = sam.NewEditor(env)
	system.Changes, system.Life = con.changes, con.interrupts.life
	input := con.interrupts.reader(os.Stdin)
	con.editsLines = canEditLines()
	if con.editsLines {
		input = lineedit.New(terminal{input, stderr})
	} else {
		input = textfile.CommandReader(input)
	}
	commands := sam.NewReader(input, c.Syntax)

	if con.complain(con.editor.Open(context.Background(), names...)) && strict {
		return cli.Failed
	}
	for {
		script, err := commands.Next()
		_, isFault := err.(*sam.Error)
		if s := con.interrupts.ending(); s != nil {
			return con.end(s)
		}
		// The terminal can be seen to have gone before the signal for that comes.
		if err != nil && !isFault && atTerminal && !cli.IsTerminal(os.Stdin) {
			return con.end(signals.Hangup)
		}
		ended := err != nil && !isFault && err != context.Canceled
		if ended {
			if err != io.EOF {
				con.complain(err)
			}
			script, err = sam.MustCompile("q"), nil
		}
		if err == nil && atTerminal {
			con.warn(script)
		}
		if err == nil {
			err = con.run(script)
		}
		if s := con.interrupts.ending(); s != nil {
			return con.end(s)
		}
		if errors.Is(err, signals.ErrClosedPipe) { // whatever was driving us has gone
			return con.end(signals.Hangup)
		}
		failed := !errors.Is(err, sam.ErrQuit) && con.complain(err)
		switch {
		case failed && strict:
			return cli.Failed
		case errors.Is(err, sam.ErrQuit), ended && !atTerminal:
			return cli.OK
		}
	}
}

// end saves the changed files, and then obeys a signal.
func (con *console) end(s os.Signal) int {
	con.rescue()
	signals.Obey(s)
	return cli.Trouble
}

// changes returns those of the file that has a form.
func (con *console) changes(form any) []sam.Change {
	for _, f := range con.editor.Files() {
		if f.Form() == form {
			return f.Changes()
		}
	}
	return nil
}

func (con *console) warn(script *sam.Script) {
	for _, w := range script.Warnings() {
		if con.Heeds(w) {
			fmt.Fprintf(con.stderr, "?warning: %s\n%s", cli.InFlags(w.Err.Error()), w.Excerpt())
		}
	}
}

func (con *console) run(script *sam.Script) error {
	con.Heed(script)
	con.system.Text = con.Text
	// Most commands have nothing that a file could trip, and there may be many files.
	if t := con.Text; t.LineEnd || t.Code || t.NonASCII || t.HighBytes || t.KeepCR {
		con.review()
	}
	ctx, done := con.interrupts.context()
	defer done()
	return con.editor.Run(ctx, script)
}

// review warns of the files that do not suit the next command, and shows it any carriage returns that it names.
func (con *console) review() {
	for _, f := range con.editor.Files() {
		source, ok := f.Form().(*host.Source)
		if !ok {
			continue
		}
		con.system.Tell(f.Name(), source)
		if source.CRLF && con.Text.KeepCR {
			f.RestoreCR()
			source.CRLF, source.Ends = false, textfile.Ends{CRLF: true}
		}
	}
}

// complain prints each error that err joins as sam would, and reports whether
// there was any.
func (con *console) complain(err error) bool {
	switch e := err.(type) {
	case nil:
		return false
	case interface{ Unwrap() []error }:
		for _, each := range e.Unwrap() {
			con.complain(each)
		}
		return true
	case *sam.Error:
		err = e.Err
	}
	if err == context.Canceled {
		err = errors.New("interrupt")
	}
	message := cli.InFlags(inSamsWords(err))
	if con.editsLines && strings.HasPrefix(message, "unknown command") {
		message += "; for the commands, type !samd --help language"
	}
	fmt.Fprintf(con.stderr, "?%s\n", message)
	return true
}
