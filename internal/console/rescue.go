package console

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/sam9-tools/sam9/internal/signals"
)

// rescue saves each changed file in a new private directory, and says where.
func (con *console) rescue() {
	var report strings.Builder
	dirs := map[string]string{} // by the directory that each is in
	for _, f := range con.editor.Files() {
		if !f.Modified() {
			continue
		}
		data, err := con.system.Encode(f.Text(), f.Form())
		if err != nil { // as UTF-8, then
			data = f.Text()
		}
		name := cmp.Or(f.Name(), "nameless")
		if path, err := saveCopy(dirs, filepath.Base(name), data); err != nil {
			fmt.Fprintf(&report, "?can't save \"%s\": %v\n", name, err)
		} else {
			fmt.Fprintf(&report, "?changes to \"%s\" are saved in %s\n", name, path)
		}
	}
	// Whatever read our messages may have stopped.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	io.WriteString(signals.Writer{Context: ctx, File: os.Stderr}, report.String())
}

// saveCopy writes a new file below the home directory, or failing that the temporary one.
func saveCopy(dirs map[string]string, name string, data []byte) (path string, err error) {
	home, _ := os.UserHomeDir()
	for _, parent := range []string{home, os.TempDir()} {
		if dirs[parent] == "" {
			if dirs[parent], err = os.MkdirTemp(parent, "samd.save-"); err != nil {
				continue
			}
		}
		path = filepath.Join(dirs[parent], name)
		for n := 2; exists(path); n++ {
			path = filepath.Join(dirs[parent], fmt.Sprintf("%d.%s", n, name))
		}
		if err = os.WriteFile(path, data, 0o600); err == nil {
			break
		}
		os.Remove(path)
	}
	return path, err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
