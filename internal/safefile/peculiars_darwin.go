package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// copyPeculiars gives f the flags of the file at path. An access control list,
// on either, takes the C library to copy, so then the file is to be overwritten.
func copyPeculiars(f *os.File, path string, info fs.FileInfo) error {
	if mayHaveACL(path) || mayHaveACL(f.Name()) {
		return errors.ErrUnsupported
	}
	// These two describe how the old content is stored.
	flags := info.Sys().(*syscall.Stat_t).Flags &^ (unix.UF_COMPRESSED | unix.UF_TRACKED)
	if flags == 0 {
		return nil
	}
	return unix.Fchflags(int(f.Fd()), int(flags))
}

func mayHaveACL(path string) bool {
	name, err := syscall.BytePtrFromString(path)
	if err != nil {
		return true
	}
	request := unix.Attrlist{Bitmapcount: unix.ATTR_BIT_MAP_COUNT, Commonattr: unix.ATTR_CMN_EXTENDED_SECURITY}
	// The list itself is cut off where the room ends.
	var reply struct {
		size, offset, length uint32
		room                 [4096]byte
	}
	_, _, errno := syscall.Syscall6(syscall.SYS_GETATTRLIST, uintptr(unsafe.Pointer(name)), uintptr(unsafe.Pointer(&request)),
		uintptr(unsafe.Pointer(&reply)), unsafe.Sizeof(reply), 0, 0)
	if errno != 0 {
		return errno != syscall.ENOTSUP && errno != syscall.EINVAL // the file system has no such lists
	}
	return reply.length > 0
}
