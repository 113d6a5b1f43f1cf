// Samgrep prints what a structural regular expression selects in files and
// directory trees. The manual is docs/samgrep.md.
package main

import (
	"fmt"
	"io/fs"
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
  samgrep -g '*.go' 'xb/errors\.New\(/'              whole calls, however many lines
  samgrep 'x/(.*)=(.*)/ p/\2 \1\n/' config           print in a form of your own
`

func main() { os.Exit(run()) }

func run() int {
	c := cli.New("samgrep", about, examples, "i")
	c.ScriptFlags()
	search := report.Search{Command: c}
	// Of -q, -l and -c, the earlier wins, as in grep.
	formats := []struct {
		chosen *bool
		format report.Format
	}{
		{c.Bool(new(bool), "quiet", "q", "print nothing; stop at the first selection"), report.Nothing},
		{c.Bool(new(bool), "files-with-matches", "l", "print only the names of files with a selection"), report.Names},
		{c.Bool(new(bool), "count", "c", "print only the number of selections in each file"), report.Counts},
		{c.Bool(new(bool), "json", "", "print a JSON object for each selection"), report.JSON},
		{c.Bool(new(bool), "addr", "", "print each selection as file:#q0,#q1"), report.Addresses},
		{c.Bool(new(bool), "plumb", "", "send the first selection to the plumber, to open in the editor"), report.First},
	}
	c.Int(&search.Context, "context", "C", "show whole lines, and `n` more before and after")
	c.Bool(new(bool), "recursive", "r", "accepted for grep's sake; samgrep always goes into directories")
	c.WalkFlags()
	c.TextFlags()
	c.ColorFlag()
	c.StrictFlag()
	c.Advice = map[string]string{
		"-v":        "for the lines that do not match, write x v/re/",
		"-x":        "for whole lines, write x/^re$/",
		"-R":        "samgrep always goes into directories",
		"--include": "use -g",
		"--exclude": "use -g '!glob'",
	}
	c.Parse()

	for _, f := range formats {
		switch {
		case !*f.chosen:
		case search.Format == report.Text:
			search.Format = f.format
		case f.format >= report.JSON && search.Format != report.Nothing:
			return c.Misuse("choose only one of -l, -c, --json, --addr and --plumb")
		}
	}
	if search.Context < 0 {
		return c.Misuse("-C needs a number of lines")
	}
	if !c.Given("context") {
		search.Context = -1
	}
	given, paths, ok := c.ScriptArgument()
	if !ok {
		return c.Misuse("no expression")
	}
	c.Refuse(cli.AllButSelecting, "in samgrep, which only selects")
	if search.Format >= report.JSON {
		c.Refuse("=", "with --json, --addr or --plumb")
	}
	var err error
	if search.Script, err = c.Script(given...); err != nil {
		if c.Report("", err); err != cli.ErrStrict && len(given) == 1 && len(given[0]) < 60 && !strings.ContainsAny(given[0], "/\n") {
			c.Printf("to search for a pattern, write x/%s/", given[0])
		}
		return cli.Trouble
	}
	if c.WarnOfWhole(mistakenForPattern) != nil {
		return cli.Trouble
	}

	if len(paths) == 0 {
		paths = []string{"."}
		if info, err := os.Stdin.Stat(); err == nil && (info.Mode().IsRegular() || info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0) {
			paths = []string{"-"}
		}
	}
	c.Walk.Recursive = true
	search.Send = func(path string, start, end int) error { return plumbing.Edit("samgrep", path, start, end) }
	return search.Run(paths)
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
