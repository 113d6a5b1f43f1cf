package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"sync"
)

// Unlimited, as a Request's Hold, holds any text.
const Unlimited = math.MaxInt64

// firstRead is enough to dismiss most binary files, and to have most others whole.
const firstRead = 128 << 10

// A Request says which files to read as one text, and how.
type Request struct {
	Paths []string
	// Hold is the size up to which one regular file is read whole. So is any text that is not UTF-8.
	Hold int64
	// Patient judges a pipe by all of it, and not by what comes soon.
	Patient bool
	// Wary gives the warnings before the text, as far as it can be read ahead.
	Wary bool
	// Watched is set by a caller that will call [Input.Changed].
	Watched bool
	// SkipsBinary says that a binary file will be passed over, so little is read or said of it.
	SkipsBinary bool

	Buffer *[]byte   // if it is not nil, memory that serves one Input after another
	Tap    io.Writer // if it is not nil, it is given the bytes as they are stored
	// Warn, if it is not nil, gets one line for a file. An error from it ends the reading.
	Warn func(path, warning string) error
}

// An Input is files as one text, in the form of the first. A text that is held is simply one that has all been read ahead.
type Input struct {
	Request
	// Form is how to store what is made of the text. It is known once the Input is loaded.
	Form Form

	src        joined
	size       int64 // of all the files, or -1
	rereadable bool
	isHeld     bool
	text       []byte // the first that was read, or if it is held, all
	isBinary   func() bool

	ahead    [][]byte  // read from src, and not yet passed on
	arriving chan part // a read that outlasted the wait for it
	err      error     // follows those
	lines    crlfReader

	review
}

// Open reads the first of the text, for [Input.Head]. Unless it fails, the Input must be closed.
func Open(o Options, r Request) (*Input, error) { return openWith(o, r, openPath) }

func openWith(o Options, r Request, open func(string) (handle, error)) (*Input, error) {
	in := &Input{Request: r, src: joined{Options: o, paths: r.Paths, open: open, tap: r.Tap}}
	in.isBinary, in.examiner.Options = sync.OnceValue(in.hasNUL), o
	if err := in.src.openNext(); err != nil {
		return nil, FileError(r.Paths[0], err)
	}
	in.size, in.rereadable = in.src.size, in.src.size >= 0 && len(r.Paths) == 1 && r.Paths[0] != "-"
	room := int64(partSize)
	if in.size >= 0 {
		room = min(in.size+headSize, firstRead)
	}
	in.grow(int(room))
	in.readMore(firstRead)
	if bad, ok := errors.AsType[undecodable](in.err); ok && bad.isBinary && r.SkipsBinary {
		in.text, in.err = append(in.text[:0], 0), io.EOF
	}
	if in.err != nil && in.err != io.EOF {
		in.Close()
		return nil, in.err
	}
	return in, nil
}

// ReadFile returns all the text of one file, and its form.
func ReadFile(path string, o Options) (text []byte, f Form, err error) {
	in, err := Open(o, Request{Paths: []string{path}, Hold: Unlimited})
	if err != nil {
		return nil, f, err
	}
	defer in.Close()
	err = in.Load()
	return in.text, in.Form, err
}

// grow makes room after the text for so many more bytes.
func (in *Input) grow(room int) {
	// A leap spares the next large file another copy.
	const maxLeap = 4 << 20
	if in.text == nil && in.Buffer != nil {
		in.text = (*in.Buffer)[:0]
	}
	if size := len(in.text) + room; size > cap(in.text) && in.Buffer == nil {
		in.text = append(allocate(size), in.text...)
	} else if size > cap(in.text) {
		in.text = append(allocate(max(size, min(4*size, maxLeap))), in.text...)
		*in.Buffer = in.text
	}
}

func (in *Input) readMore(most int) {
	room := in.text[len(in.text):cap(in.text)]
	var n int
	n, in.err = in.src.Read(room[:min(len(room), most)])
	in.text = in.text[:len(in.text)+n]
}

