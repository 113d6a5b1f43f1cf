//go:build unix

package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/google/go-cmp/cmp"
)

// releases is testdata/releases.toml, which explains it.
type releases struct {
	Commits     []string
	Pieces      map[string][]string
	Corrections []correction
}

type correction struct {
	Why, File, Piece, Scripts string
	Releases                  []string
}

// A trial is one command on one file.
type trial struct {
	name, text, stdin string
	args              []string
}

// What a trial leaves. New warnings break nothing, so the standard error is no part of it.
type trace struct {
	Stdout, File string
	Status       int
}

var removal, addition = regexp.MustCompile(`(?m)^-.*\n`), regexp.MustCompile(`(?m)^\+.*\n`)

func (c trial) run(t *testing.T, bin, dir string) (_ trace, stderr string) {
	write(t, dir, c.name, c.text)
	r := run(t, dir, c.stdin, append([]string{bin + c.args[0]}, c.args[1:]...)...)
	defer os.Remove(filepath.Join(dir, c.name))
	if slices.Contains(c.args, "--diff") { // a diff may pair its lines, or group them
		r.Stdout = removal.ReplaceAllString(r.Stdout, "") + addition.ReplaceAllString(r.Stdout, "")
	}
	return trace{r.Stdout, read(t, dir, c.name), r.Status}, r.Stderr
}

var (
	textLoops = []string{"x ", "x/old/", `x/[a-z]+/`, `y/\n/`, `x/(.+\n)+/`, `x/.*\n/ g/old/`, `x v/\(/`, `x/[a-z]+/ g2,4`, `x/old/ ?\(?`, "2,$ x/^./"}
	codeLoops = []string{
		`xb/old\(/`, `yb/old\(/`, `xb/old.*\{/`, `xb/\[/`, `xb/old\(/ gcode`, `xb/old\(/ xarg`, "xcode x/old/", "xstring", "ycomment", "x/old/ vcode",
		"xindent/^[a-z]+ /", "xlike/old($a, $*b)/", "xlike/old($*_)/", "x glike/old($_)/",
	}
)

func newTrial(rng *rand.Rand, name, text, loop string) trial {
	if rng.IntN(8) == 0 {
		text = pick(rng, "", "\ufeff") + strings.ReplaceAll(text, "\n", "\r\n")
	}
	edit := loop + " " + pick(rng, "d", "c/X/", "{ i/</; a/>/ }", "s/[a-z]/&&/g", "s/(.)(.)/\\2\\1/")
	c := trial{name: name, text: text}
	switch dialect := pick(rng, "--no-warnings", "-E", "--ignore-case"); rng.IntN(8) {
	case 0, 1:
		c.args = []string{"ssam", dialect, edit, name}
	case 2:
		c.args = []string{"ssam", pick(rng, "-i", "--diff", "--check"), "-r", edit, "."}
	case 3:
		c.args, c.stdin = []string{"ssam", "-n", loop + pick(rng, " p", " =", ` p/[&]\n/`)}, text
	case 4, 5:
		c.args = []string{"samgrep", pick(rng, "-c", "-l", "-C1", "--addr", "--color=always", dialect), loop + " p", name}
	case 6:
		c.args, c.stdin = []string{"samd", name}, ","+strings.TrimPrefix(edit, "2,$")+"\nw\n,p\n"
	default:
		c.args = []string{"ssam", "--preserve-case", loop + " s/old(_name)?/new_thing/g", name}
	}
	return c
}

// buildRelease returns the start of the paths of a commit's commands.
func buildRelease(t *testing.T, commit string) string {
	if run(t, root, "", "git", "cat-file", "-e", commit+"^{commit}").Status != 0 {
		t.Skipf("git's history does not have %s", commit)
	}
	dir := t.TempDir()
	output(t, root, "git", "archive", "-o", dir+"/source.tar", commit)
	output(t, dir, "tar", "-xf", "source.tar")
	output(t, dir, "go", "build", "-o", "bin/", "./cmd/ssam", "./cmd/samgrep", "./cmd/samd")
	return dir + "/bin/"
}

// TestReleases holds today's commands to the results of each release, but for its listed faults.
func TestReleases(t *testing.T) {
	if os.Getenv("SAM9_RELEASES") == "" {
		t.Skip("set $SAM9_RELEASES")
	}
	watchSources()
	need(t, "git", "tar")
	var all releases
	if _, err := toml.DecodeFile(root+"/testdata/releases.toml", &all); err != nil {
		t.Fatal(err)
	}
	today, _ := exec.LookPath("ssam")
	for _, commit := range all.Commits {
		t.Run(commit, func(t *testing.T) {
			t.Parallel()
			c := comparison{releases: all, t: t, commit: commit, then: buildRelease(t, commit), now: filepath.Dir(today) + "/"}
			c.dir, c.rng = t.TempDir(), rand.New(rand.NewPCG(19, 19))
			c.compare()
		})
	}
}

type comparison struct {
	releases
	t                      *testing.T
	commit, then, now, dir string
	rng                    *rand.Rand
	compared               int
}

// textOf returns a few of a file's pieces, with one more among them.
func (c *comparison) textOf(name, more string) string {
	parts := []string{more}
	for range 2 + c.rng.IntN(4) {
		parts = append(parts, pick(c.rng, c.Pieces[name]...))
	}
	c.rng.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	return strings.Join(parts, "")
}

// refusal is how a release turns down a spelling that only a later one knows.
var refusal = regexp.MustCompile(`unknown flag|bad delimiter|unknown command`)

// difference returns how the results of a trial differ, or "".
func (c *comparison) difference(each trial) string {
	then, complaint := each.run(c.t, c.then, c.dir)
	if refusal.MatchString(complaint) {
		return ""
	}
	c.compared++
	now, _ := each.run(c.t, c.now, c.dir)
	if diff := cmp.Diff(then, now); diff != "" && !passedOverAll(then, now, complaint) {
		return fmt.Sprintf("%q with %q, on %q (-then +now):\n%s", each.args, each.stdin, each.text, diff)
	}
	return ""
}

// passedOverAll is the one correction that concerns no piece: a walk that has read no file ends with status 2.
func passedOverAll(then, now trace, complaint string) bool {
	then.Status = 2
	return then == now && strings.Contains(complaint, "passed over 1 file")
}

func (c *comparison) compare() {
	loops := slices.Concat(textLoops, codeLoops)
	for _, name := range slices.Sorted(maps.Keys(c.Pieces)) {
		for _, loop := range slices.Concat(loops, codeLoops[:4], codeLoops[:4]) {
			if diff := c.difference(newTrial(c.rng, name, c.textOf(name, ""), loop)); diff != "" {
				c.t.Error(diff)
			}
		}
	}
	for _, fix := range c.Corrections {
		isDue, isSeen := slices.Contains(fix.Releases, c.commit), false
		for i := 0; i < len(loops) || isDue && !isSeen && i < 8*len(loops); i++ {
			each := newTrial(c.rng, fix.File, c.textOf(fix.File, fix.Piece), loops[i%len(loops)])
			diff := c.difference(each)
			if diff != "" && !(isDue && regexp.MustCompile(fix.Scripts).MatchString(fmt.Sprint(each.args, each.stdin))) {
				c.t.Error(diff)
			}
			isSeen = isSeen || diff != ""
		}
		if isDue && !isSeen {
			c.t.Errorf("nothing differs by this correction: %s", fix.Why)
		}
	}
	if c.t.Logf("compared %d commands", c.compared); c.compared < 500 {
		c.t.Error("the release refused too many")
	}
}
