package safefile

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// StageBackup prepares a copy of the file at path, which has info and some content, under its name plus a suffix.
// If another file has that name, a copy of that one is staged first, under the name that is returned.
func StageBackup(path, suffix string, info fs.FileInfo, content *io.SectionReader) (staged []*Staged, displaced string, err error) {
	backup := path + suffix
	if earlier, statErr := os.Lstat(backup); statErr == nil && earlier.Mode().IsRegular() {
		err = readFile(backup, func(old *io.SectionReader) error {
			if sameContent(old, content) {
				return nil
			}
			// No file that is being edited has this name as its backup, and a walk passes over it.
			for n := 1; displaced == "" || exists(displaced); n++ {
				displaced = fmt.Sprintf("%s.~%d~%s", path, n, suffix)
			}
			s, err := stageCopy(backup, displaced, earlier, old)
			staged = append(staged, s)
			return err
		})
		if err != nil {
			return nil, "", named(backup, err)
		}
	}
	s, err := stageCopy(path, backup, info, content)
	if err != nil {
		for _, s := range staged {
			s.Discard()
		}
		return nil, "", err
	}
	return append(staged, s), displaced, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func sameContent(a, b *io.SectionReader) bool {
	one, other := make([]byte, 32<<10), make([]byte, 32<<10)
	for offset := int64(0); ; offset += int64(len(one)) {
		n, err := a.ReadAt(one, offset)
		m, _ := b.ReadAt(other, offset)
		if isSame := bytes.Equal(one[:n], other[:m]); !isSame || err != nil {
			return isSame && err == io.EOF
		}
	}
}

// stageCopy prepares content to take the place of whatever is at copyPath, as a file like the one at path.
func stageCopy(path, copyPath string, info fs.FileInfo, content *io.SectionReader) (*Staged, error) {
	existing, err := os.Lstat(copyPath)
	if err == nil && !existing.Mode().IsRegular() {
		return nil, named(copyPath, errNotRegular)
	}
	s := &Staged{name: copyPath, target: copyPath, exists: err == nil, perm: 0o600, isCopy: true}
	s.adapt = func(f *os.File) error {
		if copyMetadata(f, path, info) == nil {
			return nil
		}
		return f.Chmod(info.Mode().Perm() & 0o700) // it is ours now, so its group must gain nothing
	}
	if _, err := s.makeRoom(); err != nil {
		return nil, err
	}
	return s.fill(io.NewSectionReader(content, 0, content.Size()))
}
