// Package find has the methods that package regexp has and that both regexp9
// and its drop-in offer, as functions of a program.
package find

import (
	"slices"
	"unsafe"

	"github.com/sam9-tools/sam9/regexp9/internal/engine"
)

// View returns the bytes of s without copying them. They must not be changed,
// nor reach a caller.
func View(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// Adopt returns b as a string without copying it. Nothing else may hold b.
func Adopt(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Finish ends a search for a method that has no error result. A spent budget
// must not pass for "no match".
func Finish(m *engine.Matcher) {
	if m.Err != nil {
		panic(m.Err)
	}
	m.Close()
}

// Match reports whether b holds a match.
func Match(p *engine.Program, b []byte) bool {
	start, end := p.Find(b, 0, engine.AnyMatch)
	if end != engine.Unsure {
		return end >= 0
	}
	m := p.SearchAfter(b, start, end, engine.Span)
	found := m.Next()
	Finish(m)
	return found
}

// Begin returns a Matcher that has started on b, or nil if it is plain that there is no match.
func Begin(p *engine.Program, b []byte, what What) *engine.Matcher {
	want := engine.Span
	if what == Groups {
		want = engine.Groups
	}
	start, end := p.Find(b, 0, want)
	if end == -1 {
		return nil
	}
	return p.SearchAfter(b, start, end, want)
}

// What is how much of each match is wanted.
type What bool

const (
	Whole  What = false
	Groups What = true
)

func (w What) of(m *engine.Matcher) []int {
	if w == Groups {
		return m.Submatch()
	}
	return m.Pair()
}

// First returns the first match in b, as made by result, or else the zero T.
func First[T any](p *engine.Program, b []byte, what What, result func(b []byte, match []int) T) (found T) {
	m := Begin(p, b, what)
	if m == nil {
		return found
	}
	if m.Next() {
		if match := what.of(m); match != nil {
			found = result(b, match)
		}
	}
	Finish(m)
	return found
}

// All is First for up to n matches, or all of them if n is negative.
func All[T any](p *engine.Program, b []byte, n int, what What, result func(b []byte, match []int) T) (found []T) {
	m := Begin(p, b, what)
	if m == nil {
		return nil
	}
	for len(found) != n && m.Next() {
		if match := what.of(m); match != nil {
			found = append(found, result(b, match))
		}
	}
	Finish(m)
	return found
}

// These are the results that First and All may make.

// Bytes returns the text of a match.
func Bytes(b []byte, match []int) []byte { return b[match[0]:match[1]:match[1]] }

// String is Bytes for a text that is the View of a string.
func String(b []byte, match []int) string { return Adopt(b)[match[0]:match[1]] }

// Index returns a copy of the offsets.
func Index(_ []byte, match []int) []int { return slices.Clone(match) }

// GroupBytes returns the text of each group that took part in a match.
func GroupBytes(b []byte, match []int) [][]byte { return eachGroup(b, match, Bytes) }

// GroupStrings is GroupBytes for a text that is the View of a string.
func GroupStrings(b []byte, match []int) []string { return eachGroup(b, match, String) }

func eachGroup[T any](b []byte, match []int, whole func([]byte, []int) T) []T {
	groups := make([]T, len(match)/2)
	for i := range groups {
		if match[2*i] >= 0 {
			groups[i] = whole(b, match[2*i:])
		}
	}
	return groups
}

// Indexes returns a function like Index that makes many copies to an allocation.
func Indexes() func([]byte, []int) []int {
	var slab []int
	return func(_ []byte, match []int) []int {
		if cap(slab)-len(slab) < len(match) {
			slab = make([]int, 0, max(min(2*cap(slab), 1024), len(match)))
		}
		slab = append(slab, match...)
		return slab[len(slab)-len(match) : len(slab) : len(slab)]
	}
}

// Split returns the parts of s between matches, as package regexp does.
func Split(p *engine.Program, s string, n int, emptyPattern bool) []string {
	if n == 0 {
		return nil
	}
	if s == "" && !emptyPattern {
		return []string{""}
	}
	parts := []string{}
	from, lastStart := 0, 0
	m := p.Search(View(s), 0, engine.Span)
	for len(parts) != n-1 && m.Next() {
		start, end := m.Span()
		if end > 0 {
			parts = append(parts, s[from:start])
		}
		from, lastStart = end, start
	}
	Finish(m)
	if lastStart < len(s) {
		parts = append(parts, s[from:])
	}
	return parts
}
