package sam_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

// applyCode returns what a script makes of a text in a language, followed by any error or warning.
func applyCode(t testing.TB, language, source, text string) string {
	t.Helper()
	s, err := sam.CompileWith(source, sam.Options{Language: language, Dialect: regexp9.Extended})
	if err != nil {
		return "error: " + err.Error()
	}
	var out, warnings strings.Builder
	warn := func(w *sam.Error) error {
		warnings.WriteString(" warning: " + w.Error())
		return nil
	}
	for _, w := range s.Warnings() {
		warn(w)
	}
	if _, err := s.Run(t.Context(), &out, strings.NewReader(text), sam.Env{Warn: warn}); err != nil {
		return "error: " + err.Error()
	}
	return out.String() + warnings.String()
}

var unmark = strings.NewReplacer("«", "", "»", "", "‹", "", "›", "")

// In these, comments are between ‹ and ›, and strings between « and ».
func TestCommentsAndStrings(t *testing.T) {
	for language, texts := range map[string][]string{
		"go": {"a «\"//\\\"\"» ‹// \"›\n«`\\`» «'\"'» ‹/* ` */› b"},
		"c": {
			"#include «<a//b.h>»\nx = 1'000 + «L'\\''»; ‹// a \\\n b›\n«u8\"a\\\nb\"»",
			"#if 0\ndon't\n#endif\n#error it's\n«'a'»",
		},
		"cpp":  {`«R"x(a)" b)x"» FOOR«"a"» 0xA'B ‹/* /* */›`},
		"java": {"«\"\"\"\n a \"b\" \\\"\"\" \"\"\"» «'\"'»"},
		"rust": {`fn f<'a>(x: &'a u8) { «'a'» «b'\''» «'é'» «br#"a"b"#» r#type ‹/* /* */ */› 'l: loop {} }`},
		"python": {
			`n // 2 «r"\""» ‹# '›` + "\n«'''a''b'''» if«'a'»",
			`«f"a {{ "»`, `«f"»{x«!r:>»{w}}« »{d[«"k"»]}«\N{DASH}"» «rf"\»{a != b}«"»`,
		},
		"js": {
			"a / b / c; x = «/[/\\/]'/g»; if (a) «/'/».test(b); (a) / 2; return «/'/»; a.return / 2; i++ / 2",
			"for await (a of b) «/'/».test(a); await (a) / 2",
			"«`a»${ {b: «`»${c}«`»} }«\\${`»", "function f() {}\n«/'/»; x = {} / 2",
			"x = <a b=«\"\\\"» c={«'d'»}> «it's // not» {e ‹/* f */›}<b/><></></a> / 2; a < b",
		},
		"tsx": {"f = <T,>(a: T) => a! / 2; g: <T>(a: T) => T; <A<B> c=«'d'» />", "f = <T extends\n X>(a: T) => a; <a extends>«b»</a>"},
		"sh": {
			"rm */* a#b $# ${#a} \\' ‹# it's›\n«'\\'» «$'\\''»",
			"«\"a »$b« »${c:-«\"d\"»}« »$(e «\")\"» ‹# )›\n)« »`f`« \\$g\"»",
			"cat <<-A <<«'B'» ‹# c›\n«\t'»$a«\n\tA»\n«$b\nB»\n$((1<<2)); ((a<<b)); c <<< d",
			"«\"»$(case a in b) c;; (d) e;; esac)«'\"»",
			"[[ $a =~ ^(#|x #y)|#z ]] ‹# a›\nrm @(#*|b) c!(#); (‹#d›\n)",
		},
		"rc":  {"echo $#a «'it''s'» ‹# '›\ncat <<E\n«'\nE»\n"},
		"lua": {"a = «[==[ ]] ]==]» ‹--[[ '\n ]]› b[c[1]] #d ‹-- '›", "«'a\\z \n\n b'» «'\\\\z'» c"},
		"sql": {
			`select «'it''s\'», "a'b" ‹-- '›`, `select «'it\'s'», «"a\"b"», «'it\'s'» ‹# c›`, `select «E'\''», «'\'» # 1, #t`,
			"select j #> «'a'» where a=«'x'»and b;\nselect j #- «'b'» into #t;", "select * into\n#t from u", "‹#- a›\nselect b",
			"select ‹/* a /* b */ c */› d", "select ‹/* a /* b */› c", "‹# it's›\nselect a\n‹# it's›", "‹# a›\nselect b; ‹#c›",
		},
		"lisp": {`(a '(b) «#\(» «#\;» «"c;"» ‹#| #| |# |#› ‹; "›`},
		"tex":  {`50\% it's «\verb|%|» ‹% a›`, "\\href{a%20b}{c} «\\lstinline{%}» «\\begin{minted}%\n\\end{minted}» \\url{‹% d›"},
		"json": {`{«"a\""»: 1} ‹// b›`},
		"toml": {`a = «'\'» ‹# '›` + "\nb = «\"\"\"c\"\"\"\"»"},
		"css":  {`a { b: url(«//c/*'»); d: «"/*"» } ‹/* e */›`},
	} {
		for _, want := range texts {
			for loop, marks := range map[string][2]string{"xcomment": {"‹", "›"}, "xstring": {"«", "»"}} {
				others := map[string]*strings.Replacer{"‹": strings.NewReplacer("«", "", "»", ""), "«": strings.NewReplacer("‹", "", "›", "")}
				got := applyCode(t, language, loop+" C/"+marks[0]+"$0"+marks[1]+"/", unmark.Replace(want))
				if want := others[marks[0]].Replace(want); got != want {
					t.Errorf("%s, %s:\n got %s\nwant %s", language, loop, got, want)
				}
			}
		}
	}
}

