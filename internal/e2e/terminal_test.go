//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	xterm "golang.org/x/term"
)

// A terminal is a program running on a pseudo-terminal.
type terminal struct {
	t      *testing.T
	cmd    *exec.Cmd
	tty    *os.File
	output chan string
	unread string
	cooked *xterm.State
}

func startTerminal(t *testing.T, dir string, args ...string) *terminal {
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "TERM=xterm")
	unused, other, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer unused.Close()
	defer other.Close()
	cooked, _ := xterm.GetState(int(other.Fd()))
	tty, err := pty.Start(cmd)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { tty.Close() })
	term := &terminal{t: t, cmd: cmd, tty: tty, cooked: cooked, output: make(chan string, 1000)}
	go func() {
		defer close(term.output)
		for buf := make([]byte, 4096); ; {
			n, err := tty.Read(buf)
			if term.output <- strings.ReplaceAll(string(buf[:n]), "\r", ""); err != nil {
				return
			}
		}
	}()
	return term
}

// exchange types some keys, and waits for the program to print want.
func (term *terminal) exchange(keys, want string) {
	term.t.Helper()
	term.tty.WriteString(keys)
	for timeout := time.After(30 * time.Second); !strings.Contains(term.unread, want); {
		select {
		case more, open := <-term.output:
			if term.unread += more; open {
				continue
			}
		case <-timeout:
		}
		term.t.Fatalf("after %q, got %q, want %q", keys, term.unread, want)
	}
	_, term.unread, _ = strings.Cut(term.unread, want)
}

// edit is exchange for keys that only a line editor understands, so it waits for that.
func (term *terminal) edit(keys, want string) {
	term.t.Helper()
	for range 1000 {
		if now, err := xterm.GetState(int(term.tty.Fd())); err != nil || *now != *term.cooked {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	term.exchange(keys, want)
}

// finish returns what is left of the output, and the exit status.
func (term *terminal) finish() (string, int) {
	for more := range term.output {
		term.unread += more
	}
	term.cmd.Wait()
	return term.unread, term.cmd.ProcessState.ExitCode()
}

func TestSamdAtATerminal(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "f", "first\n"+strings.Repeat("a", 300000)+"\n")
	term := startTerminal(t, dir, "samd", "f")
	term.exchange("", " -. f\n")
	term.exchange("1c/kept\\n/\n=#\n", "#0,#5\n")
	term.exchange("1|echo RUN$((1+1)) >&2; sleep 600\n", "RUN2\n")
	term.exchange("\x03", "?interrupt\n")
	// Each turn reads the whole text, so this would run for minutes.
	term.exchange(",{\n1d\n!echo RUN$((1+2))\nx/a/ ,x/a/ k\n}\n", "RUN3\n")
	term.exchange("\x03", "?interrupt\n")
	term.exchange("\x03", "?interrupt\n")
	term.exchange("1p\n", "kept\n")
	term.exchange("1 x/\\d/\n", "?warning: \\d is the letter d")
	term.exchange("\x04", "?changed files\n")
	term.exchange("w\nq\n", "f: #300006\n")
	if rest, status := term.finish(); status != 0 || !strings.HasPrefix(read(t, dir, "f"), "kept\naaa") {
		t.Errorf("exit %d after %q, or the file is wrong", status, rest)
	}
}

func TestSamdEditsLines(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "f", "one\ntwo\n")
	term := startTerminal(t, dir, "samd", "f")
	const left, up, home, erase = "\x1b[D", "\x1b[A", "\x01", "\x7f"
	term.exchange("", " -. f\n")
	term.edit("pp"+erase+home+"2\r", "two\n")
	term.edit(up+left+erase+"1\r", "one\n")
	term.edit(",d\x03", "?interrupt\n")
	term.exchange("help\r", "--help language\n")
	term.exchange("1i/\té/\rw\r", "f: #10\n")
	term.exchange("q\r", "")
	if _, status := term.finish(); status != 0 || read(t, dir, "f") != "\téone\ntwo\n" {
		t.Errorf("exit %d, with %q", status, read(t, dir, "f"))
	}

	dumb := startTerminal(t, dir, "env", "TERM=dumb", "samd")
	dumb.exchange("", " -. \n")
	dumb.exchange("h\nq\n", "")
	if rest, _ := dumb.finish(); rest != "h\nq\n?unknown command `h'\n" {
		t.Errorf("a dumb terminal shows %q", rest)
	}
}

