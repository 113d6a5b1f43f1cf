package walk

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A ruleSet is the rules of one ignore file, over those that they override.
type ruleSet struct {
	outer *ruleSet
	base  string // its directory from the top of the rules, ending in a slash unless empty
	rules []rule
}

type rule struct {
	glob     string // in doublestar's syntax
	negated  bool
	onlyDirs bool
	anchored bool // it is matched with the path, not the name
}

// with returns s with the rules of an ignore file, if it can be read.
func (s *ruleSet) with(file, base string) *ruleSet {
	data, _ := os.ReadFile(file)
	inner := &ruleSet{outer: s, base: base}
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))) {
		if r, ok := parseRule(strings.TrimSuffix(strings.TrimSuffix(string(line), "\n"), "\r")); ok {
			inner.rules = append(inner.rules, r)
		}
	}
	if inner.rules == nil {
		return s
	}
	return inner
}

// ignores reports whether git ignores the named entry of dir.
func (s *ruleSet) ignores(dir, name string, isDir bool) bool {
	for ; s != nil; s = s.outer {
		byName, byPath := bytewise(name), bytewise(dir[len(s.base):]+name)
		for _, r := range slices.Backward(s.rules) {
			subject := byName
			if r.anchored {
				subject = byPath
			}
			if (isDir || !r.onlyDirs) && doublestar.MatchUnvalidated(r.glob, subject) {
				return !r.negated
			}
		}
	}
	return false
}

// bytewise makes each byte of s a character, since git's ? and [] match bytes.
func bytewise(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= 0x80 }) {
		return s
	}
	runes := make([]rune, len(s))
	for i := range runes {
		runes[i] = rune(s[i])
	}
	return string(runes)
}

func parseRule(line string) (r rule, ok bool) {
	trimmed := strings.TrimRight(line, " ")
	if backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`)); backslashes%2 == 1 && trimmed != line {
		trimmed += " "
	}
	if strings.HasPrefix(trimmed, "#") {
		return r, false
	}
	trimmed, r.negated = strings.CutPrefix(trimmed, "!")
	trimmed, r.onlyDirs = strings.CutSuffix(trimmed, "/")
	r.anchored = strings.Contains(trimmed, "/")
	r.glob, ok = translateGlob(strings.TrimPrefix(trimmed, "/"))
	return r, ok && r.glob != ""
}

// inheritedRules returns the rules that reach dir from the repository around
// it, if there is one, and the path of dir in that repository.
func inheritedRules(dir string) (rules *ruleSet, inRepo string) {
	abs, err := filepath.Abs(dir)
	if err == nil {
		abs, err = filepath.EvalSymlinks(abs)
	}
	if err != nil {
		return nil, ""
	}
	var between []string
	top := abs
	for {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			break
		}
		if filepath.Dir(top) == top {
			return nil, ""
		}
		top, between = filepath.Dir(top), append(between, filepath.Base(top))
	}
	rules = repositoryRules(top)
	for _, name := range slices.Backward(between) {
		rules = rules.with(filepath.Join(top, inRepo, ".gitignore"), inRepo)
		inRepo += name + "/"
	}
	return rules, inRepo
}

// repositoryRules returns the user's rules and those of the repository at top.
func repositoryRules(top string) *ruleSet {
	gitDir := filepath.Join(top, ".git")
	// In a submodule or a second work tree, files lead on to the real directory.
	for _, pointer := range []struct{ file, from string }{{"", top}, {"commondir", ""}} {
		if data, err := os.ReadFile(filepath.Join(gitDir, pointer.file)); err == nil {
			next := strings.TrimSpace(strings.TrimPrefix(string(data), "gitdir:"))
			if pointer.from == "" {
				pointer.from = gitDir
			}
			if gitDir = next; !filepath.IsAbs(next) {
				gitDir = filepath.Join(pointer.from, next)
			}
		}
	}
	var rules *ruleSet
	return rules.with(excludesFile(gitDir), "").with(filepath.Join(gitDir, "info", "exclude"), "")
}

// excludesFile returns the value of git's core.excludesFile. It does not
// follow the includes of configuration files.
func excludesFile(gitDir string) string {
	home, _ := os.UserHomeDir()
	configs := os.Getenv("XDG_CONFIG_HOME")
	if configs == "" {
		configs = filepath.Join(home, ".config")
	}
	file := filepath.Join(configs, "git", "ignore")
	for _, config := range []string{filepath.Join(configs, "git", "config"), filepath.Join(home, ".gitconfig"), filepath.Join(gitDir, "config")} {
		data, _ := os.ReadFile(config)
		inCore := false
		for line := range strings.Lines(string(data)) {
			key, value, _ := strings.Cut(line, "=")
			if key = strings.ToLower(strings.TrimSpace(key)); strings.HasPrefix(key, "[") {
				inCore = key == "[core]"
			} else if inCore && key == "excludesfile" {
				file = strings.Trim(strings.TrimSpace(value), `"`)
			}
		}
	}
	if rest, ok := strings.CutPrefix(file, "~/"); ok {
		return filepath.Join(home, rest)
	}
	return file
}
