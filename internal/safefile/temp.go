package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// A tempFile is synced content that is not yet in place. Where the system
// allows, it has no name until the commit, so that even a kill leaves no litter.
type tempFile struct {
	file   *os.File // open while it is written, and while it has no name
	path   string
	linked bool // path exists
}

var errTooManyUnnamed = errors.New("too many files with no name")

// createTemp makes an empty file beside target.
func createTemp(target string, perm fs.FileMode, unnamed bool) (t *tempFile, err error) {
	t = &tempFile{path: beside(target, "new")}
	if unnamed {
		t.file, err = createUnnamed(directory(target), perm, true)
	}
	if t.file == nil && err != errTooManyUnnamed {
		t.file, err = os.OpenFile(t.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
		t.linked = true
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *tempFile) fill(content io.Reader, adapt func(*os.File) error) error {
	if _, err := io.Copy(t.file, content); err != nil {
		return err
	}
	return t.finish(adapt)
}

// finish lets adapt set the file's metadata, and syncs it.
func (t *tempFile) finish(adapt func(*os.File) error) (err error) {
	if adapt != nil {
		err = adapt(t.file)
	}
	if err == nil {
		err = t.file.Sync()
	}
	if err == nil && t.linked {
		err = t.close()
	}
	return err
}

// read passes the content to use.
func (t *tempFile) read(use func(*io.SectionReader) error) error {
	if t.linked {
		return readFile(t.path, use)
	}
	return readOpen(t.file, use)
}

func readFile(path string, use func(*io.SectionReader) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return readOpen(f, use)
}

func readOpen(f *os.File, use func(*io.SectionReader) error) error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(f, 0, info.Size()))
}

// link gives the file its temporary name.
func (t *tempFile) link() error {
	if t.linked {
		return nil
	}
	err := linkUnnamed(t.file, t.path)
	t.linked = err == nil
	return errors.Join(err, t.close())
}

func (t *tempFile) close() (err error) {
	if t.file != nil {
		err, t.file = t.file.Close(), nil
	}
	return err
}

func (t *tempFile) discard() {
	t.close()
	if t.linked {
		os.Remove(t.path)
	}
}
