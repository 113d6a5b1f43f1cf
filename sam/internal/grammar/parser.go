package grammar

import (
	"github.com/sam9-tools/sam9/sam/internal/code"
)

// maxDepth bounds what nests with no brackets, such as a chain of signs. What is deeper is Unsure.
const maxDepth = 4000

// A parser reads the tokens of one list. A group within that becomes a node, and waits to be asked about.
// After a fault it sees no more tokens, so a rule need not check each step.
type parser struct {
	*Tree
	g        *grammar
	list     Node
	pos, end int
	token    []byte // at pos, or empty
	failed   bool
	depth    int
	orphans  []int32 // the nodes that have no parent yet, in order

	noBraces    bool // a brace starts the body of a statement, and not a literal
	noIn        bool // the word in belongs to a loop
	inCondition bool // of a type, where a question mark ends it
	state       int  // what a language remembers from one child of a list to the next
}

func (p *parser) readList(t *Tree, id int32) {
	*p = parser{Tree: t, g: t.grammar, list: t.node(id), orphans: p.orphans[:0]}
	first, end := t.Inside(p.list)
	f := t.nodes[id].form
	if f == pieces || f == element {
		first, end = p.list.First, p.list.End
	}
	t.owners[p.list.First] = 0
	p.end = end
	p.seek(first)
	p.children(f)
	p.adopt(id, p.list.First, p.list.End)
}

// children reads those of a list.
func (p *parser) children(f form) {
	list, read := forms[f].list, p.g.rules[f]
	for p.more() {
		if list == Statements && p.accept(";") {
			continue
		}
		start := p.mark()
		if p.startsRun(list) {
			p.leaf(Variable)
		} else if read != nil {
			read(p)
		}
		if p.failed || p.pos == start.pos || !p.endsChild(f) {
			p.recover(start, list)
		} else if list == Statements {
			p.setRole(start.pos, Statement)
		}
		if list == Items || f == members {
			p.accept(",")
		}
	}
}

// startsRun reports whether a hole is here that stands for some children of a list.
func (p *parser) startsRun(list List) bool {
	if p.Holes[p.pos] != Many || list == NoList {
		return false
	}
	next := p.pos + 1
	return next == p.end || list == Parts || p.Class(next) == code.Separator ||
		list == Statements && (p.Gap(next) == code.Newline || p.Class(next) == code.Name && !p.Language().Words)
}

func (p *parser) endsChild(f form) bool {
	switch forms[f].list {
	case Items:
		return !p.more() || p.is(",") || f == arms && p.Is(p.pos-1, "}") || f == loose
	case NoList:
		return !p.more()
	}
	return true // a statement checks its own end
}

// recover makes an Unsure node of the child that has failed.
func (p *parser) recover(start mark, list List) {
	fault := p.pos
	p.reset(start)
	for p.more() {
		isBlock := p.is("{")
		p.skipUnsure()
		switch {
		case p.pos < fault || list == NoList:
			continue
		case list == Items && !p.is(","):
			continue
		case list == Statements && !p.is(";") && !isBlock && !p.onNewLine():
			continue
		}
		break
	}
	p.finish(start.pos, Unsure)
}

// skipUnsure passes a token or a group, and guesses what that holds.
func (p *parser) skipUnsure() {
	switch {
	case p.after(p.pos) == p.pos+1, p.pos == p.list.First && p.list.Kind != Suite && p.after(p.pos) == p.list.End:
		p.next()
	case p.classAt(p.pos) <= code.Literal:
		p.group(Compound, pieces)
	case p.is("{"):
		p.group(Group, statements)
	case p.classAt(p.pos) != code.Opener:
		p.group(Group, opaque)
	case p.g.rules[loose] != nil:
		p.group(Group, loose)
	default:
		p.group(Group, values)
	}
}

// opaque passes tokens that hold no node.
func (p *parser) opaque() {
	for p.more() {
		p.skipPlain()
	}
}

func (p *parser) skipPlain() {
	switch {
	case p.after(p.pos) == p.pos+1:
		p.leafAs(p.Holes[p.pos] != 0 || p.classAt(p.pos) <= code.Literal, Name)
	case p.classAt(p.pos) <= code.Literal:
		p.group(Compound, pieces)
	default:
		p.group(Group, opaque)
	}
}

func (p *parser) leafAs(isOne bool, k Kind) {
	if !isOne {
		k = Plain
	}
	p.leaf(k)
}

