//go:build unix

package scan

import (
	"math/rand/v2"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// A scan that touched a page that its text does not would crash this test.
func TestScansStayOffGuardPages(t *testing.T) {
	page := os.Getpagesize()
	memory, err := unix.Mmap(-1, 0, 3*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer unix.Munmap(memory)
	middle := memory[page : 2*page]
	if err := unix.Mprotect(middle, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(2, 2))
	for size := range 200 {
		checkScans(t, rng, middle[:size])
		for gap := range 80 {
			checkScans(t, rng, middle[page-gap-size:page-gap])
		}
	}
}
