package textfile

import (
	"bytes"
	"io"
	"slices"
	"sync/atomic"
	"unicode/utf8"
)

// joined reads files one after another as UTF-8, without their marks. It is the one place that decodes.
type joined struct {
	Options
	paths []string // those not yet opened
	open  func(path string) (handle, error)
	tap   io.Writer // if it is not nil, it is given the bytes as they are stored

	form    Form // of the first file
	path    string
	file    handle
	size    int64  // of file, or -1
	offset  int64  // in it
	begun   bool   // its form is known
	ended   bool   // it has no more than pending
	pending []byte // decoded, and not yet passed on

	hasEnded atomic.Bool // all have, so no read can be waiting

	passed start   // where the next file would start; its newlines count only if Parts is set
	starts []start // of those opened
	odd    []oddCode
}

// A start is where a file begins among the others.
type start struct {
	path            string
	bytes, newlines int
	doubts          Doubts // about its first bytes
}

// undecodable is the error of a file that is not in its encoding.
type undecodable struct {
	error
	isBinary bool
}

// Read returns io.EOF with the last bytes if it can, which spares a small file a system call.
func (j *joined) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 && !j.isOver() {
		switch {
		case len(j.pending) > 0:
			n = copy(p, j.pending)
			j.pending = j.pending[n:]
		case j.file == nil || j.ended:
			err = j.openNext()
		case !j.begun:
			err = j.begin(p)
		default:
			n, err = j.readStored(p)
		}
	}
	j.passed.bytes += n
	if j.Parts {
		j.passed.newlines += bytes.Count(p[:n], lf)
	}
	if err != nil {
		return n, FileError(j.path, err)
	} else if j.isOver() {
		j.hasEnded.Store(true)
		return n, io.EOF
	}
	return n, nil
}

func (j *joined) isOver() bool { return j.ended && len(j.pending) == 0 && len(j.paths) == 0 }

func (j *joined) readStored(p []byte) (n int, err error) {
	n, err = j.file.Read(p)
	if j.offset += int64(n); j.tap != nil {
		j.tap.Write(p[:n])
	}
	if j.ended = err == io.EOF || err == nil && n < len(p) && j.offset == j.size; j.ended {
		return n, nil
	}
	return n, err
}

func (j *joined) close() {
	if j.file != nil {
		j.file.Close()
	}
	j.file = nil
}

func (j *joined) openNext() (err error) {
	j.close()
	j.path, j.paths, j.offset, j.begun, j.ended = j.paths[0], j.paths[1:], 0, false, false
	j.passed.path = j.path
	j.starts = append(j.starts, j.passed)
	if j.file, err = j.open(j.path); err == nil {
		j.size = j.file.size()
	}
	return err
}

// begin reads the start of a file, in room that may be the caller's own, and decodes it. One that is not UTF-8 is read whole.
func (j *joined) begin(room []byte) (err error) {
	if len(room) < headSize {
		room = make([]byte, headSize)
	}
	data := room[:0:len(room)]
	// A pipe may be idle, so wait for more only while a mark may be arriving.
	for !j.ended && err == nil && (len(data) == 0 || len(data) < 4 && (data[0] >= 0xef || data[0] == 0)) {
		data, err = j.appendStored(data)
	}
	for isWhole := j.detect(data).charset != nil; isWhole && !j.ended && err == nil; {
		data, err = j.appendStored(slices.Grow(data, int(max(j.size-j.offset, 0))+headSize))
	}
	if err != nil {
		return err
	}
	form := j.detect(data)
	if j.PrefersUTF8 && form.mark == "" && utf8.Valid(data) && !IsBinary(data) {
		form = Form{}
	}
	text, odd, err := form.decodeCharset(data)
	if err != nil {
		return undecodable{err, IsBinary(data)}
	}
	for _, code := range odd {
		code.offset += j.passed.bytes
		j.odd = append(j.odd, code)
	}
	if len(j.starts) == 1 {
		j.form = form
	}
	j.begun, j.pending, j.starts[len(j.starts)-1].doubts = true, text, doubtsAtStart(text)
	return nil
}

func (j *joined) appendStored(data []byte) ([]byte, error) {
	n, err := j.readStored(data[len(data):cap(data)])
	return data[:len(data)+n], err
}

// left returns about how much of the current file is still to be read, or -1.
func (j *joined) left() int64 {
	switch {
	case j.ended:
		return int64(len(j.pending))
	case j.size < 0:
		return -1
	}
	return max(j.size-j.offset, 0)
}
