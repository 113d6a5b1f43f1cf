package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/sam9-tools/sam9/regexp9"
)

// A definition is one of rebar's benchmarks, as its files have it.
type definition struct {
	Name, Model     string
	Regex, Haystack any // a string or a table
	Count           any // a number, or tables with one for each engine
	Unicode         bool
	IgnoreCase      bool `toml:"case-insensitive"`
}

// definitions returns the searches in rebar's folder, with their groups in their names.
func (b *bench) definitions() (all []definition) {
	root := filepath.Join(b.rebarDir, "definitions")
	check(filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		group, isTOML := strings.CutSuffix(filepath.ToSlash(must(filepath.Rel(root, path))), ".toml")
		if err != nil || !isTOML {
			return err
		}
		var file struct{ Bench []definition }
		must(toml.DecodeFile(path, &file))
		for _, d := range file.Bench {
			d.Name = group + "/" + d.Name
			if d.Model != "compile" && b.match.MatchString(d.Name) {
				all = append(all, d)
			}
		}
		return nil
	}))
	return all
}

// counts returns those that any engine is expected to give.
func (d definition) counts() (all []int64) {
	if n, ok := d.Count.(int64); ok {
		return []int64{n}
	}
	var tables []map[string]any
	data, _ := json.Marshal(d.Count)
	check(json.Unmarshal(data, &tables))
	for _, table := range tables {
		all = append(all, int64(table["count"].(float64)))
	}
	return all
}

// pattern returns d's one pattern, or why it has none.
func (b *bench) pattern(d definition) (string, error) {
	table, isTable := d.Regex.(map[string]any)
	if expr, ok := d.Regex.(string); ok {
		return expr, nil
	}
	path, _ := table["path"].(string)
	if !isTable || path == "" || table["per-line"] == "pattern" {
		return "", errors.New("several patterns")
	}
	data, err := os.ReadFile(filepath.Join(b.rebarDir, "regexes", path))
	expr := strings.TrimSpace(string(data))
	if table["per-line"] != "alternate" {
		return expr, err
	}
	lines := strings.Split(expr, "\n")
	for i, line := range lines {
		switch {
		case table["literal"] == true:
			lines[i] = regexp9.QuoteMeta(line)
		case strings.Contains(line, "(?"): // its flags must not reach the next
			lines[i] = "(?:" + line + ")"
		}
	}
	return strings.Join(lines, "|"), err
}

// haystack returns d's text, and whether another stands in for one that is absent.
func (b *bench) haystack(d definition) (text []byte, standsIn bool, err error) {
	table, isTable := d.Haystack.(map[string]any)
	if !isTable {
		return []byte(d.Haystack.(string)), false, nil
	}
	str := func(key string) []byte {
		s, _ := table[key].(string)
		return []byte(s)
	}
	text = str("contents")
	if path := string(str("path")); path != "" {
		if text, err = os.ReadFile(filepath.Join(b.rebarDir, "haystacks", path)); err != nil {
			standsIn = true
			if text = b.standIn(filepath.Base(path)); text == nil {
				return nil, false, errors.New("no haystack")
			}
		}
	}
	if table["utf8-lossy"] == true || standsIn {
		text = bytes.ToValidUTF8(text, []byte("\ufffd"))
	}
	if table["trim"] == true {
		text = bytes.TrimSpace(text)
	}
	lines := slices.Collect(bytes.Lines(text))
	if end, ok := table["line-end"].(int64); ok {
		lines = lines[:min(int(end), len(lines))]
	}
	if start, ok := table["line-start"].(int64); ok {
		lines = lines[min(int(start), len(lines)):]
	}
	times, _ := table["repeat"].(int64)
	body := bytes.Repeat(bytes.Join(lines, nil), max(int(times), 1))
	return slices.Concat(str("prepend"), body, str("append")), standsIn, nil
}

// standIn returns a text like one of rebar's large ones, or nil.
func (b *bench) standIn(name string) []byte {
	switch {
	case strings.HasPrefix(name, "rust-src-tools"):
		return must(os.ReadFile(b.path("code")))
	case strings.HasPrefix(name, "cpython"):
		if _, err := os.Stat(b.path("python")); err != nil {
			var joined []byte
			for _, path := range filesUnder(pythonLibrary(), ".py") {
				joined = append(joined, must(os.ReadFile(path))...)
			}
			check(os.WriteFile(b.path("python"), joined, 0o666))
		}
		return must(os.ReadFile(b.path("python")))
	}
	return nil
}

func pythonLibrary() string {
	return strings.TrimSpace(string(must(exec.Command("python3", "-c", "import os; print(os.path.dirname(os.__file__))").Output())))
}

// filesUnder returns the files with a suffix, less those of installed packages.
func filesUnder(dir, suffix string) (paths []string) {
	check(filepath.WalkDir(dir+"/", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.Name() == "site-packages":
			return fs.SkipDir
		case entry.Type().IsRegular() && strings.HasSuffix(path, suffix):
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

// inPerlDialect returns a pattern of rebar's with ^ and $ at the ends of the text,
// and unless it is for Unicode, with ASCII's \w and \s. Its \b stays Unicode's.
func inPerlDialect(expr string, unicode bool) string {
	members := map[string]string{`\w`: `0-9A-Za-z_`, `\s`: `\t-\r `, `\W`: `\x00-/:-@\[-^\x60{-\x{10FFFF}`, `\S`: `\x00-\x08\x0e-\x1f!-\x{10FFFF}`}
	out, inClass := []byte("(?-m)"), false
	for i := 0; i < len(expr); i++ {
		item := expr[i : i+1]
		if item == `\` && i+1 < len(expr) {
			item = expr[i : i+2]
			i++
		}
		inClass = item == "[" || inClass && item != "]"
		switch {
		case unicode || members[item] == "":
			out = append(out, item...)
		case inClass:
			out = append(out, members[item]...)
		case item == `\W` || item == `\S`:
			out = append(out, "[^"+members[strings.ToLower(item)]+"]"...)
		default:
			out = append(out, "["+members[item]+"]"...)
		}
	}
	return strings.ReplaceAll(string(out), "["+members[`\s`]+members[`\S`]+"]", "(?s:.)")
}
