// Package plumbing asks the plumber to open a file in the editor.
package plumbing

import (
	"errors"
	"fmt"
	"path/filepath"

	"9fans.net/go/plumb"

	"github.com/sam9-tools/sam9/internal/p9p"
)

// Edit sends a file to the edit port, with the characters from start to end selected.
func Edit(source, path string, start, end int) error {
	if path == "-" {
		return errors.New("cannot plumb the standard input")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	plumber, err := p9p.Mount("plumb")
	var port p9p.File
	if err == nil {
		port, err = plumber("send", p9p.Write)
	}
	if err != nil {
		return fmt.Errorf("no plumber is running: %w", err)
	}
	defer port.Close()
	message := plumb.Message{Src: source, Dst: "edit", Dir: filepath.Dir(path), Type: "text", Data: []byte(path),
		Attr: &plumb.Attribute{Name: "addr", Value: fmt.Sprintf("#%d,#%d", start, end)}}
	if err := message.Send(port); err != nil {
		return fmt.Errorf("plumb: %w", err)
	}
	return nil
}
