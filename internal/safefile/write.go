package safefile

import (
	"context"
	"os"
	"slices"
	"strings"
)

// IsStream reports whether path is a device, a pipe, or a name for an open file,
// such as /dev/stdout. These can be written, but not replaced.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	namesOpenFile := slices.ContainsFunc([]string{"/dev/std", "/dev/fd/", "/fd/", "/proc/", "/sys/"},
		func(prefix string) bool { return strings.HasPrefix(path, prefix) })
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || namesOpenFile)
}

// Write replaces or creates the file at path, or writes straight to a stream.
func Write(path string, data []byte) error {
	if IsStream(path) {
		info, _ := os.Stat(path)
		// Opened anew, the program's own output would have a second offset.
		for _, own := range []*os.File{os.Stdout, os.Stderr} {
			if ownInfo, err := own.Stat(); err == nil && os.SameFile(info, ownInfo) {
				_, err = own.Write(data)
				return err
			}
		}
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		_, err = f.Write(data)
		if closeErr := f.Close(); err == nil {
			err = closeErr
		}
		return err
	}
	s, err := Stage(path, data, nil)
	if err != nil {
		return err
	}
	return Commit(context.Background(), s)
}
