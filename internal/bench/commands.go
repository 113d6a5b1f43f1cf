package main

import (
	"io"
	"log"
	"os"
	"slices"
	"strings"
)

// A task is a line of tasks.jsonl: ssam's arguments, and commands that give the same output.
type task struct {
	Name  string
	Ssam  []string
	Peers map[string][]string
}

func (b *bench) commands() {
	peers := installed("sd", "rg", "sed", "grep", "perl", "tr")
	printHeading("Commands on 88 MB of Go: ms", slices.Concat([]string{"Task", "ssam"}, peers, []string{"Fastest peer / ssam", "ssam's MB"})...)
	var leads, overSed series
	for _, t := range load[task]("tasks.jsonl") {
		if !b.match.MatchString(t.Name) {
			continue
		}
		on := func(args ...string) func() cost {
			return func() cost { return b.toFile(append(slices.Clip(args), b.path("big")), nil) }
		}
		names, runs := []string{"ssam"}, []func() cost{on(append([]string{b.path("ssam")}, t.Ssam...)...)}
		runs[0]()
		want := digest(b.path("out"))
		for _, peer := range peers {
			if args := t.Peers[peer]; args != nil {
				names, runs = append(names, peer), append(runs, on(args...))
				if on(args...)(); digest(b.path("out")) != want {
					log.Fatalf("%s: the outputs of ssam and %s differ", t.Name, peer)
				}
			}
		}
		costs := b.race(runs...)
		row := []string{t.Name, milliseconds(costs[0].time)}
		var ratios series
		for _, peer := range peers {
			if row = append(row, ""); slices.Contains(names, peer) {
				took := costs[slices.Index(names, peer)].time
				row[len(row)-1] = milliseconds(took)
				if ratios.add(float64(took) / float64(costs[0].time)); peer == "sed" {
					overSed.add(ratios[len(ratios)-1])
				}
			}
		}
		if len(ratios) > 0 {
			leads.add(ratios.least())
		}
		printRow(append(row, figure(ratios.least()), figure(float64(costs[0].peak)/1e6))...)
	}
	last := make([]string, len(peers))
	if i := slices.Index(peers, "sed"); i >= 0 {
		last[i] = figure(overSed.mean())
	}
	printRow(slices.Concat([]string{"**ssam's lead, geometric mean**", ""}, last, []string{figure(leads.mean()), ""})...)
}

func (b *bench) memory() {
	printHeading("Peak memory on 88 MB: MB", "Arguments", "From a file", "From a pipe", "Target")
	size := float64(must(os.Stat(b.path("big"))).Size())
	for _, c := range []struct {
		args      []string
		lineLocal bool
	}{
		{[]string{`s/a/b/g`}, true},
		{[]string{`x g/err/ d`}, true},
		{[]string{"-n", `x/.*\n/ g/err/ p`}, true},
		{[]string{`y/[a-z]+/ c/_/`}, false},
		{[]string{`x/(.|\n)+/ x/./ c/ab/`}, false},
		{[]string{"-n", `$-1 p`}, false},
		{[]string{`1 m $`}, false},
	} {
		args := append([]string{b.path("ssam")}, c.args...)
		fromFile := b.toFile(append(slices.Clip(args), b.path("big")), nil)
		big := must(os.Open(b.path("big")))
		fromPipe := b.toFile(args, struct{ io.Reader }{big})
		big.Close()
		target := 64.0
		if !c.lineLocal {
			target += 1.5 * (size + float64(must(os.Stat(b.path("out"))).Size())) / 1e6
		}
		megabytes := func(c cost) string { return figure(float64(c.peak) / 1e6) }
		printRow("`"+strings.Join(c.args, " ")+"`", megabytes(fromFile), megabytes(fromPipe), figure(target))
	}
	b.codeMemory()
}

// codeMemory measures the texts that cost most to read as code, and a usual one.
func (b *bench) codeMemory() {
	printHeading("Peak memory in reading code, as a multiple of the file", "File", "Script", "Multiple")
	const size = 20 << 20
	for _, c := range []struct{ label, language, script, start, unit, end string }{
		{"Go's source", "go", "xlike/if $*_ {/", "", "", ""},
		{"Go's source", "go", "xnode/$a == $b/", "", "", ""},
		{"`[[1,2],[1,2]…]`", "json", "xnode/[1, $a]/", "[", "[1,2],", "1]"},
		{"`[1,1,1…]`", "json", `xb/^\[/ xarg`, "[", "1,", "1]"},
		{"`[[1,2],[1,2]…]`", "json", "xlike/[1, $a]/", "[", "[1,2],", "1]"},
		{"`[\"\",\"\"…]`", "json", `xb/^\[/ xarg`, "[", `"",`, "1]"},
		{"`\\;\\;…`", "sh", `xlike/\; a/`, "", `\;`, " a"},
	} {
		path := b.path("code")
		if c.unit != "" {
			path = b.path("dense")
			f := must(os.Create(path))
			must(f.WriteString(c.start))
			for block := strings.Repeat(c.unit, 1<<10); must(f.Seek(0, io.SeekCurrent)) < size; {
				must(f.WriteString(block))
			}
			must(f.WriteString(c.end))
			check(f.Close())
		}
		peak := b.toFile([]string{b.path("samgrep"), "-c", "--lang", c.language, c.script, path}, nil).peak
		printRow(c.label, "`"+c.script+"`", figure(float64(peak)/float64(must(os.Stat(path)).Size())))
	}
}
