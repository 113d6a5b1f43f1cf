package grammar

import (
	"iter"

	"github.com/sam9-tools/sam9/sam/internal/code"
)

// Starting yields the token and all that start with it, the shortest first.
func (t *Tree) Starting(token int) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := t.Leaf(token); n.Exists() && n.First == token && yield(n); {
			n = t.Parent(n)
		}
	}
}

// Ending yields a token and all that end with it, the shortest first.
func (t *Tree) Ending(token int) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := t.Leaf(token); n.End == token+1 && yield(n); {
			n = t.Parent(n)
		}
	}
}

// Find returns the innermost of what has just some tokens and can fill a hole.
func (t *Tree) Find(first, end int) Node {
	if first >= end {
		return Node{}
	}
	// A long chain of operators is deep on one side only, so it is climbed from both.
	for a, b := t.Leaf(first), t.Leaf(end-1); a.Exists() && b.Exists(); a, b = t.Parent(a), t.Parent(b) {
		for _, n := range [...]Node{a, b} {
			if n.First < first || n.End > end {
				return Node{}
			} else if n.First == first && n.End == end && n.Kind.FillsHole() {
				return n
			}
		}
	}
	return Node{}
}

// Outermost returns the last that has the same tokens as n, and is no list of it alone.
func (t *Tree) Outermost(n Node) Node {
	for p := t.Parent(n); p.First == n.First && p.End == n.End && (t.List(p) == NoList || p.Kind == Simple); p = t.Parent(p) {
		n = p
	}
	return n
}

// Whole returns n with its decorators and modifiers.
func (t *Tree) Whole(n Node) Node {
	for n = t.Outermost(n); t.Parent(n).Kind == Decorated && t.Parent(n).End == n.End || t.Parent(n).Kind == Redirected && t.Parent(n).First == n.First; {
		n = t.Parent(n)
	}
	return n
}

// A List says what parts a node's children.
type List uint8

const (
	NoList     List = iota
	Items           // commas
	Statements      // their ends
	Parts           // blanks, as of a command's words and an element's children
)

// List returns what kind of one n is.
func (t *Tree) List(n Node) List { return forms[t.nodes[n.id].form].list }

// Reading returns how the children of a list are read.
func (t *Tree) Reading(list Node) Reading { return Reading(t.nodes[list.id].form) }

// IsOddArgument reports whether n is one of a call or a command that is no plain value: k=v, a spread or a redirection.
func (t *Tree) IsOddArgument(n Node) bool {
	f := t.nodes[n.parent].form
	return f == arguments && (n.Kind == Entry || n.Kind == Spread) || f == words && n.Kind == Attribute
}

// IsBare reports whether n is an operand that parentheses would become a part of, as they do of a tuple.
func (t *Tree) IsBare(n Node) bool {
	return t.nodes[n.id].level == comma && (n.Kind == Tuple || n.Kind == Compound)
}

// Inside returns the tokens of a list, less any brackets.
func (t *Tree) Inside(list Node) (first, end int) {
	if t.isBare(list) {
		return list.First, list.End
	}
	return list.First + 1, list.End - 1
}

// Child returns the one of a node that holds a token.
func (t *Tree) Child(parent Node, token int) Node {
	n := t.Leaf(token)
	for n.parent != parent.id && n.Exists() {
		n = t.Parent(n)
	}
	return n
}

// ListAt returns the outermost list of a kind of which a child starts at a token, and that child.
func (t *Tree) ListAt(token int, kind List) (list, child Node) {
	for n := range t.Starting(token) {
		// A list with no brackets that fills its parent stands for that.
		parent := t.Parent(n)
		if n.Kind != Plain && kind != NoList && t.List(parent) == kind && !(t.List(n) == kind && t.isBare(n)) {
			list, child = parent, n
		}
	}
	return list, child
}

// StatementAt returns the list in which one starts at a token, and that one.
func (t *Tree) StatementAt(token int) (list, statement Node) { return t.ListAt(token, Statements) }

