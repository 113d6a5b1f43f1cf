package code

import (
	"bytes"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// A guesser passes over what looks like a literal or a comment in most languages.
// A quote or a /* that never closes is an ordinary character. It serves one
// text, read forward. docs/code.md states the rule.
type guesser struct {
	// unclosed spares a search to the end of the text for each /*, """ and '''.
	unclosed   [3]bool
	noComments bool
}

// skip returns the kind and the end of what starts at text[i]. That is one byte of Code if nothing does.
func (g *guesser) skip(text []byte, i int) (kind Kind, end int) {
	rest := text[i:]
	switch b := rest[0]; {
	case b == '\\' && len(rest) > 1 && isOneOf(rest[1], `"'\`):
		return inert, i + 2
	case b == '"' || b == '\'':
		if len(rest) > 2 && rest[1] == b && rest[2] == b {
			if end := g.search(text, i+3, string(rest[:3]), 1+int(b&1)); end > 0 {
				return String, end
			}
		}
		if last := closingQuote(text, i); last > i && (b == '"' || isQuotation(text, i, last)) {
			return String, last + 1
		}
	case b == '`':
		if n := bytes.IndexByte(rest[1:], '`'); n >= 0 {
			return String, i + n + 2
		}
	case g.noComments:
	case bytes.HasPrefix(rest, []byte("//")) && (i == 0 || text[i-1] != ':'): // not a URL
		return Comment, endOfLine(text, i)
	case bytes.HasPrefix(rest, []byte("/*")):
		if end := g.search(text, i+2, "*/", 0); end > 0 {
			return Comment, end
		}
	}
	return Code, i + 1
}

func (g *guesser) search(text []byte, from int, closer string, which int) (end int) {
	if !g.unclosed[which] {
		if n := bytes.Index(text[from:], []byte(closer)); n >= 0 {
			return from + n + len(closer)
		}
	}
	g.unclosed[which] = true
	return -1
}

// closingQuote returns the offset of the quote that closes the one at i on its line, or else i.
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

// isQuotation tells 'x', 'a string' and f'{x}' from don't and from Rust's &'a.
func isQuotation(text []byte, first, last int) bool {
	inside := bytes.TrimPrefix(text[first+1:last], []byte{'\\'})
	if len(inside) <= utf8.UTFMax && utf.Count(inside) == 1 {
		return true
	}
	start := first
	for start > max(first-3, 0) && IsWordByte(text[start-1]) {
		start--
	}
	prefix := strings.ToLower(string(text[start:first]))
	opens := prefix == "" || listed("r u b f t l e n br rb fr rf u8", prefix)
	return opens && (last+1 == len(text) || !IsWordByte(text[last+1]))
}

// partner returns the offset after the bracket that closes the one at open, or -1.
// It counts only brackets of that kind. If others nest wrongly on the way, stray
// is the first that does, and otherwise -1.
func (g *guesser) partner(text []byte, open int) (end, stray int) {
	opener, closer := text[open], CloserOf(text[open])
	expected, depth := make([]byte, 0, 32), 0
	stray = -1
	for i := open; i < len(text); {
		b := text[i]
		switch last := len(expected) - 1; {
		case IsOpener(b):
			expected = append(expected, CloserOf(b))
		case !isCloser(b):
			_, i = g.skip(text, i)
			continue
		case last >= 0 && expected[last] == b:
			expected = expected[:last]
		case stray < 0:
			stray = i
		}
		i++
		if b == opener {
			depth++
		} else if b == closer {
			if depth--; depth == 0 {
				return i, stray
			}
		}
	}
	return -1, stray
}

var unknown = sync.OnceValue(func() *Language { return new(Language).ready() })

// Guess reads text[start:] by the general rule.
func Guess(text []byte, start int) *Source {
	s := &Source{language: unknown(), text: text, start: start}
	var g guesser
	for i := start; i < len(text); {
		kind, end := g.skip(text, i)
		if kind != Code {
			found := stretch{extent: extent{int32(i), int32(end)}, passage: int32(end), kind: kind}
			s.stretches = extended(s, end, s.stretches, found)
		}
		i = end
	}
	return s
}
