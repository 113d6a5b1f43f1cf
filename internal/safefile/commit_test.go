//go:build !plan9

package safefile

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/internal/testdir"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T) map[string]string {
	entries, err := os.ReadDir(".")
	check(t, err)
	all := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(entry.Name())
		all[entry.Name()] = string(data)
	}
	return all
}

// cancelAfter is a context that is done once it has been asked a number of times.
type cancelAfter struct {
	context.Context
	left int
}

func (c *cancelAfter) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCommitIsAllOrNothingAtEveryStep(t *testing.T) {
	names := []string{"plain", "linked", "new", "last"}
	for steps := range len(names) + 1 {
		t.Chdir(testdir.New(t, nil))
		for _, name := range []string{"plain", "linked", "last"} {
			check(t, os.WriteFile(name, []byte("the original"), 0o666))
		}
		check(t, os.Link("linked", "twin"))
		want := contents(t)
		original, err := os.Stat("plain")
		check(t, err)
		os.SameFile(original, original) // on Windows, only this reads its identity

		var staged []*Staged
		for _, name := range names {
			s, err := Stage(name, []byte("edited"), nil)
			check(t, err)
			staged = append(staged, s)
		}
		err = Commit(&cancelAfter{t.Context(), steps}, staged...)
		finished := steps == len(names)
		if finished {
			want = map[string]string{"plain": "edited", "linked": "edited", "twin": "edited", "new": "edited", "last": "edited"}
		}
		now, _ := os.Stat("plain")
		if diff := cmp.Diff(want, contents(t)); diff != "" || finished != (err == nil) || finished == os.SameFile(original, now) {
			t.Errorf("cancelled after %d files: error %v (-want +got):\n%s", steps, err, diff)
		}
	}
}

func TestWriteThroughDanglingLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("symbolic links take a privilege there")
	}
	t.Chdir(testdir.New(t, nil))
	check(t, os.MkdirAll("real/deep", 0o777))
	check(t, os.Symlink("real/deep", "alias"))
	check(t, os.Symlink("../target", "real/deep/link"))
	check(t, Write(filepath.Join("alias", "link"), []byte("text"), nil))
	if got, err := os.ReadFile("real/target"); string(got) != "text" {
		t.Errorf("the target has %q, %v", got, err)
	}
	check(t, os.Symlink("loop", "loop"))
	if err := Write("loop", nil, nil); err == nil {
		t.Error("wrote through a loop of links")
	}
}
