package code

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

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

// TestAgainstOtherParsers reads the directories that $SAM9_CODE lists, beside ast-grep, clang and shfmt.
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
	// Macros defeat tree-sitter in most of C's files, and it has a poor grammar for the shell.
	for name, read := range map[string]func(string) *reading{"sh": readShell, "c-clang": readByClang, "cpp-clang": readByClang} {
		t.Run(name, func(t *testing.T) {
			compare(t, strings.TrimSuffix(name, "-clang"), dirs, 999, func(paths []string) map[string]*reading {
				all := map[string]*reading{}
				for _, path := range paths {
					all[path] = read(path)
				}
				return all
			})
		})
	}
}

var clangToken = regexp.MustCompile(`(?s)(\w+) '.*?\tLoc=<[^\n>]*:(\d+):(\d+)>\n`)

// readByClang takes each name that a parenthesis follows for a call, as its lexer sees no more.
func readByClang(path string) *reading {
	text, _ := os.ReadFile(path)
	standard := map[bool]string{false: "-std=c++20", true: "-std=c2x"}[filepath.Ext(path) == ".c"]
	language := map[bool]string{false: "c++", true: "c"}[filepath.Ext(path) == ".c"]
	out, err := exec.Command("clang", "-cc1", "-x", language, standard, "-dump-raw-tokens", path).CombinedOutput()
	r, lines := &reading{Broken: err != nil}, []int{0}
	for line := range bytes.Lines(text) {
		lines = append(lines, lines[len(lines)-1]+len(line))
	}
	var open []int
	var previous string
	headerEnd := 0
	for _, token := range clangToken.FindAllSubmatch(out, -1) {
		line, _ := strconv.Atoi(string(token[2]))
		column, _ := strconv.Atoi(string(token[3]))
		at, name, kind := lines[line-1]+column-1, string(token[1]), Code
		if last := len(r.Regions) - 1; last >= 0 {
			r.Regions[last].End = at
		}
		switch last := len(open) - 1; {
		case name == "less" && bytes.Contains(text[lines[line-1]:at], []byte("include")):
			headerEnd, kind = at+bytes.IndexByte(text[at:], '>'), unread
		case at <= headerEnd && at > 0:
			kind = unread
		case name == "comment":
			kind = Comment
		case strings.HasSuffix(name, "string_literal") || strings.HasSuffix(name, "char_constant"):
			kind = String
		case name == "l_paren" && previous == "raw_identifier":
			open = append(open, at)
		case name == "l_paren":
			open = append(open, -1)
		case name == "r_paren" && last >= 0:
			if open[last] >= 0 {
				r.Calls = append(r.Calls, call{Start: open[last], End: at + bytes.IndexByte(text[at:], ')') + 1})
			}
			open = open[:last]
		}
		r.Regions, previous = append(r.Regions, region{at, len(text), kind}), name
	}
	return r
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
