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
}

func main() { os.Exit(run()) }

func run() int {
	c := cli.New("ssam", about, examples, "")
	c.ScriptFlags()
	quiet := c.Bool(new(bool), "quiet", "n", "do not print the result")
	job := rewrite.Job{Command: c}
	inPlace := c.Bool(new(bool), "in-place", "i", "edit the files: all of them, or none if any fails")
	c.AllowSuffix("backup")
	c.String(&job.Backup, "backup", "with -i, keep each original under its name plus `suffix`")
	c.Bool(&job.KeepGoing, "keep-going", "", "with -i, write the other files when some fail")
	c.Bool(&job.Diff, "diff", "", "write nothing; print a unified diff")
	c.Bool(&job.Check, "check", "", "write nothing; exit 1 if any file would change")
	c.Bool(&c.Walk.Recursive, "recursive", "r", "with -i, --diff or --check, go into directories")
	c.WalkFlags()
	c.TextFlags()
	c.ColorFlag()
	c.StrictFlag()
	c.Advice = otherFlags
	c.Parse()

	given, paths, ok := c.ScriptArgument()
	if !ok {
		return c.Misuse("no script")
	}
	perFile := *inPlace || job.Diff || job.Check
	if c.Walk.Recursive && !perFile {
		return c.Misuse("--recursive needs -i, --diff or --check; for the syntax of sed -r, use -E")
	}
	for _, flag := range []string{"backup", "keep-going", "glob", "hidden", "no-ignore", "binary"} {
		if c.Given(flag) && !perFile {
			return c.Misuse("--%s needs -i, --diff or --check", flag)
		}
	}
	switch {
	case *inPlace && (slices.Contains(paths, "") || slices.Equal(given, []string{""}) && len(paths) > 0 && !exists(paths[0])):
		return c.Misuse("-i takes no suffix as an argument of its own: leave out the '', or write -i.bak to keep the originals")
	case c.Given("backup") && (job.Backup == "" || strings.ContainsAny(job.Backup, "/"+string(os.PathSeparator))):
		return c.Misuse("--backup needs a suffix such as .bak")
	case job.Backup != "" && slices.ContainsFunc(paths, func(p string) bool { return slices.Contains(paths, p+job.Backup) }):
		return c.Misuse("a file to edit is also where --backup would put the copy of another")
	case len(paths) > 0:
	case c.Walk.Recursive:
		paths = []string{"."}
	case *inPlace:
		return c.Misuse("-i needs files to edit")
	default:
		paths = []string{"-"}
	}
	if perFile {
		c.Refuse("w b B D", "with -i, --diff or --check, which treat each file by itself")
	}
	edits := false
	c.Notice(cli.Editing, &edits)
	writes := false
	c.Notice("w", &writes)
	script, err := c.Script(given...)
	if err != nil {
		c.Report("", err)
		return cli.Trouble
	}
	if *quiet && *inPlace && !edits && c.Warn("", "-i writes the edited text, not what p prints; to keep only some lines, write x v/re/ d") != nil {
		return cli.Trouble
	}
	if !perFile {
		return (&filter{Command: c, script: script, quiet: *quiet, watchesEnds: edits && (writes || !*quiet)}).run(paths)
	}
	if job.Script = script; job.Diff || job.Check {
		return job.Run(context.Background(), paths)
	}
	return job.Run(signals.Catch(os.Interrupt), paths)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
