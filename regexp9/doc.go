// Package regexp9 matches regular expressions as Plan 9's sam does: by
// characters, leftmost-longest, with POSIX submatches.
//
// It is for programs that want sam's, ed's or egrep's patterns, back-references,
// or searches of a range. Its methods to match, find, replace, expand and split
// have the names of package regexp's, but a pattern may mean something else here:
//
//	re := regexp9.MustCompile(`([a-z]+)=([0-9]+)`)
//	re.ReplaceAllString("x=1", "$2=$1")
//
// A program that has patterns for package regexp, and wants the same results
// sooner, should import [github.com/sam9-tools/sam9/regexp9/regexp] instead.
//
// # Dialects
//
// [Compile] reads Plan 9 syntax, which is small:
//
//	e0: e1 | e0 '|' e1
//	e1: e2 | e1 e2
//	e2: e3 | e2 '*' | e2 '+' | e2 '?'
//	e3: character | '[' class ']' | '.' | '^' | '$' | '(' e0 ')'
//
// \n is a newline, and a backslash quotes any other character. (?i) ignores
// case, (?s) lets . match a newline, (?U) asks for the shortest match, and
// (?: starts a group that does not capture.
//
// [CompileWith] also reads ed's [Basic], egrep's [Extended] and [Perl] syntax. The
// file docs/patterns.md sets the dialects side by side.
//
// # What a match is
//
// The match is the leftmost, and of those the longest. Within it, from left to
// right, each part is as long as the rest allows. ^ and $ match at the ends of
// lines; . and negated classes do not match a newline. An invalid byte is one
// character, matched only by . and negated classes. Offsets count bytes.
//
// In the Perl dialect the match and its groups are the first that a backtracker
// would find, and negated classes match a newline.
//
// # Beyond package regexp
//
// [Regexp.All] and [Regexp.AllSubmatch] iterate without allocating for each
// match. A [Searcher] searches a range of a text, forward or backward, with
// assertions that see the text around it, and stops when a context is done.
// [Regexp.FindRunesIndex] matches over a []rune. A [Template] is a replacement
// in the manner of sam and sed.
//
// # Cost
//
// Finding all matches takes time linear in the text, unless the pattern has a
// back-reference. A search with one has a budget, and running out of it is
// [ErrBudget], never "no match". A Searcher returns that error. The other
// methods have no error result and panic with it, so give a pattern from
// outside to a Searcher, or first check [Traits].Backrefs.
package regexp9
