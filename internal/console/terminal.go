package console

import (
	"io"
	"os"
	"runtime"

	"golang.org/x/term"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/signals"
)

// canEditLines reports whether someone is typing at a terminal that can move its cursor.
func canEditLines() bool {
	return cli.IsTerminal(os.Stdin) && cli.IsTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" &&
		(os.Getenv("TERM") != "" || runtime.GOOS == "windows")
}

// A terminal is the standard input and error, for the line editor.
type terminal struct {
	io.Reader
	io.Writer
}

func (terminal) Raw() (restore func(), err error) {
	input := int(os.Stdin.Fd())
	cooked, err := term.MakeRaw(input)
	return func() { term.Restore(input, cooked) }, err
}

func (terminal) Width() int {
	columns, _, _ := term.GetSize(int(os.Stderr.Fd()))
	return columns
}

func (terminal) Suspend() { signals.Suspend() }