// Head returns the start of the text. It has not lost its carriage returns before the Input is loaded.
func (in *Input) Head() []byte { return in.text }

// Load reads all of a text that is to be held, and enough of any other to know its form.
func (in *Input) Load() (err error) {
	const maxCode = math.MaxInt32
	switch isOne := len(in.Paths) == 1 && in.size >= 0; {
	case in.SkipsBinary && IsBinary(in.text):
		in.doubt(in.Paths[0], in.src.starts[0].doubts)
		return in.fault
	case in.src.Code && in.size > maxCode && in.src.form.charset == nil:
		return FileError(in.Paths[0], errors.New("a file of over 2 GB cannot be read as code"))
	case in.Hold == Unlimited, in.src.form.charset != nil, isOne && (in.size <= in.Hold || in.err == io.EOF):
		err = in.holdAll()
	default:
		err = in.lookAhead()
	}
	return cmp.Or(err, in.fault)
}

func (in *Input) holdAll() error {
	for in.err == nil {
		if left := in.src.left(); left >= math.MaxInt-int64(len(in.text)) {
			return FileError(in.src.path, errors.New("too large to hold in memory"))
		} else if room := int(left) + 1; left > 0 && len(in.text)+room > cap(in.text) { // with room to see the end
			if len(in.src.paths) > 0 { // growing for each of many files would copy all before it
				room = max(room, len(in.text))
			}
			in.grow(room)
		} else if len(in.text) == cap(in.text) {
			in.grow(len(in.text))
		}
		in.readMore(math.MaxInt)
	}
	if in.err != io.EOF {
		return in.err
	}
	in.isHeld, in.Form = true, in.src.form
	if in.Form.CRLF = in.src.hidesCR() && allCRLF(in.text); in.Form.CRLF {
		in.text = DropCR(in.text[:0], in.text)
	}
	in.Form = in.Form.spelled(in.text, in.src.odd)
	in.reviewHeld()
	return nil
}

// IsHeld reports whether all of the text is in memory, for [Input.Text].
func (in *Input) IsHeld() bool { return in.isHeld }

// Text returns all of a text that is held.
func (in *Input) Text() []byte { return in.text }

// IsBinary reports whether the text has a NUL. It may have to read all of a file to tell. It is safe for concurrent use.
func (in *Input) IsBinary() bool { return in.isBinary() }

func (in *Input) hasNUL() (found bool) {
	if found = IsBinary(in.text); !found && !in.isHeld && in.rereadable {
		in.reread(func(part []byte) bool {
			found = IsBinary(part)
			return !found
		})
	}
	return found
}

// Stored returns the bytes of the one file, which must be held or regular.
func (in *Input) Stored() *io.SectionReader {
	if !in.isHeld {
		return io.NewSectionReader(in.src.file, 0, math.MaxInt64)
	}
	data, _ := in.Form.Encode(in.text) // it was decoded
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// Passes calls read with a reader of the text. If a pipe that began with CRLF lines goes
// on with others, that reader ends there, Form changes, and read is called again for the rest.
func (in *Input) Passes(read func(src io.Reader) error) error {
	if in.isHeld {
		return read(bytes.NewBuffer(in.text))
	}
	for {
		if err := read(textReader{in}); err != nil || !in.lines.switched {
			return err
		}
		in.ahead, in.lines = slices.Insert(in.ahead, 0, in.lines.held), crlfReader{}
		in.Form.CRLF, in.Form.mark, in.ends.CRLF = false, "", true
		in.doubt(in.src.path, Doubts{MixedEnds: true})
	}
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

// Close closes the file that is being read. One that is not regular stays open unless it has ended, as a read may be waiting on it.
func (in *Input) Close() {
	if in.isHeld || in.size >= 0 || in.src.hasEnded.Load() {
		in.src.close()
	}
}
