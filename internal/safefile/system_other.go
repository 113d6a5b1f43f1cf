//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

func linkCount(fs.FileInfo) int { return 1 }

func checkAccess(string) error { return nil }

func isMountPoint(error) bool { return false }

func copyMetadata(f *os.File, _ string, info fs.FileInfo) error { return f.Chmod(info.Mode()) }
