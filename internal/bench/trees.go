package main

import (
	"bytes"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// trees measures a search and a rewrite of Go's source tree.
func (b *bench) trees() {
	source := must(filepath.EvalSymlinks(filepath.Join(goRoot(), "src")))
	printHeading("Go's source tree, and one large file: ms", "Job", "sam9", "Peer", "sam9's time / the peer's")
	row := func(job string, ours, theirs cost) {
		printRow(job, milliseconds(ours.time), milliseconds(theirs.time), figure(float64(ours.time)/float64(theirs.time)))
	}

	for _, rg := range installed("rg") {
		ours := []string{b.path("samgrep"), "x/ErrUnexpectedEOF/", source}
		theirs := []string{rg, "--no-heading", "--line-number", "--only-matching", "ErrUnexpectedEOF", source}
		if !slices.Equal(places(ours), places(theirs)) {
			log.Fatal("samgrep and rg find different places")
		}
		costs := b.race(func() cost { return b.toFile(ours, nil) }, func() cost { return b.toFile(theirs, nil) })
		row("Find a literal: samgrep against rg", costs[0], costs[1])

		// Ripgrep maps a file, which is cheap only where the kernel holds it in large pages.
		big, copied := b.path("big"), b.path("copied")
		check(tool("", "dd", "if="+big, "of="+copied, "bs=4096"))
		defer os.Remove(copied)
		for _, file := range [][2]string{{big, "written at once"}, {copied, "written in 4 KB parts"}} {
			for _, pair := range [][2][]string{
				{{"samgrep", "x/Mutex|WaitGroup/"}, {rg, "-H", "--column", "-o", "Mutex|WaitGroup"}},
				{{"ssam", "-n", "x g/Mutex|WaitGroup/ p"}, {rg, "Mutex|WaitGroup"}},
			} {
				ours, theirs := slices.Concat([]string{b.path(pair[0][0])}, pair[0][1:], file[:1]), append(pair[1], file[0])
				costs := b.race(func() cost { return b.toFile(ours, nil) }, func() cost { return b.toFile(theirs, nil) })
				row("Two words in one 88 MB file, "+file[1]+": "+pair[0][0]+" against rg", costs[0], costs[1])
			}
		}
	}

	// Each run renames one way, and the next renames back.
	tree := b.path("tree")
	check(os.RemoveAll(tree))
	defer os.RemoveAll(tree)
	check(os.CopyFS(tree, os.DirFS(source)))
	var files []string
	check(filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.HasSuffix(path, ".go") {
			files = append(files, path)
		}
		return err
	}))
	each := []string{"find", tree, "-type", "f", "-name", "*.go", "-exec"}
	commands := map[string]func(from, to string) []string{
		"ssam": func(from, to string) []string {
			return []string{b.path("ssam"), "-r", "-i", "--hidden", "--no-ignore", "--binary", "--raw", "-g", "*.go", "s/" + from + "/" + to + "/g", tree}
		},
		"sed": func(from, to string) []string {
			return append(slices.Clip(each), "sed", "-i", "s/"+from+"/"+to+"/g", "{}", "+")
		},
		"sd": func(from, to string) []string { return append(slices.Clip(each), "sd", from, to, "{}", "+") },
	}
	rename := func(program string, then func()) cost {
		check(tool("", "sync"))
		c := b.toFile(commands[program]("Errorf", "Err0rf"), nil)
		then()
		b.toFile(commands["ssam"]("Err0rf", "Errorf"), nil)
		return c
	}
	var want string
	rename("ssam", func() { want = digest(files...) })
	for _, peer := range installed("sd", "sed") {
		rename(peer, func() {
			if digest(files...) != want {
				log.Fatalf("ssam and %s leave different trees", peer)
			}
		})
		costs := b.race(func() cost { return rename("ssam", func() {}) }, func() cost { return rename(peer, func() {}) })
		row("Rename an identifier: ssam -r -i against "+peer, costs[0], costs[1])
	}
}

// places returns the sorted file:line prefixes of a search's output.
func places(args []string) (all []string) {
	var out bytes.Buffer
	execute(args, nil, &out)
	for line := range strings.Lines(out.String()) {
		all = append(all, strings.Join(strings.SplitN(line, ":", 3)[:2], ":"))
	}
	slices.Sort(all)
	return all
}
