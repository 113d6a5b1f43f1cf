package unified

import (
	"slices"
	"strings"
)

// An edit replaces whole lines of the old text.
type edit struct {
	start, end int
	text       string
}

// compare returns the edits that turn the lines of old, which starts at an
// offset, into those of new. The libraries for this give up after a hundred or so.
func compare(old, new string, offset int) (edits []edit) {
	a, b := slices.Collect(strings.Lines(old)), slices.Collect(strings.Lines(new))
	i, j, from := 0, 0, 0
	for _, same := range append(commonLines(a, b), pair{len(a), len(b)}) {
		start, textStart := offset, from
		for ; i < same.a; i++ {
			offset += len(a[i])
		}
		for ; j < same.b; j++ {
			from += len(b[j])
		}
		if start < offset || textStart < from {
			edits = append(edits, edit{start, offset, new[textStart:from]})
		}
		if i < len(a) {
			offset, from, i, j = offset+len(a[i]), from+len(b[j]), i+1, j+1
		}
	}
	return edits
}

// A pair is an index into each of two sequences.
type pair struct{ a, b int }

// commonLines returns, in order, pairs of equal lines: all that there can be,
// unless the differences are very many.
func commonLines(a, b []string) []pair {
	numbers, inB := map[string]int{}, map[int]bool{}
	for _, line := range a {
		if numbers[line] == 0 {
			numbers[line] = len(numbers) + 1
		}
	}
	// A line that only one side has is a difference already, and is left out.
	var x, y, xAt, yAt []int
	for j, line := range b {
		if n := numbers[line]; n != 0 {
			y, yAt, inB[n] = append(y, n), append(yAt, j), true
		}
	}
	for i, line := range a {
		if n := numbers[line]; inB[n] {
			x, xAt = append(x, n), append(xAt, i)
		}
	}
	var pairs []pair
	for done := (pair{}); done.a < len(x) && done.b < len(y); {
		found, end := align(x[done.a:], y[done.b:])
		for _, p := range found {
			pairs = append(pairs, pair{xAt[done.a+p.a], yAt[done.b+p.b]})
		}
		done = pair{done.a + end.a, done.b + end.b}
	}
	return pairs
}

// maxDistance bounds one search, whose work is its square.
const maxDistance = 1024

// align pairs equal elements by Myers's algorithm, as far as maxDistance
// differences take it, and returns how far that is.
func align(x, y []int) (pairs []pair, end pair) {
	// reach[d][n] is how far into x a path gets with d differences, n of them
	// deletions, or -1 if there is no such path.
	var reach [][]int32
	start := func(d, n int) (i int, deleted bool) {
		if d == 0 {
			return 0, false
		}
		i = -1
		if n < d && reach[d-1][n] >= 0 && int(reach[d-1][n])+d-2*n <= len(y) {
			i = int(reach[d-1][n])
		}
		if n > 0 && reach[d-1][n-1] >= 0 && int(reach[d-1][n-1]) < len(x) && int(reach[d-1][n-1]) >= i {
			return int(reach[d-1][n-1]) + 1, true
		}
		return i, false
	}
	best := 0
	for d := 0; d <= maxDistance && end != (pair{len(x), len(y)}); d++ {
		row := make([]int32, d+1)
		end = pair{}
		for n := range row {
			i, _ := start(d, n)
			j := i + d - 2*n
			for i >= 0 && i < len(x) && j < len(y) && x[i] == y[j] {
				i, j = i+1, j+1
			}
			row[n] = int32(i)
			if i >= 0 && i+j >= end.a+end.b {
				end, best = pair{i, j}, n
			}
		}
		reach = append(reach, row)
	}
	for d, n := len(reach)-1, best; d >= 0; d-- {
		from, deleted := start(d, n)
		for i := int(reach[d][n]) - 1; i >= from; i-- {
			pairs = append(pairs, pair{i, i + d - 2*n})
		}
		if deleted {
			n--
		}
	}
	slices.Reverse(pairs)
	return pairs, end
}
