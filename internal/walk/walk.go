// Package walk finds the files under some paths as a programmer means them,
// and works on them in parallel with the results in a stable order.
package walk

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/bmatcuk/doublestar/v4"
)

// Options say which files a walk finds. A file that is named is always found.
type Options struct {
	Recursive bool
	Hidden    bool     // also those whose names start with a period
	NoIgnore  bool     // also those that git ignores
	Globs     []string // only those that match one; a leading ! excludes
	Types     []string // only those of one; see [Types]
	// Listed is how many paths at the end came from a list. A program has chosen
	// them, so a file among them is treated as if a directory had yielded it.
	Listed int

	// Doubts gathers those of the walks with these options.
	Doubts Doubts
	// LeftOut says that one of them has left something out of a directory.
	LeftOut atomic.Bool

	isOfType func(name string) bool
}

// Check reports an unknown type or a malformed glob, and readies the others.
func (o *Options) Check() (err error) {
	if o.isOfType, err = typeTest(o.Types); err != nil {
		return err
	}
	for i, glob := range o.Globs {
		o.Globs[i] = filepath.ToSlash(glob)
		if !doublestar.ValidatePattern(strings.TrimPrefix(o.Globs[i], "!")) {
			return fmt.Errorf("malformed glob %q", glob)
		}
	}
	return nil
}

// An Entry is a file, or a path that could not be walked.
type Entry struct {
	Path     string
	Named    bool // by the user, not found in a directory
	IsStream bool // it is the standard input, a pipe or a device, whose text may be slow to come
	Err      error
	Info     fs.FileInfo // set by Distinct
}

// Files yields the files at and under paths: in the order given, and within a
// directory by name. It follows only the symbolic links that are named, and
// never enters a .git directory that is not. The path "-" is yielded as it is.
func Files(paths []string, o *Options) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		w := &walker{o, yield, make(chan struct{}, runtime.GOMAXPROCS(0))}
		named, listed := paths[:len(paths)-o.Listed], paths[len(paths)-o.Listed:]
		if len(listed) > 0 { // find lists a directory and all that is in it
			w.yield = once(yield)
		}
		for _, path := range named {
			if !w.root(path, "", true) {
				return
			}
		}
		here, _ := os.Getwd()
		for _, path := range listed {
			inRoot := fromHere(here, path)
			if w.reaches(path, inRoot) && !w.root(path, inRoot, false) {
				return
			}
		}
	}
}

// once passes on only the first entry with each path.
func once(yield func(Entry) bool) func(Entry) bool {
	seen := map[string]bool{}
	return func(e Entry) bool {
		path := e.Path
		if !strings.Contains(path, "..") { // after a link, that is not the directory before it
			path = filepath.Clean(path)
		}
		isNew := !seen[path] || e.Named // which is taken even if it is binary
		seen[path] = true
		return !isNew || yield(e)
	}
}

// fromHere returns a path with slashes, from a directory if it is below that.
func fromHere(here, path string) string {
	path = filepath.Clean(path)
	if below, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(below) {
		path = below
	}
	return filepath.ToSlash(path)
}

// reaches reports whether the globs and types would let a walk from the current directory find a path.
func (w *walker) reaches(path, inRoot string) bool {
	if len(w.Globs) == 0 && w.isOfType == nil {
		return true
	}
	info, err := os.Stat(path)
	isDir := err != nil || info.IsDir() // what is missing is reported, unless it is excluded
	printed, _ := filepath.Split(path)
	var d directory
	names := strings.Split(inRoot, "/")
	for _, name := range names[:len(names)-1] {
		if name != "" && name != ".." && !w.selects(&d, name, true) {
			return false
		}
		d.inRoot += name + "/"
		d.prefix = d.inRoot
	}
	d.prefix = printed
	return inRoot == "." || w.selects(&d, names[len(names)-1], isDir)
}

type walker struct {
	*Options
	yield   func(Entry) bool
	readers chan struct{} // a token for each directory being read
}

// A directory is read ahead of its turn, alongside its siblings.
type directory struct {
	prefix string // its path as printed, ending in a separator unless empty
	inRoot string // its path from the named directory, likewise but with slashes
	scope

	read    chan struct{} // closed when the rest is set
	entries []fs.DirEntry // those that are wanted
	err     error
}

