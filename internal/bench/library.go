package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strings"
	"time"
)

// A pattern is a line of a patterns file.
type pattern struct {
	Name, Haystack, Model, Pattern string
	Extended                       bool
	Unicode                        bool // of the peers, only Rust's \w is Unicode's
}

var patternFiles = []string{"patterns.jsonl", "more-patterns.jsonl"}

func (b *bench) patterns(files ...string) (all []pattern) {
	for _, file := range files {
		for _, p := range load[pattern](file) {
			if name, ok := strings.CutPrefix(p.Pattern, "@"); ok {
				p.Pattern = strings.TrimSpace(string(must(os.ReadFile(b.path(name)))))
			}
			if b.match.MatchString(p.Name) {
				all = append(all, p)
			}
		}
	}
	return all
}

// forPeers returns the pattern in the syntax that Rust, RE2 and Go share.
func (p pattern) forPeers() string { return "(?m)" + strings.ReplaceAll(p.Pattern, "[^", `[^\n`) }

// A library is the command line of a runner.
type library struct {
	name    string
	command []string
}

// buildPeers returns the runners of those of the named peers that build here.
func (b *bench) buildPeers(names ...string) (peers []library) {
	dir := b.path("peers")
	check(os.MkdirAll(dir, 0o777))
	for _, entry := range must(fs.ReadDir(embedded, "peers")) {
		source := must(embedded.ReadFile("peers/" + entry.Name()))
		if old, _ := os.ReadFile(dir + "/" + entry.Name()); !bytes.Equal(old, source) {
			check(os.WriteFile(dir+"/"+entry.Name(), source, 0o666))
		}
	}
	for _, peer := range []struct {
		name, needs, program string
		build                []string
	}{
		{"Rust", "cargo and librust-regex-dev", "target/release/peer", []string{"cargo", "build", "--release", "--offline", "--target-dir", "target",
			"--config", `source.crates-io.replace-with="debian"`, "--config", `source.debian.directory="/usr/share/cargo/registry"`}},
		{"RE2", "g++ and libre2-dev", "re2", []string{"g++", "-O2", "-std=c++17", "-o", "re2", "peer.cc", "-lre2"}},
		{"PCRE2", "gcc and libpcre2-dev", "pcre2", []string{"gcc", "-O2", "-o", "pcre2", "pcre2.c", "-lpcre2-8"}},
		{"Hyperscan", "gcc and libhyperscan-dev", "hyperscan", []string{"gcc", "-O2", "-o", "hyperscan", "hyperscan.c", "-lhs"}},
	} {
		if !slices.Contains(names, peer.name) {
			continue
		}
		if err := tool(dir, peer.build...); err != nil {
			log.Printf("leaving out %s, which needs %s: %v", peer.name, peer.needs, err)
		} else {
			peers = append(peers, library{peer.name, []string{dir + "/" + peer.program}})
		}
	}
	return peers
}

type libraryRun struct {
	sum             int
	search, compile time.Duration
	peak            int64
}

func (b *bench) runLibrary(l library, p pattern, effort time.Duration) (r libraryRun) {
	command, expr := slices.Clone(l.command), p.forPeers()
	if l.name == "sam9" {
		if expr = p.Pattern; p.Extended {
			command[len(command)-1] += "-extended"
		}
	}
	var out bytes.Buffer
	command = append(command, p.Model, b.path(p.Haystack), expr, fmt.Sprint(effort.Milliseconds()))
	r.peak = execute(command, nil, &out).peak
	must(fmt.Fscan(&out, &r.sum, &r.search, &r.compile))
	return r
}

func (b *bench) library() {
	ours := library{"sam9", []string{must(os.Executable()), runnerFlag, "sam9"}}
	libraries := append([]library{ours}, b.buildPeers("Rust", "RE2")...)
	libraries = append(libraries, library{"Go", []string{must(os.Executable()), runnerFlag, "go"}})
	for _, file := range patternFiles {
		heading := []string{"Pattern"}
		for _, l := range libraries {
			heading = append(heading, l.name)
		}
		printHeading("Library, "+file+": MB/s on one core", append(heading, "sam9 / "+libraries[1].name)...)
		n := len(libraries)
		ratios, compiles, peaks := make([]series, n), make([]series, n), make([]series, n)
		for _, p := range b.patterns(file) {
			usable := func(l library) bool { return !p.Unicode || l.name == "sam9" || l.name == "Rust" }
			want := b.runLibrary(libraries[0], p, 0).sum
			for _, l := range libraries[1:] {
				if got := b.runLibrary(l, p, 0).sum; got != want && usable(l) {
					log.Fatalf("%s: sam9 has %d, and %s has %d", p.Name, want, l.name, got)
				}
			}
			size := float64(must(os.Stat(b.path(p.Haystack))).Size())
			row, times := []string{p.Name}, make([]time.Duration, len(libraries))
			for i, l := range libraries {
				if row = append(row, ""); usable(l) {
					r := b.runLibrary(l, p, b.effort)
					times[i], row[i+1] = r.search, figure(size/1e6/r.search.Seconds())
					ratios[i].add(float64(times[i]) / float64(times[0]))
					compiles[i].add(r.compile.Seconds() * 1e6)
					peaks[i].add(float64(r.peak) / 1e6)
				}
			}
			printRow(append(row, figure(float64(times[1])/float64(times[0])))...)
		}
		summarize := func(label string, of []series, by func(series) float64) {
			row := []string{"**" + label + "**"}
			for _, s := range of {
				row = append(row, figure(by(s)))
			}
			printRow(append(row, "")...)
		}
		summarize("sam9's lead, geometric mean", ratios, series.mean)
		summarize("sam9's lead, least", ratios, series.least)
		summarize("Compile, µs, geometric mean", compiles, series.mean)
		summarize("Peak memory, MB, most", peaks, series.most)
	}
}
