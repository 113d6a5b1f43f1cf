//go:build unix

package e2e

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"9fans.net/go/acme"
	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/utf"
)

// startAcme runs a private acme and plumber until the test ends.
func startAcme(t *testing.T) {
	need(t, "Xvfb", "xdotool", "bash")
	t.Setenv("USER", "tester") // acme serves only the user that started it
	rig := exec.Command("bash", root+"/testdata/acme/run", "sh", "-c", `echo "$NAMESPACE"; cat`)
	rig.Stderr = os.Stderr
	hold, _ := rig.StdinPipe()
	ready, _ := rig.StdoutPipe()
	if err := rig.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		hold.Close()
		rig.Wait()
	})
	namespace, err := bufio.NewReader(ready).ReadString('\n')
	if err != nil {
		t.Fatalf("acme did not start: %v", err)
	}
	t.Setenv("NAMESPACE", strings.TrimSpace(namespace))
}

type window struct {
	*acme.Win
	t *testing.T
}

func (w window) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// newWindow opens a clean window. In its text, «» mark the selection.
func newWindow(t *testing.T, name, marked string) window {
	win, err := acme.New()
	w := window{win, t}
	w.must(err)
	t.Cleanup(func() {
		w.Del(true)
		w.CloseFiles()
	})
	w.must(w.Name("%s", name))
	before, rest, _ := strings.Cut(marked, "«")
	selected, after, _ := strings.Cut(rest, "»")
	for text := []byte(before + selected + after); len(text) > 0; {
		n := utf.Start(text, min(len(text), 8000))
		_, err := w.Write("body", text[:n])
		w.must(err)
		text = text[n:]
	}
	w.must(w.Addr("#%d,#%d", utf.Count([]byte(before)), utf.Count([]byte(before+selected))))
	w.must(w.Ctl("dot=addr\nclean"))
	w.CloseFiles()
	return w
}

func (w window) marked() string {
	defer w.CloseFiles()
	body, err := w.ReadAll("body")
	w.must(err)
	w.ReadAddr()
	w.must(w.Ctl("addr=dot"))
	q0, q1, err := w.ReadAddr()
	w.must(err)
	runes := []rune(string(body))
	return string(runes[:q0]) + "«" + string(runes[q0:q1]) + "»" + string(runes[q1:])
}

var unmark = strings.NewReplacer("«", "", "»", "").Replace

func (w window) expect(want string) {
	w.t.Helper()
	if diff := cmp.Diff(want, w.marked()); diff != "" {
		w.t.Errorf("(-want +got):\n%.2000s", diff)
	}
}

// click puts a command in the tag, and executes it as button 2 would.
func (w window) click(command string) {
	w.must(w.OpenEvent())
	_, err := w.Write("tag", []byte(" "+command))
	w.must(err)
	tag, err := w.ReadAll("tag")
	w.must(err)
	end := utf.Count(tag)
	w.must(w.WriteEvent(&acme.Event{C1: 'M', C2: 'x', OrigQ0: end - len(command), OrigQ1: end}))
	w.CloseFiles()
}

// undo clicks Undo, and returns the body.
func (w window) undo() string {
	w.click("Undo")
	return unmark(w.marked())
}

// awaitWindow waits for the named window to have some text, marked as wanted.
func awaitWindow(t *testing.T, name string, wanted func(marked string) bool) {
	got := "no window"
	for deadline := time.Now().Add(time.Minute); !wanted(got); {
		// This acme can deadlock if its index is read while it is opening a window, so look seldom.
		time.Sleep(time.Second)
		infos, err := acme.Windows()
		if err != nil || time.Now().After(deadline) {
			t.Fatalf("got %.200q, %v", got, err)
		}
		for _, info := range infos {
			if info.Name != name {
				continue
			}
			if win, err := acme.Open(info.ID, nil); err == nil {
				got = window{win, t}.marked()
			}
		}
	}
}

func (w window) acmesam(want result, args ...string) {
	w.t.Helper()
	got := run(w.t, "", "", append([]string{"env", fmt.Sprint("winid=", w.ID()), "acmesam"}, args...)...)
	if diff := cmp.Diff(want, got); diff != "" {
		w.t.Errorf("acmesam %.80q (-want +got):\n%s", args, diff)
	}
}

