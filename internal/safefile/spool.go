package safefile

import (
	"bytes"
	"io"
	"os"
	"slices"
	"sync"
)

// A spoolFile holds the contents of many files in one with no name. It serves those
// that are to be overwritten, and those for which no descriptor is left.
type spoolFile struct {
	*os.File
	end   int64
	users int
}

// spools are those that nothing is writing to.
var spools struct {
	sync.Mutex
	idle []*spoolFile
}

// spooled is one file's content: in a spool, or else in memory.
type spooled struct {
	in           *spoolFile
	offset, size int64
	data         []byte
	finished     bool
}

// spool returns room for content, on the disk that holds dir if it can.
func spool(dir string) *spooled {
	s := &spooled{in: takeSpool(dir)}
	if s.in != nil {
		s.offset = s.in.end
	}
	return s
}

func (s *spooled) Write(p []byte) (n int, err error) {
	if s.in == nil {
		s.data = append(s.data, p...)
		return len(p), nil
	}
	n, err = s.in.WriteAt(p, s.offset+s.size)
	s.size += int64(n)
	return n, err
}

// finish leaves the spool to the next file.
func (s *spooled) finish() {
	if s.in == nil || s.finished {
		return
	}
	spools.Lock()
	defer spools.Unlock()
	s.finished, s.in.end = true, s.offset+s.size
	spools.idle = append(spools.idle, s.in)
}

func takeSpool(dir string) *spoolFile {
	spools.Lock()
	defer spools.Unlock()
	if n := len(spools.idle) - 1; n >= 0 {
		f := spools.idle[n]
		spools.idle = spools.idle[:n]
		f.users++
		return f
	}
	for _, dir := range []string{dir, os.TempDir()} {
		if f, _ := createUnnamed(dir, 0o600, false); f != nil {
			return &spoolFile{File: f, users: 1}
		}
	}
	return nil
}

func (s *spooled) reader() *io.SectionReader {
	if s.in == nil {
		return io.NewSectionReader(bytes.NewReader(s.data), 0, int64(len(s.data)))
	}
	return io.NewSectionReader(s.in, s.offset, s.size)
}

func (s *spooled) release() {
	if s.in == nil {
		return
	}
	s.finish()
	spools.Lock()
	defer spools.Unlock()
	s.in.users--
	if s.in.users == 0 {
		spools.idle = slices.DeleteFunc(spools.idle, func(f *spoolFile) bool { return f == s.in })
		s.in.Close()
	}
}
