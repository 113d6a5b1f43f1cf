package walk

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
)

// FilePath returns a file's path in a form that cannot mean the standard input.
func FilePath(path string) string {
	if path == "-" {
		return "./-"
	}
	return path
}

// ReadFile appends to buf the content of the file at path, or of the standard
// input if path is "-". If more is not nil, it is shown the first part of a long
// file, and may decline the rest.
func ReadFile(buf []byte, path string, more func(head []byte) bool) ([]byte, error) {
	const headSize, maxLeap = 128 << 10, 4 << 20
	var f io.Reader = os.Stdin
	if path != "-" {
		file, err := open(path)
		if err != nil {
			return buf, err
		}
		defer file.Close()
		f = file
	}
	for buf = slices.Grow(buf, headSize); ; {
		limit := cap(buf)
		if len(buf) < headSize {
			limit = headSize
		}
		n, err := f.Read(buf[len(buf):limit])
		if buf = buf[:len(buf)+n]; err == io.EOF {
			return buf, nil
		} else if err != nil {
			return buf, err
		}
		if len(buf) == headSize && more != nil && !more(buf) {
			return buf, nil
		}
		if len(buf) == cap(buf) {
			room := len(buf)
			if info, err := os.Stat(path); err == nil && info.Size() >= int64(len(buf)) && int64(int(info.Size())) == info.Size() {
				room = int(info.Size()) - len(buf) + 1
			}
			// A leap spares the next large file another copy.
			buf = append(allocate(max(len(buf)+room, min(4*len(buf), maxLeap))), buf...)
		}
	}
}

// SplitList returns the paths in a list, which NULs separate if it has any, and else newlines.
func SplitList(list string) (paths []string) {
	separator := "\x00"
	if !strings.Contains(list, separator) {
		list, separator = strings.ReplaceAll(list, "\r\n", "\n"), "\n"
	}
	for each := range strings.SplitSeq(list, separator) {
		if each != "" {
			paths = append(paths, FilePath(each))
		}
	}
	return paths
}

// HasNUL reports whether a file has one, and so is binary. All that it reads goes to seen.
func HasNUL(path string, seen io.Writer) (bool, error) {
	f, err := open(path)
	if err != nil {
		return false, err
	}
	defer f.Close()
	for buf, found := make([]byte, 128<<10), false; ; {
		n, err := f.Read(buf)
		seen.Write(buf[:n])
		if found = found || bytes.IndexByte(buf[:n], 0) >= 0; err == io.EOF || found && seen == io.Discard {
			return found, nil
		} else if err != nil {
			return false, err
		}
	}
}
