//go:build unix

package e2e

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// largeText has short lines, long ones and stretches with nothing to find, over many chunks.
func largeText(rng *rand.Rand, size int, newline string) string {
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(pick(rng, "ab", "é", " ", "cd e", newline, newline+newline, strings.Repeat("z", rng.IntN(300))))
		if rng.IntN(4000) == 0 {
			text.WriteString(strings.Repeat(pick(rng, "y ", "yyyyyyy"+newline), 80000))
		}
	}
	return text.String()
}

// With --explain a file is held whole, so that is what a stream must equal.
func TestStreamedSearchAgreesWithWhole(t *testing.T) {
	t.Parallel()
	rng, dir := rand.New(rand.NewPCG(15, 15)), t.TempDir()
	for _, flags := range []string{"-n", "-C2", "-B3", "-A4", "-m900 -A2", "--color=always", "--vimgrep", "--json", "--addr", "-c"} {
		text := pick(rng, "", "\ufeff") + largeText(rng, 2500000, pick(rng, "\n", "\r\n"))
		write(t, dir, "f", text)
		args := append(strings.Fields("samgrep --no-filename "+flags), pick(rng, "x/ab(é)/", `x/e\n\na|é c/`, "x g/^abé/", `x/(e) a/ { p; p/<\1>\n/ }`))
		want := run(t, dir, "", append(args, "--explain", "f")...).Stdout
		for _, got := range []string{run(t, dir, "", append(args, "f")...).Stdout, run(t, dir, text, args...).Stdout} {
			if got = strings.ReplaceAll(got, `"<stdin>"`, `"f"`); got != want || want == "" {
				t.Errorf("%q: %.600s", args, cmp.Diff(want, got))
			}
		}
	}
}

func TestStreamedEditAgreesWithFilter(t *testing.T) {
	t.Parallel()
	rng, dir := rand.New(rand.NewPCG(16, 16)), t.TempDir()
	for _, script := range []string{"s/ab/é/g", "s/ab/ab/g", "x g/cd/ d", "x/END/ d", `x s/$/;/`} {
		write(t, dir, "f", pick(rng, "", "\ufeff")+largeText(rng, 1500000, pick(rng, "\n", "\r\n"))+"END")
		want := run(t, dir, "", "ssam", script, "f").Stdout
		changes := want != read(t, dir, "f")
		if status := run(t, dir, "", "ssam", "-r", "-i", "--require-change", script).Status; read(t, dir, "f") != want || changes != (status == 0) {
			t.Errorf("%s: exit %d, or the file is wrong", script, status)
		}
	}
	binary := strings.Repeat("ab\n", 1000000) + "\x00"
	write(t, dir, "f", binary)
	if r := run(t, dir, "", "ssam", "-r", "-i", "s/ab/c/g"); read(t, dir, "f") != binary || !strings.Contains(r.Stderr, "as binary") {
		t.Errorf("a binary file gives %+v", r)
	}
	if r := run(t, dir, "", "samgrep", "x/ab/", "."); r.Status != 1 || r.Stdout != "" {
		t.Errorf("a binary file gives exit %d", r.Status)
	}
}
