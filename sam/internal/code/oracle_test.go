package code

import (
	"bytes"
	"cmp"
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
		if ours[i] != theirs[i] && theirs[i] != unread && !isSpace(text[i]) {
			return place(i, fmt.Sprintf("kind %d, not %d,", ours[i], theirs[i]))
		}
	}
	for _, c := range r.Calls {
		open := c.Start + bytes.IndexAny(text[c.Start:c.End], "({[")
		if open < c.Start || theirs[open] != Code {
			continue
		}
		if end, _ := s.Partner(open, len(text)); end != c.End {
			return place(open, "another end of the call")
		}
		if got := s.Arguments(Range{open, c.End}); c.Arguments != nil && !slices.Equal(got, c.Arguments) {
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
			if err == nil && entry.Type().IsRegular() && Of(path, nil) == l {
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
	root := append(bytes.TrimSpace(outputOf(t, "", "go", "env", "GOROOT")), "/src"...)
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

// treeSitterKinds has the kinds of node, in each grammar, that are comments, strings, code within
// strings, not looked into, and the arguments of calls.
var treeSitterKinds = map[string][5]string{
	"c":          {"comment", cStrings, "", "preproc_arg", "argument_list"},
	"cpp":        {"comment", cStrings + " raw_string_literal", "", "preproc_arg", "argument_list"},
	"java":       {"line_comment block_comment", "string_literal character_literal", "", "", "argument_list"},
	"rust":       {"line_comment block_comment", "string_literal raw_string_literal char_literal", "", "", "arguments token_tree"},
	"javascript": {"comment hash_bang_line", scriptStrings + " jsx_text html_character_reference", "template_substitution", "", "arguments"},
	"typescript": {"comment hash_bang_line", scriptStrings + " template_literal_type", "template_substitution template_type", "predefined_type", "arguments"},
	"tsx": {"comment hash_bang_line", scriptStrings + " template_literal_type jsx_text html_character_reference",
		"template_substitution template_type", "predefined_type", "arguments"},
	"python": {"comment", "string", "interpolation", "format_specifier type_conversion", "argument_list"},
	"lua":    {"comment hash_bang_line", "string", "", "", "parameters table_constructor"},
	"css":    {"comment", "string_value", "", "plain_value", "block"},
	"json":   {"comment", "string", "", "", "object array"},
}

const cStrings, scriptStrings = "string_literal char_literal system_lib_string", "string template_string regex"

// TestAgainstOtherParsers reads the directories that $SAM9_CODE lists, beside ast-grep and shfmt.
func TestAgainstOtherParsers(t *testing.T) {
	dirs := filepath.SplitList(os.Getenv("SAM9_CODE"))
	if len(dirs) == 0 {
		t.Skip("set $SAM9_CODE")
	}
	for language, kinds := range treeSitterKinds {
		t.Run(language, func(t *testing.T) {
			compare(t, language, dirs, 999, func(paths []string) map[string]*reading { return readByTreeSitter(t, language, kinds, paths) })
		})
	}
	t.Run("sh", func(t *testing.T) {
		compare(t, "sh", dirs, 999, func(paths []string) map[string]*reading {
			all := map[string]*reading{}
			for _, path := range paths {
				all[path] = readShell(path)
			}
			return all
		})
	})
}

func readByTreeSitter(t *testing.T, language string, kinds [5]string, paths []string) map[string]*reading {
	const calls, faults = 4, 5
	var rules []string
	for id, list := range append(kinds[:], "ERROR") {
		if list != "" {
			rules = append(rules, fmt.Sprintf("{id: r%d, language: %s, severity: info, rule: {any: [{kind: %s}]}}",
				id, language, strings.Join(strings.Fields(list), "}, {kind: ")))
		}
	}
	// It picks a grammar by the extension, and takes .h for C.
	all, real, dir := map[string]*reading{}, map[string]string{}, t.TempDir()
	l, _ := Lookup(language)
	for i, path := range paths {
		name := fmt.Sprint(i, strings.Fields(l.files)[0])
		text, _ := os.ReadFile(path)
		os.WriteFile(filepath.Join(dir, name), text, 0o600)
		all[path], real[name] = new(reading), path
	}
	out := outputOf(t, "", "ast-grep", "scan", "--json=stream", "--inline-rules", strings.Join(rules, "\n---\n"), dir)
	for line := range bytes.Lines(out) {
		var node struct {
			File, RuleID string
			Range        struct{ ByteOffset Range }
		}
		if err := json.Unmarshal(line, &node); err != nil {
			t.Fatal(err)
		}
		switch r, at, id := all[real[filepath.Base(node.File)]], node.Range.ByteOffset, node.RuleID[1]-'0'; id {
		case faults:
			r.Broken = true
		case calls:
			r.Calls = append(r.Calls, call{Start: at.Start, End: at.End})
		default:
			r.Regions = append(r.Regions, region{at.Start, at.End, []Kind{Comment, String, Code, unread}[id]})
		}
	}
	for _, r := range all {
		r.sort()
	}
	return all
}

func (r *reading) sort() {
	slices.SortStableFunc(r.Regions, func(a, b region) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
}

// readShell takes substitutions, subshells and blocks for the shell's calls.
func readShell(path string) *reading {
	text, _ := os.ReadFile(path)
	command := exec.Command("shfmt", "-ln", "bash", "--to-json")
	command.Stdin = bytes.NewReader(text)
	out, err := command.Output()
	var tree any
	r := &reading{Broken: err != nil || json.Unmarshal(out, &tree) != nil}
	var visit func(field string, node any)
	visit = func(field string, node any) {
		list, _ := node.([]any)
		for _, each := range list {
			visit(field, each)
		}
		fields, _ := node.(map[string]any)
		offset := func(name string) int {
			position, _ := fields[name].(map[string]any)
			n, _ := position["Offset"].(float64)
			return min(int(n), len(text))
		}
		at, kind := Range{offset("Pos"), offset("End")}, fmt.Sprint(fields["Type"])
		switch {
		case at.Start >= at.End:
		case fields["Hash"] != nil:
			r.Regions = append(r.Regions, region{at.Start, at.End, Comment})
		case field == "Hdoc":
			r.Regions = append(r.Regions, region{at.Start, max(at.End, endOfLine(text, at.End-1)), String})
		case listed("SglQuoted DblQuoted", kind):
			r.Regions = append(r.Regions, region{at.Start, at.End, String})
		case listed("ParamExp CmdSubst ArithmExp", kind):
			r.Regions = append(r.Regions, region{at.Start, at.End, Code})
		}
		if listed("CmdSubst Subshell Block", kind) && text[at.Start] != '`' && text[at.Start] != '\\' {
			r.Calls = append(r.Calls, call{Start: at.Start, End: at.End})
		}
		for name, child := range fields {
			visit(name, child)
		}
	}
	visit("", tree)
	r.sort()
	return r
}
