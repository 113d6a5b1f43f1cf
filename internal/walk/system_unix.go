//go:build unix

package walk

import (
	"io/fs"
	"syscall"
)

// identityHint is the same for two names of one file.
func identityHint(info fs.FileInfo) uint64 { return uint64(info.Sys().(*syscall.Stat_t).Ino) }
