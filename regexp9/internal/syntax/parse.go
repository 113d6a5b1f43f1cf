package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Dialect is a way to spell patterns.
type Dialect int

const (
	Plan9 Dialect = iota
	Basic
	Extended
	Literal
	Perl
)

// A Fault is what is wrong with a pattern, and where.
type Fault struct {
	Offset int
	Cause  string
}

// flags last to the end of the group that sets them.
type flags struct {
	fold   bool // (?i)
	dotAll bool // (?s)
	edges  bool // (?-m)
	lazy   bool // Perl's (?U)
}

// A parser descends through the grammar:
//
//	e0: e1 | e0 '|' e1                             alternatives
//	e1: e2 | e1 e2                                 branch
//	e2: e3 | e2 REP                                repeats
//	e3: char | class | '.' | '^' | '$' | '(' e0 ')' atom
//
// After the first error it stands at the end of the input, so that every
// loop ends and no caller needs to check.
type parser struct {
	Pattern
	flags
	builder
	dialect Dialect
	expr    string
	pos     int
	depth   int
	closed  [10]*Node // the groups that a back-reference may name
	named   map[string]bool
	letters map[letterKey]*Node // shared, in a long pattern
	quoting bool                // within \Q and \E
	classes map[classKey]Set
	ranges  int
	err     *Fault
}

// Parse parses expr. The empty expression matches the empty string.
func Parse(expr string, dialect Dialect, ignoreCase bool) (*Pattern, *Fault) {
	return ParseWith(expr, dialect, ignoreCase, false)
}

// ParseWith is Parse for a pattern whose ^ and $ may be the edges of the range.
func ParseWith(expr string, dialect Dialect, ignoreCase, edges bool) (*Pattern, *Fault) {
	p := &parser{dialect: dialect, expr: expr, flags: flags{fold: ignoreCase, edges: edges}}
	p.Names = []string{""}
	p.First, p.Ordered, p.ordered = dialect == Perl, dialect == Perl, dialect == Perl
	p.slabSize = min(len(expr)+2, 256)
	p.stack = make([]*Node, 0, min(len(expr), 16))
	switch {
	case dialect < Plan9 || dialect > Perl:
		p.fail(0, "unknown dialect %d", dialect)
	case len(expr) > MaxLength:
		p.fail(MaxLength, "pattern is longer than the limit of %d bytes", MaxLength)
	}
	p.Root = p.alternatives()
	if p.more() {
		p.fail(p.pos, "unmatched `%s'", p.spelling(')'))
	}
	if p.err != nil {
		return nil, p.err
	}
	pattern := p.Pattern
	return &pattern, nil
}

func (p *parser) fail(offset int, format string, args ...any) *Node {
	if p.err == nil {
		p.err = &Fault{offset, fmt.Sprintf(format, args...)}
	}
	p.pos = len(p.expr)
	return &Node{}
}

func (p *parser) more() bool { return p.pos < len(p.expr) }

func (p *parser) sees(s string) bool { return strings.HasPrefix(p.expr[p.pos:], s) }

func (p *parser) accept(s string) bool {
	if !p.sees(s) {
		return false
	}
	p.pos += len(s)
	return true
}

func (p *parser) nextRune() rune {
	r, width := utf8.DecodeRuneInString(p.expr[p.pos:])
	if r == utf8.RuneError && width == 1 {
		p.fail(p.pos, "invalid UTF-8 in pattern")
		return r
	}
	p.pos += width
	return r
}

// spelling returns how the dialect writes one of ( ) | + ? { }.
func (p *parser) spelling(op byte) string {
	if p.dialect == Basic {
		return `\` + string(op)
	}
	return string(op)
}

// operator returns which of ( ) | * + ? { comes next, and its width, or 0.
func (p *parser) operator() (op byte, width int) {
	rest := p.expr[p.pos:]
	if rest == "" || p.dialect == Literal || p.quoting {
		return 0, 0
	}
	op, width = rest[0], 1
	if op == '*' {
		return op, width
	}
	if p.dialect == Basic {
		if op != '\\' || len(rest) == 1 {
			return 0, 0
		}
		op, width = rest[1], 2
	}
	switch op {
	case '(', ')', '|', '+', '?':
		return op, width
	case '{':
		counted := len(rest) > 1 && (isDigit(rune(rest[1])) || rest[1] == ',')
		if p.dialect == Basic || p.dialect == Extended && counted || p.dialect == Perl && isPerlCount(rest) {
			return op, width
		}
	}
	return 0, 0
}

func (p *parser) atBranchEnd() bool {
	op, _ := p.operator()
	return !p.more() || op == '|' || op == ')'
}

func (p *parser) alternatives() *Node {
	base, start := len(p.stack), p.pos
	for {
		from := p.pos
		branch := p.branch()
		op, width := p.operator()
		if p.dialect == Plan9 && p.pos == from && (op == '|' || len(p.stack) > base) {
			p.fail(max(p.pos-1, start), "no operand for `|'")
			op = 0
		}
		p.stack = append(p.stack, branch)
		if op != '|' {
			return p.checked(p.alternate(base), start)
		}
		p.pos += width
	}
}

