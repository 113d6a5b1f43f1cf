package regexp_test

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	std "regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func goSource(t *testing.T, dir string) string {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Skip(err)
	}
	return filepath.Join(strings.TrimSpace(string(root)), "src", dir)
}

func exhaustive() bool { return os.Getenv("SAM9_EXHAUSTIVE") != "" }

// TestRE2Logs checks all four results that RE2 logged for each pattern and text:
// the first match and the longest, each of the whole text and of any part.
func TestRE2Logs(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"re2-search.txt", "re2-exhaustive.txt.bz2"} {
		f, err := os.Open(filepath.Join(goSource(t, "regexp/testdata"), name))
		if err != nil {
			t.Skip(err)
		}
		defer f.Close()
		var log io.Reader = f
		if strings.HasSuffix(name, ".bz2") {
			log = bzip2.NewReader(f)
			if !exhaustive() {
				log = io.LimitReader(log, 1<<20)
			}
		}
		compared := compareWithLog(t, bufio.NewScanner(log))
		t.Logf("%s: %d results", name, compared)
		if compared == 0 {
			t.Errorf("%s: nothing was compared", name)
		}
	}
}

func compareWithLog(t *testing.T, lines *bufio.Scanner) (compared int) {
	var texts, left []string
	var theirs, ours [4]matcher
	expr, inTexts := "", false
	for lines.Scan() {
		line := lines.Text()
		quoted, err := strconv.Unquote(line)
		switch results := strings.Split(line, ";"); {
		case line == "strings":
			texts, inTexts = nil, true
		case line == "regexps":
			inTexts = false
		case err == nil && inTexts:
			texts = append(texts, quoted)
		case err == nil:
			expr, left = quoted, texts
			for i := range ours {
				theirs[i], ours[i] = compileBoth(t, []string{`\A(?:` + expr + `)\z`, expr}[i%2], mode(i/2))
			}
		case len(results) == 4 && len(left) > 0:
			for i := range ours {
				if ours[i] == nil {
					continue
				}
				// RE2 works on bytes, so where Go's package itself departs from the log, that is the standard.
				got := ours[i].FindStringSubmatchIndex(left[0])
				if asLogged(got) != results[i] && !slices.Equal(got, theirs[i].FindStringSubmatchIndex(left[0])) {
					t.Fatalf("%#q on %q, column %d: got %v, want %s", expr, left[0], i+1, got, results[i])
				}
				compared++
			}
			left = left[1:]
		}
	}
	return compared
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
