//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestConformance(t *testing.T) {
	t.Parallel()
	type outcome struct{ Stdout, Stderr, Output string }
	cases := slices.Collect(strings.Lines(read(t, root, "testdata/conformance/sam.jsonl") + read(t, root, "testdata/conformance/differences.jsonl")))
	for batch := range slices.Chunk(cases, 300) {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			if testing.Short() {
				batch = batch[:20]
			}
			dir := t.TempDir()
			for _, line := range batch {
				var c struct {
					Name, Script, Input string
					outcome
				}
				if err := json.Unmarshal([]byte(line), &c); err != nil {
					t.Fatal(err)
				}
				write(t, dir, "f", c.Input)
				r := run(t, dir, c.Script, "samd", "-d", "f")
				if diff := cmp.Diff(c.outcome, outcome{r.Stdout, r.Stderr, read(t, dir, "f")}); diff != "" || r.Status != 0 {
					t.Errorf("%s: %q exits %d (-want +got):\n%s", c.Name, c.Script, r.Status, diff)
				}
			}
		})
	}
}

// TestSamTranscripts runs the transcripts of the Go port of sam, from its module.
func TestSamTranscripts(t *testing.T) {
	t.Parallel()
	source := filepath.Join(output(t, root, "go", "list", "-m", "-f", "{{.Dir}}", "9fans.net/go"), "cmd/sam")
	files, _ := filepath.Glob(source + "/testdata/*.txt")
	if len(files) == 0 {
		t.Fatalf("no transcripts in %s", source)
	}
	for _, file := range files {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(source)); err != nil {
			t.Fatal(err)
		}
		script, want, _ := strings.Cut(read(t, file), "-- out --\n")
		// That port has Go's spelling of system errors, and sam the C library's.
		want = strings.ReplaceAll(want, ": no such file", ": No such file")
		samd := exec.Command("samd", "-d")
		samd.Dir, samd.Stdin = dir, strings.NewReader(script)
		out, err := samd.CombinedOutput()
		if diff := cmp.Diff(want, regexp.MustCompile(`(?m) +$`).ReplaceAllString(string(out), "")); diff != "" || err != nil {
			t.Errorf("%s: %v (-want +got):\n%s", filepath.Base(file), err, diff)
		}
	}
}
