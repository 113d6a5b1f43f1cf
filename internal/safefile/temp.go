package safefile

import (
	"errors"
	"io/fs"
	"os"
)

// A tempFile is synced content that is not yet in place. Where the system
// allows, it has no name until the commit, so that even a kill leaves no litter.
type tempFile struct {
	unnamed *os.File
	path    string
	linked  bool // path exists
}

// writeTemp writes data to a new file beside target, lets finish set its
// metadata, and syncs it.
func writeTemp(target string, data []byte, perm fs.FileMode, finish func(*os.File) error) (*tempFile, error) {
	t := &tempFile{path: beside(target, "new"), unnamed: createUnnamed(directory(target), perm)}
	f := t.unnamed
	var err error
	if f == nil {
		if f, err = os.OpenFile(t.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm); err != nil {
			return nil, err
		}
		t.linked = true
	}
	if _, err = f.Write(data); err == nil && finish != nil {
		err = finish(f)
	}
	if err == nil {
		err = f.Sync()
	}
	if t.linked {
		if closeErr := f.Close(); err == nil {
			err = closeErr
		}
	}
	if err != nil {
		t.discard()
		return nil, err
	}
	return t, nil
}

// link gives the file its temporary name.
func (t *tempFile) link() error {
	if t.linked {
		return nil
	}
	err := linkUnnamed(t.unnamed, t.path)
	t.linked = err == nil
	return errors.Join(err, t.close())
}

func (t *tempFile) close() (err error) {
	if t.unnamed != nil {
		err, t.unnamed = t.unnamed.Close(), nil
	}
	return err
}

func (t *tempFile) discard() {
	t.close()
	if t.linked {
		os.Remove(t.path)
	}
}
