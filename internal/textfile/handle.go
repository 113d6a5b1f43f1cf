package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// StdinName is what messages call the standard input, whose path is "-".
const StdinName = "<stdin>"

// DisplayName returns what messages call the file at path.
func DisplayName(path string) string {
	if path == "-" {
		return StdinName
	}
	return path
}

// FileError returns err as a message that starts with the file's name.
func FileError(path string, err error) error {
	if e, ok := err.(*fs.PathError); ok {
		err = e.Err
	}
	return fileError{&fs.PathError{Path: path, Err: err}}
}

type fileError struct{ cause *fs.PathError }

func (e fileError) Error() string {
	return fmt.Sprintf("%s: %v", DisplayName(e.cause.Path), e.cause.Err)
}
func (e fileError) Unwrap() error { return e.cause }

// A handle is an open file.
type handle interface {
	io.ReadCloser
	io.ReaderAt
	// size returns that of a regular file, or else -1.
	size() int64
}

func openPath(path string) (handle, error) {
	if path == "-" {
		return osFile{os.Stdin}, nil
	}
	return open(path)
}

type osFile struct{ *os.File }

func (f osFile) size() int64 {
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return -1
}

func (f osFile) Close() error {
	if f.File == os.Stdin {
		return nil
	}
	return f.File.Close()
}

// rewound reads an open file from its start, and leaves it as it was.
type rewound struct{ *io.SectionReader }

func (r rewound) size() int64  { return r.Size() }
func (r rewound) Close() error { return nil }

// Measure checks that files exist and that none is the standard output. It returns the
// sum of their sizes, or -1 if one is not a regular file.
func Measure(paths []string) (size int64, err error) {
	sized := true
	out, _ := os.Stdout.Stat()
	for _, path := range paths {
		stat := func() (os.FileInfo, error) { return os.Stat(path) }
		if path == "-" {
			stat = os.Stdin.Stat
		}
		info, statErr := stat()
		switch {
		case statErr != nil:
			err = errors.Join(err, FileError(path, statErr))
		case info.IsDir():
			err = errors.Join(err, FileError(path, errors.New("is a directory")))
		case !info.Mode().IsRegular():
			sized = false
		case out != nil && info.Size() > 0 && os.SameFile(info, out):
			err = errors.Join(err, FileError(path, errors.New("is also the output; use -i to edit a file")))
		default:
			size += info.Size()
		}
	}
	if !sized {
		return -1, err
	}
	return size, err
}
