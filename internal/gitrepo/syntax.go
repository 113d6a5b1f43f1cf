package gitrepo

import (
	"iter"
	"strings"
)

// parseConfig yields the keys and values of a configuration file, up to its
// first fault. A key with no value is true.
func parseConfig(text string) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		rest := strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
		section := ""
		for {
			rest = strings.TrimLeft(rest, " \t\r\n")
			name := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNameChar))]
			switch {
			case strings.HasPrefix(rest, "#") || strings.HasPrefix(rest, ";"):
				_, rest, _ = strings.Cut(rest, "\n")
			case strings.HasPrefix(rest, "["):
				section, rest = cutSection(rest[1:])
			case name == "":
				return
			default:
				value := "true"
				rest = strings.TrimLeft(rest[len(name):], " \t")
				if strings.HasPrefix(rest, "=") {
					value, rest = cutValue(rest[1:])
				}
				if !yield(section+"."+strings.ToLower(name), value) {
					return
				}
			}
		}
	}
}

func isNameChar(r rune) bool {
	return r == '-' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z'
}

// cutSection splits off what follows a [, through its ]. Only a quoted part keeps its case.
func cutSection(s string) (section, rest string) {
	end := strings.IndexAny(s, `"]`)
	if end < 0 {
		return "", ""
	}
	section = strings.ToLower(strings.TrimSpace(s[:end]))
	if s[end] == ']' {
		return section, s[end+1:]
	}
	quoted := []byte(section + ".")
	for i := end + 1; i+1 < len(s); i++ {
		switch s[i] {
		case '"':
			return string(quoted), s[i+2:]
		case '\\':
			i++
		}
		quoted = append(quoted, s[i])
	}
	return "", ""
}

// cutValue splits off what follows an =, to the end of its last line.
func cutValue(s string) (value, rest string) {
	var out []byte
	kept, quoted := 0, false // out[kept:] is blanks that may be the last
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\n', !quoted && (c == '#' || c == ';'):
			_, rest, _ = strings.Cut(s[i:], "\n")
			return string(out[:kept]), rest
		case !quoted && (c == ' ' || c == '\t'):
			if len(out) > 0 {
				out = append(out, c)
			}
			continue
		case c == '"':
			quoted = !quoted
		case c == '\\' && i+1 < len(s):
			i++
			if at := strings.IndexByte(`ntb"\`, s[i]); at >= 0 {
				out = append(out, "\n\t\b\"\\"[at])
			}
		default:
			out = append(out, c)
		}
		kept = len(out)
	}
	return string(out[:kept]), ""
}
