package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"github.com/sam9-tools/sam9/regexp9"
)

// Each library runs in a process of its own, so that its memory can be told.
// A runner takes a model, a text's path, a pattern and a time in milliseconds.
// It prints the model's sum, and its best times to search and to compile, in
// nanoseconds. The models are:
//
//	count   the lengths of all matches
//	groups  the lengths of all matches and their groups
//	lines   the number of lines for which Match is true
const runnerFlag = "-runner"

// best returns the shortest time that run takes in as many tries as fit in limit.
func best(limit time.Duration, run func()) time.Duration {
	shortest := time.Duration(math.MaxInt64)
	for start := time.Now(); shortest == math.MaxInt64 || time.Since(start) < limit; {
		before := time.Now()
		run()
		shortest = min(shortest, time.Since(before))
	}
	return shortest
}

// A searcher returns a model's sum for a text, which is also given in lines.
type searcher func(model string, text []byte, lines [][]byte) int

func runner(library string, args []string) {
	runtime.GOMAXPROCS(1)
	model, text, pattern := args[0], must(os.ReadFile(args[1])), args[2]
	limit := time.Duration(must(strconv.Atoi(args[3]))) * time.Millisecond
	compile := func() searcher { return compileOurs(pattern, library == "sam9-extended") }
	if library == "go" {
		compile = func() searcher { return compileGo(pattern) }
	}
	var search searcher
	compileTime := best(limit/10, func() { search = compile() })
	lines, sum := splitFor(model, text), 0
	searchTime := best(limit, func() { sum = search(model, text, lines) })
	fmt.Println(sum, int64(searchTime), int64(compileTime))
}

func splitFor(model string, text []byte) [][]byte {
	if model != "lines" {
		return nil
	}
	return bytes.Split(text, []byte("\n"))
}

func lengths(match []int) (sum int) {
	for i := 0; i < len(match); i += 2 {
		sum += match[i+1] - match[i]
	}
	return sum
}

func compileOurs(pattern string, extended bool) searcher {
	var o regexp9.Options
	if extended {
		o.Dialect = regexp9.Extended
	}
	re := must(regexp9.CompileWith(pattern, o))
	return func(model string, text []byte, lines [][]byte) (sum int) {
		switch model {
		case "count":
			for start, end := range re.All(text) {
				sum += end - start
			}
		case "groups":
			for match := range re.AllSubmatch(text) {
				sum += lengths(match)
			}
		}
		for _, line := range lines {
			if re.Match(line) {
				sum++
			}
		}
		return sum
	}
}

func compileGo(pattern string) searcher {
	re := must(regexp.Compile(pattern))
	re.Longest()
	return func(model string, text []byte, lines [][]byte) (sum int) {
		var matches [][]int
		switch model {
		case "count":
			matches = re.FindAllIndex(text, -1)
		case "groups":
			matches = re.FindAllSubmatchIndex(text, -1)
		}
		for _, match := range matches {
			sum += lengths(match)
		}
		for _, line := range lines {
			if re.Match(line) {
				sum++
			}
		}
		return sum
	}
}
