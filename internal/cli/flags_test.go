package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestFlags(t *testing.T) {
	for args, want := range map[string]string{
		"a -n b":                   "true false  0 [] auto [a b]",
		"-nC3 -e x -ey -- -n":      "true false  3 [x y] auto [-n]",
		"--context=2 --color f":    "false false  2 [] always [f]",
		"--color never - -ni.bak":  "true true .bak 0 [] never [-]",
		"--in-place=~ --backup .b": "false true .b 0 [] auto []",
		"-x":                       "unknown flag -x",
		"-v":                       "unknown flag -v; use v",
		"-C":                       "-C needs a value",
		"-Cx":                      `-C needs a number, not "x"`,
		"--quiet=1":                "--quiet takes no value",
		"--color=blue":             `--color is one of always, never, not "blue"`,
	} {
		f := Flags{Advice: map[string]string{"-v": "use v"}}
		var quiet, inPlace bool
		var context int
		var scripts []string
		backup, color := "", "auto"
		f.Bool(&quiet, "quiet", "n", "")
		f.Bool(&inPlace, "in-place", "i", "")
		f.AllowSuffix("backup")
		f.String(&backup, "backup", "")
		f.Int(&context, "context", "C", "")
		f.Strings(&scripts, "expression", "e", "")
		f.Choice(&color, "color", "", "always", "never")
		got := fmt.Sprint(f.parse(strings.Fields(args)))
		if got == "<nil>" {
			got = strings.TrimSpace(fmt.Sprintln(quiet, inPlace, backup, context, scripts, color, f.Operands()))
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", args, got, want)
		}
	}
}

func TestRefuseAndNotice(t *testing.T) {
	c, seen := New("test", "", "", ""), false
	c.Refuse("w |", "here")
	c.Notice("d", &seen)
	if _, err := c.Script("x/a/ p"); err != nil || seen {
		t.Errorf("got %v, and a d: %v", err, seen)
	}
	if _, err := c.Script("d\n|cat"); err == nil || err.Error() != "2:1: `|' is not allowed here" || !seen {
		t.Errorf("got %v, and a d: %v", err, seen)
	}
}
