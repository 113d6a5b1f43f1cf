// Package gitrepo reads what decides which files git ignores: a repository's
// configuration and its index. It never runs git, as a configuration can make
// git run other programs. The libraries for these files know neither split and
// sparse indexes nor conditional includes.
package gitrepo

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Repo is a work tree. It is safe for concurrent use.
type Repo struct {
	IgnoreCase bool
	// ExcludeFiles hold rules for the whole tree. The later overrides the earlier.
	ExcludeFiles []string

	tracked func() []string // in order; lower case if IgnoreCase
}

// Open returns the repository whose work tree is at top. What cannot be read counts as empty.
func Open(top string) *Repo {
	gitDir := follow(filepath.Join(top, ".git"), top, filepath.Join(top, ".git"))
	common := follow(filepath.Join(gitDir, "commondir"), gitDir, gitDir)
	settings := readSettings(gitDir, common)

	excludes, set := settings["core.excludesfile"]
	if !set {
		excludes = filepath.Join(configHome(), "git", "ignore")
	}
	r := &Repo{IgnoreCase: isTrue(settings["core.ignorecase"])}
	r.ExcludeFiles = []string{resolve(top, expandHome(excludes)), filepath.Join(common, "info", "exclude")}
	hashSize := 20
	if settings["extensions.objectformat"] == "sha256" {
		hashSize = 32
	}
	r.tracked = sync.OnceValue(func() []string {
		names := readIndex(gitDir, hashSize)
		for i, name := range names {
			names[i] = r.Fold(name)
		}
		slices.Sort(names)
		return names
	})
	return r
}

// follow returns the directory that a file points to, as a submodule's or a
// second work tree's do, or else the default.
func follow(pointer, from, byDefault string) string {
	data := ReadRegular(pointer)
	if data == nil {
		return byDefault
	}
	return resolve(from, strings.TrimSpace(strings.TrimPrefix(string(data), "gitdir:")))
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return dir + string(filepath.Separator) + path
}

// ReadRegular returns the content of a file, or nil. A device or a pipe could block for ever.
func ReadRegular(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	data, _ := os.ReadFile(path)
	return data
}

// Fold returns name as the repository compares it. The Repo may be nil.
func (r *Repo) Fold(name string) string {
	if r == nil || !r.IgnoreCase {
		return name
	}
	folded := []byte(name)
	for i, c := range folded {
		if 'A' <= c && c <= 'Z' {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}

// Tracks reports whether the index has the path, which is from the top and has
// slashes, or anything below it. The Repo may be nil.
func (r *Repo) Tracks(path string) bool {
	if r == nil {
		return false
	}
	names, path := r.tracked(), r.Fold(path)
	if _, found := slices.BinarySearch(names, path); found {
		return true
	}
	i, _ := slices.BinarySearch(names, path+"/")
	return i < len(names) && strings.HasPrefix(names[i], path+"/")
}
