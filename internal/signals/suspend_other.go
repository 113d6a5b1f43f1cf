//go:build !unix

package signals

// Suspend does nothing where there is no job control.
func Suspend() {}