func TestWhatCodeLoopsSelect(t *testing.T) {
	for _, c := range []struct{ language, loop, want string }{
		{"c", "xcode", `«a »"b"/* c */« d»`},
		{"c", "ycomment", `«a »/* c */«»`},
		{"c", "x/a/ vcode", `a "«a»" // «a»`},
		{"c", `xb/f\(/`, `«f(")" /* ) */)» /* «f(a)» f( */ "f(" «f()»`},
		{"sh", `xb/\(/`, "«(case a in b) echo \\);; esac)»"},
		{"", `xb/f\(/`, "«f(\"\"\"\n)\"\"\", rb')', it's)» it's"},
		{"python", `xb/f\(/`, "# «f(a,\n\n  # b)» f(\nc # )\n«f(d)»"},
		{"go", `xb/f\(/`, "// «f(a,\n// \")\", b)»\n/* f( */ // )"},
		{"js", `xb/f \(/`, "<p>«f ({n} <b>a</b>)» f (<i/></p>; g(a)"},
		{"js", `xb/f\(/`, `<p>f( a <b c={() => h(")")}>t</b> {/* 1) */} d</p>`},
		{"go", `xb/[fg]\(/`, "// g( ( a\n// «f(a, \"x)\")» b\n\nx\n// f( c\n// Trim(s, \")\") d"},
		{"lua", `xb/\[/`, "«[[a]]» «[=[ b ]=]» '[' c"},
		{"js", `xb/two.*\{/`, "it('«two', () => {\n  a('}')\n}»)"},

		{"go", `xb/f\(/ xarg`, "f(«g(1, 2)», // c\n «\",\"», «T{a, b}», /* d */)f()f(«a»,«», «b»)"},
		{"python", `xb/f\(/ xarg`, `f(«lambda a, b: (a, b)», «f"{a},{b}"») f(«a for a, b in c») # f(«x», «y»)`},
		{"java", `xb/f\(/ xarg`, "f(«new M<A, List<B>>()», «a < b», «c > d», «e<g», «h>i»)"},
		{"rust", `xb/f\(/ xarg`, "f(«|a, b| a | b», «g::<A, B>()»)"},
		{"", `xb/f\(/ xarg`, "it's f(«a», «'b,c'»)"},

		{"python", "xindent/def /", "«def a(\n):\n  b = '\\\n'\n# c\n\n  d \\\n+ 1\n  # e\n»\n# f\n«def g(): pass\n»h"},
		{"python", "xindent/def /", "class A:\n\t«def a():\n\t\tb\n»        c\n\"\"\"x «def d:\n  e»\"\"\""},
		{"python", "xindent/^def a/", "«def a():\n  b\n»\fdef c():\n"},
		{"python", "xindent/^if/", "«if a:\r\n  b + \\\r\nc\r\n»d\r\n"},
		{"go", "xindent/^func/", "«func a() {\n\tb\n}\n»var c"},
		{"sh", "xindent/^a/", "«a\n  cat <<E\nb\nE\n  c\n»d"},
		{"", "yindent/^b:/", "«a: (\n»b:\n  c: it's\n\n  d: 1\n«e:\n»"},

		{"c", "xlike/f($a)/", "«f(x)» a.f(x) p->f(x) N::f(x) ff(x) f() f(x, y) «f /* c */ (\ng(x, y),)» \"f(x)\""},
		{"java", "xlike/f($a)/", "x -> «f(x)»"},
		{"go", "xlike/f($*_, $a)/", "«f(a, b, c)» f(a)"},
		{"go", "xlike/f($a, $*_)/", "«f(a)» «f(a, b)» f()"},
		{"go", "xlike/$a == $a/", "«a.b[1] == a.b[1]»; a == a.b; x.a == a; a === a"},
		{"go", "xlike/$a == $b/", "if x + «y.f(1) == z[2]»{\n}"},
		{"go", "xlike/if $c { return }/", "if a {\n} else «if b > 1 { return }»"},
		{"go", "xlike/return $a/", "return\nf()\n«return 1.5e-3»"},
		{"rust", "xlike/$v.len()/", "«a::b()?.c.len()» + «vec![1].len()» + d\n.e.len()"},
		{"rust", "xlike/Vec<$t>/", "«Vec<Vec<u8>>» «Vec<M<A, B>>»"},
		{"python", "xlike/f($a)/", `«f(f"{a},{b}")» f"{«f(1)»}"`},
		{"python", "xlike/f($a)/", "a = 1.\n«f(a)»"},
		{"sh", "xlike/[ -z $a ]/", "«[ -z $b ]»; [[ -z $b ]]"},
		{"sh", "xlike/grep $a/", "«grep a-b»|c; «grep ${a}/\"b\"»; a-grep b; $grep b"},
		{"go", "xlike/$a.f()/", "x := «[]byte(s).f()»; if(a)«b.f()»"},
		{"java", `xb/f\(/ xarg`, "f(«i<n», «j>=0») f(«x<1», «y>>2») f(«i<n», «j>-1»)"},
		{"python", "xindent/# b/", "if a:  «# b»\n  c\n"},
		{"go", `xb/f[^{]*\{/`, "// f\ntype T struct {}"},
		{"sh", `xb/f \{/`, "a[1<<2]=1; cat <<E\n«f { $a }»\nE\n"},
		{"python", `xlike/a = 1\nb = "\n"/`, "«a = 1\nb = \"\\n\"»"},
		{"tex", `xlike/\newline [0, $a)/`, `«\newline [0, 1)»`},
		{"js", "xlike/$$($a)/", "«$(a)»"},
		{"python", "xindent/def / glike/a.b()/ vlike/a.c()/", "«def f():\n a.b() # a.c()\n»def g():\n a.b(); a.c()\n"},
		{"c", "ylike/f($_)/", "«a »f(1)« b»"},
	} {
		if got := applyCode(t, c.language, c.loop+" C/«$0»/", unmark.Replace(c.want)); got != c.want {
			t.Errorf("%s, %s:\n got %s\nwant %s", c.language, c.loop, got, c.want)
		}
	}
}

