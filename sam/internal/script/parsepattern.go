package script

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
)

// patternOperand takes a pattern with its opening delimiter.
func (p *parser) patternOperand() passage {
	if r := p.skipBlanks(); r == '\n' || r == endOfInput {
		p.failf("pattern expected")
	}
	return p.patternText(p.delimiter())
}

// patternText takes a pattern after its opening delimiter.
func (p *parser) patternText(delimiter string) passage {
	if (p.isSed() || p.Dialect == regexp9.Perl) && p.err == nil {
		if t, ok := p.bracketed(delimiter, p.Dialect == regexp9.Perl); ok {
			return t
		}
	}
	return p.delimited(delimiter)
}

// isSed reports whether the dialect is one of sed's.
func (p *parser) isSed() bool { return p.Dialect == regexp9.Basic || p.Dialect == regexp9.Extended }

// pattern compiles a pattern. It returns nil only if there is an error.
func (p *parser) pattern(t passage, ignoreCase bool) *Pattern {
	at, written, delimiter := t.at, t.text, t.delimiter
	if p.err != nil || p.expansion > maxExpansion {
		return nil
	}
	if written == "" {
		if p.lastPattern == nil {
			p.refuse(at, Terse("pattern", "an empty one repeats the last, and there is none"))
			return nil
		}
		repeated := *p.lastPattern
		if ignoreCase || p.edges != repeated.options.Edges {
			return p.compile(t, repeated.String(), ignoreCase || repeated.options.IgnoreCase)
		}
		p.latestUse = &repeated
		return &repeated
	}
	unquoted := p.unquotedDelimiter(delimiter)
	expr := unescape(written, func(quoted string) string {
		if quoted == delimiter {
			return unquoted
		}
		return `\` + quoted
	})
	compiled := p.compile(t, expr, ignoreCase)
	if compiled != nil {
		p.checkPattern(t, compiled)
	}
	return compiled
}

// compile compiles expr, which t spells, and makes it the last pattern.
func (p *parser) compile(t passage, expr string, ignoreCase bool) *Pattern {
	at := t.at
	options := regexp9.Options{Dialect: p.Dialect, IgnoreCase: p.IgnoreCase || ignoreCase, Edges: p.edges}
	re, err := regexp9.CompileWith(expr, options)
	if e, ok := errors.AsType[*regexp9.Error](err); ok {
		p.refuse(t.place(writtenOffset(t.text, expr, e.Offset)), p.patternFault(e))
		return nil
	}
	p.lastPattern = NewPattern(re)
	p.lastPattern.options, p.latestUse = options, p.lastPattern
	p.expansion += max(p.lastPattern.Traits.Size-4*len(expr), 0)
	if p.expansion > maxExpansion {
		p.refuse(at, fmt.Errorf("script is too large: its repeat counts add more than the limit of %d instructions",
			maxExpansion))
	}
	p.noteText([]byte(expr))
	p.traits.NamesCR = p.traits.NamesCR || p.lastPattern.Traits.NamesCR
	p.traits.LineEnd = p.traits.LineEnd || p.lastPattern.Traits.LineEnd
	return p.lastPattern
}

// unquotedDelimiter returns what a quoted delimiter is in a pattern. Sam hands
// the bare character on, special or not; sed's dialects make it an ordinary one.
func (p *parser) unquotedDelimiter(delimiter string) string {
	quotes := p.Dialect == regexp9.Extended || p.Dialect == regexp9.Perl
	if quotes || p.Dialect == regexp9.Basic && strings.Contains(".*[^$", delimiter) {
		return regexp9.QuoteMeta(delimiter)
	}
	return delimiter
}

// writtenOffset maps an offset in expr to one in written, which is expr with
// some more backslashes.
func writtenOffset(written, expr string, offset int) int {
	w := 0
	for e := 0; e < offset && w < len(written); e++ {
		if written[w] != expr[e] {
			w++
		}
		w++
	}
	return w
}
