package cli

import (
	"os"
	"strings"
	"sync"

	"github.com/sam9-tools/sam9/regexp9"
)

// habits tracks the patterns that a script has used, and whether each matched.
type habits struct {
	mu       sync.Mutex
	patterns []*regexp9.Regexp
	matched  map[*regexp9.Regexp]bool
}

// Searched returns the function for [sam.Env].Searched that [Command.Hint]
// needs, or nil if there would be no one to hint to.
func (c *Command) Searched() func(*regexp9.Regexp, bool) {
	if c.Syntax.Dialect != regexp9.Plan9 || !IsTerminal(os.Stderr) {
		return nil
	}
	h := &c.habits
	h.matched = map[*regexp9.Regexp]bool{}
	return func(re *regexp9.Regexp, matched bool) {
		h.mu.Lock()
		defer h.mu.Unlock()
		before, known := h.matched[re]
		if h.matched[re] = before || matched; !known {
			h.patterns = append(h.patterns, re)
		}
	}
}

// Hint prints one line if a pattern has matched nothing since the last call,
// and looks written for another syntax.
func (c *Command) Hint() {
	h := &c.habits
	for _, re := range h.patterns {
		if advice := habit(re.String()); advice != "" && !h.matched[re] {
			c.Printf("hint: nothing matched, and in Plan 9 syntax %s", advice)
			break
		}
	}
	h.patterns = nil
	clear(h.matched)
}

// habit returns advice on the first thing in expr that means more elsewhere, or "".
func habit(expr string) string {
	for i := 0; i+1 < len(expr); i++ {
		switch c, next := expr[i], expr[i+1]; {
		case c == '\\' && strings.IndexByte("dDwWsSbBtr<>p", next) >= 0:
			return expr[i:i+2] + " is just " + expr[i+1:i+2] + "; use -E for its usual meaning"
		case c == '\\':
			i++
		case (c == '*' || c == '+') && next == '?':
			return expr[i:i+2] + " is greedy; here and under -E, start the pattern with (?U) for the shortest match"
		case c == '{' && i > 0 && '0' <= next && next <= '9':
			if rest := strings.TrimLeft(expr[i+1:], "0123456789,"); strings.HasPrefix(rest, "}") {
				return "braces are ordinary characters; use -E for repeat counts"
			}
		case strings.HasPrefix(expr[i:], "[[:"):
			return "there are no named classes; use -E for them"
		}
	}
	return ""
}
