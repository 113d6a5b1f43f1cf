//go:build unix

package walk

import (
	"io"
	"io/fs"
	"syscall"
)

// A descriptor is an open file without package os's offer of it to the poller,
// which takes more system calls than reading a small file does.
type descriptor int

func open(path string) (descriptor, error) {
	for {
		if fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0); err != syscall.EINTR {
			return descriptor(fd), err
		}
	}
}

func (fd descriptor) Read(p []byte) (int, error) {
	n, err := syscall.Read(int(fd), p[:min(len(p), 1<<30)])
	switch {
	case err == syscall.EINTR:
		return 0, nil
	case err != nil:
		return 0, err
	case n == 0:
		return 0, io.EOF
	}
	return n, nil
}

func (fd descriptor) Close() error { return syscall.Close(int(fd)) }

// identityHint is the same for two names of one file.
func identityHint(info fs.FileInfo) uint64 { return uint64(info.Sys().(*syscall.Stat_t).Ino) }
