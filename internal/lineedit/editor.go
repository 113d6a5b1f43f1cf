// Package lineedit reads lines from a terminal, with editing and history. Unlike the libraries
// for this, it keeps a line as bytes, so that whatever is typed or pasted arrives as it was.
package lineedit

import (
	"context"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Terminal is where lines are typed.
type Terminal interface {
	io.ReadWriter
	// Raw hands over each key as it is pressed, until restore is called.
	Raw() (restore func(), err error)
	// Width returns the number of columns, or 0 if that is not known.
	Width() int
	// Suspend stops the program, and returns when it is continued.
	Suspend()
}

// An Editor is a reader of the lines that are typed. The terminal is raw only while
// it waits, so shell commands and interrupts find it as usual.
type Editor struct {
	keys    keyboard
	screen  screen
	history []string
	unread  string // of the latest line

	line     string
	cursor   int
	recalled int    // the index of the line in history, or its length
	begun    string // the line as it was before any was recalled
	killed   string
}

// New returns an Editor. An interrupt makes its Read return [context.Canceled].
func New(t Terminal) *Editor { return &Editor{keys: keyboard{src: t}, screen: screen{Terminal: t}} }

func (e *Editor) Read(p []byte) (n int, err error) {
	if e.unread == "" {
		if e.unread, err = e.readLine(); err != nil {
			return 0, err
		}
	}
	n = copy(p, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}

func (e *Editor) readLine() (string, error) {
	leave, err := e.screen.enter()
	if err != nil {
		return "", err
	}
	defer func() { leave() }()
	e.line, e.cursor, e.recalled = "", 0, len(e.history)
	for {
		k, err := e.keys.next()
		switch {
		case err != nil:
			return "", err
		case k.action == interrupt:
			e.screen.finish(e.line, "^C")
			return "", context.Canceled
		// A NUL is what an end of file becomes if it was typed before the terminal was raw.
		case e.line == "" && (k.action == deleteOrEnd || k.action == null):
			return "", io.EOF
		case k.action == enter:
			e.screen.finish(e.line, "")
			if e.line != "" && (len(e.history) == 0 || e.history[len(e.history)-1] != e.line) {
				e.history = append(e.history, e.line)
			}
			return e.line + "\n", nil
		case k.action == suspend:
			e.screen.finish(e.line, "")
			leave()
			e.screen.Suspend()
			if leave, err = e.screen.enter(); err != nil {
				leave = func() {}
				return "", err
			}
		default:
			e.apply(k)
		}
		e.screen.show(e.line, e.cursor)
	}
}

func (e *Editor) apply(k key) {
	switch k.action {
	case insert, null:
		e.replace(e.cursor, e.cursor, k.text)
	case yank:
		e.replace(e.cursor, e.cursor, e.killed)
	case erase:
		e.replace(e.reach(left), e.cursor, "")
	case deleteNext, deleteOrEnd:
		e.replace(e.cursor, e.reach(right), "")
	case eraseWord:
		e.kill(e.reach(wordLeft), e.cursor)
	case eraseToStart:
		e.kill(0, e.cursor)
	case eraseToEnd:
		e.kill(e.cursor, len(e.line))
	case transpose:
		e.transpose()
	case up:
		e.recall(e.recalled - 1)
	case down:
		e.recall(e.recalled + 1)
	case redraw:
		e.screen.clear()
	default:
		e.cursor = e.reach(k.action)
	}
}

// reach returns where a movement would take the cursor.
func (e *Editor) reach(movement action) int {
	before, after := e.line[:e.cursor], e.line[e.cursor:]
	switch movement {
	case left:
		_, width := utf8.DecodeLastRuneInString(before)
		return e.cursor - width
	case right:
		_, width := utf8.DecodeRuneInString(after)
		return e.cursor + width
	case wordLeft:
		return strings.LastIndexAny(strings.TrimRight(before, " \t"), " \t") + 1
	case wordRight:
		if i := strings.IndexAny(after, " \t"); i >= 0 {
			return len(e.line) - len(strings.TrimLeft(after[i:], " \t"))
		}
		return len(e.line)
	case home:
		return 0
	case end:
		return len(e.line)
	}
	return e.cursor
}

func (e *Editor) replace(from, to int, text string) {
	e.line, e.cursor = e.line[:from]+text+e.line[to:], from+len(text)
}

func (e *Editor) kill(from, to int) {
	e.killed = e.line[from:to]
	e.replace(from, to, "")
}

// transpose swaps the characters on each side of the cursor, or at the end the last two.
func (e *Editor) transpose() {
	if e.cursor == len(e.line) {
		e.cursor = e.reach(left)
	}
	from, to := e.reach(left), e.reach(right)
	e.replace(from, to, e.line[e.cursor:to]+e.line[from:e.cursor])
}

func (e *Editor) recall(index int) {
	if e.recalled == len(e.history) {
		e.begun = e.line
	}
	if lines := append(slices.Clip(e.history), e.begun); 0 <= index && index < len(lines) {
		e.recalled = index
		e.replace(0, len(e.line), lines[index])
	}
}
