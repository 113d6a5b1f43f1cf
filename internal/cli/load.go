package cli

import (
	"fmt"
	"math"
	"os"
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
	// IsLarge says that it has not been read, as it is better streamed.
	IsLarge bool
	Warning string
}

// Unlimited is the limit at which [Command.Load] reads every file.
const Unlimited = math.MaxInt64

// SkipsBinary reports whether an entry is to be passed over if it is binary.
func (c *Command) SkipsBinary(e walk.Entry) bool { return !e.Named && !c.Binary }

// Load reads an entry into buf, which the File's Data replaces, unless it is UTF-8 and larger than limit.
func (c *Command) Load(buf []byte, e walk.Entry, limit int64) (f File, err error) {
	skipsBinary := c.SkipsBinary(e)
	readsOn := func(head []byte) bool {
		if c.Text.Decodes(head) {
			return true
		} else if skipsBinary && textfile.IsBinary(head) {
			return false
		}
		if limit != Unlimited && e.Path != "-" {
			info, err := os.Stat(e.Path)
			f.IsLarge = err == nil && info.Size() > limit
		}
		return !f.IsLarge
	}
	f.Data, err = buf, e.Err
	if err == nil {
		f.Data, err = walk.ReadFile(buf, e.Path, readsOn)
	}
	if err != nil {
		return f, textfile.FileError(e.Path, err)
	} else if f.IsLarge {
		return f, nil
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
		options.LineEnd, options.NonASCII, options.HighBytes, options.Code = false, false, false, false
	}
	f.Warning = options.Warning(options.Doubts(f.Text))
	return f, nil
}

// A languageTally counts the files of a walk that do not suit a script that needs their language.
type languageTally struct {
	none  atomic.Int64
	other atomic.Int64 // whose names are not those of --lang
}

func (c *Command) hasLanguage(path string, text []byte) bool {
	if !c.Text.Code {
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
	var filters string
	for _, name := range c.Walk.Types {
		filters += " --type " + name
	}
	if len(c.Walk.Globs) > 0 {
		filters += " --glob " + strings.Join(c.Walk.Globs, " ")
	}
	if found > 0 || filters == "" || c.Given("files-from") && c.Walk.Listed == 0 {
		return nil
	}
	return c.Warn("", "no file is left to search by"+filters+
		"; hidden files and those that git ignores need --hidden and --no-ignore")
}
