package sam

// address parses an address, or returns nil if there is none.
func (p *parser) address() *address {
	first := &address{steps: p.steps()}
	for a, joins := first, 0; ; a, joins = a.rest, joins+1 {
		r := p.skipBlanks()
		if r != ',' && r != ';' {
			break
		}
		if a != first && len(a.steps) == 0 {
			p.fail(errAddress)
		}
		if joins == maxNesting {
			p.failf("address has more parts than the limit of %d", maxNesting)
		}
		p.take()
		a.join, a.rest = byte(r), &address{steps: p.steps()}
	}
	if len(first.steps) == 0 && first.rest == nil {
		return nil
	}
	return first
}

// steps parses a simple address. It spells out what may be left out: the +
// between two terms, and the line count after a sign.
func (p *parser) steps() (steps []step) {
	sign := 0 // waiting for its term
	for {
		r := p.skipBlanks()
		at := p.place
		leading := sign == 0 && (len(steps) == 0 || steps[len(steps)-1].kind == '"')
		s := step{kind: byte(r), sign: sign}
		if sign == 0 && !leading {
			s.sign = +1
		}
		switch {
		case r == '#':
			p.take()
			s.n = p.number(1)
		case isDigit(r):
			s.kind, s.n = 'l', p.number(0)
		case r == '/' || r == '?':
			if s.kind = '/'; s.sign == 0 {
				s.sign = +1
			}
			if r == '?' {
				s.sign = -s.sign
			}
			s.pattern = p.pattern(p.patternText(p.take()), false)
		case r == '"' && leading && len(steps) == 0:
			p.allow(at, `"`)
			s.pattern = p.pattern(p.patternText(p.take()), false)
		case (r == '.' || r == '$' || r == '\'') && leading:
			p.take()
		case r == '"' || r == '.' || r == '$' || r == '\'':
			p.fail(errAddress)
			return steps
		default:
			if sign != 0 {
				steps = append(steps, step{kind: 'l', sign: sign, n: 1})
			}
			if sign = 0; p.accept("+") {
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
