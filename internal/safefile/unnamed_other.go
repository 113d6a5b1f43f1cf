//go:build !linux

package safefile

import (
	"errors"
	"io/fs"
	"os"
)

func createUnnamed(string, fs.FileMode, bool) (*os.File, error) { return nil, errors.ErrUnsupported }

func linkUnnamed(*os.File, string) error { return errors.ErrUnsupported }

func maxUnnamedFD() uint64 { return 0 }
