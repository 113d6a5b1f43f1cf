package unified

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/sam"
)

func TestDiffs(t *testing.T) {
	for _, c := range []struct{ name, text, script, want string }{
		{"f", "xa\nya\n", "s/a/b/g", "--- a/f\n+++ b/f\n@@ -1,2 +1,2 @@\n-xa\n-ya\n+xb\n+yb\n"},
		{"a b", "", "a/new/", "--- a/a b\t\n+++ b/a b\t\n@@ -0,0 +1 @@\n+new\n\\ No newline at end of file\n"},
		{"f", "1\n2\n3\n4\n5\n6\n7\n8\n9\n", "{ 1d; 9d }", "--- a/f\n+++ b/f\n@@ -1,4 +1,3 @@\n-1\n 2\n 3\n 4\n@@ -6,4 +5,3 @@\n 6\n 7\n 8\n-9\n"},
		{"f", "1\n2\n3\n", `c/1\nX\n3\n/`, "--- a/f\n+++ b/f\n@@ -1,3 +1,3 @@\n 1\n-2\n+X\n 3\n"},
	} {
		changes, _ := sam.MustCompile(c.script).Changes(t.Context(), []byte(c.text))
		var out strings.Builder
		if err := new(Differ).Write(&out, c.name, []byte(c.text), changes); err != nil || out.String() != c.want {
			t.Errorf("%#q gives %v and\n%s", c.script, err, out.String())
		}
	}
}

// longestCommon is the plain way to count the lines that a diff can keep.
func longestCommon(a, b []string) int {
	row := make([]int, len(b)+1)
	for _, line := range a {
		above := slices.Clone(row)
		for j := range b {
			row[j+1] = max(row[j], above[j+1])
			if line == b[j] {
				row[j+1] = above[j] + 1
			}
		}
	}
	return row[len(b)]
}

func TestCompareIsRightAndShort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 2000 {
		size := 12
		if round%500 == 0 {
			size = 8000 // too many differences for one search
		}
		var lines [2][]string
		for i := range lines {
			for range rng.IntN(size) {
				lines[i] = append(lines[i], string(rune('a'+rng.IntN(4)+i))+"\n")
			}
		}
		old, want := strings.Join(lines[0], ""), strings.Join(lines[1], "")
		got, pos, kept := "", 0, len(lines[0])
		for _, e := range compare(old, want, 0) {
			got, pos, kept = got+old[pos:e.start]+e.text, e.end, kept-lineCount(old[e.start:e.end])
		}
		if got+old[pos:] != want || size < maxDistance && kept != longestCommon(lines[0], lines[1]) {
			t.Fatalf("from %.80q to %.80q: the edits are wrong, or keep only %d lines", old, want, kept)
		}
	}
}