func TestConfirm(t *testing.T) {
	t.Parallel()
	const prompt = "[y,n,a,q] "
	for _, c := range []struct {
		command string
		answers []string
		a, b    string
		status  int
	}{
		{"ssam -i --confirm s/x/Y/g a b", []string{"y\n", "n\n", "n\n", "yes\n"}, "Y x\r\nx\r\n", "Y\n", 0},
		{"ssam -i --confirm s/x/Y/g a b", []string{"n\n", "a\n"}, "x Y\r\nY\r\n", "Y\n", 0},
		{"echo a | ssam -i --confirm --files-from - --replace x Y", []string{"y\n", "q\n"}, "Y x\r\nx\r\n", "x\n", 0},
		{"ssam -i --confirm --require-change s/x/Y/g a b", []string{"q\n"}, "x x\r\nx\r\n", "x\n", 1},
		{"ssam -i --confirm s/x/Y/g a b", []string{"y\n", "y\n", "y\n", "\x03"}, "x x\r\nx\r\n", "x\n", 130},
		{"ssam -i --confirm s/x/Y/g a b", []string{"y\n", "y\n", "y\n", "\x04"}, "x x\r\nx\r\n", "x\n", 2},
	} {
		dir := t.TempDir()
		write(t, dir, "a", "x x\r\nx\r\n")
		write(t, dir, "b", "x\n")
		term := startTerminal(t, dir, "bash", "-c", c.command)
		term.exchange("", "a:1\x1b[0m\n\x1b[31m-\x1b[0m\x1b[31;7mx\x1b[0m\x1b[31m x\x1b[0m\n")
		term.exchange("", prompt)
		term.exchange("what\n", "q no to them: ")
		for i, answer := range c.answers {
			term.exchange(answer, prompt[:len(prompt)*min(len(c.answers)-1-i, 1)])
		}
		rest, status := term.finish()
		if a, b := read(t, dir, "a"), read(t, dir, "b"); status != c.status || a != c.a || b != c.b {
			t.Errorf("%s with %q: exit %d after %q, leaving %q and %q", c.command, c.answers, status, rest, a, b)
		}
	}
}

func TestWhatATerminalShows(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ command, want string }{
		{`samgrep x/two/ f`, "\x1b[35mf\x1b[0m:\x1b[32m1\x1b[0m:\x1b[32m5\x1b[0m:one \x1b[1;31mtwo\x1b[0m 3\n"},
		{`NO_COLOR=1 samgrep x/two/ f`, "f:1:5:two\n"},
		{`ssam --diff s/3/x/ f 2>/dev/null`, "\x1b[1m--- a/f\x1b[0m\n\x1b[1m+++ b/f\x1b[0m\n\x1b[36m@@ -1 +1 @@\x1b[0m\n\x1b[31m-one two 3\x1b[0m\n\x1b[32m+one two x\x1b[0m\n"},
	} {
		dir := t.TempDir()
		write(t, dir, "f", "one two 3\n")
		if got, _ := startTerminal(t, dir, "sh", "-c", c.command).finish(); got != c.want {
			t.Errorf("%s shows %q, want %q", c.command, got, c.want)
		}
	}
}

func TestProgressAndSummary(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "a", "x x\n")
	write(t, dir, "b", "y\n")
	term := startTerminal(t, dir, "ssam", "-i", "x/x/ |until test -e go; do sleep .05; done; printf z", "a", "b")
	term.exchange("", "0 files read, 0 to change")
	write(t, dir, "go", "")
	term.exchange("", "\x1b[Kssam: made 2 changes in 1 of 2 files\n")
	if _, status := term.finish(); status != 0 || read(t, dir, "a") != "z z\n" {
		t.Errorf("exit %d, or the file is wrong", status)
	}
}
