//go:build !(amd64 || arm64) || purego

package scan

// vectorLimit leaves no position to the kernels, so they are never called.
func vectorLimit([]byte, int, int) int { return 0 }

func probesKernel(_ *Probes, _ *byte, from, _ int, _ *int, _ int) (n, next int) { return 0, from }
func teddyKernel(_ *Teddy, _ *byte, from, _ int, _ *int, _ int) (n, next int)   { return 0, from }
func edgesKernel(_ *Class, _ *byte, from, _ int, _ *int, _ int) (n, next int)   { return 0, from }
func skipKernel(_ *Class, _ *byte, from, _ int) int                             { return from }
