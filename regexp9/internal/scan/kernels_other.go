//go:build !amd64 || purego

package scan

// vectorLimit leaves no position to the kernels, so they are never called.
func vectorLimit([]byte, int, int) int { return 0 }

func probesAVX2(_ *Probes, _ *byte, from, _ int, _ *int, _ int) (n, next int) { return 0, from }
func teddyAVX2(_ *Teddy, _ *byte, from, _ int, _ *int, _ int) (n, next int)   { return 0, from }
func edgesAVX2(_ *Class, _ *byte, from, _ int, _ *int, _ int) (n, next int)   { return 0, from }
func skipAVX2(_ *Class, _ *byte, from, _ int) int                             { return from }
