package walk

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/sam9-tools/sam9/internal/testdir"
)

func TestFiles(t *testing.T) {
	t.Chdir(testdir.New(t, map[string]string{
		".gitignore": "*.o\nbuild/\n", ".hidden": "", "a.go": "", "a.o": "", "build/b.go": "",
		"sub/.gitignore": "!keep.o\n/top\n", "sub/c.txt": "", "sub/keep.o": "", "sub/top": "", "sub/in/top": "",
	}))
	for _, c := range []struct {
		*Options
		path, want string
	}{
		{&Options{}, ".", "a.go sub/c.txt sub/in/top sub/keep.o"},
		{&Options{}, "build/", "build/b.go"},
		{&Options{Globs: []string{"*.txt"}}, "a.o", "a.o"},
		{&Options{Hidden: true, Globs: []string{".*", "!sub"}}, ".", ".gitignore .hidden"},
		{&Options{NoIgnore: true, Globs: []string{"*.{go,o}", "!sub/*.o"}}, ".", "a.go a.o build/b.go"},
	} {
		c.Recursive = true
		var got []string
		for e := range Files([]string{c.path}, c.Options) {
			got = append(got, filepath.ToSlash(e.Path))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s with %+v has %q, want %q", c.path, c.Options, got, c.want)
		}
	}
	entries := slices.Collect(Distinct(Files([]string{"a.go", "./a.go", "sub", "absent"}, &Options{})))
	if len(entries) != 3 || entries[0].Err != nil || entries[1].Err == nil || entries[2].Err == nil {
		t.Errorf("got %+v, want one file and two errors", entries)
	}
}

func TestGitsGlobs(t *testing.T) {
	for _, c := range []struct {
		glob, name       string
		ignoreCase, want bool
	}{
		{"{a,b}", "a", false, false}, {"{a,b}", "{a,b}", false, true}, {"a/**", "a", false, false}, {"a/**", "a/b/c", false, true},
		{"[[:digit:]]x", "1x", false, true}, {"[!a]", "/", false, false}, {"??", "é", false, true},
		{"*.O", "a.o", true, true}, {"[!A]", "a", true, false},
	} {
		glob, _ := translateGlob(c.glob, c.ignoreCase)
		if got := doublestar.MatchUnvalidated(glob, bytewise(c.name)); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// A sized result is now and then large enough to make the work wait.
type sized int

func (n sized) Size() int { return int(n % 97 / 96 << 23) }

func TestMapKeepsOrder(t *testing.T) {
	inputs := make([]sized, 5000)
	for i := range inputs {
		inputs[i] = sized(i)
	}
	var got []sized
	same := func() func(sized, func()) sized { return func(n sized, _ func()) sized { return n } }
	Map(context.Background(), 4, slices.Values(inputs), same, func(n sized) { got = append(got, n) })
	if !slices.Equal(got, inputs) {
		t.Error("the results are not in the order of the inputs")
	}
}
