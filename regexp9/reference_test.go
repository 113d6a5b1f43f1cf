package regexp9_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/regexp9/internal/re2log"
)

var extended = regexp9.Options{Dialect: regexp9.Extended}

// TestATT runs Glenn Fowler's POSIX cases from AT&T Research, which are not
// part of this project, from the directory that $SAM9_ATT names.
func TestATT(t *testing.T) {
	dir := os.Getenv("SAM9_ATT")
	if dir == "" {
		dir = "../../shared/conformance/att"
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.dat"))
	if files == nil {
		t.Skip("set SAM9_ATT to a directory with AT&T's testregex .dat files")
	}
	ran := 0
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		expr, minimal := "", false
		for line := range strings.SplitSeq(string(data), "\n") {
			fields := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
			minimal = minimal && line != "}" || strings.HasPrefix(line, "{E\ta+?")
			if len(fields) < 4 || line[0] == '#' || fields[0] == "NOTE" || minimal {
				continue
			}
			flags, text, want := fields[0][strings.LastIndexByte(fields[0], ':')+1:], fields[2], fields[3]
			if fields[1] != "SAME" {
				expr = fields[1]
			}
			if text == "NULL" {
				text = ""
			}
			if strings.Contains(flags, "$") {
				expr, _ = strconv.Unquote(`"` + expr + `"`)
				text, _ = strconv.Unquote(`"` + text + `"`)
			}
			if expr == "[^a]" && text == "\n" { // here a negated class never matches a newline
				continue
			}
			for letter, dialect := range map[string]regexp9.Dialect{"B": regexp9.Basic, "E": regexp9.Extended, "L": regexp9.Literal} {
				if strings.Contains(flags, letter) {
					ran++
					if got := attResult(expr, text, flags, dialect, want); got != want {
						t.Errorf("%s: %s %#q on %q gives %s, want %s", filepath.Base(file), letter, expr, text, got, want)
					}
				}
			}
		}
	}
	if t.Logf("%d cases", ran); ran == 0 {
		t.Error("no case ran")
	}
}

func attResult(expr, text, flags string, dialect regexp9.Dialect, want string) (got string) {
	re, err := regexp9.CompileWith(expr, regexp9.Options{Dialect: dialect, IgnoreCase: strings.Contains(flags, "i")})
	if err != nil {
		if want[0] != '(' && want != "NOMATCH" { // the name of an error
			return want
		}
		return err.Error()
	}
	match := re.FindStringSubmatchIndex(text)
	if match == nil {
		return "NOMATCH"
	}
	if i := strings.IndexAny(flags, "123456789"); i >= 0 {
		match = match[:2*int(flags[i]-'0')]
	}
	for len(match) > 2*strings.Count(want, "(") && match[len(match)-1] < 0 {
		match = match[:len(match)-2]
	}
	for pair := range slices.Chunk(match, 2) {
		got += fmt.Sprintf("(%d,%d)", pair[0], pair[1])
	}
	return strings.ReplaceAll(got, "-1", "?")
}

