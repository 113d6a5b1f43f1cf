package sam

import (
	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// Lang, as the first stage, says which of [Languages] the text is in. Without it
// only a #! line can. [LanguageOf] gives the language of a file's name.
func Lang(name string) Stage { return Stage{kind: choosesLanguage, text: name} }

// A Region is one of the three things that each byte of a program is.
type Region uint8

// The regions. What a string interpolates is Code.
const (
	Code Region = iota
	Comment
	String
)

func (r Region) stage(kinds [3]script.Kind, inverse bool) Stage {
	if r > String {
		return Stage{}
	}
	return Stage{kind: kinds[r], inverse: inverse}
}

var (
	regionLoops  = [3]script.Kind{script.Code, script.Comments, script.Strings}
	regionGuards = [3]script.Kind{script.InCode, script.InComment, script.InString}
)

// XIn passes on each stretch of code, each comment or each string.
func XIn(r Region) Stage { return r.stage(regionLoops, false) }

// YIn passes on the pieces before, between and after those of [XIn].
func YIn(r Region) Stage { return r.stage(regionLoops, true) }

// GIn passes on the pieces that start in a region.
func GIn(r Region) Stage { return r.stage(regionGuards, false) }

// VIn passes on the pieces that do not.
func VIn(r Region) Stage { return r.stage(regionGuards, true) }

// XArg passes on each item between the commas of the brackets that close at a piece's end.
func XArg() Stage { return Stage{kind: script.Arguments} }

// XIndent is [X], with each match extended through the block that is indented under it.
func XIndent(re *regexp9.Regexp) Stage { return Stage{kind: script.Indented, re: re} }

// YIndent passes on the pieces before, between and after those of [XIndent].
func YIndent(re *regexp9.Regexp) Stage { return Stage{kind: script.Indented, re: re, inverse: true} }

// XLike passes on each piece of code that reads like a pattern, in which $name takes
// an expression and $*name any tokens. [Selection.Named] gives what each took.
func XLike(pattern string) Stage { return Stage{kind: script.Like, text: pattern} }

// YLike passes on the pieces before, between and after those of [XLike].
func YLike(pattern string) Stage { return Stage{kind: script.Like, text: pattern, inverse: true} }

// GLike passes on the pieces that hold code like a pattern.
func GLike(pattern string) Stage { return Stage{kind: script.HoldsLike, text: pattern} }

// VLike passes on the pieces that hold none.
func VLike(pattern string) Stage { return Stage{kind: script.HoldsLike, text: pattern, inverse: true} }

// XNode passes on each node of the code that reads like a pattern, in which $name takes one
// node and $*name a run of them. Matches may nest, and the outer comes first. Of an [Action]'s
// changes to both, the outer stands; [Pipeline.Rewrite] makes both.
func XNode(pattern string) Stage { return Stage{kind: script.Nodes, text: pattern} }

// YNode passes on the pieces before, between and after the outermost of those of [XNode].
func YNode(pattern string) Stage { return Stage{kind: script.Nodes, text: pattern, inverse: true} }

// GNode passes on the pieces that are or hold a node like a pattern.
func GNode(pattern string) Stage { return Stage{kind: script.HoldsNode, text: pattern} }

// VNode passes on the other pieces.
func VNode(pattern string) Stage { return Stage{kind: script.HoldsNode, text: pattern, inverse: true} }

// GInside passes on the pieces that lie within a larger node like a pattern.
func GInside(pattern string) Stage { return Stage{kind: script.InNode, text: pattern} }

// VInside passes on the other pieces.
func VInside(pattern string) Stage { return Stage{kind: script.InNode, text: pattern, inverse: true} }

// XStmt passes on each outermost statement in a piece.
func XStmt() Stage { return Stage{kind: script.Statements} }

// XHole passes on the text of a hole or a group of an earlier stage, by its name or its number.
func XHole(name string) Stage { return Stage{kind: script.Hole, text: name} }

// GHole passes on the pieces for which that text holds a match of re. Under [regexp9.Options].Edges, ^ and $ are its ends.
func GHole(name string, re *regexp9.Regexp) Stage {
	return Stage{kind: script.HoleHolds, text: name, re: re}
}

// VHole passes on the other pieces.
func VHole(name string, re *regexp9.Regexp) Stage {
	return Stage{kind: script.HoleHolds, text: name, re: re, inverse: true}
}
