package gitrepo

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// maxIncludes is git's bound on includes within includes, and maxFiles ours on
// all of them, as a file may include itself several times.
const maxIncludes, maxFiles = 10, 1000

// A configReader gathers settings from files, as git-config(1) describes.
type configReader struct {
	gitDir   string
	settings map[string]string
	remotes  []string // their URLs
	files    int
}

// readSettings returns the last value of each key, whose section and name are in lower case.
func readSettings(gitDir, common string) map[string]string {
	r := &configReader{gitDir: gitDir}
	// An include may depend on a remote that is set only after it.
	r.readAll(common)
	if r.remotes != nil {
		r.readAll(common)
	}
	return r.settings
}

func (r *configReader) readAll(common string) {
	r.settings, r.files = map[string]string{}, 0
	if !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		r.read(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), systemConfig()), 0)
	}
	if global, set := os.LookupEnv("GIT_CONFIG_GLOBAL"); set {
		r.read(global, 0)
	} else {
		r.read(filepath.Join(configHome(), "git", "config"), 0)
		r.read(filepath.Join(home(), ".gitconfig"), 0)
	}
	r.read(filepath.Join(common, "config"), 0)
	if isTrue(r.settings["extensions.worktreeconfig"]) {
		r.read(filepath.Join(r.gitDir, "config.worktree"), 0)
	}
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range min(count, maxFiles) {
		n := strconv.Itoa(i)
		r.set(strings.ToLower(os.Getenv("GIT_CONFIG_KEY_"+n)), os.Getenv("GIT_CONFIG_VALUE_"+n), ".", 0)
	}
}

func (r *configReader) read(path string, depth int) {
	r.files++
	if depth > maxIncludes || r.files > maxFiles {
		return
	}
	dir, _ := filepath.Split(path)
	for key, value := range parseConfig(textOf(path)) {
		r.set(key, value, dir+".", depth)
	}
}

func (r *configReader) set(key, value, dir string, depth int) {
	r.settings[key] = value
	section, rest, _ := strings.Cut(key, ".")
	condition, isPath := strings.CutSuffix(rest, ".path")
	switch {
	case key == "include.path", section == "includeif" && isPath && r.holds(condition, dir):
		r.read(resolve(dir, expandHome(value)), depth+1)
	case section == "remote" && strings.HasSuffix(rest, ".url"):
		r.remotes = append(r.remotes, value)
	}
}

// holds tests the condition of an include in a file in dir.
func (r *configReader) holds(condition, dir string) bool {
	kind, glob, _ := strings.Cut(condition, ":")
	if strings.HasSuffix(glob, "/") {
		glob += "**"
	}
	switch kind {
	case "gitdir", "gitdir/i":
		glob = filepath.ToSlash(expandHome(glob))
		if rest, ok := strings.CutPrefix(glob, "./"); ok {
			glob = realPaths(dir)[1] + "/" + rest
		} else if !filepath.IsAbs(glob) && !strings.HasPrefix(glob, "/") {
			glob = "**/" + glob
		}
		return slices.ContainsFunc(realPaths(r.gitDir), func(path string) bool {
			return matches(glob, path) || kind == "gitdir/i" && matches(strings.ToLower(glob), strings.ToLower(path))
		})
	case "onbranch":
		head := strings.TrimSpace(textOf(filepath.Join(r.gitDir, "HEAD")))
		branch, ok := strings.CutPrefix(head, "ref: refs/heads/")
		return ok && matches(glob, branch)
	case "hasconfig":
		glob, ok := strings.CutPrefix(glob, "remote.*.url:")
		return ok && slices.ContainsFunc(r.remotes, func(url string) bool { return matches(glob, url) })
	}
	return false
}

// matches is git's matching of a path, in which braces are plain and a final ** is what lies inside.
func matches(glob, path string) bool {
	if strings.HasSuffix(glob, "/**") {
		glob += "/*"
	}
	ok, _ := doublestar.Match(strings.NewReplacer("{", `\{`, "}", `\}`).Replace(glob), path)
	return ok
}

// realPaths returns a path made absolute, and that without symbolic links.
func realPaths(path string) []string {
	abs, _ := filepath.Abs(path)
	real, _ := filepath.EvalSymlinks(abs)
	return []string{filepath.ToSlash(abs), filepath.ToSlash(real)}
}

func isTrue(value string) bool {
	n, _ := strconv.Atoi(value)
	return n != 0 || slices.Contains([]string{"true", "yes", "on"}, strings.ToLower(value))
}

func systemConfig() string {
	if programs := os.Getenv("ProgramFiles"); programs != "" {
		return filepath.Join(programs, "Git", "etc", "gitconfig")
	}
	return "/etc/gitconfig"
}

// home is $HOME, which git prefers on every system.
func home() string {
	dir, _ := os.UserHomeDir()
	return cmp.Or(os.Getenv("HOME"), dir)
}

func configHome() string {
	return cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home(), ".config"))
}

// expandHome expands a leading ~ or ~user.
func expandHome(path string) string {
	first, rest, _ := strings.Cut(path, "/")
	user, ok := strings.CutPrefix(first, "~")
	switch {
	case !ok:
		return path
	case user == "":
		return home() + "/" + rest
	}
	// Package os/user would link the C library.
	for line := range strings.Lines(textOf("/etc/passwd")) {
		if fields := strings.Split(line, ":"); len(fields) > 5 && fields[0] == user {
			return fields[5] + "/" + rest
		}
	}
	return path
}
