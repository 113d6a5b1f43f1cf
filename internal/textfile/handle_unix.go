//go:build unix

package textfile

import (
	"io"
	"syscall"
)

// A descriptor is an open file without package os's offer of it to the poller,
// which takes more system calls than reading a small file does.
type descriptor int

// maxRead is under the most that some systems take in one call.
const maxRead = 1 << 30

func open(path string) (handle, error) {
	fd, err := uninterrupted(func() (int, error) { return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0) })
	if err != nil {
		return nil, err
	}
	return descriptor(fd), nil
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != syscall.EINTR {
			return max(n, 0), err
		}
	}
}

func (fd descriptor) Read(p []byte) (int, error) {
	n, err := uninterrupted(func() (int, error) { return syscall.Read(int(fd), p[:min(len(p), maxRead)]) })
	if n == 0 && err == nil {
		return 0, io.EOF
	}
	return n, err
}

func (fd descriptor) ReadAt(p []byte, offset int64) (done int, err error) {
	for done < len(p) && err == nil {
		var n int
		n, err = uninterrupted(func() (int, error) {
			return syscall.Pread(int(fd), p[done:min(len(p), done+maxRead)], offset+int64(done))
		})
		if done += n; n == 0 && err == nil {
			err = io.EOF
		}
	}
	return done, err
}

func (fd descriptor) size() int64 {
	var stat syscall.Stat_t
	if syscall.Fstat(int(fd), &stat) != nil || stat.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return -1
	}
	return stat.Size
}

func (fd descriptor) Close() error { return syscall.Close(int(fd)) }
