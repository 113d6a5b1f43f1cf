//go:build unix

package safefile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"golang.org/x/sys/unix"
)

func linkCount(_ string, info fs.FileInfo) int { return int(info.Sys().(*syscall.Stat_t).Nlink) }

func checkAccess(path string) error { return unix.Access(path, unix.W_OK) }

func isMountPoint(renameErr error) bool { return errors.Is(renameErr, syscall.EBUSY) }

// copyMetadata makes f like the file at path. The order matters: a change of
// owner clears set-ID bits and capabilities.
func copyMetadata(f *os.File, path string, info fs.FileInfo) error {
	mine, err := f.Stat()
	if err != nil {
		return err
	}
	have, want := mine.Sys().(*syscall.Stat_t), info.Sys().(*syscall.Stat_t)
	if have.Uid != want.Uid || have.Gid != want.Gid {
		if err := f.Chown(int(want.Uid), int(want.Gid)); err != nil {
			return errors.ErrUnsupported
		}
	}
	if err := cmp.Or(copyAttributes(f, path), f.Chmod(info.Mode())); err != nil {
		return err
	}
	// For a group that we are not in, the set-ID bit is dropped with no error.
	if mine, err = f.Stat(); err == nil && mine.Mode()&setID != info.Mode()&setID {
		return errors.ErrUnsupported
	}
	return cmp.Or(err, copyPeculiars(f, path, info))
}

const setID = fs.ModeSetuid | fs.ModeSetgid

// replace renames the temporary file over the target. If undoable, it keeps the original.
func (s *Staged) replace(undoable bool) error {
	if undoable {
		// A second link keeps the very file; without one, a copy keeps its content.
		if kept := beside(s.target, "old"); mayUnlink(s.target) && os.Link(s.target, kept) == nil {
			s.kept = kept
		} else if err := s.keepCopy(); err != nil {
			return err
		}
	}
	return os.Rename(s.temp.path, s.target)
}

// mayUnlink reports whether a link to the file could be removed again. In a
// sticky directory that takes the owner of one of the two.
func mayUnlink(path string) bool {
	dir, dirErr := os.Stat(directory(path))
	file, err := os.Lstat(path)
	if dirErr != nil || err != nil {
		return false
	}
	return dir.Mode()&fs.ModeSticky == 0 || isOurs(dir) || isOurs(file) || os.Geteuid() == 0
}

func isOurs(info fs.FileInfo) bool { return int(info.Sys().(*syscall.Stat_t).Uid) == os.Geteuid() }

// foreseenLoss returns what a write to the file will clear for good, or "".
func foreseenLoss(path string, info fs.FileInfo) string {
	groups, _ := os.Getgroups()
	inGroup := slices.Contains(append(groups, os.Getegid()), int(info.Sys().(*syscall.Stat_t).Gid))
	switch {
	case os.Geteuid() == 0:
	case info.Mode()&setID != 0 && !isOurs(info), info.Mode()&fs.ModeSetgid != 0 && !inGroup:
		return setIDBits
	case capabilities(path) != nil:
		return "capabilities"
	}
	return ""
}

const setIDBits = "setuid or setgid bit"

// notePrivileges notes those of an open file, which a write clears. The function
// that it returns puts them back, and returns what it could not, or "".
func notePrivileges(f *os.File, info fs.FileInfo) (regain func() (lost string)) {
	had := capabilities(f.Name())
	return func() string {
		if info.Mode()&setID != 0 {
			_ = f.Chmod(info.Mode()) // the check below tells
			if now, err := f.Stat(); err != nil || now.Mode() != info.Mode() {
				return setIDBits
			}
		}
		if had != nil && setCapabilities(f, had) != nil {
			return "capabilities"
		}
		return ""
	}
}
