package script

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
)

const plan9, basic, extended, literal = regexp9.Plan9, regexp9.Basic, regexp9.Extended, regexp9.Literal

func describe(faults ...*Fault) (lines []string) {
	for _, f := range faults {
		lines = append(lines, fmt.Sprintf("%d:%d: %s", f.At.Line, f.At.Column(), Explain(f.Err)))
	}
	return lines
}

// For each dialect, a script and then the start of its one warning and a part of the rest.
var warned = map[regexp9.Dialect]map[string][2]string{
	plan9: {
		`s/\d+\d/N/`: {"1:3", "regexp9.Extended or regexp9.Perl"}, `x/a\w/`: {"1:4", "word"}, `/\s/`: {"1:2", "regexp9.Extended"}, `x g/\bb/`: {"1:5", "regexp9.Extended"},
		`x/[ \t]/`: {"1:5", "tab"}, `x/\r/`: {"1:3", "regexp9.Extended"}, `x/\<a\>/`: {"1:3", "regexp9.Extended"}, `x/a\>/`: {"1:4", "regexp9.Extended"},
		`x/a{2}/`: {"1:4", "regexp9.Extended"}, `x/[0-9]\{3\}/`: {"1:8", "regexp9.Basic"}, `x/.*?b/`: {"1:4", "regexp9.Perl"}, `x/a+?/`: {"1:4", "regexp9.Perl"},
		`x/[[:alpha:]]/`: {"1:4", "regexp9.Extended"}, `x/(a)\1/`: {"1:6", "back-reference"},
		`s/ /\t/`: {"1:5", "regexp9.Extended"}, `s/a/\U&/`: {"1:5", "case"}, `s/\(a\)/\1/`: {"1:9", "regexp9.Basic"}, `x/a/ p/\t/`: {"1:8", "tab"},
		`s/(a)/$1/`: {"1:7", `\1`}, `x/(a)/ c/\1/`: {"1:10", "C/$1/"}, `x/(a)/ i/${1}/`: {"1:10", "I/${1}/"}, `x/(a)/ p/$1/`: {"1:10", `\1`},
		"x/a/ d\nx/b/ d": {"2:1", ",x"}, ",y/a/ d; s/b/c/": {"1:10", ",s"}, "1d; s/a/b/g": {"1:5", ",s"}, "x/a/ d\n{ x/b/ d }": {"2:3", ",x"},
		`g/a/d`: {"1:1", "x g/"}, `1,$v/a/ d`: {"1:1", "x v/"}, `s/a/b/; g/a/ v/b/ d`: {"1:9", "x g/"},
		`g/a/{ d }`: {"1:1", "x g/"}, `${d}`: {"1:1", "$-d"}, `2,+1d`: {"1:1", "; for"}, `y/\n/ /`: {"1:1", "tr"},
		`$d`: {"1:1", "$-d"}, `$s/a/b/`: {"1:1", "$-s"}, `/^$/d`: {"1:1", "x g/"}, `/baz/s/a*o/b/`: {"1:1", "x g/baz/"},
		"a\nend\n. \n": {"3:2", "blank"}, `1i # title`: {"1:4", "i/"}, `y/abc/123/`: {"1:1", "tr"}, `n;d`: {"1:1", "g0~2"},
		`x/a/ p/$file/`: {"1:8", `\%`}, `x/a/ p/${line}/`: {"1:8", `\=`}, `x/[^,]*/ g/^ab$/`: {"1:10", `\A`}, `x y/,/ { s/^a$/b/ }`: {"1:10", `\A`},
	},
	basic: {`x/[\w]/`: {"1:4", "regexp9.Perl"}, `x/a\{1,2\}\?/`: {"1:4", "regexp9.Perl"}, `s/\(a\)/$1/`: {"1:9", `\1`}},
	extended: {
		`x/[\w-]/`: {"1:4", "[:word:]"}, `x/[^\s]/`: {"1:5", "regexp9.Perl"}, `x/[\x41]/`: {"1:4", "regexp9.Perl"}, `x/[\p{L}]/`: {"1:4", "regexp9.Perl"},
		`x/[^\]]/`: {"1:5", "] first"}, `x/[\[a]/`: {"1:4", "regexp9.Perl"}, `x/[a\-z]/`: {"1:5", "- last"},
		`x/a??/`: {"1:4", "regexp9.Perl"}, `x/a{2,3}?/`: {"1:4", "regexp9.Perl"}, `x/\xc3\xa9/`: {"1:3", `\x{e9}`}, `s/\xe9/\xe8/`: {"1:8", `\x{e8}`},
		`s/a/\o101/`: {"1:5", `\x41`}, `s/a/\d065/`: {"1:5", `\x41`}, `s/a/\cI/`: {"1:5", `\x09`}, `s/a/\f/`: {"1:5", `\x0c`},
		`s/(?<n>a)/${n}/`: {"1:11", `\1`}, `s/a/\xg/`: {"1:5", "no code"},
	},
	regexp9.Perl: {`x/a{1, 2}/`: {"1:4", "{1,2}"}, `x/a{ 2 }/`: {"1:4", "{2}"}, `x/()()()()()()()()()()\10/`: {"1:23", "(?:"}},
	literal:      {`s/x/p&q/`: {"1:6", `\&`}, `s/x/C:\new/`: {"1:7", `\\n`}, `s/x/C:\dir/`: {"1:7", `\\d`}},
}

