package textfile

import "syscall"

// allocate returns an empty slice with room for size bytes. A large one asks for
// huge pages: faulting in small ones takes several times as long as filling them.
func allocate(size int) []byte {
	b := make([]byte, size)
	if size >= 4<<20 {
		_ = syscall.Madvise(b, syscall.MADV_HUGEPAGE) // only advice
	}
	return b[:0]
}
