//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

func linkCount(info fs.FileInfo) int { return int(info.Sys().(*syscall.Stat_t).Nlink) }

func checkAccess(path string) error { return unix.Access(path, unix.W_OK) }

func isMountPoint(renameErr error) bool { return errors.Is(renameErr, syscall.EBUSY) }

// copyMetadata makes f like the file at path. The order matters: a change of
// owner clears set-ID bits and capabilities.
func copyMetadata(f *os.File, path string, info fs.FileInfo) error {
	mine, err := f.Stat()
	if err != nil {
		return err
	}
	if have, want := mine.Sys().(*syscall.Stat_t), info.Sys().(*syscall.Stat_t); have.Uid != want.Uid || have.Gid != want.Gid {
		if err := f.Chown(int(want.Uid), int(want.Gid)); err != nil {
			return errors.ErrUnsupported
		}
	}
	if err := copyAttributes(f, path); err != nil {
		return err
	}
	return f.Chmod(info.Mode())
}
