package cli

import "strings"

// wording has what the libraries' messages tell a programmer to do, and what a user of the commands does for that.
var wording = []string{
	"regexp9.Basic", "-G",
	"regexp9.Extended", "-E",
	"regexp9.Literal", "-F",
	"regexp9.Perl", "-P",
	"Options.Args", "--arg",
	"Options.IgnoreCase", "--ignore-case",
	"Options.Language", "--lang",
	"decode the text as Latin-1", "pass --encoding latin1",
	"print the result, and", "leave out -n and",
	"this looks like a suffix for backups", "a suffix for backups is attached to the flag, as in -i.bak",
}

// InFlags returns a library's message with flags in place of the options that it names.
func InFlags(message string) string { return strings.NewReplacer(wording...).Replace(message) }
