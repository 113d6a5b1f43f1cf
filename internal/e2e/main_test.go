//go:build unix

package e2e

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const root = "../.."

func TestMain(m *testing.M) { os.Exit(withCommands(m)) }

// withCommands runs the tests with the commands first on the path.
func withCommands(m *testing.M) int {
	bin, err := os.MkdirTemp("", "sam9-bin")
	if err == nil {
		defer os.RemoveAll(bin)
		build := exec.Command("go", "build", "-o", bin, "./cmd/...")
		build.Dir, build.Stderr = root, os.Stderr
		if target.system != "" {
			build.Env = append(os.Environ(), "GOOS="+target.system, "GOARCH="+target.processor, "CGO_ENABLED=0")
		}
		err = build.Run()
	}
	if err == nil {
		err = cmp.Or(os.Chmod(bin, 0o755), wrapCommands(bin))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	os.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	os.Setenv("LC_ALL", "C")
	os.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	os.Unsetenv("NO_COLOR")
	// A signal that is ignored here, as under nohup, would be in the commands too. One that is caught is not.
	for _, s := range []os.Signal{syscall.SIGHUP, os.Interrupt} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	os.Unsetenv("winid")
	return m.Run()
}

// watchSources makes go test run this package again when a command's source
// changes: its cache knows only the files that a test touches.
func watchSources() {
	for _, dir := range []string{"cmd", "internal", "regexp9", "sam", "utf"} {
		filepath.Walk(filepath.Join(root, dir), func(string, os.FileInfo, error) error { return nil })
	}
}

// need skips the test if a program is missing, or fails it under $SAM9_SKIP_NOTHING.
func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err == nil {
			continue
		}
		if os.Getenv("SAM9_SKIP_NOTHING") != "" {
			t.Fatalf("%s is not installed", program)
		}
		t.Skipf("needs %s, which is not installed", program)
	}
}

type result struct {
	Stdout, Stderr string
	Status         int
}

func run(t *testing.T, dir, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// output runs a program that must succeed.
func output(t *testing.T, dir string, args ...string) string {
	t.Helper()
	r := run(t, dir, "", args...)
	if r.Status != 0 {
		t.Fatalf("%q: exit %d\n%s%s", args, r.Status, r.Stdout, r.Stderr)
	}
	return strings.TrimSuffix(r.Stdout, "\n")
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}
