package oracle

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
	"github.com/sam9-tools/sam9/sam"
)

var scriptRules = []rule{
	{"$a === $b", "Object.is($a, $b)"}, {"$a.push($b)", "$a = [...$a, $b]"}, {"!$a", "$a == false"},
	{"$a ? $b : $c", "$a && $b || $c"}, {"typeof $a", "kind($a) + ''"}, {"new Error($*a)", "fail($*a, 1)"},
	{"$a.length", "$a.length - 0"}, {"$a || $b", "$a ?? $b"}, {"throw $a;", "log(); throw $a;"}, {"$a.map($b)", "map($b, $a)"},
}

var cRules = []rule{
	{"$a == $b", "!($a != $b)"}, {"!$a", "$a == 0"}, {"$a && $b", "!$a | !$b"}, {"$a ? $b : $c", "pick($a, $b, $c)"},
	{"$a + $b", "$a - -$b"}, {"return $a;", "done(); return $a;"}, {"$a != $b", "differ($a, $b)"},
	{"$a += $b", "$a = $a + $b"}, {"$a || $b", "!(!$a && !$b)"}, {"$a - 1", "~-$a"},
}

// peerRules has ten for each language that ast-grep knows and no better oracle does.
var peerRules = map[string][]rule{
	"javascript": scriptRules, "typescript": scriptRules,
	"tsx": slices.Concat(scriptRules[2:], []rule{
		{"<div>$*a</div>", "<Box>$*a</Box>"}, {"render($a)", "screen = mount($a)"},
	}),
	"c": cRules, "cpp": cRules,
	"java": slices.Concat(cRules[:7], []rule{
		{"$a.equals($b)", "$a == $b"}, {"throw new $t($*a);", "throw fail($*a);"}, {"$a.length", "len($a) + 0"},
	}),
	"rust": {
		{"$a.unwrap()", "$a?"}, {"$a == $b", "!($a != $b)"}, {"$a.len()", "$a.size() as usize"}, {"!$a", "$a == false"},
		{"$a as $b", "<$b>::from($a)"}, {"&mut $a", "$a.as_mut()"}, {"$a + $b", "add($a, $b)"}, {"$a.clone()", "*$a"},
		{"let $a = $b;", "let $a = wrap($b);"}, {"$a && $b", "if $a { $b } else { false }"},
	},
	"sh": {
		{"echo $*a", "printf '%s' $*a"}, {"exit $*a", "cleanup; exit $*a"}, {"rm $*a", "ask && rm $*a"}, {"cd $*a", "pushd $*a"},
		{"return $*a", "finish $*a"}, {"sed $*a", "tee log | sed $*a"}, {"$a || $b", "if ! $a; then $b; fi"}, {"mkdir $*a", "install -d $*a"},
		{"$$($a)", "\"$$($a)\""}, {"grep $*a", "rg $*a"},
	},
}

type peerSpan struct {
	Range struct{ ByteOffset struct{ Start, End int } }
}

// astGrep returns each match in a directory: its file and start, and the text of each hole for one node.
func astGrep(t *testing.T, language, dir, pattern string, texts map[string][]byte) map[string]bool {
	theirs := hole.ReplaceAllStringFunc(pattern, func(h string) string { return strings.ToUpper(strings.Replace(h, "*", "$$", 1)) })
	theirs = strings.Replace(theirs, "$$(", "$(", 1)
	found := map[string]bool{}
	out := outputOf(t, nil, "ast-grep", "run", "--json=stream", "-l", strings.Replace(language, "sh", "bash", 1), "-p", theirs, dir)
	for line := range bytes.Lines(out) {
		var m struct {
			peerSpan
			File          string
			MetaVariables struct{ Single map[string]peerSpan }
		}
		if err := json.Unmarshal(line, &m); err != nil {
			t.Fatal(err)
		}
		holes := map[string]string{}
		for name, h := range m.MetaVariables.Single {
			holes[strings.ToLower(name)] = string(texts[m.File][h.Range.ByteOffset.Start:h.Range.ByteOffset.End])
		}
		found[key(m.File, m.Range.ByteOffset.Start, holes)] = true
	}
	return found
}

func key(path string, start int, holes map[string]string) string {
	return fmt.Sprintf("%s:#%d %q", filepath.Base(path), start, holes)
}

