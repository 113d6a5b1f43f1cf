package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/sam9-tools/sam9/regexp9"
)

// maxLead is the most that one row counts for in a mean.
const maxLead = 10

// A rebarResult is what a runner gives. The time is 0 if it failed.
type rebarResult struct {
	count       int64
	nanoseconds float64
}

func (b *bench) runRebar(command []string, d definition, expr, flags string, effort time.Duration) (r rebarResult) {
	check(os.WriteFile(b.path("pattern"), []byte(expr), 0o666))
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	job := []string{d.Model, b.path("haystack"), b.path("pattern"), flags, fmt.Sprint(effort.Milliseconds())}
	args := slices.Concat(command[1:], job)
	if out, err := exec.CommandContext(ctx, command[0], args...).Output(); err == nil {
		must(fmt.Sscan(string(out), &r.count, &r.nanoseconds))
	}
	return r
}

// A rebarRow is one search on every engine that could do it.
type rebarRow struct {
	definition
	size  int
	times map[string]float64
}

// lead returns how many times as fast sam9 is as the fastest of some peers, or 0.
func (r rebarRow) lead(peers ...string) float64 {
	fastest := math.Inf(1)
	for _, peer := range peers {
		if t := r.times[peer]; t > 0 {
			fastest = min(fastest, t)
		}
	}
	if math.IsInf(fastest, 1) {
		return 0
	}
	return fastest / r.times["sam9"]
}

// measure runs one search, and checks the counts.
func (b *bench) measure(d definition, peers map[string][]string) (row rebarRow, err error) {
	expr, err := b.pattern(d)
	if err != nil {
		return row, err
	}
	text, standsIn, err := b.haystack(d)
	if err != nil {
		return row, err
	}
	ours := inPerlDialect(expr, d.Unicode)
	_, err = regexp9.CompileWith(ours, regexp9.Options{Dialect: regexp9.Perl})
	if err != nil || strings.Contains(expr, "&&\\p") {
		return row, errors.New("syntax that only Rust has")
	}
	check(os.WriteFile(b.path("haystack"), text, 0o666))
	flags := map[bool]string{true: "u"}[d.Unicode] + map[bool]string{true: "i"}[d.IgnoreCase] + "-"
	results := map[string]rebarResult{}
	// Two turns each, so that a change in the machine's pace falls on all.
	for range 2 {
		for _, name := range []string{"sam9", "Rust", "PCRE2", "Hyperscan"} {
			old, tried := results[name]
			isLeftOut := name == "Hyperscan" && !strings.Contains(d.Name, "noseyparker")
			if peers[name] == nil || isLeftOut || tried && old.nanoseconds == 0 {
				continue
			}
			spelled := map[bool]string{true: ours, false: expr}[name == "sam9"]
			if r := b.runRebar(peers[name], d, spelled, flags, b.effort/2); !tried || r.nanoseconds < old.nanoseconds {
				results[name] = r
			}
		}
	}
	right := d.counts()
	if standsIn {
		right = []int64{results["Rust"].count, results["PCRE2"].count}
	}
	// Our \b and our characters are Unicode's, so where that tells, Rust must agree once its are too.
	got := results["sam9"]
	rustAgrees := func() bool { return b.runRebar(peers["Rust"], d, ours, flags+"u", 0).count == got.count }
	if got.nanoseconds == 0 || !slices.Contains(right, got.count) && !rustAgrees() {
		log.Fatalf("%s: sam9 counts %d, want one of %d", d.Name, got.count, right)
	}
	row = rebarRow{d, len(text), map[string]float64{}}
	for name, r := range results {
		if name == "sam9" || name == "Hyperscan" || slices.Contains(right, r.count) {
			row.times[name] = r.nanoseconds
		}
	}
	return row, nil
}

func (b *bench) rebar() {
	if b.rebarDir == "" {
		log.Print("leaving out rebar, whose folder -rebar must name")
		return
	}
	peers := map[string][]string{"sam9": {must(os.Executable()), rebarFlag}}
	for _, peer := range b.buildPeers("Rust", "PCRE2", "Hyperscan") {
		peers[peer.name] = []string{strings.Replace(peer.command[0], "release/peer", "release/rebar", 1)}
	}
	var curated, withGroups, others, sets series
	skipped := map[string]int{}
	printHeading("rebar: MB/s on one core", "Search", "sam9", "Rust", "PCRE2 JIT", "sam9 / the faster")
	for _, d := range b.definitions() {
		row, err := b.measure(d, peers)
		lead := row.lead("Rust", "PCRE2")
		if err == nil && lead == 0 {
			err = errors.New("no peer")
		}
		if err != nil {
			skipped[err.Error()]++
			continue
		}
		isCurated := strings.HasPrefix(d.Name, "curated/")
		switch {
		case !isCurated:
			others.add(min(lead, maxLead))
		case strings.HasSuffix(d.Model, "captures"):
			withGroups.add(min(lead, maxLead))
			fallthrough
		default:
			curated.add(min(lead, maxLead))
		}
		if overHyperscan := row.lead("Hyperscan"); overHyperscan > 0 {
			sets.add(overHyperscan)
		}
		if isCurated || lead < 0.75 || b.match.String() != "" {
			cells := []string{d.Name}
			for _, name := range []string{"sam9", "Rust", "PCRE2"} {
				cells = append(cells, figure(float64(row.size)*1e3/cmp.Or(row.times[name], math.Inf(1))))
			}
			printRow(append(cells, figure(lead))...)
		}
	}
	printHeading("rebar: against the faster of Rust and PCRE2's JIT in each row", "Searches", "Rows", "sam9's lead")
	for _, s := range []struct {
		label string
		of    series
		by    func(series) float64
	}{
		{"Curated, geometric mean", curated, series.mean}, {"Those with groups", withGroups, series.mean},
		{"The worst of the curated", curated, series.least}, {"The others, geometric mean", others, series.mean},
		{"noseyparker, against Hyperscan", sets, series.mean},
	} {
		printRow(s.label, fmt.Sprint(len(s.of)), figure(s.by(s.of)))
	}
	for _, reason := range slices.Sorted(maps.Keys(skipped)) {
		printRow("Left out: "+reason, fmt.Sprint(skipped[reason]), "")
	}
}
