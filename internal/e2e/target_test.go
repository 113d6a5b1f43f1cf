//go:build unix

package e2e

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// target is the system that $SAM9_TARGET asks for the commands to be built for,
// and the program that runs them, as in "linux arm64 qemu-aarch64".
var target = func() (t struct{ system, processor, runner string }) {
	fmt.Sscan(os.Getenv("SAM9_TARGET"), &t.system, &t.processor, &t.runner)
	return t
}()

// wrapCommands puts in place of each command a script that gives it to the target's runner.
func wrapCommands(bin string) error {
	if target.runner == "" {
		return nil
	}
	programs, err := filepath.Glob(bin + "/*")
	for _, program := range programs {
		name := strings.TrimSuffix(program, ".exe")
		script := fmt.Sprintf("#!/bin/sh\nLC_ALL=C.UTF-8 exec %s \"$0.exe\" \"$@\"\n", target.runner)
		if err := errors.Join(os.Rename(program, name+".exe"), os.WriteFile(name, []byte(script), 0o755)); err != nil {
			return err
		}
	}
	return err
}

// addDrive makes dir a drive of wine's, or skips the test if it is not for Windows.
func addDrive(t *testing.T, drive, dir string) {
	if target.system != "windows" {
		t.Skip("for Windows")
	}
	link := filepath.Join(os.Getenv("WINEPREFIX"), "dosdevices", drive)
	if err := os.Symlink(dir, link); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.Remove(link) })
}
