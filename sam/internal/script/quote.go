package script

import (
	"errors"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
)

// QuotePattern returns expr as it must be written between slashes.
func QuotePattern(expr string, dialect regexp9.Dialect) (string, error) {
	if _, err := regexp9.CompileWith(expr, regexp9.Options{Dialect: dialect}); err != nil {
		return "", err
	}
	if expr == "" && dialect != regexp9.Literal { // which would be the last pattern
		return map[bool]string{false: "(?i)", true: `\(\)`}[dialect == regexp9.Basic], nil
	}
	var quoted strings.Builder
	p := parser{Options: Options{Dialect: dialect}}
	for i, classEnd := 0, 0; i < len(expr); i++ {
		c := expr[i]
		if c == '[' && i >= classEnd && p.isSed() {
			classEnd = i + bracketLength(expr[i:], false)
		}
		pairs := c == '\\' && i+1 < len(expr)
		switch next := expr[min(i+1, len(expr)-1)]; {
		case c == '/':
			quoted.WriteString(`\/`)
		case c == '\n':
			quoted.WriteString(`\n`)
		case pairs && (next == '/' || next == '\n') && i >= classEnd: // that character quotes itself
		case pairs && (next == '/' || next == '\n'), c == '\\' && !pairs:
			quoted.WriteString(`\\`)
		case pairs:
			quoted.WriteString(expr[i : i+2])
			i++
		default:
			quoted.WriteByte(c)
		}
	}
	// Where a backslash is ordinary, there is no other way to write a newline, or itself.
	verbatim := dialect == regexp9.Literal || dialect == regexp9.Perl && strings.Contains(expr, `\Q`)
	if verbatim && (expr == "" || strings.ReplaceAll(expr, "/", `\/`) != quoted.String()) {
		return "", errors.New("the text cannot be written as a pattern in a script; quote it with QuoteMeta")
	}
	return quoted.String(), nil
}
