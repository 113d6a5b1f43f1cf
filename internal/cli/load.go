package cli

import (
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A File is one file of a walk, read and decoded.
type File struct {
	Data []byte // as stored
	Text []byte
	Form textfile.Form
	// Skipped says that it was not named, and is binary or is in no language that the script needs.
	Skipped, IsBinary bool
	Warning           string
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
			f.IsBinary = true
			return f, nil
		}
		return f, textfile.FileError(e.Path, err)
	}
	options := c.Text
	f.IsBinary = skipsBinary && textfile.IsBinary(f.Text)
	if !f.IsBinary && !e.Named && !c.hasLanguage(e.Path, f.Text) {
		return File{Data: f.Data, Skipped: true}, nil
	}
	if f.Skipped = f.IsBinary; f.Skipped {
		options.LineEnd, options.NonASCII, options.HighBytes = false, false, false
	}
	f.Warning = options.Warning(options.Doubts(f.Text))
	return f, nil
}

// A languageTally counts the files of a walk that do not suit a script that needs their language.
type languageTally struct {
	needed bool
	none   atomic.Int64
	other  atomic.Int64 // whose names are not those of --lang
}

func (c *Command) hasLanguage(path string, text []byte) bool {
	if !c.languages.needed {
		return true
	}
	own, chosen := sam.LanguageOf(path, text), c.Syntax.Language
	switch {
	case chosen == "" && own == "":
		c.languages.none.Add(1)
		return false
	case chosen != "" && own != "" && own != strings.ToLower(chosen) && own != sam.LanguageOf("."+chosen, nil):
		c.languages.other.Add(1)
	}
	return true
}

// Plural returns a number and a noun to suit it.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// EndWalk is told how many files a walk has found, and says what it has left out.
func (c *Command) EndWalk(found int) error {
	if n := c.languages.none.Load(); n > 0 && !c.NoWarnings {
		c.Printf("passed over %s in no known language; --lang names one", Plural(int(n), "file"))
	}
	if n := c.languages.other.Load(); n > 0 {
		return c.Warn("", fmt.Sprintf("--lang read %s of other languages as %s; to choose files by language, use -t",
			Plural(int(n), "file"), c.Syntax.Language))
	}
	if found > 0 || len(c.Walk.Globs) == 0 {
		return nil
	}
	return c.Warn("", "no file is left to search by --glob "+strings.Join(c.Walk.Globs, " ")+
		"; hidden files and those that git ignores need --hidden and --no-ignore")
}
