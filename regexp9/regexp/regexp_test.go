package regexp_test

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	std "regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9/regexp"
)

// exported returns the names that the package in dir exports.
func exported(t *testing.T, dir string) (names []string) {
	files, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, path := range files {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		if strings.HasSuffix(path, "_test.go") || !ast.FileExports(file) {
			continue
		}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Recv == nil {
					names = append(names, n.Name.Name)
				}
				return false
			case *ast.TypeSpec:
				names = append(names, n.Name.Name)
			case *ast.ValueSpec:
				names = append(names, n.Names[0].Name)
			}
			return true
		})
	}
	return slices.Sorted(slices.Values(names))
}

func methods(value any) (all []string) {
	for method := range reflect.TypeOf(value).Methods() {
		all = append(all, method.Name+" "+method.Type.String())
	}
	return all
}

func TestExportedNames(t *testing.T) {
	if diff := cmp.Diff(methods(new(std.Regexp)), methods(new(regexp.Regexp))); diff != "" {
		t.Errorf("methods (-Go's +ours):\n%s", diff)
	}
	if diff := cmp.Diff(exported(t, goSource(t, "regexp")), exported(t, ".")); diff != "" {
		t.Errorf("(-Go's +ours):\n%s", diff)
	}
}

// A matcher is either package's Regexp.
type matcher interface {
	Longest()
	Match([]byte) bool
	MatchReader(io.RuneReader) bool
	Find([]byte) []byte
	FindString(string) string
	FindSubmatch([]byte) [][]byte
	FindStringSubmatch(string) []string
	FindStringSubmatchIndex(string) []int
	FindReaderIndex(io.RuneReader) []int
	FindReaderSubmatchIndex(io.RuneReader) []int
	FindAll([]byte, int) [][]byte
	FindAllStringIndex(string, int) [][]int
	FindAllStringSubmatch(string, int) [][]string
	FindAllSubmatchIndex([]byte, int) [][]int
	ReplaceAll(src, repl []byte) []byte
	ReplaceAllString(src, repl string) string
	ReplaceAllLiteral(src, repl []byte) []byte
	ReplaceAllFunc([]byte, func([]byte) []byte) []byte
	Split(string, int) []string
	SubexpNames() []string
	SubexpIndex(string) int
	LiteralPrefix() (string, bool)
}

func callAll(re matcher, s string, n int) []any {
	const template = "<$0|$1|${2}x|$2x|$n|$$|$|${|$01|$99999999999>"
	b := []byte(s)
	return []any{re.Match(b), re.MatchReader(strings.NewReader(s)), re.Find(b), re.FindString(s), re.FindSubmatch(b),
		re.FindStringSubmatch(s), re.FindReaderIndex(strings.NewReader(s)), re.FindReaderSubmatchIndex(strings.NewReader(s)),
		re.FindAll(b, n), re.FindAllStringIndex(s, n), re.FindAllStringSubmatch(s, n), re.FindAllSubmatchIndex(b, -1),
		re.ReplaceAll(b, nil), re.ReplaceAllString(s, template), re.ReplaceAllLiteral(b, []byte("$1")),
		re.ReplaceAllFunc(b, bytes.ToUpper), re.Split(s, n), re.SubexpNames(), re.SubexpIndex("n"), fmt.Sprint(re.LiteralPrefix())}
}

// A mode is a way to get a Regexp.
type mode int

const (
	first mode = iota
	longest
	posix
	modes
)

// compileBoth returns nil if neither package takes the pattern.
func compileBoth(t testing.TB, expr string, m mode) (theirs, ours matcher) {
	t.Helper()
	compileTheirs, compileOurs := std.Compile, regexp.Compile
	if m == posix {
		compileTheirs, compileOurs = std.CompilePOSIX, regexp.CompilePOSIX
	}
	theirs, theirErr := compileTheirs(expr)
	ours, ourErr := compileOurs(expr)
	if !reflect.DeepEqual(theirErr, ourErr) {
		t.Fatalf("%#q: got %v, want %v", expr, ourErr, theirErr)
	}
	if theirErr != nil {
		return nil, nil
	}
	if m == longest {
		theirs.Longest()
		ours.Longest()
	}
	return theirs, ours
}

// warmer is long enough to bring in the fast paths, and to make a text after it take the DFA.
var warmer = strings.Repeat("~\n", 1100)

