package regexp

import "github.com/sam9-tools/sam9/regexp9/internal/find"

// ReplaceAll returns a copy of src with each match replaced by repl, as [Regexp.Expand] reads it.
func (re *Regexp) ReplaceAll(src, repl []byte) []byte {
	return find.ReplaceExpanded(re.program(), src, string(repl))
}

// ReplaceAllString is [Regexp.ReplaceAll] for strings.
func (re *Regexp) ReplaceAllString(src, repl string) string {
	return find.Adopt(find.ReplaceExpanded(re.program(), find.View(src), repl))
}

// ReplaceAllLiteral returns a copy of src with each match replaced by repl as it is.
func (re *Regexp) ReplaceAllLiteral(src, repl []byte) []byte {
	return find.ReplaceLiteral(re.program(), src, repl)
}

// ReplaceAllLiteralString is [Regexp.ReplaceAllLiteral] for strings.
func (re *Regexp) ReplaceAllLiteralString(src, repl string) string {
	return find.Adopt(re.ReplaceAllLiteral(find.View(src), find.View(repl)))
}

// ReplaceAllFunc returns a copy of src with each match replaced by what repl makes of it.
func (re *Regexp) ReplaceAllFunc(src []byte, repl func([]byte) []byte) []byte {
	return find.ReplaceFunc(re.program(), src, repl)
}

// ReplaceAllStringFunc is [Regexp.ReplaceAllFunc] for strings.
func (re *Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	return find.ReplaceStringFunc(re.program(), src, repl)
}

// Expand appends template to dst, with the groups of a match in src for $1 and ${name}.
func (re *Regexp) Expand(dst, template, src []byte, match []int) []byte {
	return find.Expand(re.program(), dst, string(template), src, match)
}

// ExpandString is [Regexp.Expand] for strings.
func (re *Regexp) ExpandString(dst []byte, template, src string, match []int) []byte {
	return find.Expand(re.program(), dst, template, find.View(src), match)
}
