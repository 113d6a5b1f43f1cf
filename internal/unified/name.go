package unified

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A namer finds the names that patch accepts. It remembers directories, or each
// file of a deep tree would cost a look at every one above it.
type namer struct{ dirs sync.Map }

// patchName returns a file's name from the working directory, if it is below
// it, and with no symbolic links, which neither git nor patch will follow.
func (n *namer) patchName(name string) string {
	if target, err := filepath.Rel(n.realDir(""), n.real(name)); err == nil && filepath.IsLocal(target) {
		name = target
	}
	name = filepath.Clean(name)
	return strings.TrimPrefix(filepath.ToSlash(name[len(filepath.VolumeName(name)):]), "/")
}

// real returns the absolute path of a file, with no links, or "" if there is none.
func (n *namer) real(path string) string {
	dir, base := filepath.Split(path)
	info, err := os.Lstat(path)
	switch {
	case err != nil:
		return ""
	case base != "" && base != "." && info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) == 0:
		return filepath.Join(n.realDir(dir), base)
	}
	path, _ = filepath.EvalSymlinks(path)
	if filepath.IsLocal(path) || strings.HasPrefix(path, "..") {
		return filepath.Join(n.realDir(""), path)
	}
	path, _ = filepath.Abs(path)
	return path
}

// realDir is real for a directory as [filepath.Split] gives it.
func (n *namer) realDir(dir string) string {
	if known, ok := n.dirs.Load(dir); ok {
		return known.(string)
	}
	var real string
	switch trimmed := strings.TrimRightFunc(dir, isSeparator); trimmed {
	case filepath.VolumeName(dir):
		abs, _ := filepath.Abs(dir + ".")
		real, _ = filepath.EvalSymlinks(abs)
	default:
		real = n.real(trimmed)
	}
	n.dirs.Store(dir, real)
	return real
}

// label quotes a name as git does.
func label(prefix, name string) string {
	special := func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }
	if !strings.ContainsFunc(name, special) && !strings.HasSuffix(name, " ") {
		if strings.Contains(name, " ") {
			return prefix + name + "\t" // shows patch where the name ends
		}
		return prefix + name
	}
	quoted := []byte(`"` + prefix)
	for _, c := range []byte(name) {
		if special(rune(c)) {
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(quoted) + `"`
}

func isSeparator(r rune) bool { return r == '/' || r == filepath.Separator }