func TestWarnings(t *testing.T) {
	for dialect, cases := range warned {
		for script, want := range cases {
			s, err := Parse(script, Options{Dialect: dialect})
			if err != nil {
				t.Errorf("%#q: %v", script, err)
				continue
			}
			got := describe(s.Warnings...)
			if len(got) != 1 || !strings.HasPrefix(got[0], want[0]+":") || !strings.Contains(got[0], want[1]) {
				t.Errorf("%#q warns %q, want one at %s with %q", script, got, want[0], want[1])
			}
		}
	}
}

func TestRightScriptsGetNoWarning(t *testing.T) {
	for dialect, scripts := range map[regexp9.Dialect][]string{
		plan9: {`x/\$1/ c/$2/; ,x/{b}/ c/&/; ,s/\\t/T/`, `s/a/b/g; s/c/d/g`, `x/a\{2}|({2})|-\>/`, `x<a\<b<`, `x/[\\t]\*?/`, `s/(a)/\$1 $2 \\t/`,
			`x/a/ d; .x/b/ d`, `x/a/ d; /b/; s/b/c/`, `x g/a/ d`, `g/a/ ,d`, `2 g/a/ d`, `g/a/ s/b/c/g`, `$-d`, `$a/z/`, `x/(a)/ c/\\1/`,
			`1i "text"`, `y/ab/ d`, `y/a/d`, `/name=.*/ s/a/b/`, `/colour/ s/u//`, `s/a/\/\&\n\./`, `x/^$/ c/-/`, `n`,
			`x/.+/ g/^a$/`, `x/do/ g/^do/`, `y/\n/ g/^a$/`, `x/^[a-z]+$/ g/^a$/`, `x/a/ -+ g/^a$/`, `s/a/$file/`},
		regexp9.Perl: {`x/(a)\10/`, `x/a{ b }/`, `x/a\{1, 2}/`},
		basic:        {`x/a??/`, `x/.*?/`, `s/a/\x27/`},
		extended:     {`s:[\\/]:_:g`, `x/[^\]a[b]/`, `x/[\\w\t\n]/`, `x/[\/]/`, `x/\d\w\s\x41\xe9/`, `s/a/\xe9\x78\U\0/`, `x/a\??/`},
		literal:      {`s/\d&/\&\\\/\n/`, `x/a/ p/&\n/`},
	} {
		for _, script := range scripts {
			if s, err := Parse(script, Options{Dialect: dialect}); err != nil {
				t.Errorf("%#q: %v", script, err)
			} else if got := describe(s.Warnings...); got != nil {
				t.Errorf("%#q warns %q", script, got)
			}
		}
	}
}

func TestRefusalsNameTheWayOut(t *testing.T) {
	for script, want := range map[string]string{
		`y/abc/xyz/`: "|tr 'abc' 'xyz'", `tr/a-z/A-Z/`: "|tr", `1a hello`: `1a/text\n/`, "$a\\\nend": `$a/text\n/`, `/re/i text`: "x g/re/ i/",
		`/re/!d`: "x v/re/ d", `2,3!d`: "x v2,3", `$!N`: "vlast", `2q`: "x v1,2 d", `/re/q`: "0/re/", `1~2d`: "x g1~2", `/re/Id`: "Options.IgnoreCase",
		`s|a|b|p`: "no p flag", `%s/a/b/`: "comma", `2Q`: "2,$ d",
		`s/a/b/p`: "no p flag", `s/a/b/w f`: "no w flag", `s/a/b/e`: "|command", `s/a/b/gm`: "leave out", `s/a/usr/bin/`: "delimiter",
		`x/[a-z-]/`: `\-`, `x/*.go/`: ".*", `G`: `x a/\n/`, `:a;N;ba`: `x/\n/`, `{print $1}`: "awk", `.bak`: "suffix for backups", `s2/a/b/3`: "one number",
	} {
		if _, err := Parse(script, Options{}); err == nil || !strings.Contains(describe(err)[0], want) {
			t.Errorf("%#q: got %v, want an error with %q", script, err, want)
		}
	}
	if _, err := Parse(`s/[/]/`, Options{Dialect: extended}); err == nil {
		t.Error("s/[/]/ passes for a class with no replacement")
	}
}

func TestAValueOutOfPlace(t *testing.T) {
	for _, script := range []string{`s/a/$v/`, `c/${v}/`, `x/$v/`} {
		if s, _ := Parse(script, Options{Args: map[string]string{"v": ""}}); len(s.Warnings) != 1 {
			t.Errorf("%#q warns %q", script, describe(s.Warnings...))
		}
	}
}
