// Package gitrepo reads what decides which files git ignores: a repository's
// configuration and its index. It never runs git, as a configuration can make
// git run other programs. The libraries for these files know neither split and
// sparse indexes nor conditional includes.
package gitrepo

import (
	"fmt"
	"io/fs"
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

	tracked func() ([]string, error) // in order; lower case if IgnoreCase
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
	r.tracked = sync.OnceValues(func() ([]string, error) {
		names, err := readIndex(gitDir, hashSize)
		for i, name := range names {
			names[i] = r.Fold(name)
		}
		slices.Sort(names)
		return names, err
	})
	return r
}

// follow returns the directory that a file points to, as a submodule's or a
// second work tree's do, or else the default.
func follow(pointer, from, byDefault string) string {
	data, err := ReadRegular(pointer)
	if err != nil {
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

// ReadRegular returns the content of a file. A device or a pipe could block for ever, so it counts as missing.
func ReadRegular(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	data, err := os.ReadFile(path)
	if e, ok := err.(*fs.PathError); ok {
		err = e.Err
	}
	return data, err
}

// textOf returns the content of a file, or nothing if it cannot be read.
func textOf(path string) string {
	data, _ := ReadRegular(path)
	return string(data)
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

// Tracks reports whether the index has the path, which is from the top and has slashes, or anything
// below it. If it may have, and cannot say, the error tells why. The Repo may be nil.
func (r *Repo) Tracks(path string) (bool, error) {
	if r == nil {
		return false, nil
	}
	names, err := r.tracked()
	path = r.Fold(path)
	_, found := slices.BinarySearch(names, path)
	i, _ := slices.BinarySearch(names, path+"/")
	switch {
	case found || i < len(names) && strings.HasPrefix(names[i], path+"/"):
		return true, nil
	case i > 0 && strings.HasSuffix(names[i-1], "/") && strings.HasPrefix(path, names[i-1]):
		return false, fmt.Errorf("git's index is sparse, and does not list what is in %s", names[i-1])
	}
	return false, err
}
