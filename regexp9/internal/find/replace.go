package find

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sam9-tools/sam9/regexp9/internal/engine"
)

// Replace returns a copy of src in which with has appended each match's replacement.
func Replace(p *engine.Program, src []byte, what What, with func(dst []byte, match []int) []byte) (dst []byte) {
	copied := 0
	if m := Begin(p, src, what); m != nil {
		for m.Next() {
			if dst == nil {
				dst = make([]byte, 0, len(src)+len(src)/8)
			}
			if match := what.of(m); match != nil {
				dst, copied = with(append(dst, src[copied:match[0]]...), match), match[1]
			}
		}
		Finish(m)
	}
	dst = append(dst, src[copied:]...)
	if len(dst) == 0 {
		return nil
	}
	return dst
}

// ReplaceLiteral replaces each match with repl as it is.
func ReplaceLiteral(p *engine.Program, src, repl []byte) []byte {
	return Replace(p, src, Whole, func(dst []byte, _ []int) []byte { return append(dst, repl...) })
}

// ReplaceFunc replaces each match with what repl makes of it.
func ReplaceFunc(p *engine.Program, src []byte, repl func([]byte) []byte) []byte {
	return Replace(p, src, Whole, func(dst []byte, match []int) []byte {
		return append(dst, repl(Bytes(src, match))...)
	})
}

// ReplaceStringFunc is ReplaceFunc for strings.
func ReplaceStringFunc(p *engine.Program, src string, repl func(string) string) string {
	return Adopt(Replace(p, View(src), Whole, func(dst []byte, match []int) []byte {
		return append(dst, repl(src[match[0]:match[1]])...)
	}))
}

// ReplaceExpanded replaces each match with a template, as Expand reads it.
func ReplaceExpanded(p *engine.Program, src []byte, template string) []byte {
	if !strings.Contains(template, "$") {
		return ReplaceLiteral(p, src, View(template))
	}
	pieces, what := parseTemplate(make([]piece, 0, 8), template), Whole
	for _, piece := range pieces {
		what = what || piece.group > 0 || piece.name != ""
	}
	return Replace(p, src, what, func(dst []byte, match []int) []byte {
		return expand(p, dst, pieces, src, match)
	})
}

// Expand appends a template to dst, with the groups of a match in src for $1 and ${name}.
func Expand(p *engine.Program, dst []byte, template string, src []byte, match []int) []byte {
	return expand(p, dst, parseTemplate(make([]piece, 0, 8), template), src, match)
}

// A piece is some text, and then a group by its number or its name.
type piece struct {
	text  string
	group int // or -1
	name  string
}

func parseTemplate(pieces []piece, template string) []piece {
	const maxDigits = 9 // a longer number is a name
	for {
		plain, rest, found := strings.Cut(template, "$")
		if !found {
			return append(pieces, piece{text: plain, group: -1})
		}
		name, after, ok := cutName(rest)
		number, err := strconv.Atoi(name)
		switch {
		case !ok:
			pieces, after = append(pieces, piece{text: template[:len(plain)+1], group: -1}), strings.TrimPrefix(rest, "$")
		case err != nil || len(name) > maxDigits || len(name) > 1 && name[0] == '0':
			pieces = append(pieces, piece{plain, -1, name})
		default:
			pieces = append(pieces, piece{text: plain, group: number})
		}
		template = after
	}
}

func expand(p *engine.Program, dst []byte, pieces []piece, src []byte, match []int) []byte {
	tookPart := func(group int) bool { return group >= 0 && group < len(match)/2 && match[2*group] >= 0 }
	for _, piece := range pieces {
		dst = append(dst, piece.text...)
		group := piece.group
		// Several groups may have one name, and the first that took part has it.
		for i := 1; piece.name != "" && i < len(p.Names) && !tookPart(group); i++ {
			if p.Names[i] == piece.name {
				group = i
			}
		}
		if tookPart(group) {
			dst = append(dst, src[match[2*group]:match[2*group+1]]...)
		}
	}
	return dst
}

// cutName splits name or {name} off the front of s.
func cutName(s string) (name, rest string, ok bool) {
	s, braced := strings.CutPrefix(s, "{")
	isInName := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	rest = strings.TrimLeftFunc(s, isInName)
	name, ok = s[:len(s)-len(rest)], true
	if braced {
		rest, ok = strings.CutPrefix(rest, "}")
	}
	return name, rest, ok && name != ""
}
