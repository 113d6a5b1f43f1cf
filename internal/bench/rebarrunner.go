package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/sam9-tools/sam9/regexp9"
)

// A runner of rebar's models takes the model, the paths of a text and a pattern,
// flags (u for Unicode, i to ignore case) and a time in milliseconds. It prints
// the model's count, and its best time in nanoseconds. Lines are split beforehand.
const rebarFlag = "-rebar-runner"

// minRounds lets an engine that builds its automata as it goes be timed with them built.
const minRounds = 3

func rebarRunner(args []string) {
	runtime.GOMAXPROCS(1)
	model, text := args[0], must(os.ReadFile(args[1]))
	o := regexp9.Options{Dialect: regexp9.Perl, IgnoreCase: strings.Contains(args[3], "i")}
	re := must(regexp9.CompileWith(string(must(os.ReadFile(args[2]))), o))
	limit := time.Duration(must(strconv.Atoi(args[4]))) * time.Millisecond
	defer profile()()
	parts := [][]byte{text}
	if strings.HasPrefix(model, "grep") {
		parts = nil
		for line := range bytes.Lines(text) {
			parts = append(parts, bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r")))
		}
	}
	search := map[string]func(*regexp9.Regexp, [][]byte) int{"count": countMatches, "count-spans": countSpans,
		"grep": countParts, "count-captures": countGroups, "grep-captures": countGroups}[model]

	count, shortest := 0, math.Inf(1)
	for began, turns, round := time.Now(), 1, 0; round < minRounds || time.Since(began) < limit; round++ {
		before := time.Now()
		for range turns {
			count = search(re, parts)
		}
		took := time.Since(before)
		shortest = min(shortest, float64(took)/float64(turns))
		if took < 100*time.Microsecond {
			turns *= 2
		}
	}
	fmt.Println(count, shortest)
}

func countMatches(re *regexp9.Regexp, parts [][]byte) (count int) {
	for range re.All(parts[0]) {
		count++
	}
	return count
}

func countSpans(re *regexp9.Regexp, parts [][]byte) (count int) {
	for start, end := range re.All(parts[0]) {
		count += end - start
	}
	return count
}

func countParts(re *regexp9.Regexp, parts [][]byte) (count int) {
	for _, part := range parts {
		if re.Match(part) {
			count++
		}
	}
	return count
}

func countGroups(re *regexp9.Regexp, parts [][]byte) (count int) {
	for _, part := range parts {
		for match := range re.AllSubmatch(part) {
			for i := 0; i < len(match); i += 2 {
				if match[i] >= 0 {
					count++
				}
			}
		}
	}
	return count
}
