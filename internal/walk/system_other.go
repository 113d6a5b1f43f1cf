//go:build !unix

package walk

import "os"

// identityHint is the same for two names of one file.
func identityHint(info os.FileInfo) uint64 { return uint64(info.Size()) }