// pieces reads the code in a string.
func (p *parser) pieces() {
	for p.more() {
		if p.isGroup("{") {
			p.group(Group, operands)
		} else {
			p.next()
		}
	}
}

// These look at tokens.

func (p *parser) more() bool { return p.pos < p.end && !p.failed }

func (p *parser) seek(token int) {
	if p.pos, p.token = token, nil; p.more() {
		p.token = p.Spelling(token)
	}
}

func (p *parser) is(spelling string) bool { return string(p.token) == spelling }

// firstByte returns that of the token here, or 0.
func (p *parser) firstByte() byte {
	if len(p.token) == 0 {
		return 0
	}
	return p.token[0]
}

func (p *parser) in(words set) bool { return words[string(p.token)] }

func (p *parser) isAt(token int, spelling string) bool {
	return token < p.end && !p.failed && p.Is(token, spelling)
}

// classAt returns that of a token. Past the end it is a closer.
func (p *parser) classAt(token int) code.Class {
	if token < 0 || token >= p.end || p.failed {
		return code.Closer
	}
	return p.Class(token)
}

func (p *parser) isName() bool { return p.isNameAt(p.pos) }

func (p *parser) isNameAt(token int) bool {
	return p.classAt(token) == code.Name && !p.g.reserved[string(p.Spelling(token))]
}

// isGroup reports whether one opens here with a sign.
func (p *parser) isGroup(opener string) bool { return p.is(opener) && p.after(p.pos) > p.pos+1 }

func (p *parser) onNewLine() bool { return p.more() && p.Gap(p.pos) == code.Newline }

// after returns the token after one, or after the group that it opens.
func (p *parser) after(token int) int {
	if token < p.end {
		if mate := p.Mate(token); token < mate && mate < p.end && !(p.Language().Offside && p.Class(token) == code.Name) { // as lambda is
			return mate + 1
		}
	}
	return token + 1
}

// endOfLine returns the first token of the next line, outside brackets.
func (p *parser) endOfLine(token int) int {
	for token = p.after(token); token < p.end && p.Gap(token) != code.Newline; {
		token = p.after(token)
	}
	return token
}

// These take tokens.

func (p *parser) fail() { p.failed, p.token = true, nil }

func (p *parser) require(holds bool) {
	if !holds {
		p.fail()
	}
}

func (p *parser) leaf(k Kind) {
	if p.require(p.more()); !p.failed {
		p.owners[p.pos] = ownedBy(0, k)
		p.seek(p.pos + 1)
	}
}

func (p *parser) next() { p.leaf(Plain) }

