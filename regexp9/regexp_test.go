package regexp9_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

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
		if diff := cmp.Diff([][]int{c.all, c.last}, [][]int{all, last}); diff != "" || s.Err() != nil || s.Next() || s.Submatch() != nil {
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

func TestOrdinaryBackrefsStayWithinBudget(t *testing.T) {
	t.Parallel()
	words := strings.Repeat("some words ", 300)
	for _, c := range []struct {
		expr, text string
		matches    int
	}{
		{`(?sU)<(\w+)>.*</\1>`, strings.Repeat("<b>bold</b> and <i>some <br> text</i>\n", 300), 600},
		{`(?U)(["']).*\1`, strings.Repeat(`{"key": 'value'}, `, 2000), 4000},
		{`(.+)\n\1\n`, "a" + words + "b\n" + words + "c\n" + words + "c\n", 1},
		{`(.)\1`, "aa " + strings.Repeat(words, 20), 1},
		{`(a*)*\1b`, strings.Repeat("a", 100) + "b", 1},
		{`^(a*)*x\1y`, strings.Repeat("a", 40) + "x" + strings.Repeat("a", 41) + "y\naxay", 1},
	} {
		s, text, found := regexp9.MustCompileWith(c.expr, extended).Searcher(), []byte(c.text), 0
		for s.Reset(t.Context(), text, 0, len(text)); s.Next() && s.Submatch() != nil; {
			found++
		}
		if found != c.matches || s.Err() != nil {
			t.Errorf("%#q: %d matches, error %v; want %d", c.expr, found, s.Err(), c.matches)
		}
		if s.Reset(t.Context(), text, 0, len(text)); !s.Last() {
			t.Errorf("%#q: no last match: %v", c.expr, s.Err())
		}
	}
}

// This search would take an hour, so finishing is the proof.
func TestCancellationReachesEveryEngine(t *testing.T) {
	t.Parallel()
	var text []byte
	for i := range 1 << 16 {
		text = fmt.Appendf(text, "%b", i)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	s := regexp9.MustCompileWith(`(?:(?:|){1000}){100}[01]*1[01]{16}`, extended).Searcher()
	if s.Reset(ctx, text, 0, len(text)); s.Next() || s.Err() != context.DeadlineExceeded {
		t.Errorf("got %v", s.Err())
	}
}

func TestClosingTwiceSharesNothing(t *testing.T) {
	re := regexp9.MustCompile(`a`)
	re.MatchString(strings.Repeat("b", 10000))
	s := re.Searcher()
	s.Close()
	s.Close()
	if first, second := re.Searcher(), re.Searcher(); first == second {
		t.Error("two Searchers are one")
	}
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
