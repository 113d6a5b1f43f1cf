package safefile

import (
	"errors"
	"io/fs"
	"os"
	"strconv"
	"sync"

	"golang.org/x/sys/unix"
)

// maxUnnamedFD leaves half of the descriptors to the rest of the program, as an
// unnamed file must stay open. It is 0 if such a file could not be given a name.
var maxUnnamedFD = sync.OnceValue(func() uint64 {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil || unix.Access("/proc/self/fd", unix.X_OK) != nil {
		return 0
	}
	return limit.Cur / 2
})

// createUnnamed returns a new file in dir that has no name. If there may be many
// such, it is refused once they have had their share of the descriptors.
func createUnnamed(dir string, perm fs.FileMode, many bool) (*os.File, error) {
	if maxUnnamedFD() == 0 {
		return nil, errors.ErrUnsupported
	}
	fd, err := unix.Open(dir, unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, uint32(perm))
	if err != nil {
		return nil, err
	}
	if many && uint64(fd) >= maxUnnamedFD() {
		unix.Close(fd)
		return nil, errTooManyUnnamed
	}
	return os.NewFile(uintptr(fd), dir), nil
}

func linkUnnamed(f *os.File, path string) error {
	source := "/proc/self/fd/" + strconv.Itoa(int(f.Fd()))
	return unix.Linkat(unix.AT_FDCWD, source, unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}
