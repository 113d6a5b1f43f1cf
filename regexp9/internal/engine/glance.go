package engine

import (
	"context"

	"github.com/sam9-tools/sam9/regexp9/internal/dfa"
	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
)

// Most searches are of short texts, and many need no Matcher.

// A Want is how much of an answer a glance is to give.
type Want uint8

const (
	AnyMatch Want = iota // its offsets mean nothing, unless there is none
	Span
	// Groups take a Matcher, so a glance only tries to show that there is no match.
	Groups
)

// glanceText is the most that is searched at a glance, which may be wasted.
const glanceText = 4 * shortText

// Unsure is the end that a glance gives when a Matcher must search.
const Unsure = -2

// Glance returns the first match in text that starts at or after pos, or an end of -1 or Unsure.
func (p *Program) Glance(text []byte, pos int, want Want) (start, end int) {
	switch {
	case len(text)-pos < p.minBytes:
		return -1, -1
	case p.atStart && (pos > 0 || p.minBytes > 0 && !p.first.Has(text[0]) || p.atEnd && len(text) > p.maxBytes):
		return -1, -1
	case want == AnyMatch && p.alwaysMatches:
		return 0, 0
	}
	t := p.tuned.Load()
	if t == nil {
		return -1, p.glanceCold(text, pos)
	}
	if p.atEnd && !p.atStart {
		return p.glanceBack(t, text, pos, len(text))
	}
	if len(text)-pos > glanceText || want == Groups && t.lastMatched.Load() {
		return -1, Unsure
	}
	for {
		kind, busyUntil := searching, 0
		if t.filter != nil {
			if pos, busyUntil = t.filter.First(text, pos); pos < 0 {
				return -1, -1
			} else if t.filter.IsShape() {
				return pos, pos + t.filter.Width()
			}
			kind = verifying
		} else if t.gate != nil {
			if candidate, _ := t.gate.First(text, pos); candidate < 0 {
				return -1, -1
			}
		}
		d := t.dfas[kind].peek()
		if d == nil || p.Referenced != 0 {
			return -1, Unsure
		}
		outcome, start, end := d.Peek(text, pos, busyUntil, want != Span)
		switch {
		case outcome == dfa.Idle:
			pos = start
		case outcome == dfa.NoMatch:
			return -1, -1
		case outcome == dfa.GaveUp:
			t.unlearned.Store(true)
			return -1, Unsure
		case p.minBytes == 0 && end == len(text) && end > 0 && text[end-1] == '\n': // that place may be the next line's
			return -1, Unsure
		case p.atStart:
			return 0, end
		case outcome == dfa.Found || want != Span:
			return start, end
		default:
			return p.glanceBack(t, text, pos, end)
		}
	}
}

// glanceBack is Glance for a match whose end is known.
func (p *Program) glanceBack(t *tuning, text []byte, pos, end int) (int, int) {
	if d := t.dfas[findingStart].peek(); d != nil && p.Referenced == 0 {
		if start, ok := d.PeekBack(text, end, pos); ok && start < 0 {
			return -1, -1
		} else if ok {
			return start, end
		}
	}
	return -1, Unsure
}

func (p *Program) glanceCold(text []byte, pos int) (end int) {
	if len(text)-pos > shortText || p.config != (Config{}) || prefilter.MayHold(text[pos:], p.Root) {
		return Unsure
	}
	p.tune(len(text) - pos)
	return -1
}

// Resumable reports whether a search from the end of one match finds the next.
func (p *Program) Resumable() bool { return p.minBytes > 0 || p.atStart && p.atEnd }

// SearchFor is [Program.Search] for a caller that knows whether it will ask for groups.
func (p *Program) SearchFor(text []byte, groups bool) *Matcher {
	m := p.Matcher()
	m.forGroups = groups
	m.Reset(context.Background(), text, 0, len(text))
	return m
}

// SearchFrom is [Program.Search] for the matches after one that a glance has found.
func (p *Program) SearchFrom(text []byte, pos int) *Matcher {
	m := p.Search(text)
	if pos > 0 {
		m.Narrow(pos, len(text))
	}
	return m
}

// noteOutcome records whether a search for groups found a match. While they do, a glance is wasted on them.
func (m *Matcher) noteOutcome() {
	if f, matched := m.fast, m.lastEnd >= 0; f != nil && m.forGroups && f.lastMatched.Load() != matched {
		f.lastMatched.Store(matched)
	}
}
