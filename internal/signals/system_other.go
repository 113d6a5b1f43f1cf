//go:build !plan9

package signals

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Hangup is the signal for a terminal that has gone.
var Hangup os.Signal = syscall.SIGHUP

var ending = []os.Signal{Hangup, syscall.SIGTERM}

// ErrClosedPipe is no news to the user: the reader has had enough.
var ErrClosedPipe error = syscall.EPIPE

// catchClosedPipes does not use Ignore, which would pass to shell commands.
func catchClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// Obey ends the program as a signal would have.
func Obey(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // it may arrive on another thread
	}
	os.Exit(128 + int(s.(syscall.Signal)))
}
