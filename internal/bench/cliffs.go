package main

import (
	"fmt"
	"os"
	"strings"
)

// A cliff is an ordinary script whose cost could grow faster than its text.
type cliff struct {
	label   string
	command []string // the text's path comes last
	text    func(n int) string
	n       int // for the smaller text
}

func numbered(format string) func(n int) string {
	return func(n int) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, format, i)
		}
		return text.String()
	}
}

func repeated(head, unit string) func(n int) string {
	return func(n int) string { return head + strings.Repeat(unit, n) }
}

// cliffs prints a row of the table of ten times the text for each.
func (b *bench) cliffs() {
	list := func(name, format string) string {
		words := strings.TrimSuffix(numbered(format+"|")(10000), "|")
		check(os.WriteFile(b.path(name), []byte("x/"+words+"/"), 0o666))
		return b.path(name)
	}
	ssam, samgrep := b.path("ssam"), b.path("samgrep")
	const longLine, words = "var a=function(){return 1};", "alpha beta gamma delta "
	for _, c := range []cliff{
		{"`s/^(.*\\n)\\1+/\\1/g` on lines in tens", []string{ssam, "-E", `s/^(.*\n)\1+/\1/g`},
			numbered(strings.Repeat("%079[1]d\n", 10)), 500},
		{"`$-/^(.+\\n)\\1/`, a back-reference backward", []string{ssam, "-n", "-E", `$-/^(.+\n)\1/ p`},
			func(n int) string { return "a\na\n" + numbered("%d\n")(n) }, 20000},
		{"`s/((.*\\n){1,400})/\\1--\\n/g`", []string{ssam, "-E", `s/((.*\n){1,400})/\1--\n/g`}, numbered("%d\n"), 200000},
		{"`x/ERROR/ ?^\\[.*? p`, each hit's heading", []string{ssam, "-n", `x/ERROR/ ?^\[.*? p`}, repeated("[main]\n", "key = ERROR\n"), 100000},
		{"`x/ERROR/ ?<[^>]*>? p`, back across lines", []string{ssam, "-n", "-P", `x/ERROR/ ?<[^>]*>? p`}, repeated("<a>\n", "key = ERROR\n"), 100000},
		{"`s/(([a-z]+ ?){1,200})/\\1\\n/g`, which splits many ways", []string{ssam, "-E", `s/(([a-z]+ ?){1,200})/\1\n/g`}, repeated("", words), 4000},
		{"`s/(([a-z]+ ?){50})/\\1\\n/g`, whose turns must come out even", []string{ssam, "-E", `s/(([a-z]+ ?){50})/\1\n/g`},
			repeated("", strings.Repeat(words, 5)+"\n"), 100},
		{"`xb/f\\(/` where Python finds no partner", []string{ssam, "--no-warnings", "--lang=python", `xb/f\(/ c/X/`}, repeated("", "f(a # b)\n"), 200000},
		{"`$-/main/`, far back", []string{ssam, "-n", `$-/main/ p`}, repeated("[main]\n", "key = ERROR\n"), 1000000},
		{"`samgrep -C1` on two long lines", []string{samgrep, "-C1", "x/function/"},
			func(n int) string { return strings.Repeat(strings.Repeat(longLine, n)+"\n", 2) }, 10000},
		{"10,000 words, each with its `\\b`", []string{samgrep, "-E", "-c", "-f", list("bounded", `\bw%dx\b`)}, numbered("w%dx\n"), 300000},
		{"10,000 words, each in a group", []string{samgrep, "-E", "-c", "-f", list("grouped", `(w%dx)`)}, numbered("w%dx\n"), 300000},
		{"samd's `B` and `X` on new files", []string{"sh", "-c", `exec "$0" <"$1" 2>/dev/null`, b.path("samd")},
			func(n int) string { return "B" + numbered(" /none/%d")(n) + "\nX/9$/ f\nX/9$/ D\n" }, 3000},
	} {
		on := func(name string, n int) func() cost {
			check(os.WriteFile(b.path(name), []byte(c.text(n)), 0o666))
			return func() cost { return b.toFile(append(c.command, b.path(name)), nil) }
		}
		costs := b.race(on("smaller", c.n), on("larger", 10*c.n))
		printRow(c.label, milliseconds(costs[1].time), figure(float64(costs[1].time)/float64(costs[0].time)))
	}
}
