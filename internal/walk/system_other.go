//go:build !unix

package walk

import "os"

func open(path string) (*os.File, error) { return os.Open(path) }

// identityHint is the same for two names of one file.
func identityHint(info os.FileInfo) uint64 { return uint64(info.Size()) }
