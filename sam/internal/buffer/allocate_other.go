//go:build !linux

package buffer

func Allocate(size int) []byte { return make([]byte, 0, size) }
