package textfile

import (
	"bufio"
	"bytes"
	"io"
)

// ReadScript returns the text of a script file, and any doubt about it. The
// charset is for the files that it edits, so it applies only to a script that
// is not UTF-8.
func ReadScript(path string, charset *Charset) (script, warning string, err error) {
	text, _, err := ReadFile(path, Options{Charset: charset, PrefersUTF8: true})
	switch d := (Options{LineEnd: true, NonASCII: true}).Doubts(text); {
	case d.UnmarkedUTF16:
		warning = "the script looks like UTF-16 with no byte-order mark; save it as UTF-8"
	case d.OnlyCR || d.MixedEnds:
		warning = "some of the script's lines end in a carriage return, which is read as part of them; " +
			"save it with one kind of line end, LF or CRLF"
	case d.InvalidUTF8:
		warning = "the script is not valid UTF-8, and its bytes are taken as they are; save it as UTF-8, or use --encoding"
	}
	return string(text), warning, err
}

// CommandReader returns the commands that arrive on r, line by line, without
// a byte-order mark, and without carriage returns if the first line has one.
func CommandReader(r io.Reader) io.Reader { return &commandReader{src: bufio.NewReader(r)} }

type commandReader struct {
	src           *bufio.Reader
	begun, judged bool
	crlf          bool
	line          []byte
}

func (r *commandReader) Read(p []byte) (n int, err error) {
	if !r.begun {
		first, err := r.src.Peek(1)
		if err != nil {
			return 0, err
		}
		r.begun = true
		if first[0] >= 0xef || first[0] == 0 {
			head, _ := r.src.Peek(4)
			form := Options{}.detect(head)
			r.src.Discard(len(form.mark))
			if form.charset != nil {
				r.src = bufio.NewReader(form.charset.unicode.NewDecoder().Reader(r.src))
			}
		}
	}
	if len(r.line) == 0 {
		if r.line, err = r.src.ReadBytes('\n'); len(r.line) == 0 || err != nil && err != io.EOF {
			r.line = nil
			return 0, err
		}
		if !r.judged {
			r.judged, r.crlf = true, bytes.HasSuffix(r.line, crlf)
		}
		if r.crlf {
			r.line = DropCR(nil, r.line)
		}
	}
	n = copy(p, r.line)
	r.line = r.line[n:]
	return n, nil
}
