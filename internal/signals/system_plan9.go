package signals

import (
	"io"
	"os"
	"syscall"
)

// Hangup is the note for a terminal that has gone.
var Hangup os.Signal = syscall.SIGHUP

var ending = []os.Signal{Hangup}

// ErrClosedPipe is no news to the user: the reader has had enough.
var ErrClosedPipe = io.ErrClosedPipe

func catchClosedPipes() {}

// Obey ends the program as a note would have.
func Obey(os.Signal) { os.Exit(1) }