func (w *walker) root(path, inRoot string, named bool) bool {
	switch info, err := os.Stat(path); {
	case path == "-" || err == nil && !info.IsDir():
		return w.yield(Entry{Path: path, Named: named, IsStream: path == "-" || !info.Mode().IsRegular()})
	case err != nil:
		return w.yield(Entry{Path: path, Named: true, Err: err})
	case !w.Recursive:
		return w.yield(Entry{Path: path, Named: true, Err: errors.New("is a directory; use -r to go into it")})
	}
	d := &directory{prefix: prefixOf(path)}
	if inRoot != "" && inRoot != "." {
		d.inRoot = inRoot + "/"
	}
	if !w.NoIgnore {
		d.scope = inheritedScope(path, &w.Doubts)
	}
	w.readAhead(d)
	return w.visit(d)
}

// prefixOf returns what goes before the names in a directory.
func prefixOf(dir string) string {
	const separator = string(filepath.Separator)
	// A drive alone is its current directory, and with a separator its root.
	if dir == filepath.VolumeName(dir) && strings.HasSuffix(dir, ":") {
		return dir
	}
	isSeparator := func(r rune) bool { return r == '/' || r == filepath.Separator }
	return strings.TrimPrefix(strings.TrimRightFunc(dir, isSeparator)+separator, "."+separator)
}

func (w *walker) readAhead(d *directory) {
	d.read = make(chan struct{})
	go func() {
		w.readers <- struct{}{}
		w.list(d)
		<-w.readers
		close(d.read)
	}()
}

func (w *walker) list(d *directory) {
	var all []fs.DirEntry
	all, d.err = os.ReadDir(d.prefix + ".")
	for _, entry := range all {
		switch name := entry.Name(); {
		case w.NoIgnore:
		case name == ".git": // a repository of its own; this name sorts before the next
			d.scope = repositoryScope(d.prefix+".", &w.Doubts)
		case name == ".gitignore" && entry.Type().IsRegular():
			d.addRules(d.prefix + name)
		}
	}
	for _, entry := range all {
		name, isDir := entry.Name(), entry.IsDir()
		if (isDir || entry.Type().IsRegular()) && name != ".git" && (w.Hidden || name[0] != '.') &&
			w.selects(d, name, isDir) && !d.hides(name, isDir) {
			d.entries = append(d.entries, entry)
		} else if name != ".git" {
			w.LeftOut.Store(true)
		}
	}
}

// selects applies the globs, of which the last that matches decides. One with a
// slash is matched with the path, as printed or from the named directory, and
// any other with the name.
func (w *walker) selects(d *directory, name string, isDir bool) bool {
	if !isDir && w.isOfType != nil && !w.isOfType(name) {
		return false
	}
	selected := true
	for _, glob := range w.Globs {
		selected = selected && (isDir || strings.HasPrefix(glob, "!"))
	}
	for _, glob := range w.Globs {
		glob, excludes := strings.CutPrefix(glob, "!")
		glob, onlyDirs := strings.CutSuffix(glob, "/")
		var matches bool
		if strings.Contains(glob, "/") {
			glob = strings.TrimPrefix(glob, "./")
			matches = doublestar.MatchUnvalidated(strings.TrimPrefix(glob, "/"), d.inRoot+name) ||
				doublestar.MatchUnvalidated(glob, filepath.ToSlash(d.prefix)+name)
		} else {
			matches = doublestar.MatchUnvalidated(glob, name)
		}
		if matches && (isDir || !onlyDirs) {
			selected = !excludes
		}
	}
	return selected
}

func (w *walker) visit(d *directory) bool {
	if <-d.read; d.err != nil && !w.yield(Entry{Path: filepath.Clean(d.prefix), Err: d.err}) {
		return false
	}
	var below []*directory
	for _, entry := range d.entries {
		if name := entry.Name(); entry.IsDir() {
			sub := &directory{prefix: d.prefix + name + string(filepath.Separator),
				inRoot: d.inRoot + name + "/", scope: d.within(name)}
			w.readAhead(sub)
			below = append(below, sub)
		}
	}
	for _, entry := range d.entries {
		if !entry.IsDir() {
			if !w.yield(Entry{Path: FilePath(d.prefix + entry.Name())}) {
				return false
			}
			continue
		}
		if !w.visit(below[0]) {
			return false
		}
		below[0], below = nil, below[1:]
	}
	return true
}
