package prefilter

import (
	"bytes"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// MayHold reports whether text has the plain strings that every match of n does.
// It needs nothing prepared, so it suits a pattern's first few searches.
func MayHold(text []byte, n *syntax.Node) bool {
	switch {
	case n.Op == syntax.Group || n.Op == syntax.Repeat && n.Min > 0:
		return MayHold(text, n.Subs[0])
	case n.Op != syntax.Concat:
		return true
	}
	const enough = 24
	plain := make([]byte, 0, enough+utf8.UTFMax)
	for _, sub := range n.Subs {
		if r := sub.Rune(); r >= 0 && len(plain) < enough {
			plain = utf8.AppendRune(plain, r)
		} else if r < 0 {
			if !bytes.Contains(text, plain) || !MayHold(text, sub) {
				return false
			}
			plain = plain[:0]
		}
	}
	return bytes.Contains(text, plain)
}
