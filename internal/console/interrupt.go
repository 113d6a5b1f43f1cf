package console

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync"

	"github.com/sam9-tools/sam9/internal/signals"
)

// interrupts hands each interrupt to whatever the console is waiting for.
type interrupts struct {
	signals chan os.Signal
	life    context.Context // done when the program is asked to end
}

// ending returns the signal that has asked the program to end, or nil.
func (in *interrupts) ending() os.Signal {
	request, _ := context.Cause(in.life).(signals.Request)
	return request.Signal
}

// writer returns a writer to f that a request to end does not wait for.
func (in *interrupts) writer(f *os.File) io.Writer { return signals.Writer{Context: in.life, File: f} }

func catchInterrupts(life context.Context) *interrupts {
	in := &interrupts{make(chan os.Signal, 1), life}
	signal.Notify(in.signals, os.Interrupt)
	return in
}

// context returns a context that an interrupt cancels, until done is called.
func (in *interrupts) context() (ctx context.Context, done func()) {
	ctx, cancel := context.WithCancel(in.life)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		select {
		case <-in.signals:
			cancel()
		case <-ctx.Done():
		}
	})
	return ctx, func() {
		cancel()
		watcher.Wait() // or it could take the next command's interrupt
	}
}

// reader returns a reader of r that an interrupt makes return context.Canceled.
// It reads only when asked, so that a shell command can have the terminal.
func (in *interrupts) reader(r io.Reader) io.Reader {
	return &interruptibleReader{r: r, interrupts: in}
}

type interruptibleReader struct {
	r io.Reader
	*interrupts
	reading     chan struct{} // closed when the read under way has set data and err
	data        []byte
	err         error
	interrupted bool // after data
}

func (r *interruptibleReader) Read(p []byte) (n int, err error) {
	if r.interrupted && len(r.data) == 0 {
		r.interrupted = false
		return 0, context.Canceled
	}
	if r.reading == nil && len(r.data) == 0 {
		done, buf := make(chan struct{}), make([]byte, len(p))
		r.reading = done
		go func() {
			n, err := r.r.Read(buf)
			r.data, r.err = buf[:n], err
			close(done)
		}()
	}
	if r.reading != nil {
		select {
		case <-r.reading:
			r.reading = nil
		case <-r.life.Done():
			return 0, context.Canceled
		case <-r.signals:
			// What came before the interrupt must be read before it.
			select {
			case <-r.reading:
				r.reading, r.interrupted = nil, true
			default:
				return 0, context.Canceled
			}
		}
	}
	n = copy(p, r.data)
	if r.data = r.data[n:]; len(r.data) == 0 {
		err = r.err
	}
	return n, err
}