func TestCodeErrorsAndWarnings(t *testing.T) {
	for _, c := range []struct{ language, source, text, want string }{
		{"elvish", "p", "", "there are c, cpp, css, go,"},
		{"", "xcode d", "a", "name it with Options.Language"},
		{"c", "xcode d", "a\n b /* c", "error: 1:1: unclosed comment at line 2, column 4"},
		{"python", "xstring d", "f'{a\n", "unclosed `{' at line 1, column 3"},
		{"sh", "xstring d", "cat <<E\na\n", "unclosed here-document at line 2"},
		{"c", `xb/f\(/ d`, "f(a) \"", " \" warning: 1:1: unclosed string at line 1, column 6 of the text, read as c; xb goes by"},
		{"", `xb/f\(/ d`, "f([a)", "warning: 1:1: the `)' at line 1, column 5"},
		{"c", `xcode xb/f\(/ d`, `f("a")`, "write xb/re/ gcode"},
		{"c", "xcomment/a/ d", "", "takes no pattern"},
		{"c", "xcomments/a/b/", "", "blank expected"},
		{"c", `xlike/f("$a")/`, "", "within a string"},
		{"c", "xlike/get_$a()/", "", "whole tokens"},
		{"c", "xlike/f($a]/", "", "a `]' closes its `('"},
		{"", "xlike/f(${a})/", "#!/bin/sh", "for a hole, write $a"},
		{"c", `xlike/a\s+b/`, "", "error: 1:7: the pattern, as c: the pattern is code"},
		{"tex", `xb/\{/ d`, "{a%}\n{}", "warning"},
		{"json", `xb/\[/ d`, "[']'] a", " a warning: 1:1: the brackets do not balance in json"},
		{"python", `xb/f\(/ xarg g/^a$/ d`, "f(a)", "^ and $ are the ends of a line, and not of what xarg gives"},
		{"c", "xlike/$*a/", "", "needs some code"},
		{"c", "xlike/f($a)/ C/$b/", "", "nothing is named b"},
		{"go", "xlike/f($$$A)/", "", "write $*name"},
		{"c", `xlike/f\($a\)/`, "", "no backslashes"},
		{"c", "xlike/return $*a/", "", "at the end is none"},
		{"python", "xlike/f($a)/ C/not $a/", "[f(a +\nb)]\nf((a +\nb))\nf(a +\nb)", "b warning: 1:14: at line 5, column 1"},
		{"c", "xlike/f($a)/ c/g($a)/", "", "write C"},
		{"c", "xlike/f($a)/ C/g($a)/", "f(a /* b */)", "g(a) warning: 1:14: at line 1, column 1 of the text, it drops a comment"},
		{"c", "xlike/f($*a)/ C/g($*a, 1)/", "f(a, b); f();", "g(a, b, 1); g(, 1); warning: 1:15: at line 1, column 10"},
		{"c", `xlike/f($a)/ C/g("\n", $a)/`, "f(a)", "unclosed string"},
		{"c", "xlike/return $a/ C/return f($a)/", "return a; return a + b;", "column 11 of the text, the match ends within an expression"},
		{"c", "xlike/eq($a, $b)/ C/$a == $b/", "eq(a + 1, -b) && !eq(a, b)", "column 19 of the text, what is beside the match binds"},
		{"c", "xlike/f($a * $b)/ C/g($a, $b)/", "f(a * b); f(a * b + 1);", "column 11 of the text, a hole takes parts of two"},
		{"python", "xlike/eq($a, $b)/ C/assert $a == $b/", "eq(a % b, c)\neq(a in b, c)", "line 2, column 1 of the text, what is beside a hole"},
		{"python", "xindent/def/ d", "if a:\n  def b(): c\n  d", "its indentation stays"},
		{"python", "xindent/def/ d", "@a\ndef b(): c\n", "its decorator stays"},
		{"c", `xb/f\(/ xarg g1 d`, "f(a, b)", "the comma stays"},
	} {
		if got := applyCode(t, c.language, c.source, c.text); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q in it", c.source, got, c.want)
		}
	}
}

