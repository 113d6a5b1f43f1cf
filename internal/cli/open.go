package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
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
	taken, binary, noLanguage atomic.Int64
	otherLanguage             atomic.Int64 // by their names, than that of --lang
	languages                 sync.Map     // of the files that are taken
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
	if c.Text.Code {
		own = sam.LanguageOf(e.Path, in.Head())
		c.tally.languages.LoadOrStore(cmp.Or(c.Syntax.Language, own), true)
	}
	startsBinary := r.SkipsBinary && textfile.IsBinary(in.Head())
	if needsOne && own == "" && c.Syntax.Language == "" && !startsBinary {
		if r.SkipsBinary && in.IsBinary() {
			c.tally.binary.Add(1)
			return in, Binary, nil
		}
		c.tally.noLanguage.Add(1)
		return in, NoLanguage, nil
	}
	if err = in.Load(); startsBinary || r.SkipsBinary && in.IsHeld() && in.IsBinary() {
		c.tally.binary.Add(1)
		return in, Binary, err
	}
	c.tally.taken.Add(1)
	if needsOne && own != "" && c.Syntax.Language != "" && own != sam.LanguageNamed(c.Syntax.Language) {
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

// EndWalk says what a walk has left out, and whether its files' languages could read the script.
// It is told how many files were found, and whether any that is binary has had a warning.
func (c *Command) EndWalk(script *sam.Script, found int, warnedOfBinary bool) (err error) {
	for _, doubt := range c.Walk.Doubts.All() {
		err = cmp.Or(err, c.Warn("", doubt))
	}
	var languages []string
	for name := range c.tally.languages.Range {
		languages = append(languages, name.(string))
	}
	slices.Sort(languages)
	if fault := script.Check(languages...); fault != nil {
		return fault
	}
	taken := c.tally.taken.Load()
	if n := c.tally.noLanguage.Load(); n > 0 {
		passed := fmt.Errorf("passed over %s in no known language; --lang names one", Plural(int(n), "file"))
		if taken == 0 {
			return passed
		} else if !c.NoWarnings {
			c.Printf("%v", passed)
		}
	}
	switch n := c.tally.otherLanguage.Load(); {
	case n > 0:
		return cmp.Or(err, c.Warn("", fmt.Sprintf("--lang read %s of other languages as %s; to choose files by language, use -t",
			Plural(int(n), "file"), c.Syntax.Language)))
	case found == 0:
		return cmp.Or(err, c.warnOfEmptyWalk())
	case taken == 0 && c.tally.binary.Load() > 0 && !warnedOfBinary:
		return cmp.Or(err, c.Warn("", "no file is left to search; binary files need --binary"))
	}
	return err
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
