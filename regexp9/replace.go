package regexp9

import (
	"strconv"
	"strings"
	"unicode"
	"unsafe"
)

// replace returns a copy of src in which with has appended each match's replacement.
func (re *Regexp) replace(src []byte, groups bool, with func(dst []byte, match []int) []byte) (dst []byte) {
	copied := 0
	s := re.search(src)
	for s.Next() {
		if dst == nil {
			dst = make([]byte, 0, len(src)+len(src)/8)
		}
		if match := s.current(groups); match != nil {
			dst, copied = with(append(dst, src[copied:match[0]]...), match), match[1]
		}
	}
	s.finish()
	if dst = append(dst, src[copied:]...); len(dst) == 0 {
		return nil
	}
	return dst
}

// adopt returns b as a string without copying it. Nothing else may hold b.
func adopt(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// ReplaceAll returns a copy of src with each match replaced by repl, in which
// $1 and ${name} stand for groups, as in [Regexp.Expand].
func (re *Regexp) ReplaceAll(src, repl []byte) []byte {
	return re.ReplaceAllTemplate(src, re.dollarTemplate(string(repl)))
}

// ReplaceAllString is [Regexp.ReplaceAll] for strings.
func (re *Regexp) ReplaceAllString(src, repl string) string {
	return adopt(re.ReplaceAllTemplate(view(src), re.dollarTemplate(repl)))
}

// ReplaceAllTemplate returns a copy of src with each match replaced by t.
func (re *Regexp) ReplaceAllTemplate(src []byte, t *Template) []byte {
	return re.replace(src, t.maxGroup > 0, func(dst []byte, match []int) []byte { return t.Append(dst, src, match) })
}

// ReplaceAllLiteral returns a copy of src with each match replaced by repl as it is.
func (re *Regexp) ReplaceAllLiteral(src, repl []byte) []byte {
	return re.replace(src, false, func(dst []byte, _ []int) []byte { return append(dst, repl...) })
}

// ReplaceAllLiteralString is [Regexp.ReplaceAllLiteral] for strings.
func (re *Regexp) ReplaceAllLiteralString(src, repl string) string {
	return adopt(re.ReplaceAllLiteral(view(src), view(repl)))
}

// ReplaceAllFunc returns a copy of src with each match replaced by what repl makes of it.
func (re *Regexp) ReplaceAllFunc(src []byte, repl func([]byte) []byte) []byte {
	return re.replace(src, false, func(dst []byte, match []int) []byte {
		return append(dst, repl(src[match[0]:match[1]:match[1]])...)
	})
}

// ReplaceAllStringFunc is [Regexp.ReplaceAllFunc] for strings.
func (re *Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	return adopt(re.replace(view(src), false, func(dst []byte, match []int) []byte {
		return append(dst, repl(src[match[0]:match[1]])...)
	}))
}

// Expand appends template to dst, putting for $name or ${name} that group of a
// match in src, as [Regexp.FindSubmatchIndex] gives it. A name is a group's
// number or name, and without braces takes all the letters, digits and
// underscores that follow. An unknown group is empty, and $$ is a dollar sign.
func (re *Regexp) Expand(dst, template, src []byte, match []int) []byte {
	return re.dollarTemplate(string(template)).Append(dst, src, match)
}

// ExpandString is [Regexp.Expand] for strings.
func (re *Regexp) ExpandString(dst []byte, template, src string, match []int) []byte {
	return re.dollarTemplate(template).Append(dst, view(src), match)
}

func (re *Regexp) dollarTemplate(text string) *Template {
	t := new(Template)
	for {
		plain, rest, found := strings.Cut(text, "$")
		if t.addText(plain); !found {
			return t
		}
		name, after, ok := cutName(rest)
		if !ok {
			t.addText("$")
			text = strings.TrimPrefix(rest, "$")
			continue
		}
		group, err := strconv.Atoi(name)
		if err != nil || len(name) > 1 && name[0] == '0' {
			group = re.SubexpIndex(name)
		}
		if 0 <= group && group <= re.NumSubexp() {
			t.addGroup(group)
		}
		text = after
	}
}

// cutName splits name or {name} off the front of s.
func cutName(s string) (name, rest string, ok bool) {
	s, braced := strings.CutPrefix(s, "{")
	rest = strings.TrimLeftFunc(s, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	name, ok = s[:len(s)-len(rest)], true
	if braced {
		rest, ok = strings.CutPrefix(rest, "}")
	}
	return name, rest, ok && name != ""
}
