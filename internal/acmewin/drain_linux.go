package acmewin

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// drained waits a while for a pipe to empty, and reports whether it has.
func drained(pipe *os.File) bool {
	for deadline := time.Now().Add(2 * time.Second); time.Now().Before(deadline); time.Sleep(100 * time.Microsecond) {
		if unread, err := unix.IoctlGetInt(int(pipe.Fd()), unix.TIOCINQ); err != nil || unread == 0 {
			return err == nil
		}
	}
	return false
}
