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

// hasCRLF looks first for one byte, which is much the quicker, and which most texts lack.
func hasCRLF(text []byte) bool { return bytes.IndexByte(text, '\r') >= 0 && bytes.Contains(text, crlf) }

// DropCR appends text to dst with each CRLF as a newline. The two may start at the same place.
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
	const step = partSize
	for done := 0; done < len(p); done += step {
		w.buf = addCR(w.buf[:0], p[done:min(done+step, len(p))])
		if _, err := w.w.Write(w.buf); err != nil {
			return done, err
		}
	}
	return len(p), nil
}

// Ends are the kinds of line end in a text. As a writer, it notes those in what
// is written to it.
type Ends struct {
	CRLF, LF bool
	last     byte
}

// EndsOf returns the kinds of line end in text.
func EndsOf(text []byte) (e Ends) {
	e.Write(text)
	return e
}

func (e *Ends) Write(p []byte) (int, error) {
	if len(p) > 0 {
		e.LF = e.LF || bareLF(e.last, p) >= 0
		e.CRLF = e.CRLF || e.last == '\r' && p[0] == '\n' || hasCRLF(p)
		e.last = p[len(p)-1]
	}
	return len(p), nil
}

// Mixed reports whether there are both kinds.
func (e Ends) Mixed() bool { return e.CRLF && e.LF }

// ChangeWarning returns one line on the line ends of a text that a script has
// changed, or "". The script saw them as they are given here.
func (o Options) ChangeWarning(before Ends, after func() Ends) string {
	switch {
	case o.Raw || !before.CRLF:
	case before.Mixed() && (!o.KeepCR || after().Mixed()):
		return `mixed line ends (CRLF and LF), so the script took each carriage return for part of its line; ` +
			`to make them alike first, run -E 's/\r$//g' (--raw silences this)`
	case after().Mixed():
		return `the line ends were all CRLF, and the change mixes them with LF; the script sees the carriage returns, ` +
			`so end each new line with \r\n (--raw silences this)`
	}
	return ""
}
