package sam

import "io"

// An output gathers small writes, and keeps them in order across writers.
type output struct {
	to      *io.Writer
	pending []byte
	hold    bool // the caller collects pending itself
	err     error
}

const outputSize = 64 << 10

// write sends text to *to, which is one of the Env's writers.
func (o *output) write(to *io.Writer, text []byte) error {
	if *to == nil {
		return nil
	}
	if to == o.to && (len(o.pending)+len(text) <= outputSize || o.hold) {
		o.pending = append(o.pending, text...)
		return nil
	}
	err := o.flush()
	o.to = to
	if len(text) < outputSize {
		o.pending = append(o.pending, text...)
		return err
	}
	return o.send(text)
}

func (o *output) flush() error {
	err := o.send(o.pending)
	o.pending = o.pending[:0]
	return err
}

func (o *output) send(text []byte) error {
	if len(text) > 0 && o.err == nil {
		if _, err := (*o.to).Write(text); err != nil {
			o.err = halt{err}
		}
	}
	return o.err
}
