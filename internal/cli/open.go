package cli

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A Verdict says whether the script is to run on a file of a walk. It always does on one that is named.
type Verdict uint8

const (
	Taken Verdict = iota
	Binary
	NoLanguage // and the script needs one
)

// A tally counts the files of a walk.
type tally struct {
	taken, noLanguage atomic.Int64
	otherLanguage     atomic.Int64 // by their names, than that of --lang
}

// Open opens and loads an entry. If the Input is not nil, it must be closed. One that is
// taken and not held may yet prove to be binary.
func (c *Command) Open(e walk.Entry, r textfile.Request) (in *textfile.Input, v Verdict, err error) {
	if e.Err != nil {
		return nil, Taken, textfile.FileError(e.Path, e.Err)
	}
	r.Paths, r.SkipsBinary = []string{e.Path}, !e.Named && !c.Binary
	if in, err = textfile.Open(c.Text, r); err != nil {
		return nil, Taken, err
	}
	own, needsOne := "", c.Text.Code && !e.Named
	if needsOne {
		own = sam.LanguageOf(e.Path, in.Head())
	}
	startsBinary := r.SkipsBinary && textfile.IsBinary(in.Head())
	if needsOne && own == "" && c.Syntax.Language == "" && !startsBinary {
		if r.SkipsBinary && in.IsBinary() {
			return in, Binary, nil
		}
		c.tally.noLanguage.Add(1)
		return in, NoLanguage, nil
	}
	if err = in.Load(); startsBinary || r.SkipsBinary && in.IsHeld() && in.IsBinary() {
		return in, Binary, err
	}
	c.tally.taken.Add(1)
	if own != "" && c.Syntax.Language != "" && own != sam.LanguageNamed(c.Syntax.Language) {
		c.tally.otherLanguage.Add(1)
	}
	return in, Taken, err
}

// Plural returns a number and a noun to suit it.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// EndWalk is told how many files a walk has found, and says what it has left out.
func (c *Command) EndWalk(found int) (err error) {
	for _, doubt := range c.Walk.Doubts.All() {
		err = c.Warn("", doubt)
	}
	if n := c.tally.noLanguage.Load(); n > 0 {
		passed := fmt.Errorf("passed over %s in no known language; --lang names one", Plural(int(n), "file"))
		if c.tally.taken.Load() == 0 {
			return passed
		} else if !c.NoWarnings {
			c.Printf("%v", passed)
		}
	}
	if n := c.tally.otherLanguage.Load(); n > 0 {
		return c.Warn("", fmt.Sprintf("--lang read %s of other languages as %s; to choose files by language, use -t",
			Plural(int(n), "file"), c.Syntax.Language))
	}
	if found > 0 {
		return err
	}
	return errors.Join(err, c.warnOfEmptyWalk())
}

func (c *Command) warnOfEmptyWalk() error {
	var filters string
	for _, name := range c.Walk.Types {
		filters += " --type " + name
	}
	if len(c.Walk.Globs) > 0 {
		filters += " --glob " + strings.Join(c.Walk.Globs, " ")
	}
	switch {
	case c.Given("files-from") && c.Walk.Listed == 0, filters == "" && !c.Walk.LeftOut.Load():
		return nil
	case filters != "":
		filters = " by" + filters
	}
	return c.Warn("", "no file is left to search"+filters+"; hidden files and those that git ignores need --hidden and --no-ignore")
}
