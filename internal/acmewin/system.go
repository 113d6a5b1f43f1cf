package acmewin

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/safefile"
)

// A deferringSystem holds back what w writes until the script has succeeded.
type deferringSystem struct {
	*host.System
	warn   func(path, warning string) error
	writes []deferredWrite

	// prepare sorts the writes into these.
	puts    []*window
	staged  []*safefile.Staged
	streams []deferredWrite
}

type deferredWrite struct {
	name string
	text []byte
}

// Getwd fails, so that the script leaves the windows' full names as they are.
func (s *deferringSystem) Getwd() (string, error) { return "", errors.ErrUnsupported }

// Stat knows no file. A window's own is written only by Put, which checks it.
func (s *deferringSystem) Stat(string) (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

func (s *deferringSystem) WriteFile(name string, text []byte, _ any) error {
	s.writes = append(s.writes, deferredWrite{name, text})
	return nil
}

// prepare does all of the writing that can be taken back.
func (s *deferringSystem) prepare(windows []*window) error {
	for _, write := range s.writes {
		path, _ := filepath.Abs(write.name)
		switch i := slices.IndexFunc(windows, func(w *window) bool { return filepath.Clean(w.name) == path }); {
		case i >= 0 && !bytes.Equal(windows[i].result, write.text):
			return fmt.Errorf("%s: w can save a window only whole, as the script leaves it; nothing was changed", path)
		case i >= 0 && (windows[i].isDir || strings.HasSuffix(path, "+Errors")): // these have no file
		case i >= 0:
			s.puts = append(s.puts, windows[i])
		case safefile.IsStream(write.name):
			s.streams = append(s.streams, write)
		default:
			staged, err := safefile.Stage(write.name, write.text, nil)
			if err != nil {
				return err
			}
			s.staged = append(s.staged, staged)
		}
	}
	return safefile.Warn(s.warn, s.staged...)
}

func (s *deferringSystem) discard() {
	for _, staged := range s.staged {
		staged.Discard()
	}
}

// finish does the rest, once the windows have been edited.
func (s *deferringSystem) finish(ctx context.Context) error {
	err := errors.Join(safefile.Commit(ctx, s.staged...), safefile.Warn(s.warn, s.staged...))
	for _, write := range s.streams {
		err = errors.Join(err, safefile.Write(write.name, write.text, nil))
	}
	for _, w := range s.puts {
		w.put()
		err = errors.Join(err, w.failure())
	}
	return err
}
