// Package sam runs the command language of Plan 9's sam, whose structural
// regular expressions cut text into pieces by pattern rather than by line.
//
// # Scripts
//
// [Compile] parses a whole script, and [Script.Apply] runs it:
//
//	script, err := sam.Compile(`x/"[^"]*"/ x/ +/ c/_/`)
//	...
//	edited, err := script.Apply(text)
//
// [Script.Changes] returns the edits instead of the new text, and [Script.Run]
// filters a stream, on all cores and in bounded memory when it can.
//
//	script:   { command ( newline | ';' ) }
//	command:  [ address ] action
//	action:   ( x | y | xb | yb | xindent | yindent | g | v | X | Y ) /regexp/ command
//	        | ( x | y | g | v )( comment | string | code | like/code/ | node/code/ ) command
//	        | ( gin | vin )/code/ command  |  ( xarg | xstmt | xhole name ) command
//	        | ( ghole | vhole ) name/regexp/ command
//	        | ( g | v ) turns command
//	        | '{' script '}'
//	        | ( a | c | i | A | C | I | R ) /text/  |  d  |  s[n]/regexp/text/[gi]  |  ( m | t ) address
//	        | p[/template/]  |  =  |  =#  |  =+  |  k  |  u[n]  |  n  |  q
//	        | ( b | B | D ) names  |  ( e | r | w | f | cd ) name
//	        | ( '<' | '>' | '|' | '!' ) shell-command
//	address:  [ simple ] { ( ',' | ';' ) [ simple ] }
//	simple:   { #n | n | $ | . | ' | /regexp/ | ?regexp? | "regexp" | + | - }
//
// Pass values in [Options].Args, which the dollar templates of A, C and I read as
// $name, or quote them into the script with [QuoteText] and [Options.QuotePattern].
// [Script.Warnings] points out spellings that mean something else in sed or perl.
//
// A command's changes are addressed in the text as it was when the command
// began, and are applied together or not at all. The file docs/language.md is
// the reference.
//
// # Pipelines
//
// A [Pipeline] composes the loops and guards in Go, with no script. It yields
// each [Selection], or passes it to a function that returns its replacement.
//
// # Code
//
// Some loops and guards read a text as a program, in the language that its name,
// [Options].Language or a [Lang] stage gives. [XNode] finds code by its
// grammar, and [Pipeline.Rewrite] replaces it with code that fits. The files docs/nodes.md
// and docs/code.md describe them.
//
// # Editors
//
// An [Editor] holds several files, with their dots and undo histories, from
// one script to the next. A [Reader] parses commands as they arrive.
//
// Files and shell commands reach a script only through the [System] in its
// [Env]. Without one, it can touch nothing but its text.
package sam
