// Samgrep prints what a structural regular expression selects in files and
// directory trees. The manual is docs/samgrep.md.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/plumbing"
	"github.com/sam9-tools/sam9/internal/report"
)

const about = `usage: samgrep [flags] expression [path ...]

Samgrep prints what a sam expression selects, as file:line:column:text. It goes
into directories. With no path it reads a piped standard input, or else the
current directory. It exits 0 if anything is selected, 1 if not, and 2 on an error.
`

const examples = `  samgrep 'x/TODO/'                                  every TODO, here and below
  samgrep 'xb/^func .*{$/ g/Lock/ v/Unlock/' .       functions that never unlock
  samgrep -t go 'xnode/errors.New($_)/'              whole calls, however many lines
  samgrep 'x/(.*)=(.*)/ p/\2 \1\n/' config           print in a form of your own
`

func main() { os.Exit(run()) }

// otherFlags are those that users of grep and ripgrep try first.
var otherFlags = map[string]string{
	"-v":             "for the lines that do not match, write 'x v/re/'",
	"--invert-match": "for the lines that do not match, write 'x v/re/'",
	"-x":             "for whole lines, write x/^re$/",
	"-R":             "samgrep always goes into directories",
	"-U":             `patterns can always match \n`,
	"-T":             "use -g '!*.ext'",
	"-Z":             "use -0",
	"-u":             "use --no-ignore, --hidden and --binary",
	"--include":      "use -g or -t",
	"--exclude":      "use -g '!glob'",
	"--exclude-dir":  "use -g '!name/'",
	"--replace":      "print a template with p/text/, or edit with ssam",
}

// A formatFlag chooses a format.
type formatFlag struct {
	format             report.Format
	long, short, usage string
}

// Of -q, -l and -c, the earlier wins, as in grep.
var formatFlags = []formatFlag{
	{report.Nothing, "quiet", "q", "print nothing; stop at the first selection"},
	{report.Names, "files-with-matches", "l", "print only the names of files with a selection"},
	{report.OtherNames, "files-without-match", "L", "print only the names of files with none"},
	{report.Counts, "count", "c", "print only the number of selections in each file"},
	{report.JSON, "json", "", "print a JSON object for each selection"},
	{report.Addresses, "addr", "", "print each selection as file:#q0,#q1"},
	{report.Vim, "vimgrep", "", "print the whole line of each selection, with its column in bytes"},
	{report.First, "plumb", "", "send the first selection to the plumber, to open in the editor"},
}

type settings struct {
	report.Search
	context  int
	patterns string
}

func (s *settings) define() {
	c := s.Command
	c.ScriptFlags()
	c.String(&s.patterns, "patterns", "select the matches of any line of `file`, in place of an expression")
	c.Bool(&c.Syntax.WholeWords, "word-regexp", "w", "the last pattern matches only whole words")
	c.In(cli.ActionGroup)
	for _, f := range formatFlags {
		c.Bool(new(bool), f.long, f.short, f.usage)
	}
	c.Int(&s.Most, "max-count", "m", "take at most `n` selections from each file")
	c.In(cli.OutputGroup)
	c.Int(&s.context, "context", "C", "show whole lines, and `n` more before and after")
	c.Int(&s.After, "after-context", "A", "show whole lines, and `n` more after")
	c.Int(&s.Before, "before-context", "B", "show whole lines, and `n` more before")
	c.Bool(&s.Bare, "only-matching", "o", "show only the selection, even in colour")
	c.Bool(&s.NoNames, "no-filename", "", "leave out the names of files")
	c.Bool(&s.Null, "null", "0", "end each file's name with a NUL")
	c.ColorFlag()
	c.ExplainFlag()
	c.WalkFlags()
	c.TextFlags()
	c.StrictFlag()
	c.Bool(new(bool), "recursive", "r", "accepted; samgrep always goes into directories")
	c.Bool(new(bool), "line-number", "n", "accepted; it always numbers lines")
	c.Bool(new(bool), "with-filename", "H", "accepted; it always names files")
	c.Advice = otherFlags
}