// IsStatement reports whether n is all of one.
func (t *Tree) IsStatement(n Node) bool {
	for p := n; p.Exists() && p.First == n.First && p.End == n.End; p = t.Parent(p) {
		if t.Role(p) != NoStatement {
			return true
		}
	}
	return n.Exists() && t.Role(t.Whole(n)) != NoStatement
}

// IsItem reports whether n is all of one in a list that has commas.
func (t *Tree) IsItem(n Node) bool {
	list := t.Parent(t.Whole(n))
	return t.List(list) == Items && list.Kind != Parens
}

// IsUnsure reports whether a token is in what could not be read.
func (t *Tree) IsUnsure(token Node) bool {
	parent := t.Parent(token)
	if parent.Kind == Group && (parent.First == token.First || parent.End == token.End) {
		parent = t.Parent(parent)
	}
	return parent.Kind == Unsure
}

// OptionalAt returns what starts at a token and a pattern may leave out.
func (t *Tree) OptionalAt(token int) Node {
	for n := range t.Starting(token) {
		if n.Kind == Optional {
			return n
		}
	}
	return Node{}
}

// CommaMatters reports whether a token closes brackets around one thing, of which a comma would make a tuple.
func (t *Tree) CommaMatters(token int) bool {
	if t.Class(token) != code.Closer || t.Mate(token) >= token-1 {
		return false
	}
	list := t.Parent(t.Leaf(token))
	mayBeTuple := list.Kind == Parens || list.Kind == Tuple || t.nodes[list.id].form == subscripts && t.Language().Offside
	only := t.Child(list, token-1)
	return mayBeTuple && only.First == list.First+1 && !t.isBare(only)
}

// Root returns the list that is all of t.
func (t *Tree) Root() Node { return t.node(1) }

func (t *Tree) isBare(list Node) bool {
	return list.Kind == Suite || list.Kind == Series || list.Kind == Simple || list.Kind == Directive || t.nodes[list.id].form == bareItems
}

// A Run is one node, or some neighbouring children of a list.
type Run struct {
	First, Last Node
	Length      int // 0 if it is none
}

// Run returns the one that has just some tokens.
func (t *Tree) Run(first, end int) Run {
	if n := t.Find(first, end); n.Exists() {
		return Run{n, n, 1}
	} else if first >= end {
		return Run{}
	}
	for n := range t.Starting(first) {
		list := t.Parent(n)
		if n.End >= end {
			break
		}
		if t.List(list) == NoList || list.End < end {
			continue
		}
		run := Run{First: n}
		for at := first; at < end; at = n.End {
			if n = t.Child(list, at); n.Kind == Unsure || n.End > end {
				return Run{}
			} else if n.Kind != Plain {
				run.Last, run.Length = n, run.Length+1
			}
		}
		if run.First.Kind == Plain || run.Last.End != end {
			break
		}
		return run
	}
	return Run{}
}

// StatementBefore returns the innermost one that ends before a token, not counting its semicolon.
func (t *Tree) StatementBefore(token int) Node {
	if token > 0 {
		for n := range t.Ending(token - 1) {
			if t.Role(n) != NoStatement {
				return n
			}
		}
	}
	return Node{}
}

// IsSemicolon reports whether a token is one that ends a statement.
func (t *Tree) IsSemicolon(token int) bool {
	return t.Is(token, ";") && t.StatementBefore(token).Exists()
}

// SuitesBefore returns how many lists of statements that have no brackets end before a token.
func (t *Tree) SuitesBefore(token int) (count int) {
	if token > 0 {
		for n := range t.Ending(token - 1) {
			if n.Kind == Suite && n.parent != 0 {
				count++
			}
		}
	}
	return count
}

// EndsItself reports whether the statement that ends before a token needs no semicolon.
func (t *Tree) EndsItself(token int) bool {
	n := t.StatementBefore(token)
	if t.Language().Words {
		return false
	}
	for n.Kind == Decorated {
		n = t.Child(n, n.End-1)
	}
	return n.Kind >= Control && n.Kind <= Directive && t.Class(token-1) == code.Closer && !t.Is(token-1, ")") ||
		n.Kind == Directive
}

