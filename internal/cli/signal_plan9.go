package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// errClosedPipe is no news to the user: the reader has had enough.
var errClosedPipe = io.ErrClosedPipe

// Interruptible returns a context that a request to end the program cancels, so
// that it can clean up.
func Interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGHUP)
}
