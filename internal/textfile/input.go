package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"time"
	"unicode/utf8"
)

// A pipe cannot be read twice, so the line ends of a stream from one are judged
// by this much of it, or by what has come when it falls idle.
const (
	maxPreview = 16 << 20
	idleAfter  = 250 * time.Millisecond
	partSize   = 64 << 10
)

// An Input reads files, concatenated, as one text in the form of the first.
type Input struct {
	// Form is how to store what is made of the text that Read returns.
	Form Form
	// Watched is set by a caller that will call Changed.
	Watched bool

	src    joined
	size   int64 // of all the files, or 0 if one is not a regular file
	warn   func(path, warning string) error
	warned map[string]bool
	ends   Ends  // of what Read has returned
	fault  error // from warn

	preview  [][]byte
	arriving chan part // a read that outlasted the preview
	err      error     // follows the preview

	ready    []byte // has lost its carriage returns
	held     []byte // has not: an unfinished line
	buf      []byte
	switched bool   // a bare newline has ended the CRLF text
	tail     []byte // the last bytes examined
}

type part struct {
	data []byte
	err  error
}

// Open returns an Input for the files at paths. If streaming, it reads no
// further ahead than it must.
func Open(paths []string, o Options, streaming bool, warn func(path, warning string) error) (*Input, error) {
	in := &Input{src: joined{Options: o, paths: paths}, warn: warn, warned: map[string]bool{}}
	in.src.warn = in.doubt
	streaming = streaming && o.Charset == nil
	rereadable, err := in.measure(paths)
	if err != nil {
		return nil, err
	}
	lines, bare, last := false, false, byte(0)
	note := func(data []byte) {
		if len(data) > 0 {
			lines, bare, last = lines || bytes.IndexByte(data, '\n') >= 0, bare || bareLF(last, data) >= 0, data[len(data)-1]
		}
	}
	for size := 0; in.err == nil && !bare && (size == 0 || o.hidesCR()) && (size < maxPreview || !streaming && !rereadable && lines); {
		p, arrived := in.readPart(streaming && !rereadable && lines, min(4096+size, partSize))
		if !arrived {
			break
		}
		in.preview, in.err, size = append(in.preview, p.data), p.err, size+len(p.data)
		note(p.data)
	}
	if in.err != nil && in.err != io.EOF {
		return nil, in.err
	}
	if rereadable && lines && !bare && in.err == nil && o.hidesCR() {
		again := joined{Options: o, paths: paths}
		defer again.close()
		for buf := make([]byte, partSize); !bare; {
			n, err := again.Read(buf)
			if note(buf[:n]); err != nil {
				break
			}
		}
	}
	in.Form = in.src.form
	in.Form.CRLF = o.hidesCR() && lines && !bare
	return in, nil
}

// measure checks that the files exist, and reports whether all can be read twice.
func (in *Input) measure(paths []string) (rereadable bool, err error) {
	rereadable = !slices.Contains(paths, "-")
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
			in.size += info.Size()
		}
	}
	if !sized {
		in.size = 0
	}
	return rereadable && sized, err
}

