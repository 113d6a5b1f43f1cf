package sam

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"
)

// endOfInput is what the lexer sees after the last line, or after an error.
const endOfInput = -1

// A lexer reads a script by lines. It asks for a line only when it must look
// at it, so that a command typed at a terminal runs at once.
type lexer struct {
	readLine func() (string, error)
	place    // the next character; source ends in a newline
	readErr  error
	err      *Error

	interactive bool // the lines may be typed as they are needed
	commented   bool // empty lines are layout
}

func (l *lexer) peek() rune {
	for l.err == nil && l.offset == len(l.source) && l.readErr == nil {
		var line string
		if line, l.readErr = l.readLine(); line != "" {
			l.place = place{l.line + 1, strings.TrimSuffix(line, "\n") + "\n", 0}
		}
	}
	if l.err != nil || l.offset == len(l.source) {
		return endOfInput
	}
	r, _ := utf8.DecodeRuneInString(l.source[l.offset:])
	return r
}

// take returns the next character as it is written.
func (l *lexer) take() string {
	if l.peek() == endOfInput {
		return ""
	}
	_, width := utf8.DecodeRuneInString(l.source[l.offset:])
	l.offset += width
	return l.source[l.offset-width : l.offset]
}

func (l *lexer) accept(s string) bool {
	if l.peek() == endOfInput || !strings.HasPrefix(l.source[l.offset:], s) {
		return false
	}
	l.offset += len(s)
	return true
}

func isBlank(r rune) bool { return r == ' ' || r == '\t' }
func isDigit(r rune) bool { return '0' <= r && r <= '9' }
func isAlnum(r rune) bool { return isDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'z' }

// skipBlanks returns the first character that is not a blank, without taking it.
func (l *lexer) skipBlanks() rune {
	for isBlank(l.peek()) {
		l.offset++
	}
	return l.peek()
}

// restOfLine takes the line up to and with its newline, and returns it without.
func (l *lexer) restOfLine() string {
	if l.peek() == endOfInput {
		return ""
	}
	rest := l.source[l.offset : len(l.source)-1]
	l.offset = len(l.source)
	return rest
}

// skipComments passes over comments, if a line starts here. No script for sam
// has one, so the empty lines after one can be layout rather than commands: all
// of them, or at a terminal those that follow it directly.
func (l *lexer) skipComments() {
	for l.peek() != endOfInput && l.atLineStart() {
		rest := strings.TrimLeft(l.source[l.offset:], " \t")
		if strings.HasPrefix(rest, "# ") || strings.HasPrefix(rest, "#!") {
			l.commented = true
		} else if !l.commented || rest != "\n" && rest != "#\n" {
			break
		}
		l.restOfLine()
	}
	l.commented = l.commented && !l.interactive
}

func (l *lexer) atLineStart() bool { return strings.TrimRight(l.source[:l.offset], " \t") == "" }

// number takes a decimal number, or returns the default if none is next.
func (l *lexer) number(byDefault int) int {
	if !isDigit(l.peek()) {
		return byDefault
	}
	n := 0
	for isDigit(l.peek()) {
		if digit := int(l.take()[0] - '0'); n < math.MaxInt/10 {
			n = n*10 + digit
		} else {
			n = math.MaxInt // no text is this long
		}
	}
	return n
}

// delimiter takes the character that opens a pattern or a text.
func (l *lexer) delimiter() string {
	r := l.peek()
	if r == '\\' || isAlnum(r) {
		l.failf("bad delimiter `%c'", r)
	}
	return l.take()
}

// delimited takes text up to its delimiter or the end of the line, and returns
// it as written. A backslash keeps the next character from ending it.
func (l *lexer) delimited(delimiter string) string {
	start := l.offset
	for l.peek() != '\n' && l.peek() != endOfInput {
		end := l.offset
		switch l.take() {
		case delimiter:
			return l.source[start:end]
		case `\`:
			if l.peek() != '\n' {
				l.take()
			}
		}
	}
	return l.source[start:l.offset]
}

// unescape returns text with each backslash and the character after it
// replaced by what rewrite returns for that character.
func unescape(text string, rewrite func(quoted string) string) string {
	var out strings.Builder
	for {
		plain, rest, _ := strings.Cut(text, `\`)
		if rest == "" {
			return out.String() + text
		}
		_, width := utf8.DecodeRuneInString(rest)
		out.WriteString(plain)
		out.WriteString(rewrite(rest[:width]))
		text = rest[width:]
	}
}

func (l *lexer) fail(cause error) {
	if l.err == nil {
		l.err = l.place.error(cause)
	}
}

func (l *lexer) failf(format string, args ...any) { l.fail(fmt.Errorf(format, args...)) }

// inputError returns the error, if any, that ended the input early.
func (l *lexer) inputError() error {
	if errors.Is(l.readErr, io.EOF) {
		return nil
	}
	return l.readErr
}
