package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func linkCount(string, fs.FileInfo) int { return 1 }

// copyMetadata gives f the file's mode. Its owners cannot be changed.
func copyMetadata(f *os.File, _ string, info fs.FileInfo) error {
	mine, err := f.Stat()
	if err != nil {
		return err
	}
	have, want := mine.Sys().(*syscall.Dir), info.Sys().(*syscall.Dir)
	if have.Uid != want.Uid || have.Gid != want.Gid {
		return errors.ErrUnsupported
	}
	return f.Chmod(info.Mode())
}

// replace moves the original aside first, since a rename here removes whatever
// has the new name, and may then fail.
func (s *Staged) replace(bool) error {
	kept := beside(s.target, "old")
	if err := os.Rename(s.target, kept); err != nil {
		return err
	}
	s.kept, s.installed = kept, true // so that restore puts it back
	return os.Rename(s.temp.path, s.target)
}
