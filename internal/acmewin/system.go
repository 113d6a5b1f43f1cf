package acmewin

import (
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/sam9-tools/sam9/internal/host"
)

// A deferringSystem holds back what w writes until the script has succeeded.
type deferringSystem struct {
	*host.System
	writes []deferredWrite
}

type deferredWrite struct {
	name string
	text []byte
}

// Getwd fails, so that the script leaves the windows' full names as they are.
func (s *deferringSystem) Getwd() (string, error) { return "", errors.ErrUnsupported }

// Stat knows no file, as it is for acme to say whether one has changed on disk.
func (s *deferringSystem) Stat(string) (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

func (s *deferringSystem) WriteFile(name string, text []byte, _ any) error {
	s.writes = append(s.writes, deferredWrite{name, text})
	return nil
}

// finish does the writes. A window's own file is written by acme's Put, which
// also marks the window clean.
func (s *deferringSystem) finish(windows []*window) (err error) {
	for _, write := range s.writes {
		path, _ := filepath.Abs(write.name)
		i := slices.IndexFunc(windows, func(w *window) bool { return w.name == path && bytes.Equal(w.body, write.text) })
		if i < 0 {
			err = errors.Join(err, s.System.WriteFile(write.name, write.text, nil))
			continue
		}
		windows[i].write("ctl", "put")
		err = errors.Join(err, windows[i].failure())
	}
	return err
}
