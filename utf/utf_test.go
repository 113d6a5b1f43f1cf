package utf_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/utf"
)

func randomText(rng *rand.Rand, pieces int) (text []byte) {
	from := []string{"a", "bcdefghijk", "é", "世", "😀", "\ufffd", "\n", "\xff", "\xc3", "\x80", "\xf0\x9f\x98", "\xed\xa0\x80"}
	if rng.IntN(3) == 0 {
		from = from[:6] // one long line
	}
	for range pieces {
		text = append(text, from[rng.IntN(len(from))]...)
	}
	return text
}

// positions lists every position by the language's own stepping.
func positions(text []byte) (all []utf.Position) {
	p := utf.Position{Line: 1, Column: 1}
	for i, r := range string(text) + "." {
		p.Offset = i
		all = append(all, p)
		if p.Rune, p.Column = p.Rune+1, p.Column+1; r == '\n' {
			p.Line, p.Column = p.Line+1, 1
		}
	}
	return all
}

func TestSteppingAgreesBothWays(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		text := randomText(rng, rng.IntN(12))
		all := positions(text)
		if got := utf.Count(text); got != len(all)-1 {
			t.Fatalf("Count(%q) = %d, want %d", text, got, len(all)-1)
		}
		for i := range len(all) - 1 {
			start, end := all[i].Offset, all[i+1].Offset
			next, nextWidth := utf.Next(text, start)
			prev, prevWidth := utf.Prev(text, end)
			invalid := end-start == 1 && text[start] >= 0x80
			if next != prev || nextWidth != end-start || prevWidth != end-start || (next == utf.Invalid) != invalid {
				t.Fatalf("%q[%d:%d]: Next gives %U, %d and Prev %U, %d", text, start, end, next, nextWidth, prev, prevWidth)
			}
			for inside := start; inside < end; inside++ {
				if got := utf.Start(text, inside); got != start {
					t.Fatalf("Start(%q, %d) = %d, want %d", text, inside, got, start)
				}
			}
		}
	}
}

func TestIndexInAnyOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		text := randomText(rng, rng.IntN(4000))
		all, index := positions(text), utf.NewIndex(text)
		for range 300 {
			want := all[rng.IntN(len(all))]
			byLine, lineOK := index.AtLine(want.Line, want.Column)
			byRune, runeOK := index.AtRune(want.Rune)
			got := []utf.Position{byLine, byRune, index.AtOffset(want.Offset)}
			if diff := cmp.Diff(slices.Repeat([]utf.Position{want}, 3), got); diff != "" || !lineOK || !runeOK {
				t.Fatalf("found %v, %v (-want +got):\n%s", lineOK, runeOK, diff)
			}
		}
		end := all[len(all)-1]
		for _, at := range [][2]int{{0, 1}, {1, 0}, {end.Line + 1, 1}, {end.Line, end.Column + 1}} {
			if p, ok := index.AtLine(at[0], at[1]); ok {
				t.Fatalf("AtLine%v = %v, want none", at, p)
			}
		}
		for _, n := range []int{-1, end.Rune + 1} {
			if p, ok := index.AtRune(n); ok {
				t.Fatalf("AtRune(%d) = %v, want none", n, p)
			}
		}
	}
}

func ExampleIndex() {
	index := utf.NewIndex([]byte("héllo\n世界\n"))
	fmt.Printf("%+v\n", index.AtOffset(10))
	p, _ := index.AtLine(1, 3)
	fmt.Println(p.Offset)
	// Output:
	// {Offset:10 Rune:7 Line:2 Column:2}
	// 3
}

func ExamplePrev() {
	text := []byte("é\xff")
	for i := len(text); i > 0; {
		r, width := utf.Prev(text, i)
		fmt.Println(r == utf.Invalid, width)
		i -= width
	}
	// Output:
	// true 1
	// false 2
}