func (p *parser) branch() *Node {
	base, start := len(p.stack), p.pos
	if p.dialect == Basic && p.accept("^") {
		p.stack = append(p.stack, p.anchor(LineStart, RangeStart))
	}
	for first := true; !p.atBranchEnd(); first = false {
		if atom := p.atom(first); atom != nil {
			p.stack = append(p.stack, p.repeats(atom))
		}
	}
	return p.checked(p.list(Concat, base), start)
}

// repeats applies the repeat operators that follow an atom.
func (p *parser) repeats(n *Node) *Node {
	for {
		at := p.pos
		op, width := p.operator()
		least, most := int32(0), int32(Unbounded)
		switch op {
		case '*', '+':
			p.pos += width
			if op == '+' {
				least = 1
			}
			if p.dialect == Extended && p.sees("?") {
				return p.fail(at, "`%c?' is lazy only in Perl syntax (regexp9.Perl); or start the pattern with (?U) for the shortest match", op)
			}
		case '?':
			p.pos += width
			most = 1
		case '{':
			p.pos += width
			least, most = p.counts(at)
		default:
			return n
		}
		if p.dialect == Perl {
			return p.perlRepeat(n, least, most, at)
		}
		n = p.checked(p.repeat(n, least, most, false), at)
	}
}

// counts parses the inside of {m}, {m,}, {m,n} or {,n}, and the closing brace.
func (p *parser) counts(open int) (least, most int32) {
	least, found := p.count()
	most = least
	if p.accept(",") {
		if most, found = p.count(); !found {
			most, found = Unbounded, true
		}
	}
	switch {
	case !found || !p.accept(p.spelling('}')):
		p.fail(open, "malformed repeat count; want %sm,n%s", p.spelling('{'), p.spelling('}'))
	case max(least, most) > MaxRepeat:
		p.fail(open, "repeat count is above the limit of %d", MaxRepeat)
	case most != Unbounded && most < least:
		p.fail(open, "repeat counts out of order")
	}
	return least, most
}

func (p *parser) count() (n int32, found bool) {
	for ; p.more() && isDigit(rune(p.expr[p.pos])); p.pos++ {
		n, found = min(n*10+int32(p.expr[p.pos]-'0'), MaxRepeat+1), true
	}
	return n, found
}

// atom parses an e3. It returns nil for flags, which match nothing.
func (p *parser) atom(first bool) *Node {
	at := p.pos
	if p.dialect == Literal {
		return p.literal(p.nextRune())
	}
	if p.quoting {
		return p.quoted()
	}
	if op, width := p.operator(); op != 0 {
		p.pos += width
		switch {
		case op == '(':
			return p.group(at)
		case p.dialect == Basic && first && op != '{':
			return p.literal(rune(op))
		}
		return p.fail(at, "no operand for `%s'", p.expr[at:p.pos])
	}
	switch r := p.nextRune(); {
	case r == '.' && p.dotAll:
		return p.char(anyChar)
	case r == '.':
		return p.char(notNewline)
	case r == '[' && p.dialect == Perl:
		return p.perlBracket(at)
	case r == '\\' && p.dialect == Perl:
		return p.perlEscape(at)
	case r == '[':
		return p.bracket(at)
	case r == '\\':
		return p.escape(at)
	case r == '^' && p.dialect != Basic:
		return p.anchor(LineStart, RangeStart)
	case r == '$' && (p.dialect != Basic || p.atBranchEnd()):
		return p.anchor(LineEnd, RangeEnd)
	default:
		return p.literal(r)
	}
}

