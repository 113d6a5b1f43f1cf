// Package safefile replaces files whole or not at all.
//
// New content is first staged: written beside its file, given that file's
// owner, mode and attributes, and synced. [Commit] then renames every staged
// file into place, and puts the originals back if any step fails. A file that
// a rename would harm, such as one with hard links, is overwritten instead,
// with a recovery copy kept until that is done.
package safefile

import (
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

var (
	errChanged    = errors.New("changed since it was read; not overwritten")
	errNotRegular = errors.New("not a regular file")
	errReadOnly   = errors.New("file is read-only")
)

// A Version is a file as it was read.
type Version struct {
	info fs.FileInfo
	seed maphash.Seed
	sum  uint64
}

// NewVersion returns the version of a file that had info before data was read from it.
func NewVersion(info fs.FileInfo, data []byte) *Version {
	seed := maphash.MakeSeed()
	return &Version{info, seed, maphash.Bytes(seed, data)}
}

// Staged is new content for one file, ready to commit.
type Staged struct {
	name    string   // as the user gave it
	target  string   // with symbolic links resolved
	version *Version // what the target must still be, if not nil
	exists  bool

	// The content is in a temporary file, or else will overwrite the target.
	temp      *tempFile
	overwrite []byte

	kept      string // the original, under another name
	installed bool
}

// Stage prepares data to replace the file at path, or to become it. If version
// is not nil, the file must still be that version when it is committed.
func Stage(path string, data []byte, version *Version) (*Staged, error) {
	target, err := resolve(path)
	if err != nil {
		return nil, named(path, err)
	}
	s := &Staged{name: path, target: target, version: version}
	info, err := os.Stat(target)
	if errors.Is(err, fs.ErrNotExist) {
		s.temp, err = writeTemp(target, data, 0o666, nil)
		return s, named(path, err)
	}
	if s.exists = true; err == nil {
		err = checkWritable(target, info)
	}
	if err != nil {
		return nil, named(path, err)
	}
	if linkCount(info) == 1 {
		s.temp, err = writeTemp(target, data, 0o600, func(f *os.File) error { return copyMetadata(f, target, info) })
		// Without leave to make such a file, the present one must serve.
		if !errors.Is(err, fs.ErrPermission) && !errors.Is(err, errors.ErrUnsupported) {
			return s, named(path, err)
		}
	}
	s.overwrite = bytes.Clone(data)
	return s, nil
}

// StageCopy prepares a copy of the file at path, whose content is data, to be
// put at copyPath. It takes the place of whatever has that name.
func StageCopy(path string, data []byte, copyPath string) (*Staged, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, named(path, err)
	}
	s := &Staged{name: copyPath, target: copyPath}
	existing, err := os.Lstat(copyPath)
	if s.exists = err == nil; s.exists && existing.IsDir() {
		return nil, named(copyPath, errNotRegular)
	}
	s.temp, err = writeTemp(copyPath, data, 0o600, func(f *os.File) error {
		if copyMetadata(f, path, info) == nil {
			return nil
		}
		return f.Chmod(info.Mode().Perm() & 0o700) // it is ours now, so its group must gain nothing
	})
	return s, named(copyPath, err)
}

// Discard drops the staged content.
func (s *Staged) Discard() {
	if s.temp != nil {
		s.temp.discard()
		s.temp = nil
	}
}

// named returns err, if any, as an error about the file that the user named.
func named(path string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// resolve follows symbolic links, also to a file that does not exist yet.
func resolve(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = dir + link // not cleaned: dir may hold links too
		}
		path = link
	}
	return "", errors.New("too many levels of symbolic links")
}

func checkWritable(path string, info fs.FileInfo) error {
	switch {
	case !info.Mode().IsRegular():
		if info.IsDir() {
			return errors.New("is a directory")
		}
		return errNotRegular
	case info.Mode().Perm()&0o222 == 0: // which binds even the superuser here
		return errReadOnly
	}
	return checkAccess(path)
}

// beside returns an unused name in the directory of path.
func beside(path, purpose string) string {
	dir, base := filepath.Split(path)
	return dir + "." + strings.ToValidUTF8(base[:min(len(base), 64)], "") + ".sam9-" + fmt.Sprintf("%s-%012x", purpose, rand.Uint64()>>16)
}

// directory returns the directory of path, which is not cleaned.
func directory(path string) string {
	dir, _ := filepath.Split(path)
	return dir + "."
}
