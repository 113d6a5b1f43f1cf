package code

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	goscanner "go/scanner"
	gotoken "go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
)

// A reading is what a real parser makes of a file.
type reading struct {
	// Regions are painted in order, so one that lies within another comes later.
	Regions []region
	Calls   []call
	Broken  bool
}

type region struct {
	Start, End int
	Kind       Kind
}

// unread is the kind of what the parser does not look into.
const unread Kind = 9

// A call is the parentheses of one, and its arguments if they are known.
type call struct {
	Start, End int
	Arguments  []Range
}

// disagreement returns the first place where l reads text otherwise, or "".
func (r *reading) disagreement(l *Language, text []byte) string {
	s, err := Scan(l, text, 0)
	place := func(at int, what string) string {
		return fmt.Sprintf("%d: %s at %q|%.40q", 1+bytes.Count(text[:at], []byte("\n")), what, text[max(at-40, 0):at], text[at:])
	}
	if err != nil {
		return place(err.Offset, err.Cause)
	}
	ours, theirs := make([]Kind, len(text)), make([]Kind, len(text))
	paint := func(kinds []Kind, kind Kind) {
		for i := range kinds {
			kinds[i] = kind
		}
	}
	for _, kind := range []Kind{Comment, String} {
		for piece := range s.Stretches(kind, Range{0, len(text)}) {
			paint(ours[piece.Start:piece.End], kind)
		}
	}
	for _, each := range r.Regions {
		paint(theirs[each.Start:each.End], each.Kind)
	}
	for i := range text {
		// Parsers differ on whether a comment has its newline, and JSX text its blanks.
		if ours[i] != theirs[i] && theirs[i] != unread && !IsSpace(text[i]) {
			return place(i, fmt.Sprintf("kind %d, not %d,", ours[i], theirs[i]))
		}
	}
	for _, c := range r.Calls {
		open := c.Start + bytes.IndexAny(text[c.Start:c.End], "({[")
		if open < c.Start || theirs[open] != Code {
			continue
		}
		if s.Partner(open, len(text)) != c.End {
			return place(open, "another end of the call")
		}
		if got := slices.Collect(s.Arguments(Range{open, c.End})); c.Arguments != nil && !slices.Equal(got, c.Arguments) {
			return place(open, "other arguments")
		}
	}
	return ""
}

// compare reads the files of a language under some directories as a parser does, and
// fails unless so many of each thousand agree.
func compare(t *testing.T, language string, dirs []string, perThousand int, parse func(paths []string) map[string]*reading) {
	l, _ := Lookup(language)
	var paths []string
	for _, dir := range dirs {
		filepath.WalkDir(dir+"/", func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Name() == "site-packages" {
				return fs.SkipDir
			}
			if err == nil && entry.Type().IsRegular() && Of(path, head(path)) == l {
				paths = append(paths, filepath.Clean(path))
			}
			return nil
		})
	}
	agreed, compared, size, calls := 0, 0, 0, 0
	for some := range slices.Chunk(paths, 200) {
		for path, r := range parse(some) {
			text, err := os.ReadFile(path)
			if err != nil || r.Broken {
				continue
			}
			compared, size, calls = compared+1, size+len(text), calls+len(r.Calls)
			if fault := r.disagreement(l, text); fault == "" {
				agreed++
			} else {
				t.Logf("%s:%s", path, fault)
			}
		}
	}
	t.Logf("%s: %d of %d files agree (%.1f MB, %d calls); the parser could not read %d",
		language, agreed, compared, float64(size)/1e6, calls, len(paths)-compared)
	if compared == 0 || 1000*agreed < perThousand*compared {
		t.Fail()
	}
}

func head(path string) []byte {
	f, _ := os.Open(path)
	defer f.Close()
	start := make([]byte, 80)
	n, _ := f.Read(start)
	return start[:n]
}

func outputOf(t *testing.T, stdin string, args ...string) []byte {
	if _, err := exec.LookPath(args[0]); err != nil {
		t.Skip(err)
	}
	command := exec.Command(args[0], args[1:]...)
	command.Stdin, command.Stderr = strings.NewReader(stdin), os.Stderr
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// sample returns a part of a tree, or with $SAM9_EXHAUSTIVE set, all of it.
func sample(root []byte, part string) []string {
	if os.Getenv("SAM9_EXHAUSTIVE") != "" {
		part = ""
	}
	return []string{filepath.Join(strings.TrimSpace(string(root)), part)}
}

func TestGoAgainstItsParser(t *testing.T) {
	t.Parallel()
	root := []byte(testdir.GoSource(t))
	compare(t, "go", sample(root, "text"), 1000, func(paths []string) map[string]*reading {
		all := map[string]*reading{}
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			all[path] = readGo(text)
		}
		return all
	})
}

func readGo(text []byte) *reading {
	files := gotoken.NewFileSet()
	tree, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
	// The parser drops carriage returns from what it reports, which spoils its lengths.
	if err != nil || bytes.IndexByte(text, '\r') >= 0 {
		return &reading{Broken: true}
	}
	r, file := new(reading), files.File(tree.Pos())
	var tokens goscanner.Scanner
	tokens.Init(file, text, nil, goscanner.ScanComments)
	kinds := map[gotoken.Token]Kind{gotoken.COMMENT: Comment, gotoken.STRING: String, gotoken.CHAR: String}
	for pos, token, spelling := tokens.Scan(); token != gotoken.EOF; pos, token, spelling = tokens.Scan() {
		r.Regions = append(r.Regions, region{file.Offset(pos), min(file.Offset(pos)+len(spelling), len(text)), kinds[token]})
	}
	for node := range ast.Preorder(tree) {
		if c, ok := node.(*ast.CallExpr); ok {
			own := call{Start: file.Offset(c.Lparen), End: file.Offset(c.End())}
			for _, argument := range c.Args {
				own.Arguments = append(own.Arguments, Range{file.Offset(argument.Pos()), file.Offset(argument.End())})
			}
			if c.Ellipsis.IsValid() {
				own.Arguments[len(c.Args)-1].End = file.Offset(c.Ellipsis) + len("...")
			}
			r.Calls = append(r.Calls, own)
		}
	}
	return r
}

func TestPythonAgainstItsParser(t *testing.T) {
	t.Parallel()
	root := outputOf(t, "", "python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))")
	compare(t, "python", sample(root, "asyncio"), 1000, func(paths []string) (all map[string]*reading) {
		if err := json.Unmarshal(outputOf(t, strings.Join(paths, "\n"), "python3", "-Wignore", "testdata/reading.py"), &all); err != nil {
			t.Fatal(err)
		}
		return all
	})
}
