package scan

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const testBytes = "aAbz\n\x00\x7f\x80\xe1\xff"

func randomSet(rng *rand.Rand) (set ByteSet) {
	for range 1 + rng.IntN(4) {
		b := testBytes[rng.IntN(len(testBytes))]
		set.AddRange(b, b)
	}
	return set
}

// drain calls a batch scan until it is done, asking for few positions at a time.
func drain(rng *rand.Rand, from, limit int, scan func(from int, out []int) (n, next int)) (all []int) {
	for from < limit {
		out := make([]int, 1+rng.IntN(40)+Slack)
		n, next := scan(from, out)
		all, from = append(all, out[:n]...), next
	}
	return all
}

// checkScans compares every scan of a random text with its definition.
func checkScans(t *testing.T, rng *rand.Rand, text []byte) {
	t.Helper()
	sparse := rng.IntN(2) == 0
	for i := range text {
		if text[i] = testBytes[rng.IntN(len(testBytes))]; sparse && rng.IntN(8) > 0 {
			text[i] = 'a'
		}
	}
	reach := rng.IntN(12)
	offsets := [3]int{rng.IntN(reach + 1), reach, rng.IntN(reach + 1)}
	from, limit := rng.IntN(len(text)/4+1), len(text)-reach-rng.IntN(2)
	where := func(passes func(at int) bool) (all []int) {
		for at := from; at < limit; at++ {
			if passes(at) {
				all = append(all, at)
			}
		}
		return all
	}
	check := func(name string, finder Finder, want []int) {
		got := drain(rng, from, limit, func(from int, out []int) (int, int) { return finder.Find(text, from, limit, out) })
		if !slices.Equal(want, got) {
			t.Fatalf("%s in %q[%d:%d] (-want +got):\n%s", name, text, from, limit, cmp.Diff(want, got))
		}
		if first := min(finder.First(text, from, limit), limit); first != append(want, limit)[0] {
			t.Fatalf("%s in %q[%d:%d]: first is %d, of %v", name, text, from, limit, first, want)
		}
	}

	probes := &Probes{TwoSuffice: rng.IntN(2) == 0}
	for i := range probes.Tests {
		mask := []byte{0, 0x20, 0x9f}[rng.IntN(3)]
		probes.Tests[i] = Probe{offsets[i], mask, testBytes[rng.IntN(3)] | mask}
	}
	check("probes", probes, where(func(at int) bool {
		return !slices.ContainsFunc(probes.Tests[:], func(p Probe) bool { return text[at+p.Offset]|p.Mask != p.Value })
	}))

	teddy := &Teddy{Offsets: offsets}
	var words [8][3]byte
	for bucket := range words {
		for i := range 3 {
			var set ByteSet
			words[bucket][i] = testBytes[rng.IntN(len(testBytes))]
			set.AddRange(words[bucket][i], words[bucket][i])
			teddy.Add(bucket, i, set)
		}
	}
	check("Teddy", teddy, where(func(at int) bool {
		return slices.Contains(words[:], [3]byte{text[at+offsets[0]], text[at+offsets[1]], text[at+offsets[2]]})
	}))

	grams, width := make([]Gram, 1+rng.IntN(20)), 3+rng.IntN(6)
	for i := range grams {
		grams[i] = AnyGram()
		for offset := range width + rng.IntN(GramSize+1-width) {
			b := testBytes[rng.IntN(4)]
			var one ByteSet
			one.AddRange(b, b+byte(rng.IntN(2)))
			grams[i] = grams[i].With(offset, one)
		}
	}
	if rng.IntN(8) == 0 {
		check("grams", NewGrams(grams, width), where(func(at int) bool { return AnyPasses(grams, text, at) }))
	}

	set, to := randomSet(rng), max(len(text)-rng.IntN(2), from)
	class := NewClass(set)
	member := func(at int) bool {
		return from <= at && at < to && (set.Has(text[at]) || text[at] >= 0x80 && set[2]|set[3] != 0)
	}
	var edges []int
	for at := from; at <= to; at++ {
		if member(at) != member(at-1) {
			edges = append(edges, at)
		}
	}
	if got := drain(rng, from, to, func(from int, out []int) (int, int) { return class.Runs(text, from, to, out) }); !slices.Equal(edges, got) {
		t.Fatalf("runs in %q[%d:%d] (-want +got):\n%s", text, from, to, cmp.Diff(edges, got))
	}
	end := from
	for member(end) {
		end++
	}
	if got := class.Skip(text, from, to); got != end {
		t.Fatalf("Skip(%q, %d, %d) = %d, want %d", text, from, to, got, end)
	}
}

func TestScansAgainstTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		checkScans(t, rng, make([]byte, rng.IntN(400)))
	}
}
