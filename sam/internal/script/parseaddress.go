package script

var errAddress = Terse("address", "missing or malformed")

// address parses an address, or returns nil if there is none.
func (p *parser) address() *Address {
	first := &Address{Steps: p.steps()}
	for a, joins := first, 0; ; a, joins = a.Rest, joins+1 {
		r := p.skipBlanks()
		if r != ',' && r != ';' {
			break
		}
		if a != first && len(a.Steps) == 0 {
			p.fail(errAddress)
		}
		if joins == MaxNesting {
			p.failf("address has more parts than the limit of %d", MaxNesting)
		}
		p.take()
		a.Join, a.Rest = byte(r), &Address{Steps: p.steps()}
	}
	if len(first.Steps) == 0 && first.Rest == nil {
		return nil
	}
	return first
}

// steps parses a simple address. It spells out what may be left out: the +
// between two terms, and the line count after a sign.
func (p *parser) steps() (steps []Step) {
	sign := 0 // waiting for its term
	for {
		r := p.skipBlanks()
		at := p.Place
		leading := sign == 0 && (len(steps) == 0 || steps[len(steps)-1].Term == InFile)
		s := Step{Sign: sign}
		if sign == 0 && !leading {
			s.Sign = +1
		}
		switch {
		case r == '#':
			p.take()
			s.Term, s.N = AtCharacter, p.number(1)
		case isDigit(r):
			s.Term, s.N = AtLine, p.number(0)
		case r == '/' || r == '?':
			s.Term = AtMatch
			if s.Sign == 0 {
				s.Sign = +1
			}
			if r == '?' {
				s.Sign = -s.Sign
			}
			s.Pattern = p.pattern(p.patternText(p.take()), false)
		case r == '"' && leading && len(steps) == 0:
			p.allow(at, `"`)
			s.Term = InFile
			s.Pattern = p.pattern(p.patternText(p.take()), false)
		case (r == '.' || r == '$' || r == '\'') && leading:
			s.Term = map[string]Term{".": AtDot, "$": AtEnd, "'": AtMark}[p.take()]
		case r == '"' || r == '.' || r == '$' || r == '\'':
			p.fail(errAddress)
			return steps
		default:
			if sign != 0 {
				steps = append(steps, Step{Term: AtLine, Sign: sign, N: 1})
			}
			sign = 0
			if p.accept("+") {
				sign = +1
			} else if p.accept("-") {
				sign = -1
			} else {
				return steps
			}
			continue
		}
		steps, sign = append(steps, s), 0
	}
}
