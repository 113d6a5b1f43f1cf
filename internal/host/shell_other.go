//go:build !unix

package host

import (
	"os/exec"
	"runtime"
)

func shellWords(command string) []string {
	if runtime.GOOS == "plan9" {
		return []string{"/bin/rc", "-c", command}
	}
	if _, err := exec.LookPath("sh"); err != nil {
		return []string{"cmd", "/c", command}
	}
	return []string{"sh", "-c", command}
}

func prepareKill(cmd *exec.Cmd, _ bool) func() error {
	return func() error { return cmd.Process.Kill() }
}
