package oracle

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam"
)

// A rule is a pattern and its template.
type rule struct{ pattern, template string }

type file struct {
	path string
	text []byte
}

func exhaustive() bool { return os.Getenv("SAM9_EXHAUSTIVE") != "" }

// filesOf returns those of a language under some directories, but for a parser's own tests.
func filesOf(language string, dirs ...string) (files []file) {
	for _, dir := range dirs {
		filepath.WalkDir(dir+"/", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.Name() == "site-packages" || entry.Name() == "testdata" {
				return fs.SkipDir
			}
			if name := sam.LanguageOf(path, nil); entry.Type().IsRegular() && (name == language || name == "" && language == "sh") {
				text, _ := os.ReadFile(path)
				if sam.LanguageOf(path, text) == language && utf8.Valid(text) && !bytes.HasPrefix(text, []byte("\uFEFF")) {
					files = append(files, file{filepath.Clean(path), text})
				}
			}
			return nil
		})
	}
	return files
}

// apply returns a text as a rule leaves it, and the warnings.
func (r rule) apply(t *testing.T, language string, text []byte) (result []byte, warnings []string, err error) {
	warn := sam.OnWarning(func(w *sam.Error) error {
		warnings = append(warnings, w.Error())
		return nil
	})
	result, err = sam.Pipeline{sam.Lang(language), warn, sam.XNode(r.pattern)}.Rewrite(t.Context(), text, r.template)
	return result, warnings, err
}

// checkIdentity fails if rewriting a pattern to itself changes a byte, or does not fit.
func checkIdentity(t *testing.T, language, pattern string, files []file) {
	failures := 0
	for _, f := range files {
		got, warnings, err := rule{pattern, pattern}.apply(t, language, f.text)
		isRefused := strings.Contains(strings.Join(warnings, ""), "left as it is")
		if err == nil && (!bytes.Equal(got, f.text) || isRefused) {
			if failures++; failures <= 3 {
				t.Errorf("%s to itself, on %s: %s %.1q", pattern, f.path, firstDifference(string(f.text), string(got)), warnings)
			}
		}
	}
}

func firstDifference(want, got string) string {
	i := 0
	for i < len(want) && i < len(got) && want[i] == got[i] {
		i++
	}
	around := func(s string) string { return s[max(i-70, 0):min(i+70, len(s))] }
	return "\n\twant " + strings.ReplaceAll(around(want), "\n", "⏎") + "\n\t got " + strings.ReplaceAll(around(got), "\n", "⏎")
}

var hole = regexp.MustCompile(`\$(\*?)(\w+)`)

func outputOf(t *testing.T, stdin []byte, args ...string) []byte {
	if _, err := exec.LookPath(args[0]); err != nil {
		t.Skip(err)
	}
	command := exec.Command(args[0], args[1:]...)
	command.Stdin = bytes.NewReader(stdin)
	out, _ := command.Output() // some say by their status that they found nothing
	return out
}

// A score counts the files that a rule changes, by us or by the oracle.
type score struct{ changed, agreed, broken int }

func (s score) check(t *testing.T, what string) {
	t.Logf("%s: %d of %d changed files agree, and %d do not parse", what, s.agreed, s.changed, s.broken)
	if s.changed == 0 || s.broken > 0 || 1000*s.agreed < 999*s.changed {
		t.Fail()
	}
}

// The short tests are for other processors and systems, where these would only be slower.
func TestMain(m *testing.M) {
	if flag.Parse(); !testing.Short() {
		os.Exit(m.Run())
	}
}
