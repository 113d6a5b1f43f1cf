package safefile

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/internal/signals"
)

// IsStream reports whether path is a device, a pipe, or a name for an open file,
// such as /dev/stdout. These can be written, but not replaced.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	namesOpenFile := slices.ContainsFunc([]string{"/dev/std", "/dev/fd/", "/fd/", "/proc/", "/sys/"},
		func(prefix string) bool { return strings.HasPrefix(path, prefix) })
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || namesOpenFile)
}

// Write replaces or creates the file at path, or writes straight to a stream. It
// tells warn of any loss, and an error from that before the write prevents it.
func Write(path string, data []byte, warn func(path, warning string) error) error {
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
	return signals.Shield(func() error {
		s, err := Stage(path, data, nil)
		if err != nil {
			return err
		}
		if err := Warn(warn, s); err != nil {
			s.Discard()
			return err
		}
		return cmp.Or(Commit(context.Background(), s), Warn(warn, s))
	})
}

// Warn passes the files' warnings to warn, which may be nil, and joins its errors.
func Warn(warn func(path, warning string) error, files ...*Staged) (err error) {
	for _, s := range files {
		if warning := s.Warning(); warning != "" && warn != nil {
			err = errors.Join(err, warn(s.name, warning))
		}
	}
	return err
}
