//go:build unix && !darwin

package safefile

import (
	"io/fs"
	"os"
)

func copyPeculiars(*os.File, string, fs.FileInfo) error { return nil }
