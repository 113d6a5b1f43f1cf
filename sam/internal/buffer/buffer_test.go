package buffer

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/utf"
)

func patch(text []byte, changes []Change) (patched []byte) {
	pos := 0
	for _, c := range changes {
		patched, pos = append(append(patched, text[pos:c.Start]...), c.Text...), c.End
	}
	return append(patched, text[pos:]...)
}

func randomText(rng *rand.Rand, pieces int) (text []byte) {
	for range rng.IntN(pieces) {
		text = append(text, []string{"a", "é", "\n", "\xc3", "\xa9", strings.Repeat("-", rng.IntN(3000))}[rng.IntN(6)]...)
	}
	return text
}

func randomChanges(rng *rand.Rand, size int) (changes []Change) {
	for pos := rng.IntN(size + 1); pos <= size; pos += 1 + rng.IntN(size/2+1) {
		end := min(pos+rng.IntN(4)*rng.IntN(size/8+2), size)
		changes, pos = append(changes, Change{pos, end, append(randomText(rng, 5), '+')}), end
	}
	return changes
}

// A Buffer, its logs and its history must agree with one slice that is copied for each edit.
func TestAgainstOneSlice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		original := randomText(rng, 400)
		var b Buffer
		b.Reset(original)
		var net Composition
		var undo [][]Change
		model := original
		for range 8 {
			changes := randomChanges(rng, len(model))
			log := NewLog(&b, []int{MergeNothing, MergeClose, MergeNear}[rng.IntN(3)])
			for _, c := range changes {
				if err := log.Replace(c.Start, c.End, c.Text); err != nil {
					t.Fatal(err)
				}
			}
			logged := log.Seal()
			undo = append(undo, Invert(&b, logged))
			net.Add(logged)
			b.Apply(logged)
			model = patch(model, changes)

			last, _ := log.Result()
			at := utf.Start(model, rng.IntN(len(model)+1))
			switch {
			case !bytes.Equal(b.Slice(0, b.Size()), model):
				t.Fatal("the text differs")
			case !bytes.Equal(model[last.Start:last.End], changes[len(changes)-1].Text):
				t.Fatal("the result is not the last change")
			case b.Before(at) != Tally{utf.Count(model[:at]), bytes.Count(model[:at], []byte("\n"))}:
				t.Fatalf("the counts before %d differ", at)
			}
		}
		if !bytes.Equal(patch(original, net.Changes(&b)), model) {
			t.Fatal("the composed changes make another text")
		}
		for _, changes := range slices.Backward(undo) {
			b.Apply(changes)
		}
		if !bytes.Equal(b.Slice(0, b.Size()), original) {
			t.Fatal("undoing leaves another text")
		}
	}
}

func TestLogRefusesChangesOutOfOrder(t *testing.T) {
	var b Buffer
	b.Reset([]byte("abc"))
	log := NewLog(&b, MergeNear)
	if first, second := log.Replace(1, 2, nil), log.Replace(1, 1, []byte("x")); first != nil || second != ErrSequence {
		t.Errorf("got %v and %v", first, second)
	}
}

func TestFollow(t *testing.T) {
	changes := []Change{{0, 1, []byte("xyz")}, {4, 6, nil}}
	for from, want := range map[Range]Range{{1, 3}: {3, 5}, {0, 1}: {0, 3}, {3, 5}: {5, 6}, {7, 7}: {7, 7}} {
		if got := Follow(from, changes); got != want {
			t.Errorf("%v goes to %v, want %v", from, got, want)
		}
	}
}
