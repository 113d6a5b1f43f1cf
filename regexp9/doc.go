// Package regexp9 matches regular expressions as Plan 9's sam does: by
// characters, leftmost-longest, with POSIX submatches.
//
// It has package regexp's methods to match, find, replace, expand and split, so
// a program can switch by changing the import and the constructor:
//
//	re := regexp9.MustCompile(`([a-z]+)=([0-9]+)`)
//	re.ReplaceAllString("x=1", "$2=$1")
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
// [CompileWith] also reads ed's [Basic] and egrep's [Extended] syntax. Patterns
// written for package regexp, with \d, \w or {2}, want Extended. The file
// docs/patterns.md sets the dialects side by side.
//
// # What a match is
//
// The match is the leftmost, and of those the longest. Within it, from left to
// right, each part is as long as the rest allows. ^ and $ match at the ends of
// lines; . and negated classes do not match a newline. An invalid byte is one
// character, matched only by . and negated classes. Offsets count bytes.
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
