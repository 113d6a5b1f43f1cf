//go:build !plan9

package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// errClosedPipe is no news to the user: the reader has had enough.
var errClosedPipe error = syscall.EPIPE

// Interruptible returns a context that a request to end the program cancels, so
// that it can clean up. A closed pipe is then only an error from a write.
func Interruptible() (context.Context, context.CancelFunc) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // Ignore would pass to shell commands
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}
