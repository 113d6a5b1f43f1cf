package safefile

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"
)

// syncers is how many directories are synced at once. A journal commits their
// requests together.
const syncers = 16

// Commit puts all of the staged files in place, or, if ctx is done first or
// any of them fails, none. Either way they are used up.
func Commit(ctx context.Context, files ...*Staged) (err error) {
	defer func() {
		for _, s := range files {
			s.Discard()
			if s.kept != "" {
				os.Remove(s.kept)
			}
		}
	}()
	// All are checked first, so that one message lists every cause.
	for _, s := range files {
		err = errors.Join(err, named(s.name, s.checkUnchanged()))
	}
	for i := 0; i < len(files) && err == nil; i++ {
		if err = ctx.Err(); err == nil {
			err = named(files[i].name, files[i].install(len(files) > 1))
		}
	}
	if err != nil {
		for _, s := range slices.Backward(files) {
			err = errors.Join(err, s.restore())
		}
		return err
	}
	syncDirectories(files)
	return nil
}

func (s *Staged) checkUnchanged() error {
	if s.version == nil {
		return nil
	}
	f, err := os.Open(s.target)
	if errors.Is(err, fs.ErrNotExist) {
		return errChanged
	} else if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	// Times are too coarse to show a quick change, so the content is compared too.
	var sum maphash.Hash
	sum.SetSeed(s.version.seed)
	buf := make([]byte, min(info.Size()+1, 64<<10))
	if _, err := io.CopyBuffer(&sum, io.LimitReader(f, info.Size()+1), buf); err != nil {
		return err
	}
	if !s.version.describes(info) || sum.Sum64() != s.version.sum {
		return errChanged
	}
	return nil
}

func (v *Version) describes(info fs.FileInfo) bool {
	return os.SameFile(info, v.info) && info.Size() == v.info.Size() &&
		info.Mode() == v.info.Mode() && info.ModTime().Equal(v.info.ModTime())
}

// install puts the new content in place. If undoable, restore can reverse it.
func (s *Staged) install(undoable bool) error {
	if s.version != nil {
		if info, err := os.Stat(s.target); err != nil || !s.version.describes(info) {
			return errChanged
		}
	}
	if s.temp == nil {
		return s.overwriteTarget(s.overwrite)
	}
	if err := s.temp.link(); err != nil {
		return err
	}
	if undoable && s.exists {
		// A second link keeps the very file; without links, a copy keeps its content.
		if kept := beside(s.target, "old"); os.Link(s.target, kept) == nil {
			s.kept = kept
		} else if err := s.keepCopy(); err != nil {
			return err
		}
	}
	err := os.Rename(s.temp.path, s.target)
	if isMountPoint(err) {
		data, err := os.ReadFile(s.temp.path)
		if s.Discard(); err != nil {
			return err
		}
		return s.overwriteTarget(data)
	}
	if s.installed = err == nil; s.installed {
		s.temp.linked = false
	}
	return err
}

// keepCopy makes a synced copy of the target, beside it if that is allowed.
func (s *Staged) keepCopy() error {
	info, err := os.Stat(s.target)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(s.target)
	if err != nil {
		return err
	}
	like := func(f *os.File) error {
		_ = copyMetadata(f, s.target, info) // failing that, the copy stays private
		return nil
	}
	place := s.target
	t, err := writeTemp(place, data, 0o600, like)
	if errors.Is(err, fs.ErrPermission) {
		place = filepath.Join(os.TempDir(), filepath.Base(s.target))
		t, err = writeTemp(place, data, 0o600, nil)
	}
	if err != nil {
		return err
	}
	kept := beside(place, "recovery")
	if err = t.link(); err == nil {
		err = os.Rename(t.path, kept)
	}
	if err != nil {
		t.discard()
		return err
	}
	s.kept = kept
	syncDirectory(directory(kept))
	return nil
}

func (s *Staged) overwriteTarget(data []byte) error {
	if s.kept == "" {
		if err := s.keepCopy(); err != nil {
			return err
		}
	}
	touched, err := overwrite(s.target, data)
	s.installed = touched
	return err
}

// overwrite replaces the content of a file through its own inode, and reports
// whether it got as far as changing it.
func overwrite(path string, data []byte) (touched bool, err error) {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return false, err
	}
	// The part past the old end goes first: a full disk then costs nothing.
	shared := min(info.Size(), int64(len(data)))
	if _, err = f.WriteAt(data[shared:], shared); err != nil {
		return f.Truncate(info.Size()) != nil, err
	}
	if _, err = f.WriteAt(data[:shared], 0); err == nil {
		err = f.Truncate(int64(len(data)))
	}
	if err == nil && info.Mode()&(fs.ModeSetuid|fs.ModeSetgid) != 0 {
		_ = f.Chmod(info.Mode()) // a write clears these; only the owner can put them back
	}
	if err == nil {
		err = f.Sync()
	}
	return true, err
}

// restore undoes install.
func (s *Staged) restore() (err error) {
	switch {
	case !s.installed:
	case !s.exists:
		err = os.Remove(s.target)
	case s.temp != nil:
		err = os.Rename(s.kept, s.target)
	default:
		var data []byte
		if data, err = os.ReadFile(s.kept); err == nil {
			_, err = overwrite(s.target, data)
		}
	}
	if err != nil && s.exists {
		err, s.kept = fmt.Errorf("could not be restored (%w); its old content is in %s", err, s.kept), ""
	}
	return named(s.name, err)
}

func syncDirectories(files []*Staged) {
	var group errgroup.Group
	group.SetLimit(syncers)
	seen := map[string]bool{}
	for _, s := range files {
		if dir := directory(s.target); !seen[dir] {
			seen[dir] = true
			group.Go(func() error {
				syncDirectory(dir)
				return nil
			})
		}
	}
	_ = group.Wait()
}

// syncDirectory makes renames durable, on the systems that can.
func syncDirectory(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		f.Close()
	}
}
