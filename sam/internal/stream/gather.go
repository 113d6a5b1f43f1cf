package stream

import "io"

// A Gatherer joins small writes, and keeps them in order across writers.
type Gatherer struct {
	To      *io.Writer // of what is pending
	Pending []byte
	Hold    bool // the caller collects that itself
	err     error
}

// A WriteError is the first failure of a Gatherer's writers, after which it writes no more.
type WriteError struct{ Err error }

func (e WriteError) Error() string { return e.Err.Error() }

// gathered is enough that a system call costs little beside the copying.
const gathered = 64 << 10

// Write sends text to *to, unless that is nil.
func (g *Gatherer) Write(to *io.Writer, text []byte) error {
	if *to == nil {
		return nil
	}
	if to == g.To && (len(g.Pending)+len(text) <= gathered || g.Hold) {
		g.Pending = append(g.Pending, text...)
		return nil
	}
	err := g.Flush()
	if g.To = to; len(text) < gathered {
		g.Pending = append(g.Pending, text...)
		return err
	}
	return g.send(text)
}

// Flush sends what is pending.
func (g *Gatherer) Flush() error {
	err := g.send(g.Pending)
	g.Pending = g.Pending[:0]
	return err
}

func (g *Gatherer) send(text []byte) error {
	if len(text) > 0 && g.err == nil {
		if _, err := (*g.To).Write(text); err != nil {
			g.err = WriteError{err}
		}
	}
	return g.err
}
