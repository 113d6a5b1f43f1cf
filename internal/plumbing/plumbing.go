// Package plumbing asks the plumber to open a file in the editor.
package plumbing

import (
	"errors"
	"fmt"
	"path/filepath"

	"9fans.net/go/plan9"
	"9fans.net/go/plumb"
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
	port, err := plumb.Open("send", plan9.OWRITE)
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