// brokenFiles returns those in a directory that have a syntax error.
func brokenFiles(t *testing.T, language, dir string) map[string]bool {
	broken := map[string]bool{}
	if language == "sh" {
		paths, _ := filepath.Glob(dir + "/*")
		for _, path := range paths {
			broken[filepath.Base(path)] = exec.Command("bash", "-O", "extglob", "-n", path).Run() != nil
		}
		return broken
	}
	rule := fmt.Sprintf("{id: e, language: %s, rule: {kind: ERROR}}", language)
	for line := range bytes.Lines(outputOf(t, nil, "ast-grep", "scan", "--json=stream", "--inline-rules", rule, dir)) {
		var m struct{ File string }
		json.Unmarshal(line, &m)
		broken[filepath.Base(m.File)] = true
	}
	return broken
}

var extensions = map[string]string{
	"javascript": ".js", "typescript": ".ts", "tsx": ".tsx", "c": ".c", "cpp": ".cpp", "java": ".java", "rust": ".rs", "sh": ".sh",
}

// TestAgainstAstGrep takes, for each language, 6 MB of what ast-grep can parse under the directories in $SAM9_CODE.
func TestAgainstAstGrep(t *testing.T) {
	dirs := filepath.SplitList(os.Getenv("SAM9_CODE"))
	if len(dirs) == 0 {
		t.Skip("$SAM9_CODE names no directories")
	}
	for language, rules := range peerRules {
		t.Run(language, func(t *testing.T) {
			dir, files := sample(t, language, filesOf(language, dirs...))
			texts, size := map[string][]byte{}, 0
			for _, f := range files {
				texts[f.path], size = f.text, size+len(f.text)
			}
			var theirs, same, extra, broken int
			for _, r := range rules {
				want, rewritten := astGrep(t, language, dir, r.pattern, texts), map[string]string{}
				theirs += len(want)
				var changed []file
				var ours []string
				for _, f := range files {
					for _, match := range matches(t, language, r.pattern, f) {
						if want[match] {
							same++
						} else {
							ours = append(ours, match)
						}
						delete(want, match)
					}
					if got, _, err := r.apply(t, language, f.text); err == nil && !bytes.Equal(got, f.text) {
						rewritten[filepath.Base(f.path)], changed = string(got), append(changed, f)
					}
				}
				extra += len(ours)
				t.Logf("%s: %d missed, such as %.200v; %d more, such as %.200v", r.pattern, len(want), some(want), len(ours), ours[:min(len(ours), 2)])
				for name, isBroken := range brokenFiles(t, language, testdir.New(t, rewritten)) {
					if isBroken {
						broken++
						t.Logf("%v breaks %s", r, name)
					}
				}
				checkIdentity(t, language, r.pattern, changed)
			}
			t.Logf("%s: %d of %d matches are found in %.1f MB, and %d more; %d rewritten files have a syntax error",
				language, same, theirs, float64(size)/1e6, extra, broken)
			if theirs == 0 || 1000*same < 995*theirs || broken > 0 {
				t.Fail()
			}
		})
	}
}

func some(keys map[string]bool) (few []string) {
	for key := range keys {
		if few = append(few, key); len(few) == 2 {
			break
		}
	}
	return few
}

// sample copies to a directory an even spread of some files, of those that have no syntax error.
func sample(t *testing.T, language string, all []file) (dir string, files []file) {
	const wanted, tried, largest = 6e6, 40e6, 3e5
	named, total, seen := map[string]string{}, 0, map[string]bool{}
	for _, f := range all {
		total += len(f.text)
	}
	for i := 0; i < len(all); i += 1 + total/tried {
		if text := string(all[i].text); len(text) < largest && !seen[text] {
			named[fmt.Sprintf("%d-%s%s", i, filepath.Base(all[i].path), extensions[language])], seen[text] = text, true
		}
	}
	dir = testdir.New(t, named)
	broken := brokenFiles(t, language, dir)
	total = 0
	for name, text := range named {
		if !broken[name] {
			total += len(text)
		}
	}
	paths, _ := filepath.Glob(dir + "/*")
	passed, taken := 0, 0
	for _, path := range paths {
		text := named[filepath.Base(path)]
		if !broken[filepath.Base(path)] {
			passed += len(text)
		}
		if broken[filepath.Base(path)] || float64(taken) > wanted*float64(passed)/float64(total) {
			os.Remove(path)
			continue
		}
		files, taken = append(files, file{path, []byte(text)}), taken+len(text)
	}
	return dir, files
}

func matches(t *testing.T, language, pattern string, f file) (keys []string) {
	for s, err := range (sam.Pipeline{sam.Lang(language), sam.XNode(pattern)}).Select(t.Context(), f.text) {
		if err != nil {
			break
		}
		holes := map[string]string{}
		for _, h := range hole.FindAllStringSubmatch(pattern, -1) {
			if h[1] == "" {
				holes[h[2]] = string(s.Named(h[2]))
			}
		}
		keys = append(keys, key(f.path, s.Start, holes))
	}
	return keys
}
