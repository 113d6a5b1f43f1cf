package prefilter

import (
	"math"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// maxApproaches is as many as a byte's role has bits for.
const maxApproaches = 7

// An approach is what can come before a factor in a match: at most reach characters, whose bytes are all from lead.
type approach struct {
	lead  scan.ByteSet
	reach int
}

func approachOver(n *syntax.Node) approach {
	_, longest := n.Width()
	return approach{BytesIn(n), longest}
}

func (a approach) then(b approach) approach {
	return approach{a.lead.Union(b.lead), min(a.reach, syntax.Infinite-b.reach) + b.reach}
}

func (a approach) or(b approach) approach {
	return approach{a.lead.Union(b.lead), max(a.reach, b.reach)}
}

// length estimates how far back from some place in a text the approach leads.
func (a approach) length() float64 {
	const farthest = 1000 // a long line
	stops := a.lead.Complement().ASCIIFrequency()
	return min(float64(a.reach), 1/max(stops, 1.0/farthest))
}

// inStages adds to the stages of an approach one more, which comes nearer the
// factor. Taken in turn they lead less far than their union: \w+ and \s+ pass one word, not all.
func inStages(stages []approach, next approach) []approach {
	const short = 4 // going back so far by the union of two costs less than a stage does
	last := len(stages) - 1
	switch {
	case next.reach == 0:
		return stages
	case last < 0:
	case len(stages) == maxApproaches, stages[last].lead == next.lead, max(stages[last].reach, next.reach) <= short:
		stages[last] = stages[last].then(next)
		return stages
	}
	return append(stages, next)
}

// leadUp is the result of a search that has found a factor at an offset. It starts at -1 if no match from pos on can hold that.
func (f *Filter) leadUp(text []byte, pos, at, to int) (from, until int) {
	switch {
	case f.unended != nil && at > to-maxShapeLength:
		return f.nearEnd(text, pos, at, to)
	case f.reaches == nil && f.roles[text[at]]&starts != 0 && text[at] < utf8.RuneSelf:
		return at, at
	}
	return f.backUp(text, pos, at), at
}

// nearEnd is the result of a search for a factor that may be cut short by the end
// of the range. The next whole one is at the given offset, or that is past the end.
func (f *Filter) nearEnd(text []byte, pos, at, to int) (from, until int) {
	if at = min(at, f.atEnd(text, pos, to)); at > to {
		return -1, -1
	}
	if from = f.backUp(text, pos, min(at, to-1)); from < 0 {
		from = utf.Start(text, at)
	}
	return from, to
}

// backUp returns the earliest offset from pos to at where a match whose factor
// is at or after at can start, or -1 if none can.
func (f *Filter) backUp(text []byte, pos, at int) int {
	if at < pos {
		return -1
	}
	from, reached := -1, at
	if f.roles[text[at]]&starts != 0 {
		from = at
	}
	for i := len(f.reaches) - 1; i >= 0; i-- {
		if !f.staged {
			reached = at
		}
		// On a long line, one scan forward may show that it leads all the way.
		const far = 256 // where a vector scan repays its call several times
		if f.wide != nil && i == f.wideAt && at-pos > far && f.wide.Skip(text, pos, reached) == reached {
			return pos
		}
		for left, leads := f.reaches[i], role(1)<<i; reached > pos && left > 0; reached-- {
			b := text[reached-1]
			if f.roles[b]&leads == 0 {
				break
			}
			if f.roles[b]&starts != 0 {
				from = int(min(uint(from), uint(reached-1)))
			}
			if utf8.RuneStart(b) && left < syntax.Infinite {
				left--
			}
		}
	}
	if from < 0 {
		return -1
	}
	return utf.Start(text, from)
}

// withApproach returns a list that covers one more. When it is full, the two that lose least by it are joined.
func withApproach(all []approach, a approach) []approach {
	if a.reach == 0 {
		return all
	}
	nearest, loss := -1, math.Inf(1)
	for i, other := range all {
		if l := other.or(a).length() - max(other.length(), a.length()); l < loss {
			nearest, loss = i, l
		}
	}
	if loss > 0 && len(all) < maxApproaches {
		return append(all, a)
	}
	all[nearest] = all[nearest].or(a)
	return all
}

func union(all []approach) (covering approach) {
	for _, a := range all {
		covering = covering.or(a)
	}
	return covering
}
