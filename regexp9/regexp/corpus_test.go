package regexp_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	std "regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
	"github.com/sam9-tools/sam9/regexp9/internal/re2log"
)

func goSource(t *testing.T, dir string) string { return filepath.Join(testdir.GoSource(t), dir) }

func exhaustive() bool { return os.Getenv("SAM9_EXHAUSTIVE") != "" }

func TestRE2Logs(t *testing.T) {
	t.Parallel()
	re2log.Compare(t, func(expr string) re2log.Check {
		var theirs, ours [len(re2log.Results{})]matcher
		for i := range ours {
			theirs[i], ours[i] = compileBoth(t, []string{`\A(?:` + expr + `)\z`, expr}[i%2], mode(i/2))
		}
		return func(text string, logged re2log.Results) (compared int) {
			for i := range ours {
				if ours[i] == nil {
					continue
				}
				// RE2 works on bytes, so where Go's package itself departs from the log, that is the standard.
				got := ours[i].FindStringSubmatchIndex(text)
				if asLogged(got) != logged[i] && !slices.Equal(got, theirs[i].FindStringSubmatchIndex(text)) {
					t.Fatalf("%#q on %q, column %d: got %v, want %s", expr, text, i+1, got, logged[i])
				}
				compared++
			}
			return compared
		}
	})
}

func asLogged(match []int) string {
	var pairs []string
	for pair := range slices.Chunk(match, 2) {
		pairs = append(pairs, strings.Replace(fmt.Sprintf("%d-%d", pair[0], pair[1]), "-1--1", "-", 1))
	}
	return cmp.Or(strings.Join(pairs, " "), "-")
}

// TestPatternsInGosTree tries each pattern that Go's own source compiles, on the
// file that it stands in.
func TestPatternsInGosTree(t *testing.T) {
	t.Parallel()
	dir, patterns := goSource(t, "go"), 0
	if exhaustive() {
		dir = goSource(t, "")
	}
	call := std.MustCompile("regexp\\.(?:Must)?Compile\\((`[^`]*`|\"(?:[^\"\\\\]|\\\\.)*\")\\)")
	err := filepath.WalkDir(dir+"/", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		data, _ := os.ReadFile(path)
		if !bytes.Contains(data, []byte("regexp.")) {
			return nil
		}
		for _, match := range call.FindAllSubmatch(data, -1) {
			expr, _ := strconv.Unquote(string(match[1]))
			agree(t, expr, first, string(data[:min(len(data), 20000)]), expr)
			patterns++
		}
		return nil
	})
	t.Logf("%d patterns", patterns)
	if err != nil || patterns == 0 {
		t.Error(err)
	}
}

// TestPatternsOfPrograms tries the lists of patterns in the directory that
// $SAM9_PATTERNS names, on their own texts and on texts made to suit them.
func TestPatternsOfPrograms(t *testing.T) {
	t.Parallel()
	dir := os.Getenv("SAM9_PATTERNS")
	if dir == "" {
		t.Skip("set $SAM9_PATTERNS")
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.json"))
	rng, matched := rand.New(rand.NewPCG(3, 3)), 0
	for _, file := range files {
		var list struct{ Patterns, Texts []string }
		data, _ := os.ReadFile(file)
		if err := json.Unmarshal(data, &list); err != nil {
			t.Fatal(err)
		}
		for _, expr := range list.Patterns {
			theirs, ours := compileBoth(t, expr, first)
			tree, _ := syntax.Parse(expr, syntax.Perl)
			suited := []string{example(rng, tree), "x = " + example(rng, tree) + "\n", example(rng, tree) + example(rng, tree)}
			agree(t, expr, first, suited...)
			for _, text := range append(suited, list.Texts...) {
				want, got := theirs.FindStringSubmatchIndex(text), ours.FindStringSubmatchIndex(text)
				if !slices.Equal(want, got) {
					t.Fatalf("%#q on %q: got %v, want %v", expr, text, got, want)
				}
				matched += min(len(want), 1)
			}
		}
	}
	t.Logf("%d matches", matched)
	if matched == 0 {
		t.Error("nothing matched")
	}
}

// example returns a text that re matches, unless its assertions forbid.
func example(rng *rand.Rand, re *syntax.Regexp) (text string) {
	least, subs := map[syntax.Op]int{syntax.OpPlus: 1, syntax.OpRepeat: re.Min}[re.Op], re.Sub
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpCharClass:
		i := rng.IntN(len(re.Rune)/2) * 2
		return string(re.Rune[i] + rng.Int32N(min(re.Rune[i+1]-re.Rune[i]+1, 64)))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "x"
	case syntax.OpAlternate:
		subs = subs[rng.IntN(len(subs)):][:1]
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		if re.Op != syntax.OpRepeat || re.Max != re.Min {
			least += rng.IntN(2)
		}
		subs = slices.Repeat(subs, least)
	}
	for _, sub := range subs {
		text += example(rng, sub)
	}
	return text
}