// readPart reads some more. If impatient, it gives up when the source is idle.
func (in *Input) readPart(impatient bool, size int) (_ part, arrived bool) {
	read := func() part {
		data := make([]byte, size)
		n, err := in.src.Read(data)
		if n < size/2 {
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

// Close closes the file that is being read, if one is.
func (in *Input) Close() { in.src.close() }

// Size returns about the size of the text, or 0 if it is not known.
func (in *Input) Size() int64 { return in.size }

// Read implements [io.Reader].
func (in *Input) Read(p []byte) (n int, err error) {
	if !in.Form.CRLF {
		n, err = in.readStored(p)
	} else {
		for len(in.ready) == 0 && err == nil {
			err = in.convert()
		}
		if n = copy(p, in.ready); n > 0 {
			in.ready, err = in.ready[n:], nil
		}
	}
	in.examine(p[:n], err == io.EOF)
	if in.Watched && !in.Form.CRLF {
		in.ends.Write(p[:n])
	}
	if in.fault != nil {
		return 0, in.fault
	}
	return n, err
}

// Whole returns all of the text if it may have odd codes, and then Form knows them.
func (in *Input) Whole() (text []byte, read bool, err error) {
	if c := in.Form.charset; c == nil || c.legacy == nil || c.legacy.single || in.arriving != nil {
		return nil, false, nil
	}
	if text, err = io.ReadAll(in); err == nil && !in.switched {
		in.Form = in.Form.spelled(text, in.src.odd)
	}
	return text, true, err
}

// Changed is told that the script has changed the text, and what line ends it
// left. It gives the warning that is due, if there has been none.
func (in *Input) Changed(after Ends) error {
	if len(in.warned) > 0 {
		return nil
	}
	path := in.src.path
	if in.src.opened > 1 {
		path = ""
	}
	warning := in.src.ChangeWarning(in.ends, func() Ends { return after })
	if warning == "" {
		return nil
	}
	in.warned[path] = true
	return in.warn(path, warning)
}

// Parts yields the offset in the text at which each file starts, and its name.
// Options.Parts must be set, and all must have been read.
func (in *Input) Parts(yield func(int, string) bool) {
	for _, start := range in.src.starts {
		if in.Form.CRLF {
			start.bytes -= start.newlines
		}
		if !yield(start.bytes, DisplayName(start.path)) {
			return
		}
	}
}

func (in *Input) readStored(p []byte) (int, error) {
	if len(in.preview) == 0 && in.arriving != nil {
		late := <-in.arriving
		in.preview, in.err, in.arriving = [][]byte{late.data}, late.err, nil
	}
	if len(in.preview) > 0 {
		n := copy(p, in.preview[0])
		if in.preview[0] = in.preview[0][n:]; len(in.preview[0]) == 0 {
			in.preview[0], in.preview = nil, in.preview[1:]
		}
		return n, nil
	}
	if in.err != nil {
		return 0, in.err
	}
	return in.src.Read(p)
}

// convert moves whole lines from the source to in.ready.
func (in *Input) convert() error {
	if in.switched {
		return io.EOF
	}
	start := len(in.held)
	in.held = slices.Grow(in.held, partSize)
	n, err := in.readStored(in.held[start : start+partSize])
	in.held = in.held[:start+n]
	end := 0
	if i := bytes.LastIndexByte(in.held[start:], '\n'); i >= 0 {
		end = start + i + 1
	}
	if i := bareLF(0, in.held[:end]); i >= 0 {
		end, in.switched = bytes.LastIndexByte(in.held[:i], '\n')+1, true
	} else if err != nil {
		end, in.err = len(in.held), err
	}
	in.buf = DropCR(in.buf[:0], in.held[:end])
	if in.ready = in.buf; end > 0 {
		in.held = append(in.held[:0], in.held[end:]...)
	}
	return err
}

// Continue is called after Read has returned io.EOF. It reports whether a pipe
// that began with CRLF lines went on with others. If so, Form has changed, and
// Read returns the rest as it is.
func (in *Input) Continue() bool {
	if !in.switched {
		return false
	}
	in.preview = slices.Insert(in.preview, 0, in.held)
	in.switched, in.held, in.Form.CRLF, in.Form.mark = false, nil, false, ""
	in.ends.CRLF = true
	in.doubt(in.src.path, Doubts{MixedEnds: true})
	return true
}

// examine looks for doubts in the text as it passes.
func (in *Input) examine(text []byte, ended bool) {
	o := in.src.Options
	if !o.LineEnd && !o.NonASCII && !o.HighBytes || in.arriving != nil {
		return
	}
	// A character or a CRLF may straddle two reads. What ends one read is held
	// back, and examined with the first bytes of the next.
	first := 0
	for first < min(len(text), utf8.UTFMax-1) && (!utf8.RuneStart(text[first]) || first == 0 && text[0] == '\n') {
		first++
	}
	if in.tail = append(in.tail, text[:first]...); first == len(text) && !ended && len(in.tail) < 2*utf8.UTFMax {
		return
	}
	last := max(len(text)-1, first)
	for last > max(first, len(text)-utf8.UTFMax) && !utf8.RuneStart(text[last]) {
		last--
	}
	if ended || last < len(text) && text[last] == '\n' {
		last = len(text)
	}
	in.doubt(in.src.path, o.doubtsInPart(in.tail))
	in.doubt(in.src.path, o.doubtsInPart(text[first:last]))
	in.tail = append(in.tail[:0], text[last:]...)
}

func (in *Input) doubt(path string, d Doubts) {
	if warning := in.src.Warning(d); warning != "" && !in.warned[path] {
		in.warned[path] = true
		in.fault = cmp.Or(in.fault, in.warn(path, warning))
	}
}
