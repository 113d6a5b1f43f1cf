// Samd is sam without its terminal part: it reads commands from the standard
// input and runs each as it arrives. The manual is docs/samd.md.
package main

import (
	"os"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/console"
	"github.com/sam9-tools/sam9/internal/walk"
)

const about = `usage: samd [flags] [file ...]

Samd edits files as sam -d does. It reads commands from the standard input and
runs each as it arrives. An interrupt cancels the running command.
`

const examples = `  samd main.go                                    edit at the terminal
  printf ',s/old/new/g\nw\n' | samd --strict f    edit, and stop at any error
  printf 'X ,x/old/ c/new/\nX w\n' | samd *.go    edit several files
`

func main() {
	c := cli.New("samd", about, examples, "")
	c.Bool(new(bool), "no-download", "d", "accepted for sam's sake; samd has no terminal part")
	strict := c.Bool(new(bool), "strict", "", "stop at the first error, with exit status 1")
	c.TextFlags()
	c.Parse()
	os.Exit(console.Run(c, walk.Expand(c.Operands()), *strict))
}
