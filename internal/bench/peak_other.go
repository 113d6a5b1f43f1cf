//go:build !linux

package main

import "os"

// peakMemory is not measured here, which leaves its cells empty.
func peakMemory(*os.ProcessState) int64 { return 0 }
