package grammar

import "github.com/sam9-tools/sam9/sam/internal/code"

// These rules read the lines for the preprocessor.

func (p *parser) startsDirective() bool { return p.is("#") && p.onNewLine() }

func (p *parser) skipDirective() {
	end := p.pos + 1
	for end < p.end && p.Gap(end) != code.Newline {
		end++
	}
	// A bracket that it leaves open is paired elsewhere, and must be passed whole.
	for at := p.pos; at < end; at = p.after(at) {
		end = max(end, p.after(at))
	}
	p.postpone(end, Directive, directive)
}

// amidDirectives returns a rule for an item that may have lines for the preprocessor around it.
func amidDirectives(read rule) rule {
	return func(p *parser) {
		for p.startsDirective() {
			p.skipDirective()
		}
		end := p.pos
		for end < p.end && !p.Is(end, ",") && !(p.Gap(end) == code.Newline && p.Is(end, "#")) {
			end = p.after(end)
		}
		if end > p.pos {
			p.upTo(end, read)
		}
		for p.startsDirective() {
			p.skipDirective()
		}
	}
}

func (p *parser) directive() {
	p.next()
	switch word := string(p.token); word {
	case "define":
		p.next()
		if p.anyName(); p.is("(") && p.Gap(p.pos) == code.Joined {
			p.group(Group, typeParameters)
		}
		whole := func(read rule) bool {
			return !p.more() || p.try(func(p *parser) {
				read(p)
				p.require(!p.more())
			})
		}
		if !whole((*parser).anyExpression) && !whole((*parser).cTypeName) {
			p.postpone(p.end, Suite, statements)
		}
	case "if", "elif", "ifdef", "ifndef", "undef", "include":
		p.next()
		p.try((*parser).anyExpression)
		fallthrough
	default:
		p.opaque()
	}
}