func TestLanguageOf(t *testing.T) {
	for _, c := range [][3]string{
		{"a.b/C.H", "", "cpp"}, {"a.py", "#!/bin/sh", "python"}, {"a", "#!/usr/bin/env -S A=1 python3.11 -u\n", "python"},
		{".bashrc", "", "sh"}, {"a.go/b", "#!/usr/bin/perl\n", ""},
	} {
		if got := sam.LanguageOf(c[0], []byte(c[1])); got != c[2] {
			t.Errorf("%q: got %q", c, got)
		}
	}
}

// Quadratic work on these would take hours, so finishing is the proof.
func TestCodeCostsLinearTime(t *testing.T) {
	t.Parallel()
	n := 1_000_000
	if testing.Short() {
		n /= 50
	}
	nested := func(open, close string) string { return strings.Repeat(open, n) + "a" + strings.Repeat(close, n) }
	for _, c := range []struct{ language, source, text, want string }{
		{"c", `xb/\(/ d`, nested("(", ")"), ""},
		{"c", "x/\\)/ xarg k\n,d", nested("(", ")"), ""},
		{"c", "xlike/($a) b/ d\n,d", nested("(", ")") + " c b", ""},
		{"c", "xb/\\(/ d\n,d", "/*" + nested("(", "") + "*/", ""},
		{"python", "xb/f\\(/ d\n,d", nested("f(a # b)\n", "") + "'('", ""},
		{"python", "xb/f\\(/ k\n,d", nested("# f(\n", ""), ""},
		{"js", "xb/\\(/ k\n,d", "<p>" + nested(":( <b>:(</b>\n", "") + "</p>", ""},
		{"js", "xstring d\n,d", nested("`${", "}`"), ""},
		{"js", "xstring d\n,d", nested("<a>", "</a>"), ""},
		{"js", "xstring d\n,d", nested("=/[", ""), ""},
		{"sh", "xstring d\n,d", nested(`"$(`, `)"`), ""},
		{"python", "xindent/a/ d\n,d", nested("a(\n", ")"), ""},
		{"", "xb/\\(/ d", "(" + nested("/* ", "") + ")", ""},
		{"go", "xlike/f($*a, $*b, $*c, $*d, $*e, z)/ d\n,d", "z f(" + nested("a,", "") + ")", ""},
		{"go", "xlike/$*a $*b a $*c z/ d\n,d", "z\n" + nested("a ", ""), ""},
	} {
		if got := applyCode(t, c.language, c.source, c.text); got != c.want && !strings.HasSuffix(got, "no more such warnings are shown") {
			t.Errorf("%s: got %.100q", c.source, got)
		}
	}
}

