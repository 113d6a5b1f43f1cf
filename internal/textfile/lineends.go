package textfile

import (
	"bytes"
	"io"
)

var cr, lf, crlf = []byte("\r"), []byte("\n"), []byte("\r\n")

// bareLF returns the offset of the first newline in text that has no carriage
// return before it, or -1. The byte before text is given.
func bareLF(before byte, text []byte) int {
	for from := 0; ; {
		i := bytes.IndexByte(text[from:], '\n')
		if i < 0 {
			return -1
		}
		if i += from; i == 0 && before != '\r' || i > 0 && text[i-1] != '\r' {
			return i
		}
		from = i + 1
	}
}

func allCRLF(text []byte) bool { return bareLF(0, text) < 0 && bytes.IndexByte(text, '\n') >= 0 }

// DropCR appends text to dst with each CRLF as a newline.
func DropCR(dst, text []byte) []byte { return replaceEnds(dst, text, crlf, lf) }

func addCR(dst, text []byte) []byte { return replaceEnds(dst, text, lf, crlf) }

func replaceEnds(dst, text, old, new []byte) []byte {
	for line := range bytes.Lines(text) {
		if body, ended := bytes.CutSuffix(line, old); ended {
			dst = append(append(dst, body...), new...)
		} else {
			dst = append(dst, line...)
		}
	}
	return dst
}

// LineWriter returns a writer that gives what is written to it f's line ends.
func (f Form) LineWriter(w io.Writer) io.Writer {
	if !f.CRLF {
		return w
	}
	return &crlfWriter{w: w}
}

type crlfWriter struct {
	w   io.Writer
	buf []byte
}

func (w *crlfWriter) Write(p []byte) (int, error) {
	const step = 1 << 20
	for done := 0; done < len(p); done += step {
		w.buf = addCR(w.buf[:0], p[done:min(done+step, len(p))])
		if _, err := w.w.Write(w.buf); err != nil {
			return done, err
		}
	}
	return len(p), nil
}
