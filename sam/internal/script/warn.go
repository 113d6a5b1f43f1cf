package script

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9"
)

// A warning marks a spelling that is right, and whose meaning must stay, but
// that whoever wrote it has probably brought from another tool.

// maxWarnings is more than anyone reads, and keeps a long script quick to compile.
const maxWarnings = 50

func (p *parser) warn(at Place, format string, args ...any) {
	if len(p.warnings) < maxWarnings {
		p.warnOf(at, fmt.Errorf(format, args...))
	}
}

// warnOf notes a warning, unless the line has had it already.
func (p *parser) warnOf(at Place, cause error) {
	repeats := func(w *Fault) bool { return w.At.Line == at.Line && w.Err.Error() == cause.Error() }
	if len(p.warnings) < maxWarnings && !slices.ContainsFunc(p.warnings, repeats) {
		p.warnings = append(p.warnings, at.fault(cause))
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
func (p *parser) checkStatement(st *Statement) {
	if p.interactive && p.dot != lastPiece { // whoever types sees what dot is
		p.dot = chosen
	}
	c := st.Command
	p.checkDot(c)
	p.checkWholeGuard(c)
	p.checkCountedRange(c)
	p.checkAnchors(c, nil)
	if isSedMap(c.At) {
		p.warn(c.At, "y loops over what lies between matches; %s", adviceAt(c.At))
	}
	if c.Kind == Menu && !p.interactive && strings.Contains(c.At.source, ";") {
		p.warn(c.At, "n lists the files, and takes no line; for every other line, write x g0~2 and then the command")
	}
	st.Walk(func(c *Command) {
		p.checkEmptyRange(c)
		text, ok := c.Operand.(*Text)
		if !ok {
			return
		}
		for _, t := range text.written {
			if c.Kind == Print {
				p.checkReplacement(c, t, c.Groups)
			} else {
				p.checkPlainText(c, t)
			}
		}
	})
	p.dot = p.dotAfter(c, p.dot)
}

// checkDot warns of a command that would go through the text, but gets only what
// the statement before it left.
func (p *parser) checkDot(c *Command) {
	if c.Address != nil || p.dot != lastPiece && p.dot != lastEdit {
		return
	}
	left := map[dotExtent]string{lastPiece: "the last piece of the loop before it", lastEdit: "what the command before it left"}[p.dot]
	switch {
	case c.Kind.Is(Loop) && c.Kind != Files, c.Kind == Substitute:
		p.warn(c.At, "this %s sees only %s; for the whole text, write ,%[1]s; for dot, write .%[1]s", c.Name(), left)
	case c.Kind.Is(Guard):
		p.checkDot(c.Body)
	case c.Kind == Block:
		for _, sub := range c.Block {
			p.checkDot(sub)
		}
	}
}

// dotAfter returns what c leaves dot as, given what it was.
func (p *parser) dotAfter(c *Command, dot dotExtent) dotExtent {
	switch {
	case c.Address == nil:
	case c.Address.spansText():
		dot = wholeText
	default:
		dot = chosen
	}
	switch {
	case c.Kind.Is(Loop) && c.Kind != Files:
		return lastPiece
	case c.Kind.Is(Edit) && c.Kind != Substitute:
		return lastEdit
	case c.Kind.Is(Guard):
		return p.dotAfter(c.Body, dot)
	case c.Kind == Block:
		after := dot
		for _, sub := range c.Block {
			after = max(after, p.dotAfter(sub, dot))
		}
		return after
	case slices.Contains([]Kind{Substitute, Print, Show, Position, Mark, Write, Menu, Name}, c.Kind),
		slices.Contains([]Kind{Shell, ShellOut, Filter}, c.Kind):
		return dot
	}
	return chosen
}

// spansText reports whether a is one of the ways to say "everything".
func (a *Address) spansText() bool {
	if a.Join != ',' || a.Rest.Rest != nil || len(a.Steps) > 1 || len(a.Rest.Steps) > 1 {
		return false
	}
	fromStart := len(a.Steps) == 0 || a.Steps[0].Term == AtLine && a.Steps[0].Sign == 0 && a.Steps[0].N <= 1
	return fromStart && (len(a.Rest.Steps) == 0 || a.Rest.Steps[0].Term == AtEnd)
}

// checkWholeGuard warns of ed's g/re/d, which here tests and deletes one piece: all of the text.
func (p *parser) checkWholeGuard(c *Command) {
	if c.Kind != Holds || c.Address == nil && p.dot != wholeText || c.Address != nil && !c.Address.spansText() {
		return
	}
	body := unbraced(c.Body)
	for body.Kind == Holds && body.Address == nil {
		body = unbraced(body.Body)
	}
	if body.Address == nil && (body.Kind == Delete || body.Kind == Change) {
		p.warn(c.At, "%s tests the whole text as one piece, and %s takes all of it; for each line, write x %[1]s/re/ %[2]s; "+
			"for the whole text, write %[1]s/re/ ,%[2]s", c.Name(), body.Name())
	}
}

// unbraced returns the one command that c's braces hold, or else c.
func unbraced(c *Command) *Command {
	for len(c.Block) == 1 && c.Block[0].Address == nil {
		c = c.Block[0]
	}
	return c
}

// checkCountedRange warns of sed's 2,+1, whose end is here counted from the end of the text.
func (p *parser) checkCountedRange(c *Command) {
	if a := c.Address; a != nil && a.Join == ',' && p.dot == wholeText && len(a.Steps) > 0 && len(a.Rest.Steps) > 0 {
		if end := a.Rest.Steps[0]; end.Term == AtLine && end.Sign > 0 {
			p.warn(c.At, "after a comma, + counts from dot, which is the whole text; "+
				"to count from the first address, write ; for the comma")
		}
	}
}

// checkEmptyRange warns of a command whose range is sure to be empty, where sed's would be a line.
func (p *parser) checkEmptyRange(c *Command) {
	onlyAnchors := func(p *Pattern) bool { return p != nil && slices.Contains([]string{"^", "$", "^$"}, p.String()) }
	only, inner := c.Address.Only(), unbraced(c)
	needsText := inner.Kind == Print && inner.Operand == nil ||
		slices.Contains([]Kind{Change, Delete, Substitute, Matches, Lines}, inner.Kind)
	switch {
	case only.Term == AtEnd && needsText:
		p.warn(c.At, "$ is the empty range at the end of the text, so this %s has nothing to work on; "+
			"for the last line, write $-%[1]s, or x glast %[1]s if it may lack its newline", inner.Name())
	case p.Dialect == regexp9.Literal:
	case c.Kind == Substitute && only.Term == AtMatch && neverWithin(c.Pattern, only.Pattern):
		p.warn(c.At, "the address is the match and not its line, so s finds nothing in it; for each such line, write x g/%s/ s",
			printable(only.Pattern.String()))
	case c.Kind == Delete && only.Term == AtMatch && onlyAnchors(only.Pattern),
		c.Kind == Matches && !c.Inverse && onlyAnchors(c.Pattern) && c.Body.Kind == Delete && c.Body.Address == nil:
		p.warn(c.At, "the match is empty, so d deletes nothing; to delete its lines, write x g/re/ d")
	}
}

// checkAnchors warns of ^ and $ that are meant as the ends of a loop's piece, which is not a line.
func (p *parser) checkAnchors(c, loop *Command) {
	if c.Address != nil {
		loop = nil
	}
	if loop != nil && c.Pattern != nil && c.Pattern.Regexp != nil && c.Kind != Files && c.Kind != HoleHolds && p.Dialect != regexp9.Literal {
		expr := c.Pattern.String()
		starts, ends := strings.HasPrefix(expr, "^"), strings.HasSuffix(expr, "$") && c.Pattern.Traits.LineEnd
		if starts && ends && expr != "^$" && cutsLines(loop) || (starts || ends) && loop.Kind == Arguments {
			p.warn(c.At, `^ and $ are the ends of a line, and not of what %s gives; for those, write \A and \z under regexp9.Extended or regexp9.Perl`, loop.Name())
		}
	}
	if c.Kind.Is(Loop) {
		loop = c
	}
	for _, sub := range c.Block {
		p.checkAnchors(sub, loop)
	}
	if c.Body != nil {
		p.checkAnchors(c.Body, loop)
	}
}

// cutsLines reports whether the pieces of a loop are plainly parts of lines, as words and fields are.
func cutsLines(loop *Command) bool {
	if loop.Kind != Matches {
		return loop.Kind == Arguments || loop.Kind == Hole || loop.Kind == Nodes && !loop.Inverse
	}
	t := loop.Pattern.Traits
	if t.Holds('\n') || t.LineEnd || strings.Contains(strings.ReplaceAll(loop.Pattern.String(), "[^", ""), "^") {
		return false
	}
	for c := byte(' '); c <= '~'; c++ {
		if !t.Holds(c) {
			return true
		}
	}
	return false
}

// neverWithin reports whether outer is a plain word in which inner has no match.
func neverWithin(inner, outer *Pattern) bool {
	word := strings.TrimPrefix(outer.String(), "^")
	if inner == nil || inner.Traits.Backrefs || inner.Traits.LooksAhead || regexp9.QuoteMeta(word) != word {
		return false
	}
	// Either may ignore case.
	return !slices.ContainsFunc([]string{word, strings.ToLower(word), strings.ToUpper(word)}, inner.MatchString)
}

// isSedMap reports whether the command at a place reads as sed's y/abc/xyz/.
func isSedMap(at Place) bool {
	rest, ok := strings.CutPrefix(at.source[at.offset:], "y/")
	if !ok {
		return false
	}
	from, rest, _ := strings.Cut(rest, "/")
	to, rest, closed := strings.Cut(rest, "/")
	length := func(s string) int { return utf8.RuneCountInString(unescape(s, func(string) string { return "." })) }
	isOneWord := to == " " || !strings.Contains(to, " ")
	return closed && rest == "\n" && from != "" && length(from) == length(to) && isOneWord
}
