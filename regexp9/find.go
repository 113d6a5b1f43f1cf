package regexp9

import (
	"context"
	"iter"
	"slices"
	"unsafe"
)

// view returns the bytes of s without copying them. They must not be changed,
// nor reach a caller.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// search starts a search of all of b for a method that has no error result.
func (re *Regexp) search(b []byte) *Searcher {
	s := re.searcher()
	s.spans, s.next = nil, 0
	s.matcher.Reset(context.Background(), b, 0, len(b))
	return s
}

// finish ends such a search. A spent budget must not pass for "no match".
func (s *Searcher) finish() {
	if err := s.Err(); err != nil {
		panic(err)
	}
	s.Close()
}

// All yields the start and end of each match in b.
func (re *Regexp) All(b []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		s := re.search(b)
		for s.refill() {
			for spans := s.spans; len(spans) >= 2; spans = spans[2:] {
				if !yield(spans[0], spans[1]) {
					s.Close()
					return
				}
			}
		}
		s.finish()
	}
}

// AllString is [Regexp.All] for a string.
func (re *Regexp) AllString(s string) iter.Seq2[int, int] { return re.All(view(s)) }

// AllSubmatch yields each match in b as [Regexp.FindSubmatchIndex] gives it.
// The slice is reused between turns.
func (re *Regexp) AllSubmatch(b []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		s := re.search(b)
		for s.Next() {
			if match := s.Submatch(); match != nil && !yield(match) {
				s.Close()
				return
			}
		}
		s.finish()
	}
}

// AllStringSubmatch is [Regexp.AllSubmatch] for a string.
func (re *Regexp) AllStringSubmatch(s string) iter.Seq[[]int] { return re.AllSubmatch(view(s)) }

// Match reports whether b holds a match.
func (re *Regexp) Match(b []byte) bool {
	if matches, certain := re.program.Glance(b); certain {
		return matches
	}
	s := re.search(b)
	found := s.refill()
	s.finish()
	return found
}

// MatchString is [Regexp.Match] for a string.
func (re *Regexp) MatchString(s string) bool { return re.Match(view(s)) }

// first returns the first match in b, as made by result, or else the zero T.
func first[T any](re *Regexp, b []byte, groups bool, result func(match []int) T) (found T) {
	if matches, certain := re.program.Glance(b); certain && !matches {
		return found
	}
	s := re.search(b)
	if s.Next() {
		if match := s.current(groups); match != nil {
			found = result(match)
		}
	}
	s.finish()
	return found
}

// collect is first for up to n matches, or all of them if n is negative.
func collect[T any](re *Regexp, b []byte, n int, groups bool, result func(match []int) T) (found []T) {
	s := re.search(b)
	for len(found) != n && s.Next() {
		if match := s.current(groups); match != nil {
			found = append(found, result(match))
		}
	}
	s.finish()
	return found
}

func (s *Searcher) current(groups bool) []int {
	if groups {
		return s.Submatch()
	}
	return s.spans[s.next-2 : s.next]
}

func wholeBytes(b []byte) func([]int) []byte {
	return func(match []int) []byte { return b[match[0]:match[1]:match[1]] }
}

func wholeString(s string) func([]int) string {
	return func(match []int) string { return s[match[0]:match[1]] }
}

// eachGroup applies whole to every group that took part in a match.
func eachGroup[T any](whole func([]int) T) func([]int) []T {
	return func(match []int) []T {
		groups := make([]T, len(match)/2)
		for i := range groups {
			if match[2*i] >= 0 {
				groups[i] = whole(match[2*i:])
			}
		}
		return groups
	}
}

// Find returns the text of the first match in b, or nil.
func (re *Regexp) Find(b []byte) []byte { return first(re, b, false, wholeBytes(b)) }

// FindString returns the text of the first match in s, or "".
func (re *Regexp) FindString(s string) string { return first(re, view(s), false, wholeString(s)) }

// FindIndex returns the start and end of the first match in b, or nil.
func (re *Regexp) FindIndex(b []byte) []int { return first(re, b, false, slices.Clone[[]int]) }

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) []int { return re.FindIndex(view(s)) }

// FindSubmatch returns the text of the first match in b and of its groups, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte {
	return first(re, b, true, eachGroup(wholeBytes(b)))
}

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	return first(re, view(s), true, eachGroup(wholeString(s)))
}

// FindSubmatchIndex returns the starts and ends of the first match in b and of
// its groups, or nil. A group that took no part has -1 for both.
func (re *Regexp) FindSubmatchIndex(b []byte) []int { return first(re, b, true, slices.Clone[[]int]) }

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int { return re.FindSubmatchIndex(view(s)) }

// FindAll is [Regexp.Find] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAll(b []byte, n int) [][]byte { return collect(re, b, n, false, wholeBytes(b)) }

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) []string {
	return collect(re, view(s), n, false, wholeString(s))
}

// FindAllIndex is [Regexp.FindIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int {
	return collect(re, b, n, false, slabCloner())
}

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int { return re.FindAllIndex(view(s), n) }

// FindAllSubmatch is [Regexp.FindSubmatch] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return collect(re, b, n, true, eachGroup(wholeBytes(b)))
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return collect(re, view(s), n, true, eachGroup(wholeString(s)))
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return collect(re, b, n, true, slabCloner())
}

// FindAllStringSubmatchIndex is [Regexp.FindAllSubmatchIndex] for a string.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	return re.FindAllSubmatchIndex(view(s), n)
}

// slabCloner returns a function that copies slices, many to an allocation.
func slabCloner() func([]int) []int {
	var slab []int
	return func(match []int) []int {
		if cap(slab)-len(slab) < len(match) {
			slab = make([]int, 0, max(min(2*cap(slab), 1024), len(match)))
		}
		slab = append(slab, match...)
		return slab[len(slab)-len(match) : len(slab) : len(slab)]
	}
}

// Split returns the parts of s between matches: at most n, the last of them
// the unsplit rest, or all if n is negative. An empty match at either end of s
// makes no part.
func (re *Regexp) Split(s string, n int) []string {
	if n == 0 {
		return nil
	}
	if s == "" && re.expr != "" {
		return []string{""}
	}
	parts := []string{}
	from, lastStart := 0, 0
	for start, end := range re.AllString(s) {
		if len(parts) == n-1 {
			break
		}
		if end > 0 {
			parts = append(parts, s[from:start])
		}
		from, lastStart = end, start
	}
	if lastStart < len(s) {
		parts = append(parts, s[from:])
	}
	return parts
}
