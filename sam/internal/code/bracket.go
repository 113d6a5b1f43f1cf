package code

// IsOpener reports whether b is (, [ or {.
func IsOpener(b byte) bool { return b == '(' || b == '[' || b == '{' }

func isCloser(b byte) bool { return b == ')' || b == ']' || b == '}' }

func closerOf(opener byte) byte {
	if opener == '(' {
		return ')'
	}
	return opener + 2
}

// Partner returns the offset after the bracket that closes the one at the end of
// a match, by limit, or -1. It counts only brackets of that kind. A match that starts
// or ends inside a comment or a string is not in code, and has its partner there or nowhere.
func (s *Source) Partner(match Range, limit int) (end int, inCode bool) {
	open := match.End - 1
	limit = min(limit, len(s.text))
	around := s.stretchAt(match.Start)
	if around.kind == Code || around.kind == inert || around.Start == match.Start { // it may take one whole, as in "key": {
		around = s.stretchAt(open)
	}
	if around.kind != Code {
		return s.prose.partner(s.text[:min(limit, s.inside(around))], open), false
	}
	opener, closer, depth := s.text[open], closerOf(s.text[open]), 0
	for pos, rest := open, s.stretches[s.after(open):]; pos < limit; pos, rest = rest[0].End, rest[1:] {
		stop := limit
		if len(rest) > 0 {
			stop = min(limit, rest[0].Start)
		}
		for i, b := range s.text[pos:stop] {
			if b == opener {
				depth++
			} else if b == closer {
				if depth--; depth == 0 {
					return pos + i + 1, true
				}
			}
		}
		if stop == limit {
			break
		}
	}
	return -1, true
}

// proseBrackets finds partners within a comment or a string.
type proseBrackets struct {
	// Once a bracket has proved to have none, the rest of the stretch is paired
	// in one pass, or each of many such would cost a search to its end.
	paired Range
	ends   map[int]int
}

func (p *proseBrackets) partner(text []byte, open int) (end int) {
	if open >= len(text) {
		return -1
	}
	if p.paired.End != len(text) || open < p.paired.Start {
		if end, _ = new(Guesser).Partner(text, open); end >= 0 {
			return end
		}
		p.paired, p.ends = Range{open, len(text)}, map[int]int{}
		waiting := map[byte][]int{}
		for i := open; i < len(text); i++ {
			if b := text[i]; IsOpener(b) {
				waiting[closerOf(b)] = append(waiting[closerOf(b)], i)
			} else if last := len(waiting[b]) - 1; last >= 0 {
				p.ends[waiting[b][last]], waiting[b] = i+1, waiting[b][:last]
			}
		}
	}
	if end, ok := p.ends[open]; ok {
		return end
	}
	return -1
}
