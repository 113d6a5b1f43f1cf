// Package re2log reads, for tests, the results of RE2 that come with Go.
package re2log

import (
	"bufio"
	"compress/bzip2"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
)

// Results are RE2's for a pattern and a text: the first match and the longest,
// each of the whole text and of any part.
type Results [4]string

// A Check compares some results with ours, and returns how many.
type Check func(text string, logged Results) (compared int)

// Compare asks for a Check of each pattern, which may be nil. The long log
// takes minutes, so only its start is read unless $SAM9_EXHAUSTIVE is set.
func Compare(t *testing.T, checkOf func(pattern string) Check) {
	for _, name := range []string{"re2-search.txt", "re2-exhaustive.txt.bz2"} {
		f, err := os.Open(filepath.Join(testdir.GoSource(t), "regexp/testdata", name))
		if err != nil {
			t.Skip(err)
		}
		defer f.Close()
		var log io.Reader = f
		if strings.HasSuffix(name, ".bz2") {
			if log = bzip2.NewReader(f); os.Getenv("SAM9_EXHAUSTIVE") == "" {
				log = io.LimitReader(log, 1<<20)
			}
		}
		compared := read(log, checkOf)
		if t.Logf("%s: %d results", name, compared); compared == 0 {
			t.Errorf("%s: nothing was compared", name)
		}
	}
}

func read(log io.Reader, checkOf func(pattern string) Check) (compared int) {
	var texts, left []string
	var check Check
	inTexts := false
	for lines := bufio.NewScanner(log); lines.Scan(); {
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
			check, left = checkOf(quoted), texts
		// A sample may end in the middle of a line.
		case len(results) == len(Results{}) && results[3] != "" && len(left) > 0 && check != nil:
			compared += check(left[0], Results(results))
			left = left[1:]
		}
	}
	return compared
}
