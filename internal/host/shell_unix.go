//go:build unix

package host

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"syscall"
)

func shellCommand(ctx context.Context, command string) *exec.Cmd {
	return exec.CommandContext(ctx, "sh", "-c", command)
}

var hasTerminal = sync.OnceValue(func() bool {
	tty, err := os.Open("/dev/tty")
	if err == nil {
		tty.Close()
	}
	return err == nil
})

// prepareKill returns a function that ends cmd. A terminal's interrupt reaches
// a whole pipeline by itself; without one, the pipeline needs its own group.
func prepareKill(cmd *exec.Cmd, cancellable bool) func() error {
	if !cancellable || hasTerminal() {
		return func() error { return cmd.Process.Kill() }
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
