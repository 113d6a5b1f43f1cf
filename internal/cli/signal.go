//go:build !plan9

package cli

import (
	"os"
	"syscall"
)

// errClosedPipe is no news to the user: the reader has had enough.
var errClosedPipe error = syscall.EPIPE

// StopSignals ask a program to end, and leave it time to clean up.
var StopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE}
