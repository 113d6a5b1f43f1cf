package host

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"syscall"
)

func shellCommand(ctx context.Context, command string) *exec.Cmd {
	if _, err := exec.LookPath("sh"); err == nil {
		return exec.CommandContext(ctx, "sh", "-c", command)
	}
	// Cmd does not split its line as other programs do, so the usual quoting would
	// reach the command. With /s it drops the outer quotes and leaves the rest alone.
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("ComSpec"), "cmd"))
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /d /s /c "` + command + `"`}
	return cmd
}
