package cli

import (
	_ "embed"
	"flag"
	"fmt"
	"strings"
)

// A Group is a heading in the list of flags.
type Group int

const (
	ScriptGroup Group = iota
	ActionGroup
	OutputGroup
	FileGroup
	OtherGroup
)

var headings = [...]string{"The script", "What to do", "Output", "Files", "Other flags"}

// In puts the flags that are defined next in a group.
func (f *Flags) In(g Group) { f.group = g }

//go:embed language.txt
var languageHelp string

func (f *Flags) usage(o *option) (value, usage string) {
	return flag.UnquoteUsage(f.set.Lookup(o.long))
}

func (c *Command) printHelp() {
	if topics := c.Operands(); len(topics) > 0 && topics[0] == "language" {
		fmt.Print(languageHelp)
		return
	}
	var out strings.Builder
	for group, heading := range headings {
		heading = "\n" + heading + ":\n"
		for _, o := range c.options {
			if o.group != Group(group) {
				continue
			}
			value, usage := c.usage(o)
			short := "   "
			if o.short != "" {
				short = "-" + o.short + ","
			}
			fmt.Fprintf(&out, "%s  %s --%-19s %s\n", heading, short, o.long+" "+value, usage)
			heading = ""
		}
	}
	fmt.Printf("%s%s\nExamples:\n%s\nFor the commands and the patterns, run %s --help language.\n", c.about, &out, c.examples, c.name)
}
