// Package grammar finds the nodes among the tokens of a program: its expressions, types,
// statements and items. It reads one level of brackets at a time, and only when asked about
// a token there. What it cannot read is one Unsure node, and the rest is unharmed.
package grammar

import (
	"slices"
	"sync"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// A Kind is what a node is.
type Kind uint8

// These are single tokens, which take no memory as nodes.
const (
	Plain     Kind = iota // a keyword or a sign, and no node
	Name                  // of a member, a definition or a label; only a hole can take it
	Variable              // a name that is an operand
	Shorthand             // the a of {a}
	TypeName
	Literal
	Text   // in an element; only a hole can take it
	unread // stands for the first token of a list that has not been read
)

const (
	Call Kind = unread + 1 + iota
	Member
	Index
	Postfix
	Prefix
	Binary
	Assignment
	Conditional
	Parens
	Tuple
	Function // one that is an operand
	Compound // any other operand: a list, a map, a string with code in it, a word
	Element
	Type

	Pattern // that a value is matched with; only a hole can take it
	Entry   // key: value, or k=v
	Spread
	Parameter
	Declarator
	Attribute // of a tag, or a decorator
	Arm

	Simple      // a statement that needs something to end it
	Declaration // likewise
	Control     // one that ends with its body
	Definition  // likewise
	Block
	Decorated  // a definition with a modifier or a decorator
	Redirected // a command with where its input and output go
	Directive

	// The rest hold nodes, and are none.

	Group    // brackets
	Series   // items with no brackets
	Suite    // statements with none
	Clause   // of a comprehension or the like
	Optional // what a pattern may leave out of a definition
	Unsure
)

// IsExpression reports whether k is a kind of operand.
func (k Kind) IsExpression() bool { return Variable <= k && k <= Literal || Call <= k && k <= Type }

// IsNode reports whether a pattern can match what has kind k.
func (k Kind) IsNode() bool { return k.FillsHole() && k != Name && k != Pattern && k != Text }

// FillsHole reports whether a hole can take what has kind k.
func (k Kind) FillsHole() bool { return Plain < k && k < Group }

// IsName reports whether k is a name by itself.
func (k Kind) IsName() bool { return Name <= k && k <= TypeName }

// A Role is the part that a node plays as a statement.
type Role uint8

const (
	NoStatement Role = iota
	Statement        // in a list of them
	Body             // of another, with no braces
	Result           // the last of a block, whose value that has
)

type node struct {
	first, end, parent int32
	kind               Kind
	level              Level
	form               form // if it is a list
	role               Role
}

// A Tree is the nodes of a Source. It serves one goroutine.
type Tree struct {
	*code.Source
	grammar *grammar
	// Holes marks the tokens of a pattern that stand for any code.
	Holes map[int]Hole

	nodes []node // the first is none, and the second the whole
	// owners has, for each token that has been read, its innermost node and its own Kind.
	owners []owner
	parser parser
}

// A Hole says what a token of a pattern stands for.
type Hole uint8

const (
	One Hole = 1 + iota
	Many
)

type owner uint32

const kindBits = 3

func ownedBy(id int32, k Kind) owner { return owner(id)<<kindBits | owner(k) }
func (o owner) node() int32          { return int32(o >> kindBits) }
func (o owner) kind() Kind           { return Kind(o % (1 << kindBits)) }

var spares = sync.Pool{New: func() any { return new(Tree) }}

// New returns the tree of a program.
func New(s *code.Source) *Tree { return NewAs(s, Reading(of(s.Language()).top)) }

// A Reading is a way to read a list of tokens: as statements, as arguments, and so on.
type Reading form

// NewAs returns the tree of a fragment.
func NewAs(s *code.Source, as Reading) *Tree {
	t := spares.Get().(*Tree)
	s.TokenFrom(0)
	owners := append(t.owners[:0], make([]owner, s.Count())...)
	*t = Tree{Source: s, grammar: of(s.Language()), nodes: t.nodes[:0], owners: owners, parser: t.parser}
	// Room that is never used costs nothing, and growing would leave copies behind.
	if most := s.Count() + 2; cap(t.nodes) < most {
		t.nodes = make([]node, 0, most)
	}
	t.nodes = append(t.nodes, node{}, node{end: int32(s.Count()), kind: Suite, form: form(as)})
	if s.Count() > 0 {
		t.owners[0] = ownedBy(1, unread)
	}
	return t
}

// Release hands t's memory on to later trees. Its Source is the caller's.
func (t *Tree) Release() {
	t.Source, t.parser.Tree, t.parser.token = nil, nil, nil
	spares.Put(t)
}

// read reads the lists around a token. Asked from left to right, it takes linear time in all.
func (t *Tree) read(token int) owner {
	at := token
	for t.owners[at] == 0 {
		at--
	}
	for list := t.owners[at].node(); t.owners[token].kind() == unread || t.owners[token] == 0; {
		made := int32(len(t.nodes))
		t.parser.readList(t, list)
		for list = made; int(list) < len(t.nodes); list++ {
			n := &t.nodes[list]
			if int(n.first) <= token && token < int(n.end) && t.owners[n.first] == ownedBy(list, unread) {
				break
			}
		}
	}
	return t.owners[token]
}

// A Node is the tokens from First up to End. The zero Node is none.
type Node struct {
	First, End int
	Kind       Kind
	id         int32 // 0 for a single token
	parent     int32
}

// Exists reports whether n is not the zero Node.
func (n Node) Exists() bool { return n.End > 0 }

func (t *Tree) node(id int32) Node {
	n := &t.nodes[id]
	return Node{int(n.first), int(n.end), n.kind, id, n.parent}
}

// Leaf returns a token as a node.
func (t *Tree) Leaf(token int) Node {
	o := t.owners[token]
	if o == 0 || o.kind() == unread {
		o = t.read(token)
	}
	return Node{First: token, End: token + 1, Kind: o.kind(), parent: o.node()}
}

// Parent returns the innermost node around n.
func (t *Tree) Parent(n Node) Node { return t.node(n.parent) }

// Role returns n's.
func (t *Tree) Role(n Node) Role { return t.nodes[n.id].role }

// IsSound reports whether all of t can be read.
func (t *Tree) IsSound() bool {
	for i := range t.Count() {
		t.Leaf(i)
	}
	return !slices.ContainsFunc(t.nodes, func(n node) bool { return n.kind == Unsure })
}
