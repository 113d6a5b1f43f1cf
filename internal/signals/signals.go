// Package signals lets a program put its files in order when it is asked to end.
package signals

import (
	"context"
	"io"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
)

// caught says that the program sees to these signals itself.
var caught atomic.Bool

// A Request is the cause of a context that a signal has cancelled.
type Request struct{ os.Signal }

func (r Request) Error() string { return r.String() }

// heeded returns those of the signals that the program was not started ignoring, as nohup starts it.
func heeded(signals ...os.Signal) []os.Signal {
	return slices.DeleteFunc(slices.Clone(signals), signal.Ignored)
}

// Catch returns a context that a hangup or a request to terminate cancels, and
// so does any of the other signals. A closed pipe is then only an error from a write.
func Catch(others ...os.Signal) context.Context {
	caught.Store(true)
	catchClosedPipes()
	arrived := make(chan os.Signal, 1)
	notify(arrived, append(heeded(ending...), others...))
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() { cancel(Request{<-arrived}) }()
	return ctx
}

// Shield runs write, and puts off until it returns any signal that would end the program.
func Shield(write func() error) error {
	if caught.Load() {
		return write()
	}
	arrived := make(chan os.Signal, 1)
	notify(arrived, append(heeded(ending...), heeded(os.Interrupt)...))
	err := write()
	signal.Stop(arrived)
	if len(arrived) > 0 {
		Obey(<-arrived)
	}
	return err
}

func notify(to chan os.Signal, signals []os.Signal) {
	if len(signals) > 0 { // none would mean all
		signal.Notify(to, signals...)
	}
}

// Await returns what work does, unless ctx is done first. The program must then
// soon end, as the work is only abandoned.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var none, result T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	finished := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		finished <- err
	}()
	select {
	case err := <-finished:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// A Writer is a file whose writes go through Await.
type Writer struct {
	Context context.Context
	File    *os.File
}

func (w Writer) Write(p []byte) (int, error) {
	return Await(w.Context, func() (int, error) { return w.File.Write(p) })
}

// Direct returns the file behind w if it is a Writer, for another program to write to.
func Direct(w io.Writer) io.Writer {
	if w, ok := w.(Writer); ok {
		return w.File
	}
	return w
}
