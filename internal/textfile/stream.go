package textfile

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"time"
)

// A pipe cannot be read twice, so a stream from one is judged by this much
// of it, or by what has come when it falls idle.
const (
	maxPreview = 16 << 20
	idleAfter  = 250 * time.Millisecond
	partSize   = 64 << 10
)

type part struct {
	data []byte
	err  error
}

// lookAhead finds the form of a text that is not held.
func (in *Input) lookAhead() (err error) {
	if in.size, err = Measure(in.Paths); err != nil {
		return err
	}
	in.rereadable, in.ahead = in.size >= 0 && !slices.Contains(in.Paths, "-"), [][]byte{in.text}
	in.reviewStarts()
	ends, hidesCR := EndsOf(in.text), in.src.hidesCR()
	switch {
	case !in.rereadable:
		in.preview(&ends)
	case hidesCR && !ends.LF:
		ends = Ends{}
		in.reread(func(part []byte) bool {
			ends.Write(part)
			return !ends.LF
		})
	}
	if in.err != nil && in.err != io.EOF {
		return in.err
	}
	in.Form = in.src.form
	in.Form.CRLF = hidesCR && ends.CRLF && !ends.LF
	in.lines = crlfReader{isSure: in.rereadable || in.err == io.EOF}
	in.isUnjudged = hidesCR && !ends.CRLF && !ends.LF && !in.lines.isSure
	if in.Wary {
		in.reviewAhead()
	}
	return nil
}

// preview reads a pipe until a bare newline has settled its line ends, and notes them.
func (in *Input) preview(ends *Ends) {
	isCurious := in.Wary && in.examiner.matters()
	for size, start := len(in.text), 0; in.err == nil && (in.src.hidesCR() && !ends.LF || isCurious); {
		hasLines := ends.CRLF || ends.LF
		// A script that uses $ must know its first line's end, however far that is.
		if !hasLines && in.src.LineEnd {
			start = size
		}
		if size-start >= maxPreview && !in.Patient {
			return
		}
		next, arrived := in.readPart(hasLines && !in.Patient)
		if !arrived {
			return
		}
		in.ahead, in.err, size = append(in.ahead, next.data), next.err, size+len(next.data)
		ends.Write(next.data)
	}
}

// readPart reads some more. If impatient, it gives up when the source is idle.
func (in *Input) readPart(impatient bool) (_ part, arrived bool) {
	read := func() part {
		data := make([]byte, partSize)
		n, err := in.src.Read(data)
		if n < partSize/2 {
			data = bytes.Clone(data[:n])
		}
		return part{data[:n], err}
	}
	if !impatient {
		return read(), true
	}
	arriving := make(chan part, 1)
	go func() { arriving <- read() }()
	select {
	case p := <-arriving:
		return p, true
	case <-time.After(idleAfter):
		in.arriving = arriving
		return part{}, false
	}
}

// reread shows visit the text of regular files from its start, for as long as it wants more.
// The reading that counts will meet any error too.
func (in *Input) reread(visit func(part []byte) (more bool)) {
	again := joined{Options: in.examiner.Options, paths: in.Paths, open: openPath}
	if len(in.Paths) == 1 {
		again.open = func(string) (handle, error) {
			return rewound{io.NewSectionReader(in.src.file, 0, math.MaxInt64)}, nil
		}
	}
	defer again.close()
	for buf := make([]byte, partSize); ; {
		if n, err := again.Read(buf); !visit(buf[:n]) || err != nil {
			return
		}
	}
}

// readAhead reads what has been read ahead, and then the rest.
func (in *Input) readAhead(p []byte) (int, error) {
	if len(in.ahead) == 0 && in.arriving != nil {
		late := <-in.arriving
		in.ahead, in.err, in.arriving = [][]byte{late.data}, late.err, nil
	}
	if len(in.ahead) > 0 {
		n := copy(p, in.ahead[0])
		if in.ahead[0] = in.ahead[0][n:]; len(in.ahead[0]) == 0 {
			in.ahead[0], in.ahead = nil, in.ahead[1:]
		}
		return n, nil
	}
	if in.err != nil {
		return 0, in.err
	}
	return in.src.Read(p)
}

// A textReader reads a text that is not held, as the script is to see it.
type textReader struct{ *Input }

// Size returns about the size of the text, or 0 if it is not known.
func (in textReader) Size() int64 { return max(in.size, 0) }

func (in textReader) Read(p []byte) (n int, err error) {
	if !in.Form.CRLF {
		n, err = in.readAhead(p)
	} else if n, err = in.lines.read(p, in.readAhead); in.lines.switched && in.lines.isSure {
		return 0, FileError(in.src.path, errors.New("changed while it was being read"))
	}
	in.reviewPart(p[:n], err == io.EOF)
	if in.fault != nil {
		return 0, in.fault
	}
	return n, err
}

// A crlfReader drops the carriage returns of CRLF lines, and ends before a line that has none.
type crlfReader struct {
	isSure   bool   // there is no such line, so none need be held until its end has come
	switched bool   // one has come, and held starts with it
	held     []byte // has not lost its carriage returns
	ready    []byte // has lost them
	buf      []byte
	err      error // comes after what is ready
}

func (r *crlfReader) read(p []byte, src func([]byte) (int, error)) (n int, err error) {
	for len(r.ready) == 0 && r.err == nil {
		r.convert(src)
	}
	if len(r.ready) == 0 {
		return 0, r.err
	}
	n = copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

// convert moves what it can from the source to r.ready.
func (r *crlfReader) convert(src func([]byte) (int, error)) {
	start := len(r.held)
	r.held = slices.Grow(r.held, partSize)
	n, err := src(r.held[start : start+partSize])
	r.held, r.err = r.held[:start+n], err
	end := 0
	if i := bytes.LastIndexByte(r.held[start:], '\n'); i >= 0 {
		end = start + i + 1
	}
	switch i := bareLF(0, r.held[:end]); {
	case i >= 0:
		end, r.switched = bytes.LastIndexByte(r.held[:i], '\n')+1, true
		if err == nil || err == io.EOF {
			r.err = io.EOF
		}
	case err != nil:
		end = len(r.held)
	case r.isSure:
		end = len(bytes.TrimSuffix(r.held, cr))
	}
	r.buf = DropCR(r.buf[:0], r.held[:end])
	if r.ready = r.buf; end > 0 {
		r.held = append(r.held[:0], r.held[end:]...)
	}
}
