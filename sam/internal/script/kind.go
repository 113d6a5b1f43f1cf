package script

import (
	"slices"
	"strings"
)

// A Kind is what a command does.
type Kind uint8

const (
	Show  Kind = iota // an address alone, or an empty line
	Block             // braces

	Matches  // x and y
	Lines    // x with no pattern
	Brackets // xb and yb
	Files    // X and Y
	Bytes    // each place that has some, which need not be UTF-8

	Comments // xcomment and ycomment
	Strings
	Code
	Arguments // xarg
	Indented
	Like
	Nodes
	Statements
	Hole // xhole

	Holds   // g and v
	OnTurns // g and v with numbers
	InComment
	InString
	InCode
	HoldsLike
	HoldsNode
	InNode    // gin and vin
	HoleHolds // ghole and vhole

	Append
	Insert
	Change
	Delete
	Refit // R
	Substitute
	Move
	Copy
	Undo
	Call // a Go function

	Print
	Position
	Mark

	Load  // e
	Read  // r
	Write // w
	Name  // f
	Chdir
	Switch // b
	Open   // B
	Close  // D
	Menu   // n
	Quit

	ShellIn  // <
	ShellOut // >
	Filter   // |
	Shell    // !

	Kinds // their number
)

// A Property is something that is true of some kinds of command.
type Property uint8

const (
	Loop          Property = 1 << iota // it runs its body on each of some pieces
	Guard                              // it runs its body on its range, or does not
	Edit                               // it changes its range, or adds to it
	Local                              // it concerns only dot, and fails only if its changes are out of order
	Whole                              // it concerns whole files, and takes no address
	Fileless                           // it needs no current file
	ReadsCode                          // it heeds the language of its file
	NeedsLanguage                      // and fails if there is none
)

// A form is how a kind of command is written.
type form struct {
	name string
	// variant is the name for the other pieces of a loop, the other answer of a
	// guard, or a text that is a dollar template.
	variant    string
	properties Property
	operands   func(*parser, *Command) // parses what follows the name, to the end of the command
}

// forms has a row for each kind. One with no name is written as another is, and told by what follows.
var forms [Kinds]form

func init() { // the operands of some hold other commands, so this cannot be the variable's value
	const ofCode = ReadsCode | NeedsLanguage
	forms = [Kinds]form{
		Block: {"{", "", Local, (*parser).braces},

		Matches:  {"x", "y", Loop | Local, (*parser).matchLoop},
		Lines:    {"", "", Loop | Local, nil},
		Brackets: {"xb", "yb", Loop | ReadsCode, (*parser).patternAndBody},
		Bytes:    {"", "", Loop, nil},
		Files:    {"X", "Y", Loop | Whole | Fileless, (*parser).fileLoop},

		Comments:   {"xcomment", "ycomment", Loop | ofCode, (*parser).bodyAlone},
		Strings:    {"xstring", "ystring", Loop | ofCode, (*parser).bodyAlone},
		Code:       {"xcode", "ycode", Loop | ofCode, (*parser).bodyAlone},
		Arguments:  {"xarg", "", Loop | ReadsCode, (*parser).bodyAlone},
		Indented:   {"xindent", "yindent", Loop | ReadsCode, (*parser).patternAndBody},
		Like:       {"xlike", "ylike", Loop | ofCode, (*parser).likeAndBody},
		Nodes:      {"xnode", "ynode", Loop | ofCode, (*parser).likeAndBody},
		Statements: {"xstmt", "", Loop | ofCode, (*parser).bodyAlone},
		Hole:       {"xhole", "", Loop, (*parser).holeAndBody},

		Holds:     {"g", "v", Guard | Local, (*parser).guard},
		OnTurns:   {"", "", Guard | Local, nil},
		InComment: {"gcomment", "vcomment", Guard | ofCode, (*parser).bodyAlone},
		InString:  {"gstring", "vstring", Guard | ofCode, (*parser).bodyAlone},
		InCode:    {"gcode", "vcode", Guard | ofCode, (*parser).bodyAlone},
		HoldsLike: {"glike", "vlike", Guard | ofCode, (*parser).likeAndBody},
		HoldsNode: {"gnode", "vnode", Guard | ofCode, (*parser).likeAndBody},
		InNode:    {"gin", "vin", Guard | ofCode, (*parser).likeAndBody},
		HoleHolds: {"ghole", "vhole", Guard, (*parser).holeAndBody},

		Append:     {"a", "A", Edit | Local, (*parser).textOperand},
		Insert:     {"i", "I", Edit | Local, (*parser).textOperand},
		Change:     {"c", "C", Edit | Local, (*parser).textOperand},
		Delete:     {"d", "", Edit | Local, (*parser).noText},
		Refit:      {"R", "", Edit | ofCode, (*parser).textOperand},
		Substitute: {"s", "", Edit | Local, (*parser).substitution},
		Move:       {"m", "", 0, (*parser).targetOperand},
		Copy:       {"t", "", 0, (*parser).targetOperand},
		Undo:       {"u", "", Whole, (*parser).undoCount},

		Print:    {"p", "", Local, (*parser).printOperand},
		Position: {"=", "", 0, (*parser).positionOperand},
		Mark:     {"k", "", 0, (*parser).noOperands},

		Load:   {"e", "", Whole, (*parser).fileName},
		Read:   {"r", "", 0, (*parser).fileName},
		Write:  {"w", "", 0, (*parser).fileName},
		Name:   {"f", "", Whole, (*parser).fileName},
		Chdir:  {"cd", "", Whole | Fileless, (*parser).fileName},
		Switch: {"b", "", Whole | Fileless, (*parser).fileList},
		Open:   {"B", "", Whole | Fileless, (*parser).fileList},
		Close:  {"D", "", Whole | Fileless, (*parser).fileList},
		Menu:   {"n", "", Whole | Fileless, (*parser).noOperands},
		Quit:   {"q", "", Whole | Fileless, (*parser).noOperands},

		ShellIn:  {"<", "", 0, (*parser).shellCommand},
		ShellOut: {">", "", 0, (*parser).shellCommand},
		Filter:   {"|", "", 0, (*parser).shellCommand},
		Shell:    {"!", "", Whole | Fileless, (*parser).shellCommand},
	}
}

// Is reports whether k has any of the properties.
func (k Kind) Is(p Property) bool { return forms[k].properties&p != 0 }

// SeeksNodes reports whether k's pattern is matched by the grammar.
func (k Kind) SeeksNodes() bool { return k == Nodes || k == HoldsNode || k == InNode }

// Changes reports whether k may change the text of the current file.
func (k Kind) Changes() bool {
	return k.Is(Edit) || slices.Contains([]Kind{Move, Copy, Call, Read, ShellIn, Filter}, k)
}

// lookup returns the command with the longest name that s starts with. The name is empty if there is none.
func lookup(s string) (name string, kind Kind, variant bool) {
	for k := range forms {
		for i, candidate := range [...]string{forms[k].name, forms[k].variant} {
			if len(candidate) > len(name) && strings.HasPrefix(s, candidate) {
				name, kind, variant = candidate, Kind(k), i == 1
			}
		}
	}
	return name, kind, variant
}

// Name returns how c is written.
func (c *Command) Name() string {
	kind := c.Kind
	if kind == Lines {
		kind = Matches
	} else if kind == OnTurns {
		kind = Holds
	}
	if c.Inverse {
		return forms[kind].variant
	}
	return forms[kind].name
}