func (p *parser) group(open int) *Node {
	outer, index, name := p.flags, len(p.Names), ""
	if p.dialect != Basic && p.accept("?") {
		if p.dialect != Plan9 && !p.sees("<=") && !p.sees("<!") && (p.accept("<") || p.accept("P<")) {
			name = p.groupName()
		} else if index = 0; !p.groupFlags(open) {
			return nil
		}
	}
	if index > 0 {
		p.Names = append(p.Names, name)
	}
	p.depth++
	if p.depth > MaxNesting {
		return p.fail(open, "groups nest deeper than the limit of %d", MaxNesting)
	}
	from := p.pos
	n := p.alternatives()
	p.depth--
	p.flags = outer
	op, width := p.operator()
	if op != ')' {
		return p.fail(open, "unmatched `%s'", p.spelling('('))
	}
	if p.dialect == Plan9 && p.pos == from {
		return p.fail(open, "no operand for `('")
	}
	p.pos += width
	if index == 0 {
		return n
	}
	n = p.capture(n, index)
	if index < len(p.closed) {
		p.closed[index] = n
	}
	return n
}

func (p *parser) groupName() string {
	at := p.pos
	name, _, closed := strings.Cut(p.expr[at:], ">")
	switch {
	case !closed || name == "" || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !isAlnum(r) }):
		p.fail(at, "malformed group name; want letters, digits and _ between < and >")
	case p.named[name] && p.dialect != Perl:
		p.fail(at, "duplicate group name")
	default:
		if p.named == nil {
			p.named = map[string]bool{}
		}
		p.named[name] = true
		p.pos += len(name) + 1
	}
	return name
}

// groupFlags parses what follows "(?" and reports whether a group follows.
func (p *parser) groupFlags(open int) bool {
	on, shortest := true, false
	for start := p.pos; p.more(); {
		at := p.pos
		switch r := p.nextRune(); {
		case r == 'i':
			p.fold = on
		case r == 's':
			p.dotAll = on
		case r == 'm':
			p.edges = !on
		case r == 'U' && p.dialect == Perl:
			p.lazy = on
		case r == 'U' && on:
			shortest, p.Shortest = true, true
		case r == '-' && on:
			on = false
		case r == ':' || r == ')' && (at > start || p.dialect == Perl):
			if shortest && (r == ':' || p.depth > 0) {
				p.fail(open, "(?U) applies to a whole pattern; put it first")
			}
			return r == ':'
		case slices.ContainsFunc([]string{"=", "!", "<=", "<!"}, func(s string) bool { return strings.HasPrefix(p.expr[start:], s) }):
			p.fail(open, "lookaround is not supported; nest loops and guards for the context: "+
				`x/ab/ x/\Aa/ is a(?=b), x/ab/ x/b\z/ is (?<=a)b, and x/a.?/ v/ab/ x/\Aa/ is a(?!b)`)
		default:
			p.fail(at, "unknown flag %q; the flags are i, m, s and U", r)
		}
	}
	p.fail(open, "unmatched `('")
	return false
}

func (p *parser) anchor(ofLine, ofRange Cond) *Node {
	if p.edges {
		return p.assert(ofRange)
	}
	return p.assert(ofLine)
}

func (p *parser) assert(c Cond) *Node {
	p.Conds |= c
	return p.assertion(c)
}

func (p *parser) literal(r rune) *Node {
	p.NamesCR = p.NamesCR || r == '\r'
	const long = 4096 // a node for each character would take most of the memory
	if len(p.expr) < long {
		return p.letter(r, p.fold)
	}
	key := letterKey{r, p.fold}
	if p.letters[key] == nil {
		if p.letters == nil {
			p.letters = map[letterKey]*Node{}
		}
		p.letters[key] = p.letter(r, p.fold)
	}
	return p.letters[key]
}

type letterKey struct {
	r    rune
	fold bool
}

// checked holds n to the limits.
func (p *parser) checked(n *Node, at int) *Node {
	switch limit := max(MaxSize, sizePerByte*len(p.expr)); {
	case n.Size() > limit:
		return p.fail(at, "pattern is too large: it expands past the limit of %d instructions", limit)
	case n.height > 5*MaxNesting: // a group adds at most a few levels, so only stacked counts get here
		return p.fail(at, "repeats nest deeper than the limit of %d", 5*MaxNesting)
	}
	return n
}
