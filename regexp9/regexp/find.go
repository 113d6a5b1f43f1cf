package regexp

import (
	"io"

	"github.com/sam9-tools/sam9/regexp9/internal/find"
)

// Match reports whether b holds a match.
func (re *Regexp) Match(b []byte) bool {
	return find.Match(re.program(), b)
}

// MatchString is [Regexp.Match] for a string.
func (re *Regexp) MatchString(s string) bool {
	return re.Match(find.View(s))
}

// MatchReader is [Regexp.Match] for the characters of r.
func (re *Regexp) MatchReader(r io.RuneReader) bool {
	return re.program().FindInReader(r, true) != nil
}

// Find returns the text of the first match in b, or nil.
func (re *Regexp) Find(b []byte) []byte {
	return find.First(re.program(), b, find.Whole, find.Bytes)
}

// FindIndex returns the start and end of the first match in b, or nil.
func (re *Regexp) FindIndex(b []byte) []int {
	return find.First(re.program(), b, find.Whole, find.Index)
}

// FindSubmatch returns the text of the first match in b and of its groups, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte {
	return find.First(re.program(), b, find.Groups, find.GroupBytes)
}

// FindSubmatchIndex returns the starts and ends of the first match in b and of its groups, or nil.
func (re *Regexp) FindSubmatchIndex(b []byte) []int {
	return find.First(re.program(), b, find.Groups, find.Index)
}

// FindString is [Regexp.Find] for a string.
func (re *Regexp) FindString(s string) string {
	return find.First(re.program(), find.View(s), find.Whole, find.String)
}

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) []int {
	return find.First(re.program(), find.View(s), find.Whole, find.Index)
}

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	return find.First(re.program(), find.View(s), find.Groups, find.GroupStrings)
}

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int {
	return find.First(re.program(), find.View(s), find.Groups, find.Index)
}

// FindAll is [Regexp.Find] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAll(b []byte, n int) [][]byte {
	return find.All(re.program(), b, n, find.Whole, find.Bytes)
}

// FindAllIndex is [Regexp.FindIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int {
	return find.All(re.program(), b, n, find.Whole, find.Indexes())
}

// FindAllSubmatch is [Regexp.FindSubmatch] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return find.All(re.program(), b, n, find.Groups, find.GroupBytes)
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for up to n matches, or for all if n is negative.
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return find.All(re.program(), b, n, find.Groups, find.Indexes())
}

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) []string {
	return find.All(re.program(), find.View(s), n, find.Whole, find.String)
}

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int {
	return find.All(re.program(), find.View(s), n, find.Whole, find.Indexes())
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return find.All(re.program(), find.View(s), n, find.Groups, find.GroupStrings)
}

// FindAllStringSubmatchIndex is [Regexp.FindAllSubmatchIndex] for a string.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	return find.All(re.program(), find.View(s), n, find.Groups, find.Indexes())
}

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the characters of r.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.program().FindInReader(r, false)
}

// Split returns the parts of s between matches: at most n, or all if n is negative.
func (re *Regexp) Split(s string, n int) []string {
	return find.Split(re.program(), s, n, re.expr == "")
}

// FindReaderIndex is [Regexp.FindIndex] for the characters of r.
func (re *Regexp) FindReaderIndex(r io.RuneReader) []int {
	match := re.FindReaderSubmatchIndex(r)
	return match[:min(len(match), 2)]
}
