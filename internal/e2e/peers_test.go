//go:build unix

package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/internal/testdir"
)

func pick(rng *rand.Rand, from ...string) string { return from[rng.IntN(len(from))] }

func TestIgnoreRulesAgreeWithGit(t *testing.T) {
	need(t, "git")
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CONFIG_HOME", "")
	write(t, home, ".gitconfig", "[core]\n\texcludesFile = ~/everywhere\n")
	dir, rng := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	output(t, dir, "git", "init", "-q")
	var files []string
	for _, sub := range []string{"", "a/", "b/", "a/b/", "a/b/a/", "b/é/"} {
		for _, name := range []string{"x", "x.o", "ax", "é.o", "{a,b}", "a b", "x ", "#x", "!x", "[", "-", "Z1"} {
			write(t, dir, sub+name, "text\n")
			files = append(files, sub+name)
		}
	}
	rules := func() (text string) {
		for range rng.IntN(4) {
			text += pick(rng, "", "", "", "!", "/", "!/", "**/", "#")
			for n := rng.IntN(5) / 2; n > 0; n-- {
				text += pick(rng, "a/", "b/", "*/", "**/", "?/", "[ab]/", "?", "[ab]") // versions of git differ on a**/
			}
			text += pick(rng, "a", "b", "x", "*.o", "*", "**", "?.o", "??.o", "[!a]x", "[a-c]*", "[]x-]", "[[:upper:]][[:digit:]]", "[", `\[`,
				"{a,b}", "a b", `x\ `, `\#x`, `\!x`, "é*", `x\`) + pick(rng, "", "", "", "/", "  ") + pick(rng, "\n", "\n", "\r\n")
		}
		return text
	}
	for range 200 {
		shown := ""
		for _, name := range []string{".gitignore", "a/.gitignore", "a/b/.gitignore", ".git/info/exclude"} {
			shown += fmt.Sprintf("%s: %q\n", name, read(t, write(t, dir, name, rules())))
		}
		shown += fmt.Sprintf("everywhere: %q\n", read(t, write(t, home, "everywhere", rules())))
		ignored := strings.Split(run(t, dir, strings.Join(files, "\x00")+"\x00a\x00", "git", "check-ignore", "-z", "--stdin").Stdout, "\x00")
		// A directory that is named is walked even if it is ignored.
		start := pick(rng, "", "a/")
		if slices.Contains(ignored, "a") {
			start = ""
		}
		want := slices.DeleteFunc(slices.Clone(files), func(f string) bool { return slices.Contains(ignored, f) || !strings.HasPrefix(f, start) })
		got := strings.FieldsFunc(strings.ReplaceAll(run(t, dir, "", "samgrep", "-l", "x/text/", "./"+start).Stdout, "./", ""), func(r rune) bool { return r == '\n' })
		if slices.Sort(want); !slices.Equal(want, slices.Sorted(slices.Values(got))) {
			t.Fatalf("from %q with\n%s(-git +samgrep):\n%s", start, shown, cmp.Diff(want, slices.Sorted(slices.Values(got))))
		}
	}
}

func TestDiffsApply(t *testing.T) {
	t.Parallel()
	need(t, "git", "patch", "diff")
	rng := rand.New(rand.NewPCG(2, 2))
	files := map[string]string{"empty": "", "a b": "a\n", "é\"q\t": "a", "utf16": "\xff\xfea\x00\n\x00b\x00\n\x00", "sub/dir/f": "a\n"}
	for i := range 40 {
		text, end := pick(rng, "", "", "\ufeff"), pick(rng, "\n", "\n", "\r\n")
		for range rng.IntN(60) {
			text += pick(rng, "a", "b", "-- c", "", "x", "y", "z", "w", "v", "u", "\xff") + end
		}
		files[fmt.Sprint(i)] = text + pick(rng, "", "", "a")
	}
	tree := func() string {
		dir := t.TempDir()
		for name, text := range files {
			write(t, dir, name, text)
		}
		return dir
	}
	for _, script := range []string{`s/a/A/g`, `x g/a/ d`, `x/b\n/ c/B/`, `x/a/ c/1\n2/`, "0i/top\\n/\n$a/end/", `d`, "x/a/ m$", `x/\n/ glast d`} {
		edited := tree()
		r := run(t, edited, "", "ssam", "-r", "--diff", script)
		if run(t, edited, "", "ssam", "-r", "-i", "--keep-going", script); r.Stdout == "" {
			t.Fatalf("%#q: no diff: %s", script, r.Stderr)
		}
		for _, tool := range [][]string{{"git", "apply", "--whitespace=nowarn"}, {"patch", "-p1", "--binary", "--fuzz=0"}} {
			patched := tree()
			if applied := run(t, patched, r.Stdout, tool...); applied.Status != 0 || strings.Contains(applied.Stdout, "offset") {
				t.Fatalf("%#q: %s: %s%s", script, tool[0], applied.Stdout, applied.Stderr)
			}
			output(t, "", "diff", "-r", edited, patched)
		}
	}
}

// TestRenameAgreesWithSed renames an identifier across a copy of Go's net
// packages, or with $SAM9_EXHAUSTIVE set, of its whole source tree.
func TestRenameAgreesWithSed(t *testing.T) {
	t.Parallel()
	if need(t, "sed", "find", "diff"); !strings.Contains(run(t, "", "", "sed", "--version").Stdout, "GNU") {
		t.Skip("needs GNU sed")
	}
	source := testdir.GoSource(t)
	if os.Getenv("SAM9_EXHAUSTIVE") == "" {
		source += "/net"
	}
	ours, theirs := t.TempDir(), t.TempDir()
	for _, dir := range []string{ours, theirs} {
		if err := os.CopyFS(dir, os.DirFS(source)); err != nil {
			t.Fatal(err)
		}
	}
	const script = `s/\<err\>/fault/g`
	output(t, ours, "ssam", "-E", "-r", "-i", "--hidden", "--no-ignore", "--binary", "-g", "*.go", script)
	output(t, theirs, "env", "LC_ALL=C.UTF-8", "find", ".", "-type", "f", "-name", "*.go", "-exec", "sed", "-i", "-E", script, "{}", "+")
	if output(t, "", "diff", "-r", ours, theirs); run(t, "", "", "diff", "-rq", ours, source).Status != 1 {
		t.Error("nothing was renamed")
	}
}

// TestFilesAgreeWithGit changes a repository step by step, and after each step
// compares the files that a walk finds with those that git lists.
func TestFilesAgreeWithGit(t *testing.T) {
	need(t, "git", "bash")
	for _, format := range []string{"sha1", "sha256"} {
		home := t.TempDir()
		t.Setenv("HOME", home)
		t.Setenv("XDG_CONFIG_HOME", "")
		dir := filepath.Join(home, "work")
		for _, name := range strings.Fields("a.log b.tmp c.o D.O e.x f.y g.z h.w i.v gen/keep gen/junk gen/deep/keep gen/deep/junk gen.c") {
			write(t, dir, name, "text\n")
		}
		for _, suffix := range strings.Fields("log tmp x y z w v") {
			write(t, home, "no "+suffix, "*."+suffix+"\n")
		}
		t.Setenv("GIT_CONFIG_GLOBAL", home+"/global")
		for _, step := range []string{
			`git init -q -b main --object-format=` + format + `; printf 'gen/\n*.o\n' >.gitignore`,
			`git add -f gen/keep gen/deep/keep c.o`,
			`git add -N gen.c; git update-index --index-version 4`,
			`git update-index --split-index; git rm -q --cached gen/keep; git add -f gen/junk`,
			`git config core.ignoreCase true`,
			`printf '[Core] excludesFile = "~/no log" ; why\n' >~/global`,
			`printf '[include]\npath = more # it\n' >>~/global; printf '[core]\n\texcludesfile = ~/no \\\ntmp\n' >~/more`,
			`printf '[core]\nexcludesFile=~/no x\n' >~/x; git config --global 'includeIf.gitdir:~/work/.path' x`,
			`printf '[core]\nexcludesFile=~/no y\n' >~/y; git config --global 'includeIf.gitdir:other/.path' y`,
			`git config --global 'includeIf.onbranch:ma*.path' y`,
			`printf '[core]\nexcludesFile=~/no z\n' >~/z; git remote add o /srv/a; git config --global 'includeIf.hasconfig:remote.*.url:/srv/**.path' z`,
			`printf '[core "other"]\nexcludesFile=~/no w\n' >>.git/config`,
			`git config core.excludesFile '../no v'`,
			`git config core.excludesFile ''`,
		} {
			output(t, dir, "bash", "-ec", step)
			want := slices.Sorted(strings.FieldsSeq(output(t, dir, "git", "ls-files", "-co", "--exclude-standard")))
			got := slices.Sorted(strings.FieldsSeq(output(t, dir, "samgrep", "--hidden", "-l", "x/./", ".")))
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("after %s (-git +samgrep):\n%s", step, diff)
			}
		}
	}
}