// Statements yields the outermost among some tokens.
func (t *Tree) Statements(first, end int) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for at := first; at < end; at++ {
			var found Node
			for n := range t.Starting(at) {
				if n.End <= end && (t.Role(n) != NoStatement || n.Kind == Unsure) {
					found = n
				}
			}
			if found.Exists() {
				if at = found.End - 1; !yield(found) {
					return
				}
			}
		}
	}
}

// Declaring returns the statement that is nothing without n and the others of its list: an import or a declaration.
func (t *Tree) Declaring(n Node) Node {
	parent := t.Parent(n)
	isName := n.Kind == Declarator || n.Kind == Variable || n.Kind == Member || t.Is(n.First-1, "import")
	if parent.Kind == Series || t.nodes[parent.id].form == names && t.Language().Offside {
		parent = t.Parent(parent)
	} else if n.End != parent.End || t.Is(n.First-1, "=") || n.Kind == Member {
		return Node{}
	}
	isImport := parent.Kind == Simple && t.Language().Offside && (t.Is(parent.First, "import") || t.Is(parent.First, "from"))
	if whole := t.Whole(parent); isName && (parent.Kind == Declaration || isImport) && t.Role(whole) != NoStatement && t.Role(n) == NoStatement {
		return whole
	}
	return Node{}
}

// Acts reports whether n is a call, or is spelled as an assignment.
func (t *Tree) Acts(n Node) bool {
	hasValue := n.Kind == Entry || n.Kind == Declarator || n.Kind == Parameter
	return n.Kind == Call || n.Kind == Assignment || hasValue && t.Is(t.Child(n, n.End-1).First-1, "=")
}

// IsSubscript reports whether a list is what brackets hold after an operand.
func (t *Tree) IsSubscript(list Node) bool { return t.nodes[list.id].form == subscripts }

// IsChildren reports whether a list is those of an element.
func (t *Tree) IsChildren(list Node) bool { return t.nodes[list.id].form == children }

// IsChild reports whether n can be the child of an element as it is.
func (t *Tree) IsChild(n Node) bool {
	return n.Kind == Element || n.Kind == Parens && t.Is(n.First, "{")
}

// IsString reports whether n is one in quotes.
func (t *Tree) IsString(n Node) bool {
	return n.Kind == Literal && (t.FirstByte(n.First) == '"' || t.FirstByte(n.First) == '\'')
}

// NeedsStatement reports whether a list may not be empty.
func (t *Tree) NeedsStatement(list Node) bool {
	l := t.Language()
	return t.nodes[list.id].form == statements && list.parent != 0 && (l.Offside || l.Words && (list.Kind != Suite || t.Parent(list).Kind != Arm || t.Is(list.First-1, "then") || t.Is(list.First-1, "else")))
}

// OpensSuite reports whether one starts at a token.
func (t *Tree) OpensSuite(token int) bool {
	for n := range t.Starting(token) {
		if n.Kind == Suite && n.parent != 0 {
			return true
		}
	}
	return false
}

// IsLabelled reports whether some statements have a label that needs them. In C, it can go on to any that follows.
func (t *Tree) IsLabelled(first, end int) bool {
	if !t.Is(first-1, ":") || t.Parent(t.Leaf(first-1)).Kind != Clause || t.Leaf(first-2).Kind != Name {
		return false
	}
	return t.grammar.top != file || end == t.Count() || t.Class(end) == code.Closer
}

// InDirective reports whether n is a part of a line for the preprocessor.
func (t *Tree) InDirective(n Node) bool {
	const nearby = 100 // levels, which bounds the cost
	for up := 0; t.grammar.top == file && n.Exists() && up < nearby; up++ {
		if n = t.Parent(n); n.Kind == Directive {
			return true
		}
	}
	return false
}
