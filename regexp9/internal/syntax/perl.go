package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file has what the Perl dialect spells otherwise than Extended does.

// isPerlCount reports whether s starts with {m}, {m,} or {m,n}. Any other brace is ordinary.
func isPerlCount(s string) bool {
	number := func(s string) (rest string, ok bool) {
		rest = strings.TrimLeft(s, "0123456789")
		return rest, len(rest) < len(s) && (s[0] != '0' || len(s)-len(rest) == 1)
	}
	rest, ok := number(s[1:])
	if after, ranged := strings.CutPrefix(rest, ","); ok && ranged {
		rest = after
		if !strings.HasPrefix(rest, "}") {
			rest, ok = number(rest)
		}
	}
	return ok && strings.HasPrefix(rest, "}")
}

// perlRepeat finishes the repeat of n that starts at an offset.
func (p *parser) perlRepeat(n *Node, least, most int32, at int) *Node {
	lazy := p.accept("?") != p.lazy
	switch op, _ := p.operator(); op {
	case '+':
		return p.fail(at, "possessive repeats are not supported; leave out the +")
	case '*', '?', '{':
		return p.fail(at, "a repeat of a repeat needs a group: (?:...)")
	}
	return p.checked(p.repeat(n, least, most, lazy), at)
}

// quoted parses a character between \Q and \E.
func (p *parser) quoted() *Node {
	n := p.literal(p.nextRune())
	p.quoting = !p.accept(`\E`)
	return n
}

// perlEscape parses what follows the backslash at an offset.
func (p *parser) perlEscape(at int) *Node {
	switch {
	case p.accept("Q"):
		p.quoting = !p.accept(`\E`)
		return nil
	case p.sees("p"), p.sees("P"):
		p.pos = at
		set := p.perlClass()
		return p.charged(p.char(set), len(set), at)
	case p.more() && strings.Contains("AzbBwWsSdD", p.expr[p.pos:p.pos+1]), p.seesReference():
		return p.escape(at)
	}
	return p.literal(p.perlCharacter(at))
}

// seesReference reports whether a digit comes next that is not the start of an octal code.
func (p *parser) seesReference() bool {
	rest := p.expr[p.pos:]
	if rest == "" || rest[0] < '1' || rest[0] > '9' {
		return false
	}
	return rest[0] > '7' || len(rest) == 1 || rest[1] < '0' || rest[1] > '7'
}

// perlCharacter parses an escape that stands for one character, after its backslash.
func (p *parser) perlCharacter(at int) rune {
	if !p.more() {
		p.fail(at, "trailing backslash")
		return 0
	}
	digits := p.expr[p.pos:min(p.pos+3, len(p.expr))]
	digits = digits[:len(digits)-len(strings.TrimLeft(digits, "01234567"))]
	if digits != "" && !p.seesReference() {
		code, _ := strconv.ParseUint(digits, 8, 16)
		p.pos += len(digits)
		return rune(code)
	}
	r := p.nextRune()
	if i := strings.IndexRune("ntrfva", r); i >= 0 {
		return rune("\n\t\r\f\v\a"[i])
	}
	switch {
	case r == 'x':
		return p.code(at)
	case isAlnum(r) || r >= utf8.RuneSelf:
		p.fail(at, "unknown escape `\\%c'%s", r, otherSpellings[r])
	}
	return r
}

// otherSpellings are for the escapes that Perl has and Go does not.
var otherSpellings = map[rune]string{
	'Z': `; write \n?\z`, 'h': `; write [ \t]`, 'R': `; write \r?\n`, 'e': `; write \x1b`, 'N': `; write [^\n]`,
	'k': `; a back-reference is \1 to \9`, 'g': `; a back-reference is \1 to \9`, 'u': `; write \x{H..}`,
}

// perlClass parses \d, \p{Greek} or the like, if one comes next.
func (p *parser) perlClass() Set {
	at := p.pos
	if !p.sees(`\`) || len(p.expr) < at+2 || !strings.Contains("dDsSwWpP", p.expr[at+1:at+2]) {
		return nil
	}
	letter := rune(p.expr[at+1])
	p.pos += 2
	negated, set := unicode.IsUpper(letter), digitSet
	switch unicode.ToLower(letter) {
	case 's':
		set = spaceSet()
	case 'w':
		set = WordSet()
	case 'p':
		name, inverted := strings.CutPrefix(p.argument(1), "^")
		negated = negated != inverted
		if set = looseUnicodeClass(name); set == nil {
			p.fail(at, unknownClass)
			return digitSet
		}
		set = p.foldedIfAsked(set)
	}
	if negated {
		return set.complement()
	}
	return set
}

func (p *parser) foldedIfAsked(set Set) Set {
	if p.fold {
		return set.folded()
	}
	return set
}

// perlBracket parses a class after its '['.
func (p *parser) perlBracket(open int) *Node {
	negated := p.accept("^")
	var ranges []Range
	var named []Set // which are folded already, as that must come before their negation
	for first := p.pos; p.pos == first || !p.accept("]"); {
		if !p.more() {
			return p.fail(open, "malformed `[]'")
		}
		set := p.perlClass()
		if set == nil {
			set = p.perlNamedClass()
		}
		if set != nil {
			named = append(named, set)
			p.charged(nil, len(set), open)
		} else {
			ranges = append(ranges, p.perlRange())
		}
	}
	set := p.foldedIfAsked(normalize(ranges))
	if named != nil {
		set = Union(append(named, set)...)
	}
	if negated {
		set = set.complement()
	}
	return p.charged(p.char(slices.Clip(set)), len(ranges), open)
}

// perlNamedClass parses [:alpha:] or [:^alpha:], if one comes next.
func (p *parser) perlNamedClass() Set {
	const longest = len("[:^xdigit:]")
	name, _, closed := strings.Cut(p.expr[p.pos:min(p.pos+2*longest, len(p.expr))], ":]")
	name, opened := strings.CutPrefix(name, "[:")
	if !opened || !closed {
		return nil
	}
	at := p.pos
	p.pos += len("[::]") + len(name)
	name, negated := strings.CutPrefix(name, "^")
	set := posixClass(name)
	if name == "ascii" {
		set = Set{{0, unicode.MaxASCII}}
	}
	if set == nil {
		p.fail(at, "unknown named class; the names are ascii%s", strings.TrimRight(posixNames, " "))
		return digitSet
	}
	set = p.foldedIfAsked(set)
	if negated {
		return set.complement()
	}
	return set
}

func (p *parser) perlRange() Range {
	character := func() rune {
		if at := p.pos; p.accept(`\`) {
			return p.perlCharacter(at)
		}
		return p.nextRune()
	}
	at := p.pos
	lo := character()
	hi := lo
	if !p.sees("-]") && p.accept("-") {
		if hi = character(); hi < lo {
			p.fail(at, "character range out of order")
		}
	}
	p.NamesCR = p.NamesCR || lo == '\r' || hi == '\r'
	return Range{lo, hi}
}
