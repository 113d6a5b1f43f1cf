package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"
	"time"
)

const shortLine = "\tcount, err := strconv.Atoi(fields[2]) // The Third field\n"

// startup measures what a single small job costs.
func (b *bench) startup() {
	printHeading("One short line", "Job", "sam9's time / the peer's")
	var ratios series
	worst := ""
	for _, p := range b.patterns(patternFiles...) {
		if p.Unicode {
			continue
		}
		// Enough turns that collecting the garbage is counted.
		turns := max(20000/len(p.Pattern), 5)
		line, forPeers := [][]byte{[]byte(shortLine)}, p.forPeers()
		var sums [2]int
		timed := func(i int, compile func() searcher) func() cost {
			return func() cost {
				start := time.Now()
				for range turns {
					sums[i] = compile()("lines", nil, line)
				}
				return cost{time: time.Since(start)}
			}
		}
		quick := bench{effort: b.effort / 4}
		costs := quick.race(timed(0, func() searcher { return compileOurs(p.Pattern, p.Extended) }),
			timed(1, func() searcher { return compileGo(forPeers) }))
		if sums[0] != sums[1] {
			log.Fatalf("%s: sam9 and Go differ on the short line", p.Name)
		}
		ratio := float64(costs[0].time) / float64(costs[1].time)
		if ratio > ratios.most() {
			worst = p.Name
		}
		ratios.add(ratio)
	}
	printRow("Compile and match, against Go's regexp: geometric mean of all patterns", figure(ratios.mean()))
	printRow("The worst of them, "+worst, figure(ratios.most()))

	check(os.WriteFile(b.path("line"), []byte(shortLine), 0o666))
	for _, sed := range installed("sed") {
		on := func(program string) func() cost {
			return func() cost { return b.toFile([]string{program, "s/err/fault/g", b.path("line")}, nil) }
		}
		on(sed)()
		want := digest(b.path("out"))
		if on(b.path("ssam"))(); digest(b.path("out")) != want {
			log.Fatal("ssam and sed differ on the short line")
		}
		costs := b.race(on(b.path("ssam")), on(sed))
		printRow(fmt.Sprintf("ssam (%s ms) against sed (%s ms)", milliseconds(costs[0].time), milliseconds(costs[1].time)),
			figure(float64(costs[0].time)/float64(costs[1].time)))
	}
}

// scaling measures how time grows with the text.
func (b *bench) scaling() {
	printHeading("Ten times the text", "Pattern or script", "ms for the larger", "Times as long")
	// The small text is each tenth of the large in turn, so that both sizes meet
	// the same caches; otherwise the fastest scans would measure those.
	growth := func(p pattern, large []byte) (time.Duration, float64) {
		search := compileOurs(p.Pattern, p.Extended)
		on := func(size int) func() cost {
			var texts [][]byte
			var lines [][][]byte
			for text := range slices.Chunk(large, size) {
				texts, lines = append(texts, text), append(lines, splitFor(p.Model, text))
			}
			return func() cost {
				return cost{time: best(0, func() {
					for i, text := range texts {
						search(p.Model, text, lines[i])
					}
				})}
			}
		}
		costs := b.race(on(len(large)/10), on(len(large)))
		return costs[1].time, 10 * float64(costs[1].time) / float64(costs[0].time)
	}
	for _, c := range []struct{ pattern, model, unit string }{
		{`.*[^A-Z]|[A-Z]`, "count", "A"},
		{`(A|A*B)*`, "groups", "A"},
		{`(?U)A.*B|AA`, "count", "A"},
		{`[a-z]+ing`, "count", "in"},
		{`(.*)(.*)(.*)=`, "groups", "ab="},
	} {
		large := bytes.Repeat([]byte(c.unit), 100_000/len(c.unit)*10)
		took, ratio := growth(pattern{Pattern: c.pattern, Model: c.model}, large)
		printRow(fmt.Sprintf("`%s` on 1 MB of `%s`", c.pattern, c.unit), milliseconds(took), figure(ratio))
	}
	b.cliffs()
	var ratios series
	var worst string
	var worstTime time.Duration
	for _, p := range b.patterns(patternFiles...) {
		took, ratio := growth(p, must(os.ReadFile(b.path(p.Haystack)))[:2_000_000])
		if ratio > ratios.most() {
			worst, worstTime = p.Name, took
		}
		ratios.add(ratio)
	}
	printRow("The worst of the library's patterns on 2 MB, "+worst, milliseconds(worstTime), figure(ratios.most()))
}
