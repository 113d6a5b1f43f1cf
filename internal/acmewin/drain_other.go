//go:build !linux

package acmewin

import (
	"os"
	"time"
)

// drained cannot see into a pipe here, so it gives the reader a moment.
func drained(*os.File) bool {
	time.Sleep(5 * time.Millisecond)
	return true
}
