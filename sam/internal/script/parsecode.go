package script

import (
	"fmt"
	"strings"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/like"
)

// bodyAlone parses the rest of a loop or guard that has no pattern.
func (p *parser) bodyAlone(c *Command) {
	// Either would read as something else: xcomments as xcomment s, and xcomment/a/ as a search of the whole file.
	switch r := p.peek(); {
	case isAlnum(r):
		p.failf("blank expected after %s", c.Name())
	case r == '/' || r == '?':
		p.failf("%s takes no pattern; write %[1]s x/re/ for the matches in it, or %[1]s g/re/ to choose by one", c.Name())
	}
	p.body(c, Print)
}

func (p *parser) likeAndBody(c *Command) {
	t := p.patternOperand()
	expr := unescape(t.text, func(quoted string) string {
		if quoted == t.delimiter {
			return quoted
		}
		return `\` + quoted
	})
	place := func(offset int) Place { return t.place(writtenOffset(t.text, expr, offset)) }
	pattern, fault := like.Parse(expr, like.Options{Nodes: c.Kind.SeeksNodes(), IgnoreCase: p.IgnoreCase})
	if fault != nil {
		p.refuse(place(fault.Offset), fault)
	} else if err := CheckLike(pattern, p.Language); err != nil {
		p.refuse(t.at, err)
	} else {
		c.Pattern, p.latestUse = &Pattern{Like: pattern}, nil
		p.holes = append(append(p.holes, pattern.Names[1:]...), "_")
		p.noteText([]byte(expr))
		p.checkLike(pattern, expr, place)
	}
	p.body(c, Print)
}

// holeAndBody parses the name or the number of a hole or a group, and a guard's pattern.
func (p *parser) holeAndBody(c *Command) {
	p.skipBlanks()
	p.accept("$")
	p.accept("*")
	name, _ := cutDollarName(p.source[p.offset:])
	if name == "" || p.peek() == '{' {
		p.failf("%s needs the name or the number of a hole or a group", c.Name())
		return
	}
	p.offset += len(name)
	if c.Operand = (&Reference{Name: name}); c.Kind == HoleHolds {
		p.edges = true
		c.Pattern = p.pattern(p.patternOperand(), false)
		p.edges = false
	}
	p.body(c, Print)
}

// CheckLike returns what is wrong with a pattern in a language, or if that is nil, in all of them.
func CheckLike(pattern *like.Pattern, language *code.Language) error {
	if language != nil {
		return pattern.Check(language)
	}
	if err := pattern.CheckAny(); err != nil {
		return fmt.Errorf("the pattern: %w", err)
	}
	return nil
}

// checkLike warns of what a user of regular expressions or of ast-grep may write in a like-pattern.
func (p *parser) checkLike(pattern *like.Pattern, expr string, place func(int) Place) {
	for _, h := range pattern.Holes {
		name, _ := cutDollarName(strings.TrimPrefix(expr[h.Offset+1:], "*"))
		if _, given := p.Args[name]; given {
			p.warn(place(h.Offset), "$%s is a hole here, and takes any code; only templates read Options.Args", name)
		}
		if h.Many && h.AtEdge && h.Offset > 0 && !pattern.Nodes {
			p.warn(place(h.Offset), "$*%s takes as few tokens as will do, which at the end is none; add what follows it, or write $%[1]s", name)
		}
	}
	if i := strings.Index(expr, "$$$"); i >= 0 && (p.Language == nil || p.Language.Name != "sh") {
		p.warn(place(i), "$$ is a dollar sign; for any number of tokens, write $*name")
	}
	outside := code.Guess([]byte(expr), 0)
	for _, spelling := range []string{`\(`, `\.`, `\[`, `\{`, `(.*)`, `(...)`} {
		if i := strings.Index(expr, spelling); i >= 0 && outside.KindAt(i) == code.Code {
			p.warnOf(place(i), like.ErrNotRegexp)
		}
	}
	for i := 0; i < len(expr) && (p.Language == nil || p.Language.Name != "sh"); i++ {
		if strings.HasPrefix(expr[i:], "$$") {
			i++
		} else if strings.HasPrefix(expr[i:], "${") && outside.KindAt(i) == code.Code {
			if name, _ := cutDollarName(expr[i+1:]); name != "" {
				p.warn(place(i), "${%s} is plain code here; for a hole, write $%[1]s; for the code, $${%[1]s}", name)
			}
		}
	}
}
