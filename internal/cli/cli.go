// Package cli is what the commands share in talking to their users: flags,
// scripts and their errors, warnings and colour.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"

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
	Flags
	name            string
	about, examples string

	help, version                  bool
	basic, extended, literal, perl bool
	args                           []string
	sandbox                        bool
	encoding, color, list          string
	scriptFiles, scripts           []string
	sources                        []source
	stopped                        atomic.Bool
	told                           sync.Map // the places of the scriptFaults that have been reported
	tally                          tally

	// These are set by Parse.
	Syntax sam.Options
	Text   textfile.Options
	Walk   walk.Options
	Binary bool       // a walk takes binary files too
	Trace  *sam.Trace // nil without --explain

	NoWarnings, Strict bool
}

// New returns a Command with the flags that every program has. The short form
// of --ignore-case may be empty.
func New(name, about, examples, ignoreCase string) *Command {
	c := &Command{name: name, about: about, examples: examples, color: "auto"}
	c.Bool(&c.basic, "basic", "G", "patterns are in ed's basic syntax")
	c.Bool(&c.extended, "extended", "E", "patterns are in egrep's extended syntax")
	c.Bool(&c.perl, "perl", "P", "patterns are in the syntax of Go and Perl, and texts take $1")
	c.Bool(&c.literal, "literal", "F", "patterns are plain text")
	c.Bool(&c.Syntax.IgnoreCase, "ignore-case", ignoreCase, "patterns ignore case")
	c.Strings(&c.args, "arg", "", "let templates take $name from `name=value`")
	c.String(&c.Syntax.Language, "lang", "read every file as code in the language `name`")
	c.Hint(sam.Languages)
	c.Bool(&c.sandbox, "sandbox", "", "refuse shell and file commands")
	c.In(OtherGroup)
	c.Bool(&c.NoWarnings, "no-warnings", "", "print no warnings")
	return c
}

// TextFlags adds the flags for how files are stored.
func (c *Command) TextFlags() {
	c.In(FileGroup)
	c.String(&c.encoding, "encoding", "files with no byte-order mark are in the encoding `name`")
	c.Bool(&c.Text.Raw, "raw", "", "show the script byte-order marks and carriage returns")
}

// WalkFlags adds the flags for which files a directory yields.
func (c *Command) WalkFlags() {
	c.In(FileGroup)
	c.String(&c.list, "files-from", "also take the files listed in `file`, or - for the standard input")
	c.Strings(&c.Walk.Types, "type", "t", "in directories, take only files of the type `name`, such as go or md")
	c.Hint(walk.Types)
	c.Strings(&c.Walk.Globs, "glob", "g", "in directories, take only files that match `glob`; !glob excludes")
	c.Bool(&c.Walk.Hidden, "hidden", "", "in directories, take hidden files too")
	c.Bool(&c.Walk.NoIgnore, "no-ignore", "", "in directories, take files that git ignores too")
	c.Bool(&c.Binary, "binary", "", "in directories, take binary files too")
}

// ColorFlag adds --color.
func (c *Command) ColorFlag() {
	c.In(OutputGroup)
	c.Choice(&c.color, "color", "`when` to colour: always, never, or auto (on a terminal)", "always", "never", "auto")
}

// ExplainFlag adds --explain.
func (c *Command) ExplainFlag() {
	c.In(OutputGroup)
	c.Bool(new(bool), "explain", "", "show how many pieces each loop and guard took in and passed on")
}

// Explain prints what --explain has found, if it was given.
func (c *Command) Explain(script *sam.Script) {
	if c.Trace != nil {
		fmt.Fprint(os.Stderr, c.Trace.Explain(script))
	}
}

// Workers returns how many files to work on at once, given the usual number.
func (c *Command) Workers(usual int) int {
	if c.Trace != nil { // its first pieces must be the first
		return 1
	}
	return usual
}

