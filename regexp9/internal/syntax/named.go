package syntax

import (
	"iter"
	"maps"
	"strings"
	"sync"
	"unicode"

	"github.com/sam9-tools/sam9/utf"
)

// WordSet returns the characters of \w.
var WordSet = lazySet(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.M, unicode.Nd, unicode.Pc)

var (
	digitSet = Set{{'0', '9'}}
	spaceSet = lazySet(unicode.White_Space)
	graphSet = lazySet(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Cf, unicode.Co)
	alphaSet = lazySet(unicode.L, unicode.Nl, unicode.Other_Alphabetic)

	anyChar    = Set{}.complement()
	notNewline = Set{{'\n', '\n'}}.complement()
)

// posixClass returns the set of [:name:], or nil.
func posixClass(name string) Set {
	switch name {
	case "alnum":
		return Union(alphaSet(), tableSet(unicode.Nd))
	case "alpha":
		return alphaSet()
	case "blank":
		return Union(tableSet(unicode.Zs), Set{{'\t', '\t'}})
	case "cntrl":
		return tableSet(unicode.Cc)
	case "digit":
		return digitSet
	case "graph":
		return graphSet()
	case "lower":
		return tableSet(unicode.Ll, unicode.Other_Lowercase)
	case "print":
		return Union(graphSet(), tableSet(unicode.Zs))
	case "punct":
		return tableSet(unicode.P, unicode.S)
	case "space":
		return spaceSet()
	case "upper":
		return tableSet(unicode.Lu, unicode.Other_Uppercase)
	case "word":
		return WordSet()
	case "xdigit":
		return Set{{'0', '9'}, {'A', 'F'}, {'a', 'f'}}
	}
	return nil
}

// unicodeClass returns the set of \p{name}, or nil.
func unicodeClass(name string) Set {
	if name == "Any" {
		return Set{{0, unicode.MaxRune}}
	}
	if short, ok := unicode.CategoryAliases[name]; ok {
		name = short
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		if table := tables[name]; table != nil {
			return tableSet(table)
		}
	}
	return nil
}

// looseUnicodeClass is unicodeClass with the further names that Go has, and
// with no regard for case, blanks, hyphens and underscores.
func looseUnicodeClass(name string) Set {
	if set := unicodeClass(name); set != nil {
		return set
	}
	bare := func(s string) string {
		return strings.ToLower(strings.NewReplacer(" ", "", "-", "", "_", "").Replace(s))
	}
	name = bare(name)
	switch name {
	case "any":
		return unicodeClass("Any")
	case "ascii":
		return Set{{0, unicode.MaxASCII}}
	case "assigned":
		return Union(tableSet(unicode.Cn), Set{{utf.Invalid, utf.Invalid}}).complement()
	}
	for _, names := range []iter.Seq[string]{
		maps.Keys(unicode.Categories), maps.Keys(unicode.CategoryAliases),
		maps.Keys(unicode.Scripts), maps.Keys(unicode.Properties),
	} {
		for known := range names {
			if bare(known) == name {
				return unicodeClass(known)
			}
		}
	}
	return nil
}

func lazySet(tables ...*unicode.RangeTable) func() Set {
	return sync.OnceValue(func() Set { return tableSet(tables...) })
}

func tableSet(tables ...*unicode.RangeTable) Set {
	var ranges []Range
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{lo, hi})
			return
		}
		for c := lo; c <= hi; c += stride {
			ranges = append(ranges, Range{c, c})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return normalize(ranges)
}
