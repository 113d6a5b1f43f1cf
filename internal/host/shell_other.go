//go:build !unix

package host

import (
	"os/exec"
)

func prepareKill(cmd *exec.Cmd, _ bool) func() error {
	return func() error { return cmd.Process.Kill() }
}
