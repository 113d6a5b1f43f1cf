//go:build (amd64 || arm64) && !purego

package scan

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vector reports whether the kernels run on this processor. Every arm64 has NEON.
var vector = runtime.GOARCH == "arm64" || cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// vectorLimit returns the position, at most limit, before which a kernel may
// start a block that also reads reach bytes further. A block may run past the
// text, but never onto a page that the text does not touch.
func vectorLimit(text []byte, limit, reach int) int {
	const page, block = 4096, 64
	if !vector {
		return 0
	}
	end := uintptr(unsafe.Pointer(unsafe.SliceData(text))) + uintptr(len(text))
	return min(limit, len(text)+int(-end%page)-reach-block+1)
}

// The kernels scan whole blocks, from position from until one starts at or
// after limit or want positions are in out. If want is 0, the first two store
// nothing: they stop at the first position, and return 1 and that position.

//go:noescape
func probesKernel(p *Probes, text *byte, from, limit int, out *int, want int) (n, next int)

//go:noescape
func teddyKernel(t *Teddy, text *byte, from, limit int, out *int, want int) (n, next int)

//go:noescape
func edgesKernel(c *Class, text *byte, from, limit int, out *int, want int) (n, next int)

// skipKernel returns the first position outside c, or that of the first block
// that it did not scan.
//
//go:noescape
func skipKernel(c *Class, text *byte, from, limit int) int
