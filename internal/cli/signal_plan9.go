package cli

import (
	"io"
	"os"
	"syscall"
)

// errClosedPipe is no news to the user: the reader has had enough.
var errClosedPipe = io.ErrClosedPipe

// StopSignals ask a program to end, and leave it time to clean up.
var StopSignals = []os.Signal{os.Interrupt, syscall.SIGHUP}
