package regexp9_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9"
)

// A spelling is a pattern and a text in which «» mark each match.
type spelling struct{ rule, expr, marked string }

func checkSpellings(t *testing.T, o regexp9.Options, cases []spelling) {
	t.Helper()
	for _, c := range cases {
		re, err := regexp9.CompileWith(c.expr, o)
		if err != nil {
			t.Errorf("%s: %v", c.rule, err)
			continue
		}
		text := strings.NewReplacer("«", "", "»", "").Replace(c.marked)
		if diff := cmp.Diff(c.marked, re.ReplaceAllString(text, "«$0»")); diff != "" {
			t.Errorf("%s: %#q (-want +got):\n%s", c.rule, c.expr, diff)
		}
	}
}

func TestPlan9Syntax(t *testing.T) {
	checkSpellings(t, regexp9.Options{}, []spelling{
		{"literal", `é世`, "«é世»界"},
		{"quoted specials", `\.\*\+\?\[\]\(\)\|\\\^\$`, `«.*+?[]()|\^$»`},
		{"class", `[xa-c]`, "«a»«b»«c»d«x»"},
		{"quoting in a class", `[\^\-\]]+`, `a«^-]»\`},
		{"specials in a class", `[.*+?()|$^[]+`, "a«.*+?()|$^[»"},
		{"negated class", `[^a]+`, "a«b»\n«é\xff»"},
		{"newline", `a\n[\n]`, "«a\n\n»"},
		{"period", `.`, "«é»«\xff»«\x00»\n"},
		{"invalid byte is not U+FFFD", "\ufffd", "\xff«\ufffd»"},
		{"line start", `^`, "«»a\n«»b\n"},
		{"line end", `$`, "a«»\nb«»"},
		{"no line end after the last newline", `$`, "a«»\n"},
		{"empty text has a line end", `$`, "«»"},
		{"anchors anywhere", `a$\n^b|c^`, "«a\nb» c^"},
		{"star", `ab*`, "«a» «abb»"},
		{"plus", `ab+`, "a «abb»"},
		{"option", `ab?`, "«a» «ab»b"},
		{"stacked repeats", `ba+?`, "«b» «baa»"},
		{"alternatives bind loosest", `ab|cd`, "«ab»d a«cd»"},
		{"group", `(ab)+`, "«abab»a"},
		{"longest", `a|ab|abc`, "«abc»"},
		{"leftmost before longest", `ab|bcd`, "«ab»cd"},
		{"empty match after a match", `a*`, "«»b«a»b«»"},
		{"empty match between characters", `x*`, "«»é«»世«»"},
		{"braces are plain", `a{2}`, "aa «a{2}»"},
		{"other escapes are plain", `\t\d\w\1`, "«tdw1»"},
		{"no lazy repeats", `<.*?>`, "«<a><b>»"},
		{"fold", `(?i)straße k`, "«STRAẞE \u212a»"},
		{"fold ends with its group", `(?i:a)b`, "«Ab» AB"},
		{"fold before negation", `(?i)[^a]`, "aA«b»"},
		{"dot matches newline", `(?s)a.[^x]`, "«a\n\n»"},
		{"shortest", `(?sU)/\*.*\*/`, "«/* a\n*/» b «/**/»"},
	})
}

func TestBasicSyntax(t *testing.T) {
	checkSpellings(t, regexp9.Options{Dialect: regexp9.Basic}, []spelling{
		{"1.1 ordinary characters", `a+b?(c|d){1}`, "«a+b?(c|d){1}»"},
		{"1.2a quoted specials", `\.\*\[\\`, `a*[\ «.*[\»`},
		{"1.2b caret inside", `a^b`, "«a^b»"},
		{"1.2b quoted caret", `\^a`, "a«^a»"},
		{"1.2c dollar inside", `a$b`, "«a$b»"},
		{"1.2c quoted dollar", `a\$`, "«a$» a"},
		{"1.2d quoted delimiter", `a\/b`, "«a/b»"},
		{"1.3 period", `a.c`, "«a世c» a\nc"},
		{"1.4 list", `[xyz]`, "w«x»«z»"},
		{"1.4 complement", `[^xy]\+`, "x«ab»\n«c»y"},
		{"1.4 caret later", `[x^]`, "«x»y«^»"},
		{"1.4 range", `[0-9]\+`, "/«0123456789»:"},
		{"1.4 hyphen first", `[-c]`, "«-»b«c»"},
		{"1.4 hyphen last", `[c-]`, "«-»d«c»"},
		{"1.4 hyphen after caret", `[^-c]`, "-«b»c"},
		{"1.4 bracket first", `[]a-f]`, "«]»«a»«f»g"},
		{"1.4 bracket after caret", `[^]a]`, "]a«b»"},
		{"1.4 specials in a list", `[.*[\]\+`, `a«.*[\»`},
		{"2.1 one character", `q`, "«q»«q»"},
		{"2.2 star", `ba*`, "«b» «baaa»"},
		{"2.2' plus", `ba\+`, "b «baaa»"},
		{"2.3 exact count", `a\{2\}`, "«aa»«aa»a"},
		{"2.3 least count", `a\{2,\}`, "a «aaaaa»"},
		{"2.3 bounded count", `a\{2,3\}`, "«aaa»«aa» a"},
		{"2.3 greatest portable count", `a\{255\}`, "«" + strings.Repeat("a", 255) + "»a"},
		{"2.3' option", `ba\?`, "«b» «ba»a"},
		{"2.4 concatenation", `a[bc]d*`, "«acdd»"},
		{"2.5 group", `x\(yz*\)w`, "«xyzzw»"},
		{"2.6 doubled line", `^\(.*\)\1$`, "«papa»\npap\n«xyzxyz»"},
		{"2.6 doubled character", `^\(.\)\1$`, "«éé»\néa"},
		{"2.6 numbered by opening", `\(a\(b\)\)\2\1`, "«abbab»"},
		{"3.1 word start", `\<a`, "«a»a _a 1a éa -«a»"},
		{"3.2 word end", `a\>`, "a«a» a_ a1 aé «a»"},
		{"4.1 line start", `^a`, "«a»a\n«a»"},
		{"4.2 line end", `a$`, "a«a»\n«a»"},
		{"4.3 whole line", `^ab*$`, "«abb»\nabc\ncab"},
		{"star at the start", `*a`, "«*a»"},
		{"star after an anchor", `^*a`, "«*a» *a"},
		{"star starting a group", `\(*a\)`, "«*a»"},
		{"anchors at the ends of branches", `\(^a\|b$\)`, "«a»b a«b»"},
		{"alternatives", `ab\|cd`, "«ab» «cd»"},
		{"named classes", `[[:upper:][:digit:]]\+`, "a«É7»é"},
		{"digits are ASCII", `[[:digit:]]\d`, "«12» ٣٤"},
		{"escapes in a list", `[\n\t\r]\+`, "n«\n\t\r»t"},
		{"two backslashes in a list", `[\\n]\+`, "«\\n»\n"},
		{"collating element", `[[.-.][=a=]]\+`, "«-a»b"},

		{"plain string", `ring`, "«ring» sp«ring» «ring»ing st«ring»ing"},
		{"plain name", `Thursday`, "«Thursday»'s"},
		{"plain blank", `or not`, "«or not» po«or not»hing"},
		{"period after a blank", ` .alk`, "we« talk», they« balk»"},
		{"period before a suffix", `.ing`, "«sing» «ping» the« ing»ot"},
		{"either case", `[bB]ill`, "«bill» «Bill» «bill»ing"},
		{"vowel and any", `t[aeiou].k`, "«talk»s s«tink» «teak» «tank»s"},
		{"some digits", `# [6-9]`, "«# 6»0 «# 8»: # 5"},
		{"no letter", `[^a-zA-Z]`, "«1»«@»Stop«!»"},
		{"any number between", `ab*c`, "«ac» «abc» dca«abbbc»"},
		{"anything between", `ab.*c`, "x«ab 7.3 x c»at"},
		{"as far as it goes", `t.*ing`, "I «thought of going»"},
		{"letters and blanks", `[a-zA-Z ][a-zA-Z ]*`, "1.« only words here»!"},
		{"widest parentheses", `(.*)`, "take «(one) or (two)»;"},
		{"nearest parentheses", `([^)]*)`, "take «(one)» or «(two or three)»"},
		{"letter at a line's start", `^T`, "«T»wo Times"},
		{"signed digit at a line's start", `^+[0-9]`, "«+5» +45\n«+7»59"},
		{"colon at a line's end", `:$`, "a: b«:»"},
		{"quoted period", `end\.`, "s«end.» ends"},
		{"quoted backslash", `\\`, `a«\»`},
		{"quoted star", `\*`, "«*».c"},
		{"quoted brackets", `\[5\]`, "5 «[5]»"},
		{"quoted slash", `and\/or`, "«and/or»"},
		{"longest of several ends", `Th.*is`, "«This (hat) is old (very), is» it?"},
		{"longest suffix", `s.*ing`, "«singing songs, singing» on"},
		{"longest that leaves the rest", `s.*ing song`, "«singing song»s, singing on"},
		{"group changes nothing", `a\(b*\)c`, "«ac» «abbc»"},
	})
}

func TestExtendedSyntax(t *testing.T) {
	checkSpellings(t, regexp9.Options{Dialect: regexp9.Extended}, []spelling{
		{"plus", `ab+c`, "y«abc»w «abbc»5 ac"},
		{"option", `ab?c`, "b«ac»k «abc»d abbc"},
		{"group plus", `(ab)+c`, "z«abc»d «ababc»!"},
		{"group option", `(ab)?c`, "x«c» «abc»«c»"},
		{"group star", `(xyz)*!`, "«!» «xyzxyz!»"},
		{"alternatives", `ab|ac`, "«ab»«ac»"},
		{"anchored alternatives", `^Exit|^Quit`, "«Exit»\n«Quit»\nNo Exit"},
		{"grouped alternatives", `(D|N)\. Jones`, "P.«D. Jones», «N. Jones»"},
		{"shared suffix", `(xy|ab)c`, "«xyc» «abc»"},
		{"counts", `a{2}b{1,}c{0,1}d{,2}`, "a«aabbdd»d"},
		{"a brace that counts nothing", `f{x}`, "«f{x}»"},
		{"empty branch", `a(|b)`, "«a» «ab»"},
		{"anchors anywhere", `a^b`, "a^b"},
		{"back-reference", `(\w+) \1\>`, "«the the» then"},
		{"folded back-reference", `(?i)(k+)-\1`, "«kK-\u212ak»"},
		{"reference to an unset group", `(a)|b\1`, "b«a»"},
		{"boundaries", `\bжук\b`, "«жук» жуки"},
		{"no boundary", `\Bb\B`, "a«b»c b"},
		{"word", `\w+`, "«a_1é» «हिन्दी»-"},
		{"not a word", `\W+`, "a«- \xff»\nb"},
		{"space", `\s+`, "a« \t\n\u00a0»b"},
		{"not space", `\S+`, "«aé» «b»"},
		{"not a digit", `\D+`, "1«a٣»\n2"},
		{"codes", `\x41\xe9\x{4e16}\t\r`, "«Aé世\t\r»"},
		{"Unicode classes", `\p{Greek}\pL\P{Lu}`, "«αbc» αbC"},
		{"backslash in a list", `[\d]+`, `1«\d»`},
		{"lines, as always", `(?m)^a`, "«a»\n«a»"},
		{"flags", `(?i:a)(?s).(?-s).`, "«A\nb»"},
	})
	checkSpellings(t, regexp9.Options{Dialect: regexp9.Literal, IgnoreCase: true}, []spelling{
		{"literal", `^a.*\n(é`, `«^A.*\n(É»`},
	})
}

func TestReplacements(t *testing.T) {
	for _, c := range []struct {
		dialect                    regexp9.Dialect
		expr, template, text, want string
	}{
		{regexp9.Plan9, `(a)(b)?`, `[&\&\1\2\3\0\t\\\n]`, "a", "[a&a0t\\\n]"},
		{regexp9.Plan9, `a`, `\é\`, "a", `é\`},
		{regexp9.Basic, `[0-9][0-9]*`, `NN&NN`, "a 42", "a NN42NN"},
		{regexp9.Basic, `\([^,]*\), \(.*\)`, `\2 \1`, "Pike, Rob C", "Rob C Pike"},
		{regexp9.Basic, `\([a-z]\([A-Z]*\)x\)`, `<\1|\2>`, "3 t dMNORx7 l u", "3 t <dMNORx|MNOR>7 l u"},
		{regexp9.Basic, `a`, `\0\t`, "a", "a\t"},
		{regexp9.Extended, `(\w+) (\w+)`, `\U\1\E-\u\2-\L\uABC\E\lXY`, "été élan", "ÉTÉ-Élan-AbcxY"},
		{regexp9.Extended, `(x?)(.*)`, `\u\1\U\2\é`, "a\xffb", "A\xffBÉ"},
	} {
		re := regexp9.MustCompileWith(c.expr, regexp9.Options{Dialect: c.dialect})
		if got := re.ReplaceAllTemplate([]byte(c.text), regexp9.NewTemplate(c.template, c.dialect)); string(got) != c.want {
			t.Errorf("s/%s/%s/ on %q gives %q, want %q", c.expr, c.template, c.text, got, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	const plan9, basic, extended = regexp9.Plan9, regexp9.Basic, regexp9.Extended
	for _, c := range []struct {
		dialect regexp9.Dialect
		expr    string
		offset  int
		cause   string
	}{
		{plan9, `a(b`, 1, "unmatched `('"},
		{plan9, `a)`, 1, "unmatched `)'"},
		{plan9, `a|`, 1, "no operand for `|'"},
		{plan9, `|a`, 0, "no operand for `|'"},
		{plan9, `a()`, 1, "no operand for `('"},
		{plan9, `(*a)`, 1, "no operand for `*'"},
		{plan9, `é[a`, 2, "malformed `[]'"},
		{plan9, `[]`, 0, "malformed `[]'"},
		{plan9, `[a-]`, 2, "malformed `[]'"},
		{plan9, `[-a]`, 1, "malformed `[]'"},
		{plan9, `[z-a]`, 1, "out of order"},
		{plan9, "a\xff", 1, "invalid UTF-8"},
		{plan9, `(?x)`, 2, "unknown flag"},
		{plan9, `(a(?U))`, 2, "whole pattern"},
		{basic, `\(a`, 0, "unmatched `\\('"},
		{basic, `a\{2`, 1, "malformed repeat count"},
		{basic, `\(a\1\)`, 3, "no complete group"},
		{basic, `a\`, 1, "trailing backslash"},
		{extended, `a.*?`, 2, "(?U)"},
		{extended, `a+?`, 1, "(?U)"},
		{extended, `a{3,2}`, 1, "out of order"},
		{extended, `a{32768}`, 1, "limit of 32767"},
		{extended, `(?=a)`, 0, "lookaround"},
		{extended, `(?<a>x)(?<a>y)`, 10, "duplicate"},
		{extended, `[[:alfa:]]`, 1, "unknown named class"},
		{extended, `[:alpha:]`, 0, "[[:alpha:]]"},
		{extended, `\p{Elvish}`, 0, "unknown Unicode class"},
		{extended, `\x{110000}`, 0, "malformed character code"},
		{extended, `\q`, 0, "unknown escape"},
		{extended, `(((a{255}){255}){255}){255}`, 16, "too large"},
		{extended, "a" + strings.Repeat("{1}{0}", 3000), 15001, "nest deeper"},
		{plan9, strings.Repeat("(", 300000) + "a" + strings.Repeat(")", 300000), 1000, "nest deeper"},
		{plan9, strings.Repeat("a", 16<<20+1), 16 << 20, "longer than"},
		{regexp9.Dialect(9), "a", 0, "unknown dialect"},
	} {
		_, err := regexp9.CompileWith(c.expr, regexp9.Options{Dialect: c.dialect})
		e, ok := errors.AsType[*regexp9.Error](err)
		if !ok || e.Offset != c.offset || !strings.Contains(e.Cause, c.cause) || len(e.Error()) > 250 {
			t.Errorf("%.40q: got %v, want a short error with %q at %d", c.expr, err, c.cause, c.offset)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{`(?i)(a|[^b-d\n])*$`, `\(a\{1,2\}\)\1[[:alpha:][.a.]-]`, `(?<n>\p{Lu}\x{e9}){2,}\b(?U)`} {
		f.Add(seed, `\U&\1${n}$1`)
	}
	f.Fuzz(func(t *testing.T, expr, template string) {
		for dialect := regexp9.Plan9; dialect <= regexp9.Literal; dialect++ {
			re, err := regexp9.CompileWith(expr, regexp9.Options{Dialect: dialect, IgnoreCase: len(template)%2 == 1})
			if err != nil {
				if e, ok := err.(*regexp9.Error); !ok || e.Offset < 0 || e.Offset > len(expr) || e.Error() == "" {
					t.Fatalf("%#q: bad error %#v", expr, err)
				}
				continue
			}
			if dialect == regexp9.Literal && re.FindString(expr) != expr {
				t.Fatalf("%#q does not match itself", expr)
			}
			if !re.Traits().Backrefs && strings.Count(expr, "{") < 2 && len(expr) < 200 {
				re.ReplaceAllString("aé\n", template)
				re.ReplaceAllTemplate([]byte("aé\n"), regexp9.NewTemplate(template, dialect))
			}
		}
	})
}
