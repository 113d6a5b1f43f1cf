package textfile

import (
	"io"

	"github.com/sam9-tools/sam9/sam"
)

// An Output stores the text written to it in a form. It writes nothing until
// there is text or it is closed, and if the charset might not hold the text,
// nothing until it is closed.
type Output struct {
	// Ends are those of the text that was written.
	Ends Ends
	// Hold makes it write nothing until it is closed.
	Hold bool
	// Changes are those that made the text, if its Form needs them.
	Changes []sam.Change

	form   Form
	w      io.Writer
	lines  io.Writer
	marked bool
	held   []byte
}

// NewOutput returns an Output that writes to w.
func NewOutput(w io.Writer, f Form) *Output { return &Output{form: f, w: w, lines: f.LineWriter(w)} }

func (o *Output) Write(p []byte) (int, error) {
	o.Ends.Write(p)
	if o.form.charset != nil || o.Hold {
		o.held = append(o.held, p...)
		return len(p), nil
	}
	if err := o.writeMark(); err != nil {
		return 0, err
	}
	return o.lines.Write(p)
}

func (o *Output) writeMark() (err error) {
	if !o.marked && o.form.mark != "" {
		_, err = io.WriteString(o.w, o.form.mark)
	}
	o.marked = true
	return err
}

// Close writes what is left.
func (o *Output) Close() error {
	if o.form.charset == nil && !o.Hold {
		return o.writeMark()
	}
	data, err := o.form.EncodeChanges(o.held, o.Changes)
	if err == nil {
		_, err = o.w.Write(data)
	}
	return err
}