// agree compares the packages on texts, first cold and then warm.
func agree(t testing.TB, expr string, m mode, texts ...string) {
	t.Helper()
	theirs, ours := compileBoth(t, expr, m)
	if theirs == nil {
		return
	}
	for i, text := range texts {
		if want, got := callAll(theirs, text, i%4-1), callAll(ours, text, i%4-1); !reflect.DeepEqual(want, got) {
			t.Fatalf("%#q on %q in mode %d (-Go's +ours):\n%s", expr, text, m, cmp.Diff(want, got))
		}
	}
	for _, text := range append([]string{warmer + strings.Join(texts, "")}, texts...) {
		want, got := theirs.FindAllSubmatchIndex([]byte(text), -1), ours.FindAllSubmatchIndex([]byte(text), -1)
		if !reflect.DeepEqual(want, got) {
			t.Fatalf("%#q, warm, on %q in mode %d (-Go's +ours):\n%.900s", expr, strings.TrimPrefix(text, warmer), m, cmp.Diff(want, got))
		}
	}
}

func pick(rng *rand.Rand, from ...string) string { return from[rng.IntN(len(from))] }

func randomPattern(rng *rand.Rand, depth int) string {
	switch n := rng.IntN(11); {
	case depth == 0 || n == 0:
		return pick(rng, "a", "a", "b", "ab", "k", "é", ".", "(?s:.)", "[^a]", "[a-k]", `\w`, `\W`, `\s`, `\n`, "^", "$", "(?m:^)", "(?m:$)",
			`\b`, `\B`, "", "()", `\x{FFFD}`, `[^\x00-\x{10FFFF}]`, "(?i:k)", `\pL`, "a*", "b+?", "(a|ab|b|ba|k|kk|é|aa|)")
	case n < 5:
		return randomPattern(rng, depth-1) + randomPattern(rng, depth-1)
	case n < 7:
		return pick(rng, "(", "(?:", "(?P<n>") + randomPattern(rng, depth-1) + "|" + randomPattern(rng, depth-1) + ")"
	}
	return pick(rng, "(", "(?:") + randomPattern(rng, depth-1) + ")" +
		pick(rng, "*", "*", "+", "?", "{2}", "{2,}", "{0,2}", "{1,3}", "{0}", "{1}") + pick(rng, "", "", "?")
}

func randomText(rng *rand.Rand) (text string) {
	for range rng.IntN(9) {
		text += pick(rng, "a", "a", "a", "b", "b", "k", "K", "\u212a", "é", " ", "\n", "\ufffd", "\xff", "\xc3", "\xa9")
	}
	return text
}

func TestRandomPatterns(t *testing.T) {
	t.Parallel()
	rng, rounds := rand.New(rand.NewPCG(1, 1)), 6000
	if testing.Short() {
		rounds /= 20
	} else if os.Getenv("SAM9_EXHAUSTIVE") != "" {
		rounds *= 30
	}
	for range rounds {
		agree(t, randomPattern(rng, 1+rng.IntN(4)), mode(rng.IntN(4))%modes, randomText(rng), randomText(rng), randomText(rng), "")
	}
}

func FuzzAgainstGo(f *testing.F) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 12 {
		f.Add(randomPattern(rng, 3), randomText(rng), uint8(i))
	}
	f.Fuzz(func(t *testing.T, expr, text string, m uint8) {
		if len(expr) < 80 && len(text) < 200 && !std.MustCompile(`\d{3}|\{.*\{.*\{`).MatchString(expr) {
			agree(t, expr, mode(m)%modes, text)
		}
	})
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestPanics(t *testing.T) {
	for _, expr := range []string{"(", "a`**", `\d`} {
		want := []any{panicOf(func() { std.MustCompile(expr) }), panicOf(func() { std.MustCompilePOSIX(expr) })}
		got := []any{panicOf(func() { regexp.MustCompile(expr) }), panicOf(func() { regexp.MustCompilePOSIX(expr) })}
		if !reflect.DeepEqual(want, got) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestARegexpIsAValue(t *testing.T) {
	used, fresh := regexp.MustCompile("a|ab"), new(regexp.Regexp)
	used.FindAllString(warmer+"ab", -1)
	if err := fresh.UnmarshalText([]byte("a|ab")); err != nil || !reflect.DeepEqual(used, fresh) {
		t.Errorf("error %v, or use has made two Regexps differ", err)
	}
	other := *used
	other.Longest()
	if used.FindString("ab") != "a" || other.FindString("ab") != "ab" || reflect.DeepEqual(used, &other) {
		t.Error("Longest does not tell a copy from the original")
	}
}

type endless struct{}

func (endless) ReadRune() (rune, int, error) { return 'a', 1, nil }

func TestAReaderIsNotDrained(t *testing.T) {
	if got := regexp.MustCompile(`a{3}`).FindReaderIndex(endless{}); !slices.Equal(got, []int{0, 3}) {
		t.Errorf("got %v", got)
	}
	if regexp.MustCompile(`^b`).MatchReader(endless{}) || !regexp.MustCompile(`a+`).MatchReader(endless{}) {
		t.Error("MatchReader is wrong")
	}
}
