package script

import (
	"fmt"
	"strings"
	"sync"

	"github.com/sam9-tools/sam9/regexp9"
)

// A script that is refused was often written for sed, awk or perl. Its error
// keeps sam's words, and adds how the job is spelled here.

// A saying is how another tool spells a command, and what to tell its users.
// In the advice, ${name} is a group of the shape.
type saying struct {
	shape  *regexp9.Regexp
	advice string
}

// sayings are tried in order on the text from the start of a command.
var sayings = sync.OnceValue(func() (all []saying) {
	const (
		pattern = `/([^/\]|\\.)*/`
		address = `([0-9]+|\$|` + pattern + `)`
		prefix  = `(` + address + `(,` + address + `)?)? *`
		parts   = `(/([^/\]|\\.)*){2}/`
		end     = ` *([;}].*)?$`
	)
	for _, s := range [][2]string{
		{prefix + `(y|tr)/(?<from>[^-/'][^/']*)/(?<to>([^-/'][^/']*)?)/` + end,
			"to map characters, pass the text through tr: |tr '${from}' '${to}'"},
		{prefix + `(y|tr)` + parts + end, "to map characters, pass the text through tr, as in |tr abc xyz"},
		{`%`, "the whole text is a comma, as in ,s/old/new/g"},
		{`\\[^[:alnum:]]`, "for each line that matches, write x g/re/ and then the command, with any delimiter for /"},
		{`(?<re>` + pattern + `) *! *d`, "to delete the lines that do not match, write x v${re} d"},
		{`(?<re>` + pattern + `) *!`, "for the lines that do not match, write x v${re} and then the command"},
		{`\$ *!`, "for every line but the last, write x vlast and then the command"},
		{`(?<lines>[0-9]+(,[0-9]+)?) *!`, "for the other lines, write x v${lines} and then the command"},
		{address + `(,` + address + `)? *!`, "! runs a shell command; for the other lines, use x and then v"},
		{`(?<n>[0-9]+) *q`, "to keep only the lines up to there, write x v1,${n} d"},
		{`(?<n>[0-9]+) *Q`, "to drop that line and all after it, write ${n},$$ d"},
		{`(?<re>` + pattern + `) *q`, "to drop what follows the first line that matches, write 0${re}-++#0,$$ d"},
		{`(?<re>` + pattern + `) *Q`, "to drop the first line that matches and all after it, write 0${re}-0,$$ d"},
		{`(?<turns>[0-9]+~[0-9]+)`, "for every nth line, write x g${turns} and then the command"},
		{pattern + `I`, "to ignore case, pass Options.IgnoreCase"},
		{`(?<re>` + pattern + `) *(?<op>[aic])( +[[:alnum:]]|\\)`, `for each line that matches, write x g${re} ${op}/text\n/`},
		{`(?<at>` + prefix + `)(?<op>[aic])( +([^/]|//)|\\)`, `a text goes between delimiters, with its own newline: ${at}${op}/text\n/`},
		{prefix + `s` + parts + `[gi0-9]*p`, "s has no p flag; to keep only the lines that change, print the result, and write " +
			"x { v/re/ d; g/re/ s/re/text/ }"},
		{prefix + `s` + parts + `[gi0-9]*[mM]`, "^ and $$ match at every line already, so leave out the m"},
		{prefix + `s` + parts + `[gi0-9]*s`, "for a . that matches newline, start the pattern with (?s)"},
		{prefix + `s` + parts + `[gi0-9]*w`, "s has no w flag; write the result with w name on a line of its own"},
		{prefix + `s` + parts + `[gi0-9]*e`, "s runs no code; to pass each match through a command, write x/re/ |command"},
		{`s/(([^/\]|\\.)*/){2}[^/;]*/`, `the pattern or the text holds the delimiter; write \/ for it, or choose another, as in s:old:new:`},
		{prefix + `G`, `there is no hold space; to put an empty line after each line, write x a/\n/`},
		{prefix + `([NPD]|:[a-z]|[bT][a-z]*|t[a-z]*)` + end, `a pattern can hold \n, so lines need no joining and no labels: x/\n/ c/ /`},
		{prefix + `[hHxg]` + end, "there is no hold space; m and t move and copy text, and |tac reverses the lines"},
		{`.*(\<(print|printf|length|NR|NF|BEGIN|END|unless|chomp)\>|\$[_0-9])`, `this is not awk or perl; to print a field of each line, write x x/[^ \n]+/ g2 p/&\n/`},
		{`(\.[[:alnum:]]+|~)$`, "this looks like a suffix for backups"},
	} {
		start := regexp9.MustCompileWith(`\A`+s[0], regexp9.Options{Dialect: regexp9.Extended})
		all = append(all, saying{start, s[1]})
	}
	return all
})