// settle works out what the flags mean together.
func (s *settings) settle() error {
	for _, f := range formatFlags {
		switch {
		case !s.Given(f.long):
		case s.Format == report.Text:
			s.Format = f.format
		case f.format != report.Counts && s.Format != report.Nothing:
			return errors.New("choose only one of -l, -L, -c, --json, --addr, --vimgrep and --plumb")
		}
	}
	for flag, n := range map[string]int{"-C": s.context, "-A": s.After, "-B": s.Before} {
		if n < 0 {
			return fmt.Errorf("%s needs a number of lines", flag)
		}
	}
	if !s.Given("after-context") {
		s.After = s.context
	}
	if !s.Given("before-context") {
		s.Before = s.context
	}
	s.InContext = s.Given("context") || s.Given("after-context") || s.Given("before-context")
	switch {
	case s.Most < 0:
		return errors.New("-m needs a number of selections")
	case s.Given("patterns") && s.HasScript():
		return errors.New("--patterns stands in place of an expression, so it cannot go with -e or -f")
	}
	return nil
}

func run() int {
	c := cli.New("samgrep", about, examples, "i")
	search := settings{Search: report.Search{Command: c, Most: math.MaxInt}}
	search.define()
	c.Parse()
	if err := search.settle(); err != nil {
		return c.Misuse("%v", err)
	}
	given, paths, ok := c.ScriptArgument()
	if !ok {
		return c.Misuse("no expression")
	}
	if !search.compile(given) {
		return cli.Trouble
	}
	paths, err := c.WithListed(paths)
	if err != nil {
		return c.Report("", err)
	}
	if len(paths) == 0 && !c.Given("files-from") {
		paths = []string{"."}
		info, err := os.Stdin.Stat()
		const streams = fs.ModeNamedPipe | fs.ModeSocket
		if err == nil && search.patterns != "-" && (info.Mode().IsRegular() || info.Mode()&streams != 0) {
			paths = []string{"-"}
		}
	}
	c.Walk.Recursive = true
	search.Send = func(path string, start, end int) error { return plumbing.Edit("samgrep", path, start, end) }
	return search.Run(paths)
}

// compile reports whether the expression can run.
func (s *settings) compile(given []string) bool {
	s.Refuse(cli.AllButSelecting, "in samgrep, which only selects")
	if s.Format >= report.JSON {
		s.Refuse("=", "with --json, --addr, --vimgrep or --plumb")
	}
	var err error
	if s.Given("patterns") {
		s.Script, err = s.Patterns(s.patterns)
	} else {
		s.Script, err = s.Command.Script(given...)
	}
	if err == nil {
		return s.WarnOfWhole(mistakenForPattern) == nil
	}
	s.Report("", err)
	if err != cli.ErrStrict && len(given) == 1 && len(given[0]) < 60 && !strings.ContainsAny(given[0], "/\n") {
		s.Printf("to search for a pattern, write x/%s/", given[0])
	}
	return false
}

// mistakenForPattern warns of an expression that grep would take for a pattern.
func mistakenForPattern(expression string) string {
	inside, slashed := strings.CutPrefix(expression, "/")
	_, after, _ := strings.Cut(strings.NewReplacer(`\\`, "", `\/`, "").Replace(inside), "/")
	switch {
	case expression == "" || strings.Contains(expression, "\n"):
	case strings.Trim(expression, "0123456789-") == "" && expression[0] != '-':
		return fmt.Sprintf("a number selects that line; to search for it, write x/%s/; for the line, write %[1]s p", expression)
	case slashed && after == "":
		return fmt.Sprintf("an address selects only the first match in each file; for all, write x%s; for the first, add p", expression)
	}
	return ""
}
