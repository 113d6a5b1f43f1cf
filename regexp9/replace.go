package regexp9

import "github.com/sam9-tools/sam9/regexp9/internal/find"

// ReplaceAll returns a copy of src with each match replaced by repl, in which
// $1 and ${name} stand for groups, as in [Regexp.Expand].
func (re *Regexp) ReplaceAll(src, repl []byte) []byte {
	return find.ReplaceExpanded(&re.program, src, string(repl))
}

// ReplaceAllString is [Regexp.ReplaceAll] for strings.
func (re *Regexp) ReplaceAllString(src, repl string) string {
	return find.Adopt(find.ReplaceExpanded(&re.program, find.View(src), repl))
}

// ReplaceAllTemplate returns a copy of src with each match replaced by t.
func (re *Regexp) ReplaceAllTemplate(src []byte, t *Template) []byte {
	return find.Replace(&re.program, src, t.maxGroup > 0, func(dst []byte, match []int) []byte {
		return t.Append(dst, src, match)
	})
}

// ReplaceAllLiteral returns a copy of src with each match replaced by repl as it is.
func (re *Regexp) ReplaceAllLiteral(src, repl []byte) []byte {
	return find.ReplaceLiteral(&re.program, src, repl)
}

// ReplaceAllLiteralString is [Regexp.ReplaceAllLiteral] for strings.
func (re *Regexp) ReplaceAllLiteralString(src, repl string) string {
	return find.Adopt(re.ReplaceAllLiteral(find.View(src), find.View(repl)))
}

// ReplaceAllFunc returns a copy of src with each match replaced by what repl makes of it.
func (re *Regexp) ReplaceAllFunc(src []byte, repl func([]byte) []byte) []byte {
	return find.ReplaceFunc(&re.program, src, repl)
}

// ReplaceAllStringFunc is [Regexp.ReplaceAllFunc] for strings.
func (re *Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	return find.ReplaceStringFunc(&re.program, src, repl)
}

// Expand appends template to dst, putting for $name or ${name} that group of a
// match in src, as [Regexp.FindSubmatchIndex] gives it. A name is a group's
// number or name, and without braces takes all the letters, digits and
// underscores that follow. An unknown group is empty, and $$ is a dollar sign.
func (re *Regexp) Expand(dst, template, src []byte, match []int) []byte {
	return find.Expand(&re.program, dst, string(template), src, match)
}

// ExpandString is [Regexp.Expand] for strings.
func (re *Regexp) ExpandString(dst []byte, template, src string, match []int) []byte {
	return find.Expand(&re.program, dst, template, find.View(src), match)
}