// adviceAt returns what to tell someone who wrote the command at a place, or "".
func adviceAt(at Place) string {
	const longest = 400 // people type these by hand
	line := strings.TrimSuffix(at.source[at.offset:], "\n")
	if len(line) > longest {
		return ""
	}
	// The shapes have / for the delimiter.
	takesDelimiter := len(line) > 1 && strings.Contains("sy", line[:1])
	if takesDelimiter && strings.Contains("|#,:@%!", line[1:2]) && !strings.Contains(line, "/") {
		line = strings.ReplaceAll(line, line[1:2], "/")
	}
	for _, s := range sayings() {
		if match := s.shape.FindStringSubmatchIndex(line); match != nil {
			return printable(string(s.shape.ExpandString(nil, s.advice, line, match)))
		}
	}
	return ""
}

// advised adds to a fault in the syntax of a command the way out, if one is known.
func (p *parser) advised(e *Fault) *Fault {
	for _, at := range []Place{p.latest, p.start} {
		if advice := adviceAt(at); advice != "" {
			e.Err = &TerseError{e.Err.Error(), advice, e.Err}
			break
		}
	}
	return e
}

// patternFault words a fault in a pattern, leaving its position to the script's Error.
func (p *parser) patternFault(e *regexp9.Error) error {
	fault := &TerseError{Message: e.Cause, Kind: e}
	switch before, rest := e.Expr[:e.Offset], e.Expr[e.Offset:]; {
	case p.Dialect == regexp9.Plan9 && strings.HasPrefix(rest, "-") && strings.HasPrefix(e.Cause, "malformed"):
		fault.Account = `in Plan 9 syntax a hyphen in a class is written \-; or pass regexp9.Extended`
	case p.Dialect == regexp9.Plan9 && (strings.HasPrefix(rest, "[]") || strings.HasPrefix(rest, "[^]")):
		fault.Account = `in Plan 9 syntax a bracket in a class is written \]; or pass regexp9.Extended`
	case before == "" && strings.HasPrefix(rest, "*"):
		fault.Account = `* repeats what is before it; write .* for any text, or \* for an asterisk`
	case p.Dialect == regexp9.Plan9 && strings.HasPrefix(e.Cause, "unknown flag") && strings.HasSuffix(before, "(?") &&
		(strings.HasPrefix(rest, "<") || strings.HasPrefix(rest, "P<")):
		fault.Account = "named groups need regexp9.Extended or regexp9.Perl"
	case strings.HasPrefix(rest, `\K`):
		fault.Account = `to change only the end of a match, nest the loops: x/name=[a-z]+/ x/[a-z]+\z/ c/new/`
	}
	return fault
}

// missingGroup explains a replacement that names a group which its pattern lacks.
func missingGroup(n int, p *Pattern, d regexp9.Dialect) error {
	fault := &TerseError{Message: fmt.Sprintf("the pattern has no group %d", n)}
	switch {
	case d == regexp9.Literal:
		fault.Account = `under regexp9.Literal it has no groups; write \\ for a backslash`
	case d == regexp9.Basic && strings.Contains(strings.ReplaceAll(p.String(), `\(`, ""), "("):
		fault.Account = `under regexp9.Basic a group is \( \); for ( ), pass regexp9.Extended`
	case d != regexp9.Basic && strings.Contains(p.String(), `\(`):
		fault.Account = `\( is a parenthesis here; write ( ) for a group, or pass regexp9.Basic`
	}
	return fault
}
