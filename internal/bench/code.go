package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// code measures a rename, a rewrite and some searches of Python's tests, beside ast-grep.
func (b *bench) code() {
	if len(installed("ast-grep", "python3")) < 2 {
		return
	}
	var library bytes.Buffer
	execute([]string{"python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"}, nil, &library)
	source := filepath.Join(strings.TrimSpace(library.String()), "test")
	names, _ := fs.Glob(os.DirFS(source), "test_*.py")
	if len(names) < 100 {
		log.Print("leaving out the edits of code, as python3 lacks its tests")
		return
	}
	tree := b.path("python")
	defer os.RemoveAll(tree)
	texts := func(dir string) (all []string) {
		for _, name := range names {
			all = append(all, string(must(os.ReadFile(filepath.Join(dir, name)))))
		}
		return all
	}
	originals := texts(source)
	edit := func(args []string) cost {
		check(os.RemoveAll(tree))
		check(os.Mkdir(tree, 0o777))
		for i, name := range names {
			check(os.WriteFile(filepath.Join(tree, name), []byte(originals[i]), 0o666))
		}
		check(tool("", "sync"))
		return b.toFile(append([]string{"sh", "-c", `exec "$@" 2>/dev/null`, "sh"}, args...), nil)
	}

	printHeading(fmt.Sprintf("%d files of Python's tests, edited in place: ms", len(names)),
		"Job", "ssam", "ssam --diff", "ast-grep", "Times as fast", "Files changed", "Files that differ")
	for _, job := range []struct{ name, script, pattern, rewrite string }{
		{"Rename `result`", `xcode x/\<result\>/ c/outcome/`, "result", "outcome"},
		{"`self.assertEqual(a, b)` to `assert a == b`", "xnode/self.assertEqual($a, $b)/ R/assert $a == $b/",
			"self.assertEqual($A, $B)", "assert $A == $B"},
		{"The same by `xlike` and `C`", "xlike/self.assertEqual($a, $b)/ C/assert $a == $b/", "self.assertEqual($A, $B)", "assert $A == $B"},
	} {
		ours := []string{b.path("ssam"), "-E", "-r", "-i", job.script, tree}
		theirs := []string{"ast-grep", "run", "-l", "python", "-U", "-p", job.pattern, "-r", job.rewrite, tree}
		edit(theirs)
		want := texts(tree)
		edit(ours)
		changed, differing := 0, 0
		for i, got := range texts(tree) {
			if got != originals[i] {
				changed++
			}
			if got != want[i] {
				differing++
			}
		}
		costs := b.race(func() cost { return edit(ours) }, func() cost { return edit(theirs) },
			func() cost { return edit(append(ours, "--diff")) })
		printRow(job.name, milliseconds(costs[0].time), milliseconds(costs[2].time), milliseconds(costs[1].time),
			figure(float64(costs[1].time)/float64(costs[0].time)), fmt.Sprint(changed), fmt.Sprint(differing))
	}

	edit([]string{"true"})
	printHeading("The same files, searched: ms", "Pattern", "samgrep", "ast-grep", "Times as fast")
	for _, pattern := range []string{"self.assertEqual($A, $B)", "$A == $B", "isinstance($A, $B)"} {
		costs := b.race(func() cost { return b.toFile([]string{b.path("samgrep"), "xnode/" + pattern + "/", tree}, nil) },
			func() cost { return b.toFile([]string{"ast-grep", "run", "-l", "python", "-p", pattern, tree}, nil) })
		printRow("`"+pattern+"`", milliseconds(costs[0].time), milliseconds(costs[1].time), figure(float64(costs[1].time)/float64(costs[0].time)))
	}
}
