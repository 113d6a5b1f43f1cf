// Acmesam runs a sam script on acme's live windows. The manual is docs/acme.md.
package main

import (
	"context"
	"os"
	"strconv"
	"strings"

	"github.com/sam9-tools/sam9/internal/acmewin"
	"github.com/sam9-tools/sam9/internal/cli"
)

const about = `usage: acmesam [flags] script ...

Acmesam runs a sam script on the acme window whose tag it is run from. Dot starts
as the selection, and the changes are one step of Undo. An error changes nothing.
The arguments after the flags are joined into the script.
`

const examples = `  acmesam ', x/colour/ c/color/'              edit the whole body
  acmesam -E --diff 'X/\.go$/ ,s/\<a\>/b/g'   preview a change to every Go window
  acmesam ', x/TODO.*/ p'                     list addresses that button 3 opens
  acmesam --look 'xb/Errorf\(/'               select the next such call
`

func main() { os.Exit(run()) }

func run() int {
	c := cli.New("acmesam", about, examples, "")
	c.ScriptFlags()
	job := acmewin.Job{Command: c}
	c.In(cli.ActionGroup)
	c.Int(&job.Window, "win", "", "run on the window with this `id`, not that of $winid")
	c.Bool(&job.Diff, "diff", "", "change nothing; print a unified diff")
	c.Bool(&job.Look, "look", "", "select and show the script's next selection after dot")
	c.ColorFlag()
	c.StrictFlag()
	c.StopAtOperand = true
	c.Parse()

	var given []string
	switch {
	case job.Look && job.Diff:
		return c.Misuse("choose only one of --look and --diff")
	case len(c.Operands()) > 0:
		given = []string{strings.Join(c.Operands(), " ")}
	case !c.HasScript():
		return c.Misuse("no script")
	}
	c.Notice(`X Y " b n`, &job.AllWindows)
	c.Refuse("B D cd", "in acmesam, which leaves opening and closing windows to acme")
	c.Refuse("u", "in acmesam; use acme's Undo")
	if job.Look {
		c.Refuse(cli.AllButSelecting+" =", "with --look, which only selects")
	}
	var err error
	if job.Script, err = c.Script(given...); err != nil {
		c.Report("", err)
		return cli.Trouble
	}

	if !c.Given("win") {
		if job.Window, err = strconv.Atoi(os.Getenv("winid")); err != nil {
			if err := acmewin.Reachable(); err != nil {
				c.Printf("%v", err)
			} else {
				c.Printf("no window: run it from a window's tag, or use --win")
			}
			return cli.Trouble
		}
	}
	return job.Run(context.Background())
}
