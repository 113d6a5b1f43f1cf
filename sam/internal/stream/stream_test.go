package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"
)

// A mapper is a Worker that applies a function to each chunk.
type mapper struct {
	apply func(chunk []byte) ([]byte, error)
	out   []byte
}

func (m *mapper) Close() {}

func (m *mapper) Lead(text []byte, start, end int, dst io.Writer) error {
	if err := m.Work(text, start, end); err != nil {
		return err
	}
	return m.Deliver(dst)
}

func (m *mapper) Work(text []byte, start, end int) (err error) {
	m.out, err = m.apply(text[start:end])
	return err
}

func (m *mapper) Deliver(dst io.Writer) error {
	_, err := dst.Write(m.out)
	return err
}

func stage(cutAfter byte, apply func([]byte) ([]byte, error)) Stage {
	s := Stage{NewWorker: func() Worker { return &mapper{apply: apply} }}
	s.CutAfter[cutAfter] = true
	return s
}

func replacing(old, new string) func([]byte) ([]byte, error) {
	return func(chunk []byte) ([]byte, error) { return bytes.ReplaceAll(chunk, []byte(old), []byte(new)), nil }
}

func TestChunksAreWholeAndInOrder(t *testing.T) {
	var text strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&text, "%d one two\n", i)
	}
	want := strings.ReplaceAll(text.String(), "one two", "ONE TWO")
	for _, size := range []int{1, 7, 100, ChunkSize} {
		var out bytes.Buffer
		stages := []Stage{stage('\n', replacing("one two", "ONE two")), stage(' ', replacing("two", "TWO"))}
		err := Run(t.Context(), stages, &out, strings.NewReader(text.String()), Pace{size, math.MinInt64})
		if err != nil || out.String() != want {
			t.Errorf("chunks of %d: error %v, or the text differs", size, err)
		}
	}
}

func TestAnErrorEndsEveryStage(t *testing.T) {
	broken := errors.New("broken")
	same, failing := stage('\n', replacing("", "")), stage('\n', func([]byte) ([]byte, error) { return nil, broken })
	lines := func() io.Reader { return strings.NewReader(strings.Repeat("line\n", 1000)) }
	for name, err := range map[string]error{
		"reading": Run(t.Context(), []Stage{same, same}, io.Discard, io.MultiReader(lines(), iotest.ErrReader(broken)), Pace{Size: 9}),
		"first":   Run(t.Context(), []Stage{failing, same}, io.Discard, lines(), Pace{Size: 9}),
		"last":    Run(t.Context(), []Stage{same, failing}, io.Discard, lines(), Pace{Size: 9}),
	} {
		if err != broken {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