func TestAcme(t *testing.T) {
	startAcme(t)
	dir := t.TempDir()
	a, b := filepath.Join(dir, "a.go"), filepath.Join(dir, "b.txt")
	long := strings.Repeat("世é!", 5000)

	for _, c := range []struct {
		name, before, after string
		args                []string
	}{
		{"selection", "é é «é😀 é» é\n", "é é ü😀 «ü» é\n", []string{"x/é/", "c/ü/"}},
		{"body", "«»世 a\n世 b\n", "«a 世\nb 世\n»", []string{"-E", `,s/(\w) (\w)/\2 \1/g`}},
		{"deletion", "«»keep\ndrop é\nkeep\ndrop\n", "keep\nkeep\n«»", []string{",x g/drop/ d"}},
		{"long replacement", "é«x»é", "é«" + long + "»é", []string{"c/" + long + "/"}},
		{"several commands", "«»1\n2\n3\n", "2\n«three\n»1\n", []string{"-e", "1m$", "-e", `2c/three\n/`}},
		{"filter", "é «b a» é", "é «B A» é", []string{`|ssam -E 's/.*/\U&/'`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := newWindow(t, a, c.before)
			w.acmesam(result{}, c.args...)
			if w.expect(c.after); w.undo() != unmark(c.before) {
				t.Errorf("one Undo leaves %.100q", w.marked())
			}
		})
	}

	t.Run("each run is one Undo", func(t *testing.T) {
		w := newWindow(t, a, "«»a a")
		w.acmesam(result{}, ",s/a/b/g")
		w.acmesam(result{}, ",s/b/c/g")
		if got := w.undo(); got != "b b" {
			t.Errorf("Undo leaves %q", got)
		}
	})

	t.Run("errors change nothing", func(t *testing.T) {
		w := newWindow(t, a, "one «two»\n")
		for script, want := range map[string]string{
			",s/o/0/g\n/absent/d": "search",
			"|exit 3":             "exit status 3",
			`<printf '\377'`:      "acme cannot hold",
			",d\nw /absent/f":     "no such file",
			"w\n,d":               "only whole",
			",d\nw\nf other":      "cannot rename",
		} {
			if r := run(t, "", "", "acmesam", "--win", fmt.Sprint(w.ID()), script); r.Status != 1 || !strings.Contains(r.Stderr, want) {
				t.Errorf("%#q: %+v, want %q", script, r, want)
			}
			w.expect("one «two»\n")
		}
		if _, err := os.Stat(a); err == nil {
			t.Error("a script that failed wrote its file")
		}
		w.acmesam(result{Stderr: "acmesam: no window 9999\n", Status: 2}, "--win=9999", "d")
		w.acmesam(result{Stderr: "acmesam: " + a + ": the window changed while the script ran; nothing was changed\n", Status: 1},
			"-e", "d", "-e", "!acmesam '0i/new /'")
		w.expect("«new »one two\n")
	})

	t.Run("several windows", func(t *testing.T) {
		first, second := newWindow(t, a, "«»é old\n"), newWindow(t, b, "old\n«old»\n")
		first.acmesam(result{Stdout: a + ":#2,#5\told\n" + b + ":#0,#3\told\n" + b + ":#4,#7\told\n"}, `X/\.(go|txt)$/ ,x/old/ p`)
		first.acmesam(result{Stdout: b + ":2\n" + b + ":#4,#7\n" + b + ":2+#0\n"}, `X/txt$/ { =; =#; =+ }`)
		first.acmesam(result{}, `Y/\.go$/ ,x/old/ c/new/`)
		first.expect("é «old»\n")
		second.expect("new\n«new»\n")
		first.acmesam(result{Stdout: "'-. " + b + "\n"}, `X/^'.*txt$/`)
		first.acmesam(result{}, `X/^'.*txt$/ w`)
		if info, _ := second.Info(); read(t, b) != "new\nnew\n" || info.IsModified {
			t.Errorf("w left %q, and the window modified: %v", read(t, b), info.IsModified)
		}
	})

	t.Run("a refused Put is an error", func(t *testing.T) {
		path := write(t, dir, "taken", "another's work")
		newWindow(t, path, "«»mine").acmesam(result{Stderr: "acmesam: " + path + ": acme did not save the window; +Errors says why\n", Status: 1}, "w")
		if got := read(t, path); got != "another's work" {
			t.Errorf("the file has %q", got)
		}
	})

	t.Run("twin windows", func(t *testing.T) {
		w := newWindow(t, filepath.Join(dir, "twin"), "«»a")
		w.click("Zerox")
		w.acmesam(result{}, "X/twin/ ,s/a/ab/")
		w.expect("«ab»")
	})

	t.Run("scratch windows have no changes to save", func(t *testing.T) {
		sub := t.TempDir()
		w := newWindow(t, filepath.Join(sub, "f"), "«»a")
		for _, name := range []string{"+Errors", "guide"} {
			scratch := newWindow(t, filepath.Join(sub, name), "«»text")
			scratch.must(scratch.Ctl("dirty"))
		}
		w.acmesam(result{}, `X/'/ w`)
		if left, _ := os.ReadDir(sub); len(left) > 0 {
			t.Errorf("it wrote %v", left)
		}
	})

	t.Run("a newline in a tag", func(t *testing.T) {
		w, other := newWindow(t, a, "«»a"), newWindow(t, b, "«»a")
		_, err := other.Write("tag", []byte("\n1 2 3 4 5 more"))
		w.must(err)
		w.acmesam(result{}, `X/\.(go|txt)$/ ,s/a/b/`)
		other.expect("«b»")
	})

	t.Run("diff", func(t *testing.T) {
		w := newWindow(t, "/x/f", "«é»\n")
		w.acmesam(result{Stdout: "--- a/x/f\n+++ b/x/f\n@@ -1 +1 @@\n-é\n+e\n"}, "--diff", "c/e/")
		w.expect("«é»\n")
	})

	t.Run("look", func(t *testing.T) {
		w := newWindow(t, a, "f(é) «»f(g()) f()")
		for _, want := range []string{"f(é) «f(g())» f()", "f(é) f(g()) «f()»", "«f(é)» f(g()) f()"} {
			w.acmesam(result{}, "--look", `xb/f\(/`)
			w.expect(want)
		}
		w.acmesam(result{}, "--look", `/f./`)
		w.expect("f(é) «f(»g()) f()")
		w.acmesam(result{Stderr: "acmesam: nothing is selected\n", Status: 1}, "--look", `x/absent/`)
	})

	t.Run("many changes", func(t *testing.T) {
		text := strings.Repeat("old é "+strings.Repeat("-", 92)+"\n", 10000)
		w := newWindow(t, a, "«»"+text)
		start := time.Now()
		w.acmesam(result{}, ",s/old/newer/g")
		t.Logf("10,000 changes in 1 MB took %v", time.Since(start))
		if w.expect("«" + strings.ReplaceAll(text, "old", "newer") + "»"); w.undo() != text {
			t.Error("one Undo does not restore the text")
		}
	})

	t.Run("plumb", func(t *testing.T) {
		path := write(t, dir, "plumbed", "世界\x00\nsay héllo, héllo\n")
		output(t, dir, "samgrep", "--plumb", "x/h.llo/", "plumbed")
		awaitWindow(t, path, func(marked string) bool { return marked == "世界\nsay «héllo», héllo\n" })
	})

	t.Run("long output from a tag", func(t *testing.T) {
		sub, text := t.TempDir(), strings.Repeat("世界世界世界\n", 6000)
		newWindow(t, filepath.Join(sub, "f"), "«»"+text).click("acmesam ',p/&/'")
		awaitWindow(t, filepath.Join(sub, "+Errors"), func(marked string) bool { return unmark(marked) == text })
	})

	t.Run("manual", func(t *testing.T) {
		page := read(t, root, "docs/acme.md")
		w := newWindow(t, "/src/open.go", "«»"+blocks(page, "go")[0])
		t.Setenv("winid", fmt.Sprint(w.ID()))
		checkTranscript(t, t.TempDir(), parseTranscript(strings.Join(blocks(page, "console"), "")))
	})
}
