package sam_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

const basic, extended = regexp9.Basic, regexp9.Extended

func TestTheEndOfARange(t *testing.T) {
	checkScripts(t, sam.Options{Dialect: extended}, []scriptCase{
		{`s/.*/<&>/g`, "a\n\nb\n", "<a>\n<>\n<b>\n"},
		{`s/.*/<&>/g`, "a\nb", "<a>\n<b>"},
		{`s/.*/<&>/g`, "", "<>"},
		{`s/x*/-/g`, "\n\n", "-\n-\n"},
		{`s/.*/<&>/3`, "a\nb\n", "a\nb\n"},
		{`1,2 x/.*/ i/>/`, "a\nb\nc\n", ">a\n>b\nc\n"},
		{`x s/$/;/g`, "a\n\nb\n", "a;\n;\nb;\n"},
		{`x x/[^,]*/ glast c/_/`, "a,b\nc,\n", "a,_\nc,_\n"},
		{`$ x/^/ c/end/`, "a\n", "a\nend"},
		{`s/\z/end/`, "a\n", "a\nend"},
	})
}

func TestTheEdgesOfDot(t *testing.T) {
	checkScripts(t, sam.Options{Dialect: extended}, []scriptCase{
		{`s/\Aa|a\z/_/g`, "aa\naa\naa", "_a\naa\na_"},
		{`x/[a-z]+/ s/\A.|.\z/\u&/g`, "one three", "OnE ThreE"},
		{`x g/\Ab/ d`, "ab\nb\nc\n", "ab\nc\n"},
		{`x/[a-z]+/ g/(?-m)^ab$/ c/X/`, "ab cab ab", "X cab X"},
		{`xb/\Af\(/ d`, "f(1)f(2)", "f(2)"},
		{`y/\Aa/ c/_/`, "aaa", "_a_"},
		{`2/\Aa/ c/_/`, "a\na\na\n", "_\na\na\n"},
		{`2?a\z? c/_/`, "a\na\na", "a\na\n_"},
		{`s/(?-m:^a)|b$/_/g`, "ab\nab\n", "__\na_\n"},
	})
}

func TestSedSpellings(t *testing.T) {
	for _, dialect := range []regexp9.Dialect{basic, extended} {
		checkScripts(t, sam.Options{Dialect: dialect}, []scriptCase{
			{`s/,/\x27\x9\x{4e16}\x26\xc3\xa9/`, "a,b", "a'\t世&éb"},
			{"s/,/\\\n-\\\n/g", "a,b", "a\n-\nb"},
			{"s/,/\\\\\n,s/a/c/", "a,b", `c\b`},
			{`s/[^/]*$/X/`, "usr/lib", "usr/X"},
			{`s:[[:digit:]:]:_:g`, "a:1", "a__"},
			{`x/[]/]/ c/_/`, "a]/", "a__"},
			{`/[/]/ c/_/`, "a/", "a_"},
			{`s/[\]/_/`, `a\`, "a_"},
		})
	}
	checkScripts(t, sam.Options{}, []scriptCase{
		{`s/go/X/gi`, "Go go GO", "X X X"},
		{`s/go/X/I2`, "Go go GO", "Go X GO"},
		{`s/a/X/2g`, "aaa", "aXX"},
		{"s/a/b/\ns//c/ig", "aaA", "bcc"},
		{"s/a/b/i\ns/c/d/", "AC", "bC"},
	})
}

func TestPlacesInJoinedFiles(t *testing.T) {
	parts := func(yield func(int, string) bool) { _ = yield(0, "a") && yield(4, "empty") && yield(4, "b") }
	for script, want := range map[string]string{
		`x/y/ p/\%:\= /`:                  "a:2 b:1 b:2 ",
		`,s/x/x\nx/g; ,x/y/ p/\%:\= /`:    "a:3 b:1 b:2 ",
		`1d; u; ,x/y/ p/\%:\= /`:          "a:2 b:1 b:2 ",
		`2,3d; ,x/[xy]/ p/\%:\= /; $-1 k`: "a:1 b:1 ",
	} {
		var out bytes.Buffer
		_, err := sam.MustCompile(script).Run(t.Context(), nil, strings.NewReader("x\ny\ny\ny\n"), sam.Env{Stdout: &out, Parts: parts})
		if out.String() != want || err != nil {
			t.Errorf("%#q printed %q, %v; want %q", script, out.String(), err, want)
		}
	}
}
