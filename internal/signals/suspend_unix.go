//go:build unix

package signals

import "syscall"

// Suspend stops the program's job, as the terminal's suspend key would.
func Suspend() { syscall.Kill(0, syscall.SIGTSTP) }