// TestRE2Logs compares spans with RE2's leftmost-longest results.
func TestRE2Logs(t *testing.T) {
	t.Parallel()
	isWide := func(r rune) bool { return r > 0x7f || r == '\v' }
	re2log.Compare(t, func(pattern string) re2log.Check {
		re, err := regexp9.CompileWith(pattern, extended)
		if err != nil || differentInRE2.MatchString(pattern) {
			return nil
		}
		lineSensitive, asciiOnly := strings.ContainsAny(pattern, `^$\`), wideInOurs.MatchString(pattern)
		return func(text string, logged re2log.Results) int {
			if lineSensitive && strings.Contains(text, "\n") || asciiOnly && strings.ContainsFunc(text, isWide) {
				return 0
			}
			want, _, _ := strings.Cut(logged[3], " ")
			got := "-"
			if match := re.FindStringIndex(text); match != nil {
				got = fmt.Sprintf("%d-%d", match[0], match[1])
			}
			if got != want {
				t.Fatalf("%#q on %q gives %s, want %s", re, text, got, want)
			}
			return 1
		}
	})
}

// differentInRE2 finds syntax that RE2 reads otherwise: escapes in lists,
// lazy repeats, and its own escapes and flags.
var differentInRE2 = regexp.MustCompile(`\[[^]]*\\|[*+?}]\?|\\[0-9ACQzZ]|\(\?[a-z-]*[mU]|\[\[:\^`)

// wideInOurs finds classes that hold more here: \v, and what is not ASCII.
var wideInOurs = regexp.MustCompile(`\\[bBwWsS]|\[:`)

// randomExtended returns a pattern that sed, package regexp and this package
// all read alike.
func randomExtended(rng *rand.Rand, depth int) string {
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	switch n := rng.IntN(8); {
	case depth == 0:
		return pick("a", "b", "c", "ab", ".", "[ab]", "[^a]", "[[:alpha:]]", " ")
	case n < 4:
		return randomExtended(rng, depth-1) + randomExtended(rng, depth-1)
	case n < 6:
		return "(" + randomExtended(rng, depth-1) + "|" + randomExtended(rng, depth-1) + ")"
	}
	return "(" + randomExtended(rng, depth-1) + ")" + pick("*", "+", "?", "{2}", "{1,2}", "{0,}")
}

func randomLine(rng *rand.Rand) string {
	line := make([]byte, rng.IntN(12))
	for i := range line {
		line[i] = "aabbc "[rng.IntN(6)]
	}
	return string(line)
}

func TestSubstitutionsAgainstGNUSed(t *testing.T) {
	t.Parallel()
	if version, _ := exec.Command("sed", "--version").Output(); !bytes.Contains(version, []byte("GNU")) {
		t.Skip("needs GNU sed")
	}
	rng := rand.New(rand.NewPCG(5, 5))
	toBasic := strings.NewReplacer("(", `\(`, ")", `\)`, "|", `\|`, "+", `\+`, "?", `\?`, "{", `\{`, "}", `\}`)
	for dialect, flags := range map[regexp9.Dialect][]string{regexp9.Basic: nil, regexp9.Extended: {"-E"}} {
		// One run of sed does them all: each pattern is addressed to its own lines.
		const patterns, linesEach = 500, 6
		var script, input strings.Builder
		var ours []string
		for i := range patterns {
			expr := []string{"", "", "^", `\<`}[rng.IntN(4)] + randomExtended(rng, rng.IntN(4)) + []string{"", "", "$", `\>`}[rng.IntN(4)]
			if i%5 == 0 {
				// Nested repeats are left out: after a back-reference they make glibc
				// miss matches, as with ([ab]+) ?\1((.)*)* on bbbb.
				expr = `([ab]+) ?\1` + randomExtended(rng, rng.IntN(2))
			}
			if dialect == regexp9.Basic {
				expr = toBasic.Replace(expr)
			}
			fmt.Fprintf(&script, "%d,+%ds/%s/<&>/g\n", i*linesEach+1, linesEach-1, expr)
			re := regexp9.MustCompileWith(expr, regexp9.Options{Dialect: dialect})
			for range linesEach {
				line := randomLine(rng)
				fmt.Fprintln(&input, line)
				ours = append(ours, re.ReplaceAllString(line, "<$0>"))
			}
		}
		sed := exec.Command("sed", append(flags, script.String())...)
		sed.Stdin = strings.NewReader(input.String())
		out, err := sed.Output()
		if err != nil {
			t.Fatal(err)
		}
		commands := strings.Split(script.String(), "\n")
		for i, theirs := range strings.Split(strings.TrimSuffix(string(out), "\n"), "\n") {
			if ours[i] != theirs {
				t.Errorf("%s gives %q, and sed %q", commands[i/linesEach], ours[i], theirs)
			}
		}
	}
}

// methods is what a program that uses package regexp can keep calling.
type methods interface {
	Match([]byte) bool
	MatchString(string) bool
	MatchReader(io.RuneReader) bool
	Find([]byte) []byte
	FindString(string) string
	FindIndex([]byte) []int
	FindStringIndex(string) []int
	FindReaderIndex(io.RuneReader) []int
	FindSubmatch([]byte) [][]byte
	FindStringSubmatch(string) []string
	FindSubmatchIndex([]byte) []int
	FindStringSubmatchIndex(string) []int
	FindReaderSubmatchIndex(io.RuneReader) []int
	FindAll([]byte, int) [][]byte
	FindAllString(string, int) []string
	FindAllIndex([]byte, int) [][]int
	FindAllStringIndex(string, int) [][]int
	FindAllSubmatch([]byte, int) [][][]byte
	FindAllStringSubmatch(string, int) [][]string
	FindAllSubmatchIndex([]byte, int) [][]int
	FindAllStringSubmatchIndex(string, int) [][]int
	ReplaceAll(_, _ []byte) []byte
	ReplaceAllString(_, _ string) string
	ReplaceAllLiteral(_, _ []byte) []byte
	ReplaceAllLiteralString(_, _ string) string
	ReplaceAllFunc([]byte, func([]byte) []byte) []byte
	ReplaceAllStringFunc(string, func(string) string) string
	Expand(_, _, _ []byte, _ []int) []byte
	ExpandString(_ []byte, _, _ string, _ []int) []byte
	Split(string, int) []string
	String() string
	NumSubexp() int
	SubexpNames() []string
	SubexpIndex(string) int
}

func callAll(re methods, s, repl string, n int) []any {
	b, r := []byte(s), []byte(repl)
	return []any{re.Match(b), re.MatchString(s), re.MatchReader(strings.NewReader(s)),
		re.Find(b), re.FindString(s), re.FindIndex(b), re.FindStringIndex(s), re.FindReaderIndex(strings.NewReader(s)),
		re.FindSubmatch(b), re.FindStringSubmatch(s), re.FindSubmatchIndex(b), re.FindStringSubmatchIndex(s),
		re.FindReaderSubmatchIndex(strings.NewReader(s)),
		re.FindAll(b, n), re.FindAllString(s, n), re.FindAllIndex(b, n), re.FindAllStringIndex(s, n),
		re.FindAllSubmatch(b, n), re.FindAllStringSubmatch(s, n), re.FindAllSubmatchIndex(b, n), re.FindAllStringSubmatchIndex(s, n),
		re.ReplaceAll(b, r), re.ReplaceAllString(s, repl), re.ReplaceAllLiteral(b, r), re.ReplaceAllLiteralString(s, repl),
		re.ReplaceAllFunc(b, bytes.ToUpper), re.ReplaceAllStringFunc(s, strings.ToUpper),
		re.Expand([]byte("x"), r, b, re.FindSubmatchIndex(b)), re.ExpandString([]byte("x"), repl, s, re.FindSubmatchIndex(b)),
		re.Split(s, n), re.String(), re.NumSubexp(), re.SubexpNames(), re.SubexpIndex("key")}
}

func TestMethodsAgainstPackageRegexp(t *testing.T) {
	for _, expr := range []string{``, `a`, `a*`, `[^a]`, `,`, `(a)|(b)`, `(?P<key>[a-z]+)=([0-9]*)`, `^a|b$`, `\b`} {
		ours, theirs := regexp9.MustCompileWith(expr, extended), regexp.MustCompile(expr)
		theirs.Longest()
		for _, s := range []string{"", "a", "baaab", ",a,,b,", "k=1 →\xff ab="} {
			for _, repl := range []string{"", `&\1`, "$1-$2x-${2}x", "$key${key}$nope$01$9", "$$ $ ${ ${1 $"} {
				for n := -1; n < 4; n++ {
					if diff := cmp.Diff(callAll(theirs, s, repl, n), callAll(ours, s, repl, n)); diff != "" {
						t.Fatalf("%#q on %q with %q and %d (-regexp +regexp9):\n%s", expr, s, repl, n, diff)
					}
				}
			}
		}
	}
	const special = `\.+*?()|[]{}^$-é<`
	if got, want := regexp9.QuoteMeta(special), regexp.QuoteMeta(special); got != want || regexp9.MustCompile(got).FindString(special) != special {
		t.Errorf("QuoteMeta gives %q, want %q, which matches", got, want)
	}
}
