package textfile

import (
	"bytes"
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
	return fmt.Errorf("%s: %w", DisplayName(path), err)
}

// joined reads files one after another as UTF-8, without their marks.
type joined struct {
	Options
	paths []string // those not yet opened
	warn  func(path string, d Doubts)

	form   Form // of the first file
	opened int
	path   string
	file   *os.File
	head   []byte // read from file, and not yet passed on
	ended  bool   // file has no more than head

	passed start   // where the next file would start; its newlines count only if Parts is set
	starts []start // of those opened
	odd    []oddCode
}

// A start is where a file begins among the others.
type start struct {
	path            string
	bytes, newlines int
}

func (j *joined) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		switch {
		case len(j.head) > 0:
			n = copy(p, j.head)
			j.head = j.head[n:]
		case j.file != nil && !j.ended:
			if n, err = j.file.Read(p); err == io.EOF {
				j.ended, err = true, nil
			}
		case len(j.paths) == 0:
			j.close()
			return 0, io.EOF
		default:
			err = j.openNext()
		}
	}
	j.passed.bytes += n
	if j.Parts {
		j.passed.newlines += bytes.Count(p[:n], lf)
	}
	if err != nil {
		err = FileError(j.path, err)
	}
	return n, err
}

func (j *joined) close() {
	if j.file != nil && j.file != os.Stdin {
		j.file.Close()
	}
	j.file = nil
}

func (j *joined) openNext() (err error) {
	j.close()
	j.path, j.paths, j.file, j.ended = j.paths[0], j.paths[1:], os.Stdin, false
	j.passed.path = j.path
	j.starts = append(j.starts, j.passed)
	if j.path != "-" {
		if j.file, err = os.Open(j.path); err != nil {
			return err
		}
	}
	// A pipe may be idle, so wait for more only while a mark may be arriving.
	head := make([]byte, 0, headSize)
	for !j.ended && (len(head) == 0 || len(head) < 4 && (head[0] >= 0xef || head[0] == 0)) {
		n, err := j.file.Read(head[len(head):cap(head)])
		if head, j.ended = head[:len(head)+n], errors.Is(err, io.EOF); err != nil && !j.ended {
			return err
		}
	}
	form := j.detect(head)
	if form.charset != nil && !j.ended {
		if head, err = io.ReadAll(io.MultiReader(bytes.NewReader(head), j.file)); err != nil {
			return err
		}
		j.ended, form = true, j.detect(head)
	}
	if j.opened++; j.opened == 1 {
		j.form = form
	}
	var odd []oddCode
	j.head, odd, err = form.decodeCharset(head)
	for _, o := range odd {
		o.offset += j.passed.bytes
		j.odd = append(j.odd, o)
	}
	if j.warn != nil {
		j.warn(j.path, doubtsAtStart(j.head))
	}
	return err
}