// Color reports whether to colour what is written to f.
func (c *Command) Color(f *os.File) bool {
	return c.color == "always" ||
		c.color == "auto" && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && IsTerminal(f)
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Parse parses the program's arguments. It exits after --help, --version or
// an error.
func (c *Command) Parse() {
	var shell string
	c.In(OtherGroup)
	c.Choice(&shell, "completions", "print completions for the `shell` bash, zsh or fish", "bash", "zsh", "fish")
	c.Bool(&c.help, "help", "h", "print this help; with the word language, the commands and patterns")
	c.Bool(&c.version, "version", "", "print the version")
	err := c.parse(os.Args[1:])
	switch {
	case err != nil:
	case c.help:
		c.printHelp()
		os.Exit(OK)
	case shell != "":
		fmt.Print(c.completions(shell))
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

func (c *Command) settle() (err error) {
	dialects := [...]bool{
		regexp9.Basic: c.basic, regexp9.Extended: c.extended, regexp9.Literal: c.literal, regexp9.Perl: c.perl,
	}
	for dialect, chosen := range dialects {
		if chosen && c.Syntax.Dialect != regexp9.Plan9 {
			return errors.New("choose only one of -G, -E, -P and -F")
		}
		if chosen {
			c.Syntax.Dialect = regexp9.Dialect(dialect)
		}
	}
	c.Syntax.Args = map[string]string{}
	for _, arg := range c.args {
		name, value, ok := strings.Cut(arg, "=")
		if !ok || !isName(name) {
			return fmt.Errorf("--arg needs name=value, with letters, digits and _ in the name and no digit first, not %q", arg)
		}
		c.Syntax.Args[name] = value
	}
	if _, err := sam.CompileWith("", c.Syntax); err != nil || c.Given("lang") && c.Syntax.Language == "" {
		return fmt.Errorf("--lang: %w", cmp.Or(err, errors.New("the name is empty")))
	}
	if c.Given("explain") {
		c.Trace = new(sam.Trace)
	}
	if c.sandbox {
		c.Refuse("< > | ! b B D e r w f cd", "under --sandbox")
	}
	if c.encoding != "" {
		c.Text.Charset, err = textfile.LookupCharset(c.encoding)
	}
	return errors.Join(err, c.Walk.Check())
}

func isName(s string) bool {
	const letters = "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return strings.IndexAny(s, letters) == 0 && strings.Trim(s, letters+"0123456789") == ""
}

const (
	// Editing lists the commands that change text.
	Editing = "a c i A C I R d s m t e r < |"
	// AllButSelecting lists the commands that do more than select text in one file.
	AllButSelecting = Editing + ` u q n b B D w f cd X Y " > !`
)

// Refuse makes the listed commands an error in the script, for the given reason.
func (c *Command) Refuse(commands, reason string) {
	c.watch(commands, func(name string) error { return fmt.Errorf("`%s' is not allowed %s", name, reason) })
}

// Notice sets *seen if the script has any of the listed commands.
func (c *Command) Notice(commands string, seen *bool) {
	c.watch(commands, func(string) error {
		*seen = true
		return nil
	})
}

func (c *Command) watch(commands string, react func(name string) error) {
	earlier := c.Syntax.Allow
	c.Syntax.Allow = func(name string) (err error) {
		if earlier != nil {
			err = earlier(name)
		}
		if err == nil && strings.Contains(" "+commands+" ", " "+name+" ") {
			err = react(name)
		}
		return err
	}
}

// Printf prints one line on the standard error, after the program's name.
func (c *Command) Printf(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "%s: %s\n", c.name, fmt.Sprintf(format, args...))
}

// Misuse reports a wrong invocation, and returns the exit status for it.
func (c *Command) Misuse(format string, args ...any) int {
	c.Printf(format, args...)
	usage, _, _ := strings.Cut(c.about, "\n")
	fmt.Fprintf(os.Stderr, "%s\nRun %s --help for more.\n", usage, c.name)
	return Trouble
}
