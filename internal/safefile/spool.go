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
}

// spool keeps content, on the disk that holds dir if it can.
func spool(dir string, content Content) (*spooled, error) {
	f := takeSpool(dir)
	if f == nil {
		var data bytes.Buffer
		err := content(&data)
		return &spooled{data: data.Bytes()}, err
	}
	w := io.NewOffsetWriter(f, f.end)
	err := content(w)
	s := &spooled{in: f, offset: f.end}
	s.size, _ = w.Seek(0, io.SeekCurrent)

	spools.Lock()
	defer spools.Unlock()
	f.end += s.size
	spools.idle = append(spools.idle, f)
	return s, err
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
	spools.Lock()
	defer spools.Unlock()
	s.in.users--
	if s.in.users == 0 {
		spools.idle = slices.DeleteFunc(spools.idle, func(f *spoolFile) bool { return f == s.in })
		s.in.Close()
	}
}
