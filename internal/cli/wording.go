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

// InFlags returns a library's message with flags in place of the options that it names. The name of a file stays as it is.
func InFlags(message string) string {
	flags := strings.NewReplacer(wording...)
	if before, rest, isOfFile := strings.Cut(message, "can't "); isOfFile && strings.Contains(rest, ` "`) {
		return flags.Replace(before) + "can't " + rest
	}
	return flags.Replace(message)
}
