package console

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/signals"
)

// Control keys.
const interruptKey, endKey, suspendKey = 'C' & 0x1f, 'D' & 0x1f, 'Z' & 0x1f

// canEditLines reports whether someone is typing at a terminal that can move its cursor.
func canEditLines() bool {
	return cli.IsTerminal(os.Stdin) && cli.IsTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" &&
		(os.Getenv("TERM") != "" || runtime.GOOS == "windows")
}

// A lineEditor reads lines with editing and history. The terminal is raw only
// while it waits, so shell commands and interrupts find it as usual.
type lineEditor struct {
	keys     io.Reader
	terminal *term.Terminal
	cooked   *term.State
	line     []byte // what is left of the latest
	screen   io.Writer
}

func newLineEditor(keys io.Reader, screen io.Writer) *lineEditor {
	e := &lineEditor{keys: keys, screen: screen}
	e.startAfresh()
	return e
}

// startAfresh drops all that has been typed but the history.
func (e *lineEditor) startAfresh() {
	old := e.terminal
	e.terminal = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{readerFunc(e.readKey), e.screen}, "")
	if old != nil {
		e.terminal.History = old.History
	}
	// Texts have tabs, which the editor would drop.
	e.terminal.AutoCompleteCallback = func(line string, pos int, key rune) (string, int, bool) {
		return line[:pos] + "\t" + line[pos:], pos + 1, key == '\t'
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (e *lineEditor) Read(p []byte) (n int, err error) {
	if len(e.line) == 0 {
		if e.line, err = e.readLine(); err != nil {
			e.line = nil
			return 0, err
		}
	}
	n = copy(p, e.line)
	e.line = e.line[n:]
	return n, nil
}

func (e *lineEditor) readLine() (_ []byte, err error) {
	input := int(os.Stdin.Fd())
	if e.cooked, err = term.MakeRaw(input); err != nil {
		return nil, err
	}
	defer term.Restore(input, e.cooked)
	if width, height, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		e.terminal.SetSize(width, height)
	}
	line, err := e.terminal.ReadLine()
	if err != nil {
		e.startAfresh()
	} else if utf8.RuneCountInString(line) >= longestLine {
		err = errTooLong
	}
	return []byte(line + "\n"), err
}

// The editor drops what is typed past longestLine, and what is left must not run.
const longestLine = 4096

var errTooLong = errors.New("line too long")

// readKey reads one byte, so that what is typed ahead is left for a shell command.
func (e *lineEditor) readKey(p []byte) (int, error) {
	n, err := e.keys.Read(p[:1])
	switch {
	case n == 0:
	case p[0] == interruptKey:
		io.WriteString(e.screen, "^C\r\n")
		return 0, context.Canceled
	case p[0] == 0: // an end of file that was typed before the terminal was raw
		p[0] = endKey
	case p[0] == suspendKey:
		term.Restore(int(os.Stdin.Fd()), e.cooked)
		signals.Suspend()
		_, err = term.MakeRaw(int(os.Stdin.Fd()))
		return 0, err
	}
	return n, err
}
