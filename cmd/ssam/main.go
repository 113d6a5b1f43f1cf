// Ssam runs a sam script on a stream of text, or on each of many files.
// The manual is docs/ssam.md.
package main

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/rewrite"
	"github.com/sam9-tools/sam9/internal/signals"
)

const about = `usage: ssam [flags] [script] [file ...]

Ssam runs a sam script on the files, joined into one text, and prints the
result. With no files it reads the standard input. Dot starts as the whole text.
With -i, --diff or --check, the script runs on each file separately.
`

const examples = `  ssam 's/colour/color/g' notes.txt           replace every match
  ssam 'x/"[^"]*"/ x/ +/ c/_/' main.go        replace blanks, only in strings
  ssam -n 'x/(.+\n)+/ g/TODO/ p' notes.txt    print the paragraphs with a TODO
  ssam -E -r --diff 's/\<old\>/new/g' .       preview a rename across a tree
  ssam -E -r -i 's/\<old\>/new/g' .           make it, in every file or none
  ssam -r -i 'xnode/f($a)/ R/$a + 1/' .       rewrite code by its grammar
  ssam -r -i --confirm --replace a.b c/d .    replace plain text, asking each time
`

// otherFlags are those that users of sed and perl try first.
var otherFlags = map[string]string{
	"-p":                "ssam prints the result unless -n is given",
	"-b":                "a suffix for backups starts with . or ~, as in -i.bak; for any other, use --backup",
	"-l":                "to name the files that would change, use --check",
	"-a":                `for the fields of each line, write x y/[ \n]+/ and then g2 or the like`,
	"-s":                "-i, --diff and --check treat each file by itself",
	"-u":                "ssam writes as the text arrives, if the script allows",
	"-z":                `the text is one piece already, and \n matches a newline`,
	"-0":                `the text is one piece already, and \n matches a newline`,
	"-I":                "to ignore case, use --ignore-case, or s/re/text/i",
	"--regexp-extended": "use -E",
	"--silent":          "use -n",
	"--dry-run":         "use --diff",
	"--preview":         "use --diff",
	"--interactive":     "use -i --confirm",
	"-w":                `for whole words, pass -E and write \<word\>`,
}

func main() { os.Exit(run()) }

type settings struct {
	rewrite.Job
	quiet, inPlace, confirm bool
	replace                 []string
}

func (s *settings) define() {
	c := s.Command
	c.ScriptFlags()
	c.Pair(&s.replace, "replace", "in place of a script, replace the plain text `old new`")
	c.Bool(&c.Syntax.PreserveCase, "preserve-case", "", "ignore case, and write lower, UPPER or Capitalized to suit")
	c.In(cli.ActionGroup)
	c.Bool(&s.inPlace, "in-place", "i", "edit the files: all of them, or none if any fails")
	c.AllowSuffix("backup")
	c.Bool(&s.confirm, "confirm", "", "with -i, ask about each change")
	c.String(&s.Backup, "backup", "with -i, keep each original under its name plus `suffix`")
	c.Bool(&s.KeepGoing, "keep-going", "", "with -i, write the other files when some fail")
	c.Bool(&s.Diff, "diff", "", "write nothing; print a unified diff")
	c.Bool(&s.Check, "check", "", "write nothing; exit 1 if any file would change")
	c.Bool(&s.RequireChange, "require-change", "", "exit 1 if nothing changed")
	c.In(cli.OutputGroup)
	c.Bool(&s.quiet, "quiet", "n", "do not print the result")
	c.ColorFlag()
	c.ExplainFlag()
	c.In(cli.FileGroup)
	c.Bool(&c.Walk.Recursive, "recursive", "r", "with -i, --diff or --check, go into directories")
	c.WalkFlags()
	c.TextFlags()
	c.StrictFlag()
	c.Advice = otherFlags
}

func (s *settings) perFile() bool { return s.inPlace || s.Diff || s.Check }

// misuse returns what is wrong with the arguments taken together, or "".
func (s *settings) misuse(given, paths []string) string {
	if s.Walk.Recursive && !s.perFile() {
		return "--recursive needs -i, --diff or --check; for the syntax of sed -r, use -E"
	}
	for _, flag := range []string{"backup", "keep-going", "glob", "type", "hidden", "no-ignore", "binary"} {
		if s.Given(flag) && !s.perFile() {
			return "--" + flag + " needs -i, --diff or --check"
		}
	}
	switch {
	case s.confirm && (!s.inPlace || s.Diff || s.Check):
		return "--confirm needs -i, and cannot go with --diff or --check"
	case s.RequireChange && s.Check:
		return "--check and --require-change each exit 1 for the other's success; choose one"
	case s.replace != nil && s.HasScript():
		return "--replace stands in place of a script, so it cannot go with -e or -f"
	case s.inPlace && (slices.Contains(paths, "") || slices.Equal(given, []string{""}) && len(paths) > 0 && !exists(paths[0])):
		return "-i takes no suffix as an argument of its own: leave out the '', or write -i.bak to keep the originals"
	case s.Given("backup") && (s.Backup == "" || strings.ContainsAny(s.Backup, "/"+string(os.PathSeparator))):
		return "--backup needs a suffix such as .bak"
	case s.Backup != "" && overlapsBackups(paths, s.Backup):
		return "a file to edit is also where --backup would put the copy of another"
	case s.inPlace && len(paths) == 0 && !s.Walk.Recursive && !s.Given("files-from"):
		return "-i needs files to edit"
	}
	return ""
}

func overlapsBackups(paths []string, suffix string) bool {
	sorted := slices.Sorted(slices.Values(paths))
	return slices.ContainsFunc(paths, func(path string) bool {
		_, found := slices.BinarySearch(sorted, path+suffix)
		return found
	})
}

func run() int {
	c := cli.New("ssam", about, examples, "")
	s := settings{Job: rewrite.Job{Command: c}}
	s.define()
	c.Parse()

	given, paths, ok := c.ScriptArgument()
	if !ok {
		return c.Misuse("no script")
	}
	paths, err := c.WithListed(paths)
	if err != nil {
		return c.Report("", err)
	}
	if misuse := s.misuse(given, paths); misuse != "" {
		return c.Misuse("%s", misuse)
	}
	if len(paths) == 0 && !c.Given("files-from") {
		paths = []string{map[bool]string{false: "-", true: "."}[c.Walk.Recursive]}
	}

	if s.perFile() {
		c.Refuse("w b B D", "with -i, --diff or --check, which treat each file by itself")
	}
	if s.confirm {
		c.Refuse("m", "with --confirm, which would ask about each half of a move by itself")
	}
	edits, writes := s.replace != nil, false
	c.Notice(cli.Editing, &edits)
	c.Notice("w", &writes)
	if s.replace != nil {
		s.Script, err = c.Replacement(s.replace[0], s.replace[1])
	} else {
		s.Script, err = c.Script(given...)
	}
	if err == nil && s.quiet && s.inPlace && !edits {
		err = c.Warn("", "-i writes the edited text, not what p prints; to keep only some lines, write x v/re/ d")
	}
	if err == nil && s.confirm {
		s.Asker, err = rewrite.NewAsker(c)
	}
	switch {
	case err != nil:
		c.Report("", err)
		return cli.Trouble
	case !s.perFile():
		f := filter{Command: c, script: s.Script, quiet: s.quiet, mustChange: s.RequireChange}
		f.watchesEnds = edits && (writes || !s.quiet)
		return f.run(paths)
	case s.Diff || s.Check:
		return s.Run(context.Background(), paths)
	}
	return s.Run(signals.Catch(os.Interrupt), paths)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
