//go:build !linux

package walk

func allocate(size int) []byte { return make([]byte, 0, size) }
