package main

import (
	"encoding/json"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	std "regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sam9-tools/sam9/regexp9/regexp"
)

// A finder is either package's Regexp.
type finder interface {
	FindStringSubmatch(string) []string
	FindAllStringIndex(string, int) [][]int
}

var compilers = [2]func(string) finder{
	func(expr string) finder { return regexp.MustCompile(expr) },
	func(expr string) finder { return std.MustCompile(expr) },
}

type patternList struct{ Patterns, Texts []string }

func (b *bench) patternList(name string) (list patternList) {
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(b.patternsDir, name))), &list))
	return list
}

func liveHeap() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}

// A setRun is what it took to compile a set of patterns and try each on some texts.
type setRun struct {
	seconds, megabytes float64
	sum                int64
}

// runSet shares the texts among some goroutines.
func runSet(compile func(string) finder, list patternList, goroutines int, try func(finder, string) int) setRun {
	before, began := liveHeap(), time.Now()
	var compiled []finder
	for _, expr := range list.Patterns {
		compiled = append(compiled, compile(expr))
	}
	var sum atomic.Int64
	var group sync.WaitGroup
	for first := range goroutines {
		group.Go(func() {
			for i := first; i < len(list.Texts); i += goroutines {
				found := 0
				for _, re := range compiled {
					found += try(re, list.Texts[i])
				}
				sum.Add(int64(found))
			}
		})
	}
	group.Wait()
	run := setRun{time.Since(began).Seconds(), liveHeap() - before, sum.Load()}
	runtime.KeepAlive(compiled)
	return run
}

// dropIn sets package regexp9/regexp beside Go's, on the patterns of real programs.
func (b *bench) dropIn() {
	if b.patternsDir == "" {
		log.Print("leaving out the drop-in, whose patterns -patterns must name")
		return
	}
	defer profile()()
	agents, secrets := b.patternList("user-agents.json"), b.patternList("secrets.json")
	for _, path := range filesUnder(filepath.Join(goRoot(), "src/net/http"), ".go") {
		secrets.Texts = append(secrets.Texts, string(must(os.ReadFile(path))))
	}
	groups := func(re finder, text string) (sum int) {
		for _, group := range re.FindStringSubmatch(text) {
			sum += 1 + len(group)
		}
		return sum
	}
	matches := func(re finder, text string) int { return len(re.FindAllStringIndex(text, -1)) }

	printHeading("regexp9/regexp against Go's, compiling included", "Job", "sam9, s", "Go, s", "Times as fast", "sam9, live MB", "Go, live MB")
	for _, job := range []struct {
		name       string
		list       patternList
		goroutines int
		try        func(finder, string) int
	}{
		{"User agents", agents, 1, groups}, {"The same, by 8 goroutines", agents, 8, groups},
		{"Secret rules on net/http", secrets, 1, matches}, {"The same, by 8 goroutines", secrets, 8, matches},
	} {
		if !b.match.MatchString(job.name) {
			continue
		}
		ours := runSet(compilers[0], job.list, job.goroutines, job.try)
		theirs := runSet(compilers[1], job.list, job.goroutines, job.try)
		if ours.sum != theirs.sum {
			log.Fatalf("%s: sam9 has %d, and Go %d", job.name, ours.sum, theirs.sum)
		}
		printRow(job.name, figure(ours.seconds), figure(theirs.seconds), figure(theirs.seconds/ours.seconds),
			figure(ours.megabytes), figure(theirs.megabytes))
	}

	printHeading("Its compile and first short match", "Patterns", "Its time / Go's, geometric mean", "The worst")
	own := patternList{Texts: []string{shortLine}}
	for _, p := range b.patterns(patternFiles...) {
		own.Patterns = append(own.Patterns, p.forPeers())
	}
	secrets.Texts = own.Texts
	for i, list := range []patternList{agents, secrets, own} {
		var ratios series
		for k, expr := range list.Patterns {
			ratios.add(firstMatchRatio(expr, list.Texts[k%len(list.Texts)]))
		}
		printRow([]string{"User agents", "Secret rules", "The library's"}[i], figure(ratios.mean()), figure(ratios.most()))
	}
}

// firstMatchRatio returns our time to compile a pattern and search one text, over Go's.
func firstMatchRatio(expr, text string) float64 {
	const rounds = 7
	turns, times := max(400/len(expr), 1), [2]time.Duration{time.Hour, time.Hour}
	for range rounds {
		for i, compile := range compilers {
			times[i] = min(times[i], best(0, func() {
				for range turns {
					compile(expr).FindStringSubmatch(text)
				}
			}))
		}
	}
	return float64(times[0]) / float64(times[1])
}

func goRoot() string {
	return strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())))
}
