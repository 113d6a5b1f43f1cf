//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

func checkAccess(string) error { return nil }

func isMountPoint(error) bool { return false }

func foreseenLoss(string, fs.FileInfo) string { return "" }

func notePrivileges(*os.File, fs.FileInfo) func() string { return func() string { return "" } }
