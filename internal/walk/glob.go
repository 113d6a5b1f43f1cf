package walk

import (
	"strings"
	"unicode"
)

// translateGlob rewrites one of git's globs in doublestar's syntax, with each
// byte as a character. Git never matches a malformed one. If it is to ignore
// case, it is for names in lower case.
func translateGlob(glob string, ignoreCase bool) (_ string, ok bool) {
	var out strings.Builder
	literal := func(c byte) {
		if strings.IndexByte(`\*?[]{},!^-`, c) >= 0 {
			out.WriteByte('\\')
		}
		if ignoreCase && 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		out.WriteRune(rune(c))
	}
	for i := 0; i < len(glob); i++ {
		switch c := glob[i]; c {
		case '\\':
			if i++; i == len(glob) {
				return "", false
			}
			literal(glob[i])
		case '?':
			out.WriteByte(c)
		case '*':
			start := i
			for i+1 < len(glob) && glob[i+1] == '*' {
				i++
			}
			spansDirectories := i > start && (start == 0 || glob[start-1] == '/')
			switch {
			case spansDirectories && i+1 == len(glob):
				out.WriteString("**/?*") // what is inside, and not the directory itself
			case spansDirectories && glob[i+1] == '/':
				out.WriteString("**")
			default:
				out.WriteByte('*')
			}
		case '[':
			members, length := parseClass(glob[i:], ignoreCase)
			if length == 0 || members == "" {
				return "", false
			}
			out.WriteByte('[')
			for j := range len(members) {
				literal(members[j])
			}
			out.WriteByte(']')
			i += length - 1
		default:
			literal(c)
		}
	}
	return out.String(), true
}

// parseClass returns the bytes that the class at the start of glob matches, and
// its length, which is 0 if it is malformed.
func parseClass(glob string, ignoreCase bool) (members string, length int) {
	var in [256]bool
	i := 1
	negated := strings.HasPrefix(glob[i:], "!") || strings.HasPrefix(glob[i:], "^")
	if negated {
		i++
	}
	next := func() (c byte) {
		if glob[i] == '\\' && i+1 < len(glob) {
			i++
		}
		c, i = glob[i], i+1
		return c
	}
	for first := i; i == first || !strings.HasPrefix(glob[i:], "]"); {
		if i == len(glob) {
			return "", 0
		}
		inside, _, closed := strings.Cut(glob[i:], "]")
		if closed && len(inside) > 2 && strings.HasPrefix(inside, "[:") && strings.HasSuffix(inside, ":") {
			belongs := namedClass(inside[2 : len(inside)-1])
			if belongs == nil {
				return "", 0
			}
			for c := range rune(0x80) {
				in[c] = in[c] || belongs(c)
			}
			i += len(inside) + 1
			continue
		}
		lo := next()
		if in[lo] = true; i+1 < len(glob) && glob[i] == '-' && glob[i+1] != ']' {
			i++
			for c, hi := int(lo), int(next()); c <= hi; c++ {
				in[c] = true
			}
		}
	}
	for upper := 'A'; ignoreCase && upper <= 'Z'; upper++ {
		lower := upper + 'a' - 'A'
		in[lower] = in[lower] || in[upper]
		in[upper] = in[lower]
	}
	var list []byte
	for c, listed := range in {
		if listed != negated && c != '/' {
			list = append(list, byte(c))
		}
	}
	return string(list), i + 1
}

func namedClass(name string) func(rune) bool {
	isAlnum := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	isGraph := func(r rune) bool { return unicode.IsPrint(r) && r != ' ' }
	return map[string]func(rune) bool{
		"alnum":  isAlnum,
		"alpha":  unicode.IsLetter,
		"blank":  func(r rune) bool { return r == ' ' || r == '\t' },
		"cntrl":  unicode.IsControl,
		"digit":  unicode.IsDigit,
		"graph":  isGraph,
		"lower":  unicode.IsLower,
		"print":  unicode.IsPrint,
		"punct":  func(r rune) bool { return isGraph(r) && !isAlnum(r) },
		"space":  unicode.IsSpace,
		"upper":  unicode.IsUpper,
		"xdigit": func(r rune) bool { return unicode.Is(unicode.ASCII_Hex_Digit, r) },
	}[name]
}
