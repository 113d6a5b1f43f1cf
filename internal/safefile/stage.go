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
	"io"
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

// A Version is a file as it was read. Its content is to be written to it.
type Version struct {
	info fs.FileInfo
	sum  maphash.Hash
}

// NewVersion returns the version of a file that had info before it was read.
func NewVersion(info fs.FileInfo) *Version { return &Version{info: info} }

func (v *Version) Write(p []byte) (int, error) { return v.sum.Write(p) }

// Staged is new content for one file, ready to commit.
type Staged struct {
	name    string   // as the user gave it
	target  string   // with symbolic links resolved
	version *Version // what the target must still be, if not nil
	exists  bool
	old     fs.FileInfo // of a file that exists, and is no copy
	isCopy  bool        // the target is a name to take, not a file to keep
	perm    fs.FileMode
	adapt   func(*os.File) error // gives a new file its metadata

	// The content is in a temporary file or in a spool.
	temp       *tempFile
	spooled    *spooled
	overwrites bool // the target cannot be replaced by another file

	kept      string // the original, under another name
	installed bool
	loss      string // what overwriting costs the target
	lossTold  bool
	litter    string // a copy that could not be removed
}

// Stage prepares content to replace the file at path, or to become it. If version
// is not nil, the file must still be that version when it is committed.
func Stage(path string, content []byte, version *Version) (*Staged, error) {
	s, err := Begin(path, version)
	if err != nil {
		return nil, err
	}
	return s.fill(bytes.NewReader(content))
}

// Begin is Stage for content that is to be written, and then finished or discarded.
func Begin(path string, version *Version) (*Staged, error) {
	target, err := resolve(path)
	if err != nil {
		return nil, named(path, err)
	}
	s := &Staged{name: path, target: target, version: version, perm: 0o666}
	info, err := os.Stat(target)
	if errors.Is(err, fs.ErrNotExist) {
		return s.makeRoom()
	}
	if err == nil {
		err = checkWritable(target, info)
	}
	if err != nil {
		return nil, named(path, err)
	}
	s.exists, s.old, s.perm, s.overwrites = true, info, 0o600, linkCount(target, info) > 1
	s.adapt = func(f *os.File) error {
		err := copyMetadata(f, target, info)
		s.overwrites = cannotReplace(err)
		if s.overwrites {
			return nil
		}
		return err
	}
	return s.makeRoom()
}

// Write adds to the content.
func (s *Staged) Write(p []byte) (n int, err error) {
	if s.temp != nil {
		n, err = s.temp.file.Write(p)
	} else {
		n, err = s.spooled.Write(p)
	}
	return n, named(s.name, err)
}

// Finish ends the content. If it fails, that is discarded.
func (s *Staged) Finish() (err error) {
	if s.temp != nil {
		err = s.temp.finish(s.adapt)
	} else {
		s.spooled.finish()
	}
	if err != nil {
		s.Discard()
	} else if s.overwrites {
		s.loss = foreseenLoss(s.target, s.old)
	}
	return named(s.name, err)
}

func (s *Staged) fill(content io.Reader) (*Staged, error) {
	if _, err := io.Copy(s, content); err != nil {
		s.Discard()
		return nil, named(s.name, err)
	}
	if err := s.Finish(); err != nil {
		return nil, err
	}
	return s, nil
}

// cannotReplace reports whether err says that a file like the target may not be
// made, so that the present one must serve.
func cannotReplace(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported)
}

// makeRoom finds a place to keep the content until the commit, with no name if the system allows.
func (s *Staged) makeRoom() (_ *Staged, err error) {
	if !s.overwrites {
		s.temp, err = createTemp(s.target, s.perm, true)
	}
	switch {
	case s.temp != nil:
	case s.overwrites, err == errTooManyUnnamed, s.mayOverwrite(err):
		s.overwrites, s.spooled = err != errTooManyUnnamed, spool(directory(s.target))
	default:
		return nil, named(s.name, err)
	}
	return s, nil
}

func (s *Staged) mayOverwrite(err error) bool { return s.exists && !s.isCopy && cannotReplace(err) }

// unspool moves content that is to be renamed into place to a file of its own.
func (s *Staged) unspool() (err error) {
	if s.spooled == nil || s.overwrites {
		return nil
	}
	s.temp, err = createTemp(s.target, s.perm, false)
	if s.mayOverwrite(err) {
		s.overwrites = true
		return nil
	}
	if err != nil {
		return err
	}
	return s.temp.fill(s.spooled.reader(), s.adapt)
}

// Warning returns what writing the file costs it, once, or "". It is worth
// asking both before and after the commit.
func (s *Staged) Warning() string {
	if s.litter != "" {
		return "its copy " + s.litter + " could not be removed"
	}
	if s.lossTold || s.loss == "" {
		return ""
	}
	s.lossTold = true
	return "writing it clears its " + s.loss + ", which you may not set again"
}

// Discard drops the staged content.
func (s *Staged) Discard() {
	if s.temp != nil {
		s.temp.discard()
	}
	if s.spooled != nil {
		s.spooled.release()
	}
	s.temp, s.spooled = nil, nil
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
	const longestStem = 64 // leaves room for the rest in a name on any system
	stem := strings.ToValidUTF8(base[:min(len(base), longestStem)], "")
	return fmt.Sprintf("%s.%s.sam9-%s-%012x", dir, stem, purpose, rand.Uint64()>>16)
}

// directory returns the directory of path, which is not cleaned.
func directory(path string) string {
	dir, _ := filepath.Split(path)
	return dir + "."
}
