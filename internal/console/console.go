// Package console is the command loop of sam -d.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

type console struct {
	*cli.Command
	system     *host.System
	editor     *sam.Editor
	interrupts *interrupts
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
	con := console{c, system, sam.NewEditor(sam.Env{System: system, Interactive: true,
		Stdout: os.Stdout, Positions: os.Stderr, Notices: os.Stderr}), catchInterrupts()}
	commands := sam.NewReader(textfile.CommandReader(con.interrupts.reader(os.Stdin)), c.Syntax)

	if con.complain(con.editor.Open(context.Background(), names...)) && strict {
		return cli.Failed
	}
	for {
		script, err := commands.Next()
		_, isFault := err.(*sam.Error)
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
		failed := !errors.Is(err, sam.ErrQuit) && con.complain(err)
		switch {
		case failed && strict:
			return cli.Failed
		case errors.Is(err, sam.ErrQuit), ended && !atTerminal:
			return cli.OK
		}
	}
}

func (con *console) warn(script *sam.Script) {
	for _, w := range script.Warnings() {
		if con.Heeds(w) {
			fmt.Fprintf(os.Stderr, "?warning: %v\n%s", w.Err, w.Excerpt())
		}
	}
}

func (con *console) run(script *sam.Script) error {
	con.Heed(script)
	con.system.Text = con.Text
	for _, f := range con.editor.Files() {
		source, ok := f.Form().(*host.Source)
		if !ok {
			continue
		}
		if con.system.Tell(f.Name(), source); source.CRLF && con.Text.KeepCR {
			f.RestoreCR()
			source.CRLF, source.Ends = false, textfile.Ends{CRLF: true}
		}
	}
	ctx, done := con.interrupts.context()
	defer done()
	return con.editor.Run(ctx, script)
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
	fmt.Fprintf(os.Stderr, "?%s\n", inSamsWords(err))
	return true
}

// inSamsWords returns err's message with any system error in it as the C library spells it.
func inSamsWords(err error) string {
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err.Error()
	}
	reason := errno.Error()
	return strings.Replace(err.Error(), ": "+reason, ": "+strings.ToUpper(reason[:1])+reason[1:], 1)
}
