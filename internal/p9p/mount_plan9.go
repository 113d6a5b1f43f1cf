package p9p

import (
	"os"
	"syscall"
)

// Mount returns the named service.
func Mount(service string) (Service, error) {
	return func(name string, mode Mode) (File, error) {
		f, err := os.OpenFile("/mnt/"+service+"/"+name, int(mode), 0)
		return mounted{f}, err
	}, nil
}

type mounted struct{ *os.File }

// Write makes the system call itself, as package os leaves out a write of no bytes.
func (f mounted) Write(p []byte) (int, error) { return syscall.Write(int(f.Fd()), p) }
