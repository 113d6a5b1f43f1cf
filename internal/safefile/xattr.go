//go:build linux || darwin

package safefile

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// copyAttributes gives f just the extended attributes of the file at path. On
// Linux they include its access control list.
func copyAttributes(f *os.File, path string) error {
	fd := int(f.Fd())
	want, err := attributeNames(func(buf []byte) (int, error) { return unix.Listxattr(path, buf) })
	if err != nil {
		return err
	}
	have, err := attributeNames(func(buf []byte) (int, error) { return unix.Flistxattr(fd, buf) })
	if err != nil {
		return err
	}
	for _, name := range have {
		if !slices.Contains(want, name) && strings.HasPrefix(name, "system.") { // inherited from the directory
			if err := unix.Fremovexattr(fd, name); err != nil {
				return err
			}
		}
	}
	for _, name := range want {
		value, err := sized(func(buf []byte) (int, error) { return unix.Getxattr(path, name, buf) })
		if err != nil {
			return err
		}
		// Setting a security label takes privilege even when it is right already.
		present, err := sized(func(buf []byte) (int, error) { return unix.Fgetxattr(fd, name, buf) })
		if err == nil && bytes.Equal(present, value) {
			continue
		}
		if err := unix.Fsetxattr(fd, name, value, 0); err != nil {
			return err
		}
	}
	return nil
}

func attributeNames(list func([]byte) (int, error)) ([]string, error) {
	names, err := sized(list)
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	}
	return strings.FieldsFunc(string(names), func(r rune) bool { return r == 0 }), err
}

// sized asks a system call for the size of its answer, and then for the answer.
func sized(call func([]byte) (int, error)) ([]byte, error) {
	n, err := call(nil)
	if err != nil || n == 0 {
		return nil, err
	}
	buf := make([]byte, n)
	if n, err = call(buf); err != nil {
		return nil, err
	}
	return buf[:n], nil
}

const capabilityAttribute = "security.capability"

func capabilities(path string) []byte {
	value, _ := sized(func(buf []byte) (int, error) { return unix.Getxattr(path, capabilityAttribute, buf) })
	return value
}

func setCapabilities(f *os.File, value []byte) error {
	return unix.Fsetxattr(int(f.Fd()), capabilityAttribute, value, 0)
}
