package cli

import (
	"strings"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
)

// A File is one file of a walk, read and decoded.
type File struct {
	Data    []byte // as stored
	Text    []byte
	Form    textfile.Form
	Skipped bool // it is binary, and was not named
	Warning string
}

// Load reads an entry into buf, which the File's Data replaces.
func (c *Command) Load(buf []byte, e walk.Entry) (f File, err error) {
	skipsBinary := !e.Named && !c.Binary
	isText := func(head []byte) bool { return !skipsBinary || c.Text.Decodes(head) || !textfile.IsBinary(head) }
	if f.Data, err = buf, e.Err; err == nil {
		f.Data, err = walk.ReadFile(buf, e.Path, isText)
	}
	if err != nil {
		return f, textfile.FileError(e.Path, err)
	}
	if f.Text, f.Form, err = textfile.Decode(f.Data, c.Text); err != nil {
		if f.Skipped = skipsBinary && textfile.IsBinary(f.Data); f.Skipped {
			return f, nil
		}
		return f, textfile.FileError(e.Path, err)
	}
	options := c.Text
	if f.Skipped = skipsBinary && textfile.IsBinary(f.Text); f.Skipped {
		options.LineEnd, options.NonASCII, options.HighBytes = false, false, false
	}
	f.Warning = options.Warning(options.Doubts(f.Text))
	return f, nil
}

// WarnIfNoFile is told how many files a walk has found, and warns if globs have left none.
func (c *Command) WarnIfNoFile(found int) error {
	if found > 0 || len(c.Walk.Globs) == 0 {
		return nil
	}
	return c.Warn("", "no file is left to search by --glob "+strings.Join(c.Walk.Globs, " ")+
		"; hidden files and those that git ignores need --hidden and --no-ignore")
}
