package walk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/sam9-tools/sam9/internal/gitrepo"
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

// Doubts are the ways in which a walk may have differed from git's. They are safe for concurrent use.
type Doubts struct {
	mu  sync.Mutex
	all map[string]bool
}

func (d *Doubts) add(doubt string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.all == nil {
		d.all = map[string]bool{}
	}
	d.all[doubt] = true
}

// All returns a line on each, in order.
func (d *Doubts) All() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Sorted(maps.Keys(d.all))
}

// A scope is what git makes of the entries of one directory.
type scope struct {
	repo  *gitrepo.Repo // nil outside a repository
	path  string        // from the top of the rules, ending in a slash unless empty
	rules *ruleSet
	// ignored says that git ignores the directory, and so all in it that is not tracked.
	ignored bool
	doubts  *Doubts
}

// repositoryScope returns the scope at the top of a repository, before its own .gitignore.
func repositoryScope(top string, doubts *Doubts) scope {
	s := scope{repo: gitrepo.Open(top), doubts: doubts}
	for _, file := range s.repo.ExcludeFiles {
		s.addRules(file)
	}
	return s
}

// addRules adds the rules of an ignore file, if it can be read.
func (s *scope) addRules(file string) {
	inner := &ruleSet{outer: s.rules, base: s.path}
	data, err := gitrepo.ReadRegular(file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.doubts.add(fmt.Sprintf("%s: %v, so the files that it ignores are taken too", filepath.Clean(file), err))
	}
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))) {
		text := strings.TrimSuffix(strings.TrimSuffix(string(line), "\n"), "\r")
		if r, ok := parseRule(text, s.repo != nil && s.repo.IgnoreCase); ok {
			inner.rules = append(inner.rules, r)
		}
	}
	if inner.rules != nil {
		s.rules = inner
	}
}

// within returns the scope of the named directory, before its own .gitignore.
func (s scope) within(name string) scope {
	s.ignored = s.excludes(name, true)
	s.path += name + "/"
	return s
}

// hides reports whether git ignores the named entry, and all that is in it.
func (s *scope) hides(name string, isDir bool) bool {
	if !s.excludes(name, isDir) {
		return false
	}
	isTracked, err := s.repo.Tracks(s.path + name)
	if err != nil {
		s.doubts.add(fmt.Sprintf("%v, so files that are both ignored and tracked may be left out; --no-ignore takes them", err))
	}
	return !isTracked
}

// excludes reports whether the rules cover the named entry.
func (s *scope) excludes(name string, isDir bool) bool {
	if s.ignored || s.rules == nil {
		return s.ignored
	}
	byName := bytewise(s.repo.Fold(name))
	for set := s.rules; set != nil; set = set.outer {
		byPath := ""
		for _, r := range slices.Backward(set.rules) {
			subject := byName
			if r.anchored {
				if byPath == "" {
					byPath = bytewise(s.repo.Fold(s.path[len(set.base):])) + byName
				}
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

func parseRule(line string, ignoreCase bool) (r rule, ok bool) {
	trimmed := strings.TrimRight(line, " ")
	backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`))
	if backslashes%2 == 1 && trimmed != line {
		trimmed += " "
	}
	if strings.HasPrefix(trimmed, "#") {
		return r, false
	}
	trimmed, r.negated = strings.CutPrefix(trimmed, "!")
	trimmed, r.onlyDirs = strings.CutSuffix(trimmed, "/")
	r.anchored = strings.Contains(trimmed, "/")
	r.glob, ok = translateGlob(strings.TrimPrefix(trimmed, "/"), ignoreCase)
	return r, ok && r.glob != ""
}

// inheritedScope returns the scope that reaches dir from the repository around
// it, if there is one. A directory that is named is not itself ignored.
func inheritedScope(dir string, doubts *Doubts) scope {
	top, err := filepath.Abs(dir)
	if err == nil {
		top, err = filepath.EvalSymlinks(top)
	}
	if err != nil {
		return scope{doubts: doubts}
	}
	var between []string
	for {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			break
		}
		if filepath.Dir(top) == top {
			return scope{doubts: doubts}
		}
		top, between = filepath.Dir(top), append(between, filepath.Base(top))
	}
	s := repositoryScope(top, doubts)
	for _, name := range slices.Backward(between) {
		file := filepath.Join(top, s.path, ".gitignore")
		if info, err := os.Lstat(file); err == nil && info.Mode().IsRegular() {
			s.addRules(file)
		}
		s.path += name + "/"
	}
	return s
}
