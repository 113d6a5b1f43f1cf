package sam

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/utf"
)

const openers, closers = "([{", ")]}"

func isOpener(c byte) bool { return strings.IndexByte(openers, c) >= 0 }

// A bracketScanner finds the partners of brackets within one range, passing
// over literals and comments. A quote or /* that is never closed is an
// ordinary character. docs/language.md states the rule.
type bracketScanner struct {
	noCommentEnd bool // spares a search to the end of the range for each /*
}

// partner returns the offset after the bracket that closes the one at open.
func (b *bracketScanner) partner(f *File, w *buffer.Window, open, limit int) (int, error) {
	text := w.Text[:limit-w.Base]
	opener := text[open-w.Base]
	closer := closers[strings.IndexByte(openers, opener)]
	depth := 0
	for i := open - w.Base; i < len(text); i++ {
		switch c := text[i]; c {
		case opener:
			depth++
		case closer:
			if depth--; depth == 0 {
				return w.Base + i + 1, nil
			}
		case '\\':
			if i+1 < len(text) && (text[i+1] == '"' || text[i+1] == '\'' || text[i+1] == '\\') {
				i++
			}
		case '"':
			i = closingQuote(text, i)
		case '\'':
			i = closingApostrophe(text, i)
		case '`':
			i += 1 + bytes.IndexByte(text[i+1:], '`')
		case '/':
			i = b.endOfComment(text, i)
		}
	}
	line, column := f.text.LineAndColumn(open)
	return 0, fmt.Errorf("unclosed `%c' at line %d, column %d of the text", opener, line, column+1)
}

// Each of these returns the index of the last byte of what starts at text[i],
// which is i itself for an ordinary character.

func closingQuote(text []byte, i int) int {
	for j := i + 1; j < len(text) && text[j] != '\n'; j++ {
		if text[j] == text[i] {
			return j
		}
		if text[j] == '\\' {
			j++
		}
	}
	return i
}

// closingApostrophe tells 'x' and 'a string' from don't and from Rust's &'a.
func closingApostrophe(text []byte, i int) int {
	j := closingQuote(text, i)
	if j == i {
		return i
	}
	if inside := bytes.TrimPrefix(text[i+1:j], []byte{'\\'}); len(inside) <= utf8.UTFMax && utf.Count(inside) == 1 {
		return j
	}
	if isWordByte(text[i-1]) || j+1 < len(text) && isWordByte(text[j+1]) {
		return i
	}
	return j
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= utf8.RuneSelf
}

func (b *bracketScanner) endOfComment(text []byte, i int) int {
	rest := text[i+1:]
	switch {
	case bytes.HasPrefix(rest, []byte("/")) && text[i-1] != ':': // not a URL
		if n := bytes.IndexByte(rest, '\n'); n >= 0 {
			return i + n
		}
		return len(text) - 1
	case bytes.HasPrefix(rest, []byte("*")) && !b.noCommentEnd:
		if n := bytes.Index(rest[1:], []byte("*/")); n >= 0 {
			return i + n + len("/*/")
		}
		b.noCommentEnd = true
	}
	return i
}
