package script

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
	Place    // the next character; source ends in a newline
	readErr  error
	err      *Fault

	interactive bool // the lines may be typed as they are needed
	commented   bool // empty lines are layout
}

func (l *lexer) peek() rune {
	for l.err == nil && l.offset == len(l.source) && l.readErr == nil {
		var line string
		if line, l.readErr = l.readLine(); line != "" {
			l.Place = Place{l.Line + 1, strings.TrimSuffix(line, "\n") + "\n", 0}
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

// A passage is delimited text, as it is written.
type passage struct {
	at        Place // of its first character
	text      string
	delimiter string
	closed    bool // the delimiter ends it, not the line
}

// place returns the position of an offset in the passage's first line.
func (t passage) place(offset int) Place {
	at := t.at
	at.offset += offset
	return at
}

// delimited takes text up to its delimiter or the end of the line. A backslash
// keeps the next character from ending it.
func (l *lexer) delimited(delimiter string) passage {
	t := passage{at: l.Place, delimiter: delimiter}
	end := l.offset
	for !t.closed && l.peek() != '\n' && l.peek() != endOfInput {
		switch l.take() {
		case delimiter:
			t.closed = true
			continue
		case `\`:
			if l.peek() != '\n' {
				l.take()
			}
		}
		end = l.offset
	}
	t.text = l.source[t.at.offset:end]
	return t
}

// continued is delimited for sed's replacements, where a backslash before the
// newline carries the text on to the next line. It returns a passage for each line.
func (l *lexer) continued(delimiter string) (lines []passage) {
	for {
		t := l.delimited(delimiter)
		backslashes := len(t.text) - len(strings.TrimRight(t.text, `\`))
		lines = append(lines, t)
		if t.closed || backslashes%2 == 0 {
			return lines
		}
		l.take()
		if l.peek() == endOfInput {
			return lines
		}
	}
}

// bracketed is delimited for a pattern in which a delimiter between brackets is
// an ordinary character. It takes nothing unless the pattern ends in its delimiter.
func (l *lexer) bracketed(delimiter string, backslashQuotes bool) (_ passage, ok bool) {
	line := l.source[l.offset:]
	for i := 0; i < len(line); i++ {
		switch {
		case strings.HasPrefix(line[i:], delimiter):
			t := passage{l.Place, line[:i], delimiter, true}
			l.offset += i + len(delimiter)
			return t, true
		case line[i] == '\\':
			i++
		case line[i] == '[':
			length := bracketLength(line[i:], backslashQuotes)
			if length == 0 {
				return passage{}, false
			}
			i += length - 1
		}
	}
	return passage{}, false
}

// bracketLength returns the length of the class that s starts with, or 0 if it
// does not close. In it a backslash quotes, or else, as POSIX has it, does not.
func bracketLength(s string, backslashQuotes bool) int {
	first := len(s) - len(strings.TrimPrefix(s[1:], "^"))
	for i := first; i < len(s); i++ {
		switch {
		case s[i] == ']' && i > first:
			return i + 1
		case s[i] == '\\' && backslashQuotes:
			i++
		case s[i] == '[' && i+1 < len(s) && strings.IndexByte(":.=", s[i+1]) >= 0:
			const longestName = len("xdigit:]")
			if n := strings.Index(s[i+2:min(i+2+longestName, len(s))], s[i+1:i+2]+"]"); n >= 0 {
				i += n + 3
			}
		}
	}
	return 0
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
		l.err = l.Place.fault(cause)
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