func (p *parser) accept(spelling string) bool {
	if !p.is(spelling) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(spelling string) { p.require(p.accept(spelling)) }

// name takes one that is not reserved.
func (p *parser) name(k Kind) {
	p.require(p.isName())
	p.leaf(k)
}

// anyName takes one where a keyword is a name too.
func (p *parser) anyName() {
	p.require(p.classAt(p.pos) == code.Name)
	p.leaf(Name)
}

// group takes one, whose inside is read later.
func (p *parser) group(k Kind, f form) {
	end := p.after(p.pos)
	p.require(end > p.pos+1)
	p.postpone(end, k, f)
}

// groupOf is group for one that must open with a sign.
func (p *parser) groupOf(opener string, k Kind, f form) {
	p.require(p.is(opener))
	p.group(k, f)
}

// postpone makes a node of the tokens up to an end, to be read later.
func (p *parser) postpone(end int, k Kind, f form) {
	if p.require(p.more() && end > p.pos); p.failed {
		return
	}
	id := int32(len(p.nodes))
	p.nodes = append(p.nodes, node{first: int32(p.pos), end: int32(end), kind: k, form: f})
	p.owners[p.pos], p.orphans = ownedBy(id, unread), append(p.orphans, id)
	p.seek(end)
}

// These make nodes.

// finish makes one of the tokens from first on, if there are any.
func (p *parser) finish(first int, k Kind) { p.finishAt(first, k, anyLevel) }

func (p *parser) finishAt(first int, k Kind, level Level) {
	if p.require(k != Plain); p.failed || first == p.pos {
		return
	}
	id := int32(len(p.nodes))
	p.nodes = append(p.nodes, node{first: int32(first), end: int32(p.pos), kind: k, level: level})
	p.adopt(id, first, p.pos)
	p.orphans = append(p.orphans, id)
}

// finishList makes a list that has no brackets, and has been read already.
func (p *parser) finishList(first int, k Kind, f form, level Level) {
	if p.finishAt(first, k, level); !p.failed && first < p.pos {
		p.nodes[len(p.nodes)-1].form = f
	}
}

// adopt gives a node the orphans and the tokens in a range.
func (p *parser) adopt(id int32, first, end int) {
	for at := end; at > first; {
		if last := len(p.orphans) - 1; last >= 0 && int(p.nodes[p.orphans[last]].end) == at {
			child := &p.nodes[p.orphans[last]]
			child.parent, at, p.orphans = id, int(child.first), p.orphans[:last]
			continue
		}
		at--
		p.owners[at] = ownedBy(id, p.owners[at].kind())
	}
}

// latest returns the node of the tokens from first on, or nil if that is not one that has just been made.
func (p *parser) latest(first int) *node {
	if last := len(p.orphans) - 1; last >= 0 && !p.failed {
		if n := &p.nodes[p.orphans[last]]; int(n.first) == first && int(n.end) == p.pos {
			return n
		}
	}
	return nil
}

// kindFrom returns the kind of what has been read from first on, or Plain if that is not one thing.
func (p *parser) kindFrom(first int) Kind {
	if n := p.latest(first); n != nil {
		return n.kind
	} else if p.pos == first+1 && !p.failed {
		return p.owners[first].kind()
	}
	return Plain
}

// setRole makes a statement of the tokens from first on.
func (p *parser) setRole(first int, role Role) {
	if n := p.latest(first); n == nil || n.kind == Tuple || n.kind == Series {
		p.finish(first, Simple)
	}
	if n := p.latest(first); n != nil && n.role == NoStatement && n.kind.FillsHole() && n.kind != Arm {
		n.role = role
	}
}

// These try a reading, and go back.

type mark struct{ pos, end, nodes, orphans, depth int }

func (p *parser) mark() mark { return mark{p.pos, p.end, len(p.nodes), len(p.orphans), p.depth} }

func (p *parser) reset(m mark) {
	for _, n := range p.nodes[m.nodes:] {
		p.owners[n.first] = 0
	}
	// A token that another reading puts within a list must count as unread.
	for at := m.pos; at < p.pos; at = max(at+1, p.afterBrackets(at)) {
		p.owners[at] = 0
	}
	p.nodes, p.orphans, p.end, p.depth = p.nodes[:m.nodes], p.orphans[:m.orphans], m.end, m.depth
	p.failed, p.noBraces, p.noIn = false, p.noBraces && !p.failed, p.noIn && !p.failed
	p.seek(m.pos)
}

func (p *parser) afterBrackets(token int) int {
	if p.Class(token) == code.Opener {
		return p.Mate(token)
	}
	return token
}

// try applies a rule if that succeeds.
func (p *parser) try(read rule) bool {
	if p.failed {
		return false
	}
	start, noBraces, noIn := p.mark(), p.noBraces, p.noIn
	if read(p); !p.failed {
		return true
	}
	p.reset(start)
	p.noBraces, p.noIn = noBraces, noIn
	return false
}

// either reads an item by the first of some rules that takes all of it.
func (p *parser) either(rules ...rule) {
	for _, read := range rules {
		if p.try(func(p *parser) {
			read(p)
			p.require(!p.more() || p.classAt(p.pos) == code.Separator)
		}) {
			return
		}
	}
	p.fail()
}

// upTo applies a rule as if the tokens ended early.
func (p *parser) upTo(end int, read rule) {
	outer := p.end
	p.end = min(end, outer)
	p.seek(p.pos)
	read(p)
	p.end = outer
	p.seek(p.pos)
}

// holds reports whether a rule takes all that the group here holds.
func (p *parser) holds(read rule) bool {
	end := p.after(p.pos) - 1
	if p.failed || end <= p.pos+1 {
		return false
	}
	start, noBraces, noIn := p.mark(), p.noBraces, p.noIn
	p.end = end
	p.seek(p.pos + 1)
	read(p)
	holds := !p.failed && p.pos == end
	start.pos++
	p.reset(start)
	p.noBraces, p.noIn = noBraces, noIn
	p.seek(start.pos - 1)
	return holds
}

// nested applies a rule that may come to apply itself.
func (p *parser) nested(read rule) {
	p.depth++
	if p.require(p.depth < maxDepth); !p.failed {
		read(p)
	}
	p.depth--
}
