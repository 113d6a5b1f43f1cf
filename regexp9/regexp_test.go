package regexp9_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9"
)

func TestSearcherRanges(t *testing.T) {
	for _, c := range []struct {
		expr, text string
		from, to   int
		all        []int
		last       []int
	}{
		{`^do`, "undo", 2, 4, nil, nil},
		{`n$`, "undo", 0, 2, nil, nil},
		{`^`, "a\nb\nc\n", 0, 4, []int{0, 0, 2, 2}, []int{4, 4}},
		{`^`, "a\nb", 2, 2, []int{2, 2}, []int{2, 2}},
		{`a+`, "aaaa", 1, 3, []int{1, 3}, []int{1, 3}},
		{`ab|bcd`, "abcd", 0, 4, []int{0, 2}, []int{1, 4}},
		{`.`, "éaé", 1, 4, []int{2, 3}, []int{2, 3}},
		{`x*`, "é", 1, 1, nil, nil},
		{`a`, "a", -5, 9, []int{0, 1}, []int{0, 1}},
		{`x*`, "ab", 2, 1, nil, nil},
		{`x*`, "ab", 7, 9, nil, nil},
	} {
		s := regexp9.MustCompile(c.expr).Searcher()
		var all, last []int
		for s.Reset(t.Context(), []byte(c.text), c.from, c.to); s.Next(); {
			all = append(all, s.Submatch()...)
		}
		if s.Reset(t.Context(), []byte(c.text), c.from, c.to); s.Last() {
			last = s.Submatch()
		}
		if diff := cmp.Diff([][]int{c.all, c.last}, [][]int{all, last}); diff != "" || s.Err() != nil || s.Next() {
			t.Errorf("%#q on %q[%d:%d]: error %v (-want +got):\n%s", c.expr, c.text, c.from, c.to, s.Err(), diff)
		}
	}
}

func TestCancelledSearchIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	text := bytes.Repeat([]byte("ab "), 100000)
	s, found := regexp9.MustCompile(`a.`).Searcher(), 0
	for s.Reset(ctx, text, 0, len(text)); s.Next(); found++ {
		cancel()
	}
	if cancel(); s.Err() != context.Canceled || found > 1000 {
		t.Errorf("found %d, error %v; want to stop early", found, s.Err())
	}
}

func TestSpentBudgetIsNeverNoMatch(t *testing.T) {
	if testing.Short() {
		t.Skip("spending the budget takes seconds")
	}
	t.Parallel()
	var text []byte
	for i := range 300 {
		text = fmt.Append(text, i)
	}
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, regexp9.ErrBudget) {
			t.Errorf("Match ended with %v, want ErrBudget", err)
		}
	}()
	regexp9.MustCompileWith(`(.*)(.*)(.*)(.*)x\4\3\2\1y`, extended).Match(append(text, "x-y"...))
}

func TestNothingIsAllocatedForEachMatch(t *testing.T) {
	text := strings.Repeat("key=value, é=1\n", 5000)
	for _, expr := range []string{`[a-z]+`, `value`, `([^ ]+)=(.*)`, `(k|e|y)+(=v)?`} {
		re, sum := regexp9.MustCompile(expr), 0
		allocations := testing.AllocsPerRun(3, func() {
			for start, end := range re.AllString(text) {
				sum += end - start
			}
			for match := range re.AllStringSubmatch(text) {
				sum += match[1]
			}
		})
		if sum == 0 || allocations > 500 { // the race detector empties pools at random
			t.Errorf("%#q: %v allocations for thousands of matches", expr, allocations)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	re, text := regexp9.MustCompile(`([a-zé]+|[0-9])=(.*)`), strings.Repeat("é=1\n", 300)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 20 {
				if got, want := re.ReplaceAllString(text, "$2=$1"), strings.Repeat("1=é\n", 300); got != want {
					t.Errorf("got %.20q, want %.20q", got, want)
				}
			}
		})
	}
	group.Wait()
}
