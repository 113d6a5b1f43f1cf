package sam

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
)

// A warning marks a spelling that is right, and whose meaning must stay, but
// that whoever wrote it has probably brought from another tool.

// maxWarnings is more than anyone reads, and keeps a long script quick to compile.
const maxWarnings = 50

func (p *parser) warn(at place, format string, args ...any) {
	if len(p.warnings) < maxWarnings {
		p.warnOf(at, fmt.Errorf(format, args...))
	}
}

// warnOf notes a warning, unless the line has had it already.
func (p *parser) warnOf(at place, cause error) {
	repeats := func(w *Error) bool { return w.Line == at.line && w.Err.Error() == cause.Error() }
	if len(p.warnings) < maxWarnings && !slices.ContainsFunc(p.warnings, repeats) {
		p.warnings = append(p.warnings, at.error(cause))
	}
}

// A dotExtent is what is known of dot between statements.
type dotExtent int

const (
	wholeText dotExtent = iota // as it is at the start of a script
	chosen                     // by an address
	lastPiece                  // of a loop
	lastEdit                   // what a, c, i or d left
)

// checkStatement looks for the faults that show only in a whole statement, or
// in the statements before it.
func (p *parser) checkStatement(st *statement) {
	if p.interactive && p.dot != lastPiece { // whoever types sees what dot is
		p.dot = chosen
	}
	c := st.command
	p.checkDot(c)
	p.checkWholeGuard(c)
	if isSedMap(c.at) {
		p.warn(c.at, "y loops over what lies between matches; %s", adviceAt(c.at))
	}
	if c.op == 'n' && !p.interactive && strings.Contains(c.at.source, ";") {
		p.warn(c.at, "n lists the files, and takes no line; for every other line, write x g0~2 and then the command")
	}
	st.walk(func(c *command) {
		p.checkEmptyRange(c)
		for _, t := range c.written {
			if c.op == 'p' {
				p.checkReplacement(c, t, c.groupsFrom)
			} else {
				p.checkPlainText(c, t)
			}
		}
	})
	p.dot = p.dotAfter(c, p.dot)
}

// checkDot warns of a command that would go through the text, but gets only what
// the statement before it left.
func (p *parser) checkDot(c *command) {
	if c.address != nil || p.dot != lastPiece && p.dot != lastEdit {
		return
	}
	name := c.at.source[c.at.offset:][:1]
	left := map[dotExtent]string{lastPiece: "the last piece of the loop before it", lastEdit: "what the command before it left"}[p.dot]
	switch c.op {
	case 'x', 'y', 's':
		p.warn(c.at, "this %s sees only %s; for the whole text, write ,%[1]s; for dot, write .%[1]s", name, left)
	case 'g':
		if c.body.address == nil {
			p.checkDot(c.body)
		}
	case opBlock:
		for _, sub := range c.block {
			p.checkDot(sub)
		}
	}
}

// dotAfter returns what c leaves dot as, given what it was.
func (p *parser) dotAfter(c *command, dot dotExtent) dotExtent {
	switch {
	case c.address == nil:
	case c.address.spansText():
		dot = wholeText
	default:
		dot = chosen
	}
	switch c.op {
	case 'x', 'y':
		return lastPiece
	case 'a', 'c', 'i', 'd':
		return lastEdit
	case 'g':
		return p.dotAfter(c.body, dot)
	case opBlock:
		after := dot
		for _, sub := range c.block {
			after = max(after, p.dotAfter(sub, dot))
		}
		return after
	case 's', 'p', opShow, '=', 'k', 'w', 'n', 'f', '!', '>', '|':
		return dot
	}
	return chosen
}

// spansText reports whether a is one of the ways to say "everything".
func (a *address) spansText() bool {
	if a.join != ',' || a.rest.rest != nil || len(a.steps) > 1 || len(a.rest.steps) > 1 {
		return false
	}
	fromStart := len(a.steps) == 0 || a.steps[0].kind == 'l' && a.steps[0].sign == 0 && a.steps[0].n <= 1
	return fromStart && (len(a.rest.steps) == 0 || a.rest.steps[0].kind == '$')
}

// checkWholeGuard warns of ed's g/re/d, which here tests and deletes one piece: all of the text.
func (p *parser) checkWholeGuard(c *command) {
	if c.op != 'g' || c.address == nil && p.dot != wholeText || c.address != nil && !c.address.spansText() {
		return
	}
	body := c.body
	for body.op == 'g' && body.address == nil {
		body = body.body
	}
	if body.address == nil && (body.op == 'd' || body.op == 'c') {
		name := map[bool]string{false: "g", true: "v"}[c.negated]
		p.warn(c.at, "%s tests the whole text as one piece, and %c takes all of it; for each line, write x %[1]s/re/ %[2]c; "+
			"for the whole text, write %[1]s/re/ ,%[2]c", name, body.op)
	}
}

// checkEmptyRange warns of a command whose range is sure to be empty, where sed's would be a line.
func (p *parser) checkEmptyRange(c *command) {
	onlyAnchors := func(p *pattern) bool { return p != nil && strings.Trim(p.String(), "^$") == "" }
	var only step
	if a := c.address; a != nil && a.rest == nil && len(a.steps) == 1 {
		only = a.steps[0]
	}
	switch {
	case only.kind == '$' && (c.op == 'd' || c.op == 'p' && c.format == nil || c.op == 's' || c.op == 'x'):
		p.warn(c.at, "$ is the empty range at the end of the text, so this %c has nothing to work on; "+
			"for the last line, write $-%[1]c, or x glast %[1]c if it may lack its newline", c.op)
	case p.Dialect == regexp9.Literal:
	case c.op == 's' && only.kind == '/' && neverWithin(c.pattern, only.pattern):
		p.warn(c.at, "the address is the match and not its line, so s finds nothing in it; for each such line, write x g/%s/ s",
			printable(only.pattern.String()))
	case c.op == 'd' && only.kind == '/' && onlyAnchors(only.pattern),
		c.op == 'x' && onlyAnchors(c.pattern) && c.body.op == 'd' && c.body.address == nil:
		p.warn(c.at, "the match is empty, so d deletes nothing; to delete its lines, write x g/re/ d")
	}
}

// neverWithin reports whether outer is a plain word in which inner has no match.
func neverWithin(inner, outer *pattern) bool {
	word := strings.TrimPrefix(outer.String(), "^")
	if inner == nil || inner.traits.Backrefs || regexp9.QuoteMeta(word) != word {
		return false
	}
	// Either may ignore case.
	return !slices.ContainsFunc([]string{word, strings.ToLower(word), strings.ToUpper(word)}, inner.MatchString)
}

// isSedMap reports whether the command at a place reads as sed's y/abc/xyz/.
func isSedMap(at place) bool {
	rest, ok := strings.CutPrefix(at.source[at.offset:], "y/")
	if !ok {
		return false
	}
	from, rest, _ := strings.Cut(rest, "/")
	to, rest, closed := strings.Cut(rest, "/")
	return closed && rest == "\n" && from != "" && len([]rune(from)) == len([]rune(to)) && !strings.Contains(to[1:], " ") && (to == " " || to[0] != ' ')
}
