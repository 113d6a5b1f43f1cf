//go:build !linux

package sam

func allocate(size int) []byte { return make([]byte, 0, size) }