func TestCodeStages(t *testing.T) {
	text := []byte("f(a, b) // f(c, d)\n")
	got, err := sam.Pipeline{sam.Lang("go"), sam.XLike("f($x, $y)")}.Apply(t.Context(), text, func(s sam.Selection) ([]byte, error) {
		return []byte(string(s.Named("y")) + "+" + string(s.Named("x"))), nil
	})
	if string(got) != "b+a // f(c, d)\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	var items []string
	for s := range (sam.Pipeline{sam.Lang("go"), sam.XB(regexp9.MustCompile(`\(`)), sam.GIn(sam.Comment), sam.XArg()}).Select(t.Context(), text) {
		items = append(items, string(s.Text))
	}
	if strings.Join(items, " ") != "c d" {
		t.Errorf("got %q", items)
	}
	if _, err := (sam.Pipeline{sam.XIn(sam.String)}).Changes(t.Context(), text, nil); !errors.Is(err, sam.ErrNoLanguage) {
		t.Errorf("got %v", err)
	}
}

func TestNamesFromEveryStage(t *testing.T) {
	perl := func(expr string) *regexp9.Regexp {
		return regexp9.MustCompileWith(expr, regexp9.Options{Dialect: regexp9.Perl})
	}
	p := sam.Pipeline{sam.Lang("go"), sam.XLike("f($x, $y)"), sam.G(perl(`(?P<y>\d)(?P<z>!)?`)), sam.GLike("g($w)"), sam.G(perl("(f)"))}
	got, err := p.Apply(t.Context(), []byte("f(g(a), b2)"), func(s sam.Selection) ([]byte, error) {
		return fmt.Appendf(nil, "%s %s %s %v %v", s.Named("x"), s.Named("y"), s.Named("w"), s.Named("z") == nil, s.Named("v") == nil), nil
	})
	if string(got) != "g(a) 2 a true true" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWarningsOfAPipeline(t *testing.T) {
	stop := errors.New("stop")
	p := sam.Pipeline{sam.XB(regexp9.MustCompile(`f\(`)), sam.OnWarning(func(w *sam.Error) error { return fmt.Errorf("%w at %v", stop, w) })}
	keep := func(s sam.Selection) ([]byte, error) { return s.Text, nil }
	_, changesErr := p.Changes(t.Context(), []byte("f([a)"), keep)
	_, applyErr := p.Apply(t.Context(), []byte("f([a)"), keep)
	if !errors.Is(changesErr, stop) || !strings.Contains(fmt.Sprint(applyErr), "stop at 1:1: the `)'") {
		t.Errorf("got %v and %v", changesErr, applyErr)
	}
}

// Whatever a text holds, a loop that puts each piece back leaves it whole, or says why it cannot.
func TestCodeLoopsOnRandomTexts(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(14, 14))
	pieces := strings.Split("a|f|r|R|1| |\n|\t|\r\n|\"|'|`|\\|(|)|[|]|{|}|,|;|<|>|/|*|#|$|!|:|.|-|%|=|é|\xff|<<|\"\"\"|${|$(|</|case a in |;;|url(|\\verb|lambda", "|")
	loops := []string{"xcode", "ystring", "xcomment", `x/./ vcode`, `x/[])}]/ g1 xarg`, "yindent/a/", "xlike/$a/", "xlike/($*a, $b)/", "ylike/$a . $a/"}
	for range 30000 {
		var text string
		for range rng.IntN(14) {
			text += pieces[rng.IntN(len(pieces))]
		}
		language, loop := sam.Languages()[rng.IntN(len(sam.Languages()))], loops[rng.IntN(len(loops))]
		if got := applyCode(t, language, loop+" C/$0/", text); got != text && !strings.Contains(got, "unclosed") {
			t.Fatalf("%s, %s on %q: got %q", language, loop, text, got)
		}
	}
}
