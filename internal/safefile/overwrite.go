package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// overwriteTarget writes the content through the target's own inode, with a copy
// of the original kept until that is done.
func (s *Staged) overwriteTarget() error {
	if s.kept == "" {
		if err := s.keepCopy(); err != nil {
			return err
		}
	}
	if s.temp != nil {
		return s.temp.read(s.overwrite)
	}
	return s.overwrite(s.spooled.reader())
}

// keepCopy makes a synced copy of the target, beside it if that is allowed.
func (s *Staged) keepCopy() error {
	info, err := os.Stat(s.target)
	if err != nil {
		return err
	}
	place := s.target
	adapt := func(f *os.File) error {
		if !s.overwrites { // it may be renamed into place; failing this, it stays private
			_ = copyMetadata(f, s.target, info)
		}
		return nil
	}
	t, err := createTemp(place, 0o600, false)
	if errors.Is(err, fs.ErrPermission) {
		place, adapt = filepath.Join(os.TempDir(), filepath.Base(s.target)), nil
		t, err = createTemp(place, 0o600, false)
	}
	if err != nil {
		return err
	}
	kept := beside(place, "recovery")
	err = readFile(s.target, func(r *io.SectionReader) error { return t.fill(r, adapt) })
	if err == nil {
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

// overwrite replaces the target's content, and notes whether it got as far as changing it.
func (s *Staged) overwrite(content *io.SectionReader) error {
	f, err := os.OpenFile(s.target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	regain := notePrivileges(f, info)
	defer func() { s.loss = regain() }()
	write := func(start, end int64) error {
		_, err := io.Copy(io.NewOffsetWriter(f, start), io.NewSectionReader(content, start, end-start))
		return err
	}
	// The part past the old end goes first: a full disk then costs nothing.
	shared := min(info.Size(), content.Size())
	if err := write(shared, content.Size()); err != nil {
		s.installed = f.Truncate(info.Size()) != nil || s.installed
		return err
	}
	s.installed = true
	if err := write(0, shared); err != nil {
		return err
	}
	if err := f.Truncate(content.Size()); err != nil {
		return err
	}
	return f.Sync()
}
