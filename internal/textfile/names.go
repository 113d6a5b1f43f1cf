package textfile

import (
	"fmt"
	"iter"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// commonNames are those that neither registry has, without their punctuation.
var commonNames = map[string]string{
	"ascii": "us-ascii", // which on the web means windows-1252
	"cp932": "shift_jis", "windows932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "uhc": "euc-kr", "ms949": "euc-kr",
	"cp950": "big5", "ms950": "big5", "windows950": "big5", "euccn": "gbk", "ujis": "euc-jp", "cp874": "windows-874",
	"latin7": "iso-8859-13", "latin9": "iso-8859-15", "macroman": "macintosh", "maccyrillic": "x-mac-cyrillic",
	"cp1047": "ibm1047", "cp858": "ibm00858", "ibm858": "ibm00858", "cp1140": "ibm01140",
}

// LookupCharset returns the charset with an IANA, web or common name, or nil for
// UTF-8. Case and punctuation do not matter.
func LookupCharset(name string) (*Charset, error) {
	bare := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	switch strings.TrimPrefix(bare, "cs") {
	case "", "utf8", "utf8sig", "utf8bom", "cp65001", "unicode11utf8", "unicode20utf8", "xunicode20utf8":
		return nil, nil
	case "utf16", "ucs2", "unicode", "iso10646ucs2":
		return anyUTF16, nil
	case "utf16le", "ucs2le", "unicodefeff":
		return utf16LE, nil
	case "utf16be", "ucs2be", "unicodefffe":
		return utf16BE, nil
	case "utf32", "ucs4":
		return anyUTF32, nil
	case "utf32le", "ucs4le":
		return utf32LE, nil
	case "utf32be", "ucs4be":
		return utf32BE, nil
	case "ascii":
		name = "us-ascii"
	}
	e := registered(name, bare)
	switch {
	case e == nil:
		return nil, fmt.Errorf("unknown encoding %q; try a name such as windows-1252, shift_jis or utf-16le", name)
	case hasShifts(e):
		return nil, fmt.Errorf("%s has shift states, so no part of a file can be placed or changed by itself; "+
			"convert it with iconv", name)
	}
	return &Charset{name: name, legacy: newLegacy(e, strings.Contains(bare, "hkscs"))}, nil
}

func registered(name, bare string) encoding.Encoding {
	if usual := commonNames[bare]; usual != "" {
		name, bare = usual, ""
	}
	// IANA comes first, in every spelling, because on the web latin1 means windows-1252.
	for _, lookup := range []func(string) (encoding.Encoding, error){ianaindex.IANA.Encoding, htmlindex.Get} {
		for spelled := range spellings(name, bare) {
			if e, _ := lookup(spelled); e != nil && e != encoding.Replacement {
				return e
			}
		}
	}
	return nil
}

// spellings yields name, and bare with up to two hyphens or underscores put in.
func spellings(name, bare string) iter.Seq[string] {
	const longest = 24
	return func(yield func(string) bool) {
		var spell func(head, tail string, marks int) bool
		spell = func(head, tail string, marks int) bool {
			for i := 1; marks > 0 && i < len(tail); i++ {
				if !spell(head+tail[:i]+"-", tail[i:], marks-1) || !spell(head+tail[:i]+"_", tail[i:], marks-1) {
					return false
				}
			}
			return yield(head + tail)
		}
		if yield(name) && bare != "" && len(bare) <= longest {
			spell("", bare, 2)
		}
	}
}

// hasShifts reports whether e stores a character differently after another.
func hasShifts(e encoding.Encoding) bool {
	const sample = "中"
	one, _ := e.NewEncoder().String(sample)
	two, _ := e.NewEncoder().String(sample + sample)
	return two != one+one
}
