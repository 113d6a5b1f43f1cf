// Package cli is what the commands share in talking to their users: flags,
// scripts and their errors, hints and colour.
package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

// Exit statuses.
const (
	OK      = 0
	Failed  = 1 // a command failed, or the answer is no
	Trouble = 2 // nothing ran, or a file could not be read or written
)

// version is set by the linker for an archive.
var version string

// Version returns the version of the commands.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	if version == "" {
		return "devel"
	}
	return version
}

// A Command is one run of a program.
type Command struct {
	*pflag.FlagSet
	name            string
	about, examples string

	help, version            bool
	basic, extended, literal bool
	sandbox                  bool
	encoding, color          string
	scriptFiles, scripts     []string
	sources                  []source
	habits                   habits

	// These are set by Parse.
	Syntax sam.Options
	Text   textfile.Options
	Walk   walk.Options
	Binary bool // a walk takes binary files too
}

// New returns a Command with the flags that every program has. The short form
// of --ignore-case may be empty.
func New(name, about, examples, ignoreCase string) *Command {
	c := &Command{FlagSet: pflag.NewFlagSet(name, pflag.ContinueOnError), name: name, about: about, examples: examples, color: "auto"}
	c.SortFlags = false
	c.BoolVarP(&c.basic, "basic", "G", false, "patterns are in ed's basic syntax")
	c.BoolVarP(&c.extended, "extended", "E", false, "patterns are in egrep's extended syntax")
	c.BoolVarP(&c.literal, "literal", "F", false, "patterns are plain text")
	c.BoolVarP(&c.Syntax.IgnoreCase, "ignore-case", ignoreCase, false, "patterns ignore case")
	c.BoolVar(&c.sandbox, "sandbox", false, "refuse shell and file commands")
	return c
}

// TextFlags adds the flags for how files are stored.
func (c *Command) TextFlags() {
	c.StringVar(&c.encoding, "encoding", "", "files with no byte-order mark are in the encoding `name`")
	c.BoolVar(&c.Text.Raw, "raw", false, "show the script byte-order marks and carriage returns")
}

// WalkFlags adds the flags for which files a directory yields.
func (c *Command) WalkFlags() {
	c.StringArrayVarP(&c.Walk.Globs, "glob", "g", nil, "in directories, take only files that match `glob`; !glob excludes")
	c.BoolVar(&c.Walk.Hidden, "hidden", false, "in directories, take hidden files too")
	c.BoolVar(&c.Walk.NoIgnore, "no-ignore", false, "in directories, take files that git ignores too")
	c.BoolVar(&c.Binary, "binary", false, "in directories, take binary files too")
}

// ColorFlag adds --color.
func (c *Command) ColorFlag() {
	c.StringVar(&c.color, "color", "auto", "`when` to colour: auto, always or never")
	c.Lookup("color").NoOptDefVal = "always"
}

// Color reports whether to colour the standard output.
func (c *Command) Color() bool {
	return c.color == "always" ||
		c.color == "auto" && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && IsTerminal(os.Stdout)
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Parse parses the program's arguments. It exits after --help, --version or
// an error.
func (c *Command) Parse() {
	c.BoolVarP(&c.help, "help", "h", false, "print this help")
	c.BoolVar(&c.version, "version", false, "print the version")
	err := c.FlagSet.Parse(joinColor(os.Args[1:]))
	switch {
	case err != nil:
	case c.help:
		fmt.Printf("%s\nFlags:\n%s\nExamples:\n%s", c.about, c.FlagUsages(), c.examples)
		os.Exit(OK)
	case c.version:
		fmt.Printf("%s (sam9) %s\n", c.name, Version())
		os.Exit(OK)
	default:
		err = c.settle()
	}
	if err != nil {
		os.Exit(c.Misuse("%v", err))
	}
}

// joinColor lets --color take its value as the next argument, though it may have none.
func joinColor(args []string) (joined []string) {
	for i := 0; i < len(args); i++ {
		if args[i] == "--" {
			return append(joined, args[i:]...)
		}
		if joined = append(joined, args[i]); args[i] == "--color" && i+1 < len(args) && isColorChoice(args[i+1]) {
			joined[len(joined)-1] += "=" + args[i+1]
			i++
		}
	}
	return joined
}

func isColorChoice(s string) bool { return s == "auto" || s == "always" || s == "never" }

func (c *Command) settle() (err error) {
	for dialect, chosen := range [...]bool{regexp9.Basic: c.basic, regexp9.Extended: c.extended, regexp9.Literal: c.literal} {
		if chosen && c.Syntax.Dialect != regexp9.Plan9 {
			return errors.New("choose only one of -G, -E and -F")
		}
		if chosen {
			c.Syntax.Dialect = regexp9.Dialect(dialect)
		}
	}
	if !isColorChoice(c.color) {
		return fmt.Errorf("--color is auto, always or never, not %q", c.color)
	}
	if c.sandbox {
		c.Refuse("< > | ! b B D e r w f cd", "under --sandbox")
	}
	if c.encoding != "" {
		c.Text.Charset, err = textfile.LookupCharset(c.encoding)
	}
	return errors.Join(err, c.Walk.Check())
}

// AllButSelecting lists the commands that do more than select text in one file.
const AllButSelecting = `a c i d s m t u q n b B D e r w f cd X Y " < > | !`

// Refuse makes the listed commands an error in the script, for the given reason.
func (c *Command) Refuse(commands, reason string) {
	earlier := c.Syntax.Allow
	c.Syntax.Allow = func(name string) error {
		if earlier != nil {
			if err := earlier(name); err != nil {
				return err
			}
		}
		if strings.Contains(" "+commands+" ", " "+name+" ") {
			return fmt.Errorf("`%s' is not allowed %s", name, reason)
		}
		return nil
	}
}

// Printf prints one line on the standard error, after the program's name.
func (c *Command) Printf(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "%s: %s\n", c.name, fmt.Sprintf(format, args...))
}

// Warn prints a warning about a file.
func (c *Command) Warn(path, warning string) {
	c.Printf("%s: warning: %s", textfile.DisplayName(path), warning)
}

// Misuse reports a wrong invocation, and returns the exit status for it.
func (c *Command) Misuse(format string, args ...any) int {
	c.Printf(format, args...)
	usage, _, _ := strings.Cut(c.about, "\n")
	fmt.Fprintf(os.Stderr, "%s\nRun %s --help for more.\n", usage, c.name)
	return Trouble
}
