package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// printed returns the output for a text that comes in parts, each with its selections.
func printed(s *Search, parts []string, selected [][]sam.Range) string {
	p := s.newPrinter(new(result), textfile.Form{}, nil, func() {})
	for i, part := range parts {
		p.begin([]byte(part), len(parts) == 1)
		for _, r := range selected[i] {
			p.add(&sam.Selection{Range: r})
		}
		p.end()
	}
	p.finish()
	return string(p.out)
}

// Wherever a text is cut, and in whatever order the selections of a part come, the output is that of the whole.
func TestPartsPrintAsTheWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	for range 20000 {
		s := &Search{Format: []Format{Text, Text, Text, Vim, JSON, Addresses}[rng.IntN(6)], Most: math.MaxInt, NoNames: true}
		s.InContext, s.Before, s.After, s.color = rng.IntN(4) > 0, rng.IntN(3), rng.IntN(3), rng.IntN(4) == 0
		var parts []string
		var selected [][]sam.Range
		var all []sam.Range
		offset := 0
		for range 2 + rng.IntN(4) {
			var part string
			for range 1 + rng.IntN(5) {
				part += []string{"a", "b", "\n", "\n"}[rng.IntN(4)]
			}
			var own []sam.Range
			for range rng.IntN(3) {
				start := rng.IntN(len(part))
				own = append(own, sam.Range{Start: start, End: start + rng.IntN(len(part)-start+1)})
			}
			for _, r := range own {
				all = append(all, sam.Range{Start: offset + r.Start, End: offset + r.End})
			}
			parts, selected, offset = append(parts, part), append(selected, slices.Clip(own)), offset+len(part)
		}
		want := printed(s, []string{strings.Join(parts, "")}, [][]sam.Range{all})
		if got := printed(s, parts, selected); got != want {
			t.Fatalf("%q with %v, -B%d -A%d:\n got %q\nwant %q", parts, selected, s.Before, s.After, got, want)
		}
	}
}
