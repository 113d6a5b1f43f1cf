package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

func printHeading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	printRow(columns...)
	fmt.Printf("|---|%s\n", strings.Repeat("--:|", len(columns)-1))
}

func printRow(cells ...string) {
	for _, cell := range cells {
		fmt.Printf("| %s ", strings.ReplaceAll(cell, "|", `\|`))
	}
	fmt.Println("|")
}

// figure formats x with about three digits, or as nothing if it is not positive.
func figure(x float64) string {
	switch {
	case !(x > 0):
		return ""
	case x < 10:
		return fmt.Sprintf("%.2f", x)
	case x < 100:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}

// A series is some positive measurements. The figures of an empty one are 0.
type series []float64

func (s *series) add(x float64) { *s = append(*s, x) }

// mean returns the geometric mean.
func (s series) mean() float64 {
	if len(s) == 0 {
		return 0
	}
	sum := 0.0
	for _, x := range s {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(s)))
}

func (s series) most() float64 { return slices.Max(append(series{0}, s...)) }

func (s series) least() float64 {
	if len(s) == 0 {
		return 0
	}
	return slices.Min(s)
}
