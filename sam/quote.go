package sam

import (
	"strings"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// QuoteText returns text as it must be written between the slashes of a, c or i.
// For the text of any other command, put it in [Options].Args.
func QuoteText(text string) string {
	return strings.NewReplacer(`\`, `\\`, "/", `\/`, "\n", `\n`).Replace(text)
}

// QuotePattern returns a pattern in o's dialect as it must be written between
// slashes in a script. For a pattern that matches a plain text, use
// [regexp9.QuoteMeta] first. It fails if the pattern is wrong or cannot be written.
func (o Options) QuotePattern(expr string) (string, error) {
	return script.QuotePattern(expr, o.Dialect)
}
