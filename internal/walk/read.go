package walk

import (
	"io"
	"os"
	"slices"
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
			// A leap spares the next large file another copy, and fresh pages cost
			// nothing until they are used.
			buf = append(allocate(max(len(buf)+room, min(32*len(buf), maxLeap))), buf...)
		}
	}
}
