package regexp9

import (
	"iter"

	"github.com/sam9-tools/sam9/regexp9/internal/engine"
	"github.com/sam9-tools/sam9/regexp9/internal/find"
)

// All yields the start and end of each match in b.
func (re *Regexp) All(b []byte) iter.Seq2[int, int] {
	// The loop stays here, where the caller's body can be inlined into it.
	return func(yield func(int, int) bool) {
		const maxSingles = 4 // many matches come cheaper in batches
		p, pos := &re.program, 0
		for range maxSingles {
			start, end := p.Find(b, pos, engine.Span)
			if end == engine.Unsure || end >= 0 && !p.Resumable() {
				break
			}
			if end < 0 || !yield(start, end) || end == len(b) {
				return
			}
			pos = end
		}
		m := p.Search(b, pos, engine.Span)
		for spans := m.Batch(); len(spans) > 0; spans = m.Batch() {
			for ; len(spans) >= 2; spans = spans[2:] {
				if !yield(spans[0], spans[1]) {
					m.Close()
					return
				}
			}
		}
		find.Finish(m)
	}
}

// AllString is [Regexp.All] for a string.
func (re *Regexp) AllString(s string) iter.Seq2[int, int] { return re.All(find.View(s)) }

// AllSubmatch yields each match in b as [Regexp.FindSubmatchIndex] gives it.
// The slice is reused between turns.
func (re *Regexp) AllSubmatch(b []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		m := find.Begin(&re.program, b, find.Groups)
		if m == nil {
			return
		}
		for m.Next() {
			if match := m.Submatch(); match != nil && !yield(match) {
				break
			}
		}
		find.Finish(m)
	}
}

// AllStringSubmatch is [Regexp.AllSubmatch] for a string.
func (re *Regexp) AllStringSubmatch(s string) iter.Seq[[]int] { return re.AllSubmatch(find.View(s)) }

// Match reports whether b holds a match.
func (re *Regexp) Match(b []byte) bool { return find.Match(&re.program, b) }

// MatchString is [Regexp.Match] for a string.
func (re *Regexp) MatchString(s string) bool { return re.Match(find.View(s)) }

// Find returns the text of the first match in b, or nil.
func (re *Regexp) Find(b []byte) []byte { return find.First(&re.program, b, find.Whole, find.Bytes) }

// FindString returns the text of the first match in s, or "".
func (re *Regexp) FindString(s string) string {
	return find.First(&re.program, find.View(s), find.Whole, find.String)
}

// FindIndex returns the start and end of the first match in b, or nil.
func (re *Regexp) FindIndex(b []byte) []int {
	return find.First(&re.program, b, find.Whole, find.Index)
}

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) []int { return re.FindIndex(find.View(s)) }

// FindSubmatch returns the text of the first match in b and of its groups, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte {
	return find.First(&re.program, b, find.Groups, find.GroupBytes)
}

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	return find.First(&re.program, find.View(s), find.Groups, find.GroupStrings)
}

// FindSubmatchIndex returns the starts and ends of the first match in b and of
// its groups, or nil. A group that took no part has -1 for both.
func (re *Regexp) FindSubmatchIndex(b []byte) []int {
	return find.First(&re.program, b, find.Groups, find.Index)
}

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int { return re.FindSubmatchIndex(find.View(s)) }

// FindAll is [Regexp.Find] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAll(b []byte, n int) [][]byte {
	return find.All(&re.program, b, n, find.Whole, find.Bytes)
}

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) []string {
	return find.All(&re.program, find.View(s), n, find.Whole, find.String)
}

// FindAllIndex is [Regexp.FindIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int {
	return find.All(&re.program, b, n, find.Whole, find.Indexes())
}

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int {
	return re.FindAllIndex(find.View(s), n)
}

// FindAllSubmatch is [Regexp.FindSubmatch] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return find.All(&re.program, b, n, find.Groups, find.GroupBytes)
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return find.All(&re.program, find.View(s), n, find.Groups, find.GroupStrings)
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return find.All(&re.program, b, n, find.Groups, find.Indexes())
}

// FindAllStringSubmatchIndex is [Regexp.FindAllSubmatchIndex] for a string.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	return re.FindAllSubmatchIndex(find.View(s), n)
}

// Split returns the parts of s between matches: at most n, the last of them
// the unsplit rest, or all if n is negative. An empty match at either end of s
// makes no part.
func (re *Regexp) Split(s string, n int) []string {
	return find.Split(&re.program, s, n, re.expr == "")
}
