//go:build !linux

package textfile

func allocate(size int) []byte { return make([]byte, 0, size) }
