package sam_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

// A nodeCase is a script, a text, and what must become of that, followed by a part of any warning or error.
type nodeCase struct{ language, script, text, want, says string }

// nodeCases reads testdata/nodes.txt. Each case is a language and a script, and then lines of quoted text.
func nodeCases(t testing.TB) (all []nodeCase) {
	data, err := os.ReadFile("testdata/nodes.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		mark, rest, _ := strings.Cut(line, " ")
		text, _ := strconv.Unquote(rest)
		switch last := len(all) - 1; mark {
		case "", "#":
		case "<":
			all[last].text = text
		case ">":
			all[last].want = text
		case "!":
			all[last].says = rest
		default:
			all = append(all, nodeCase{language: mark, script: rest})
		}
	}
	return all
}

func TestNodes(t *testing.T) {
	for _, c := range nodeCases(t) {
		got, said, _ := strings.Cut(applyCode(t, c.language, c.script, c.text), " warning: ")
		if strings.HasPrefix(got, "error: ") {
			got, said = "", got
		}
		if got != c.want || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%s %s\n< %q\n> %q\n! %s\nwant %q and %q", c.language, c.script, c.text, got, said, c.want, c.says)
		}
	}
}

// Quadratic work on these would take hours, so finishing is the proof.
func TestNodesCostLinearTime(t *testing.T) {
	t.Parallel()
	n := 200_000
	if testing.Short() {
		n /= 20
	}
	times := func(s string) string { return strings.Repeat(s, n) }
	for _, c := range []struct{ language, script, text string }{
		{"python", "xnode/$a + $b/ k", "a" + times(" + a")},
		{"python", "xnode/f($a)/ R/g($a, 1)/", "[" + times("f(1), ") + "]"},
		{"python", "xnode/f($a)/ R//", "if a:\n" + times("  f(1)\n")},
		{"python", "xnode/$f = g(); $*rest/ gin/if $_: $*_/ k", "if a:\n" + times("  f = g()\n")},
		{"js", "xnode/f($a)/ k", times("f(") + times(")")},
		{"js", "xnode/!$a/ k", times("!") + "a"},
		{"js", "xnode/b,/ R//", "[" + times("a, b, ") + "]"},
		{"c", "xnode/if ($c) $a else $b/ k", times("if (a) b; else ") + "c;"},
		{"go", "xnode/f($*a, $*b, $*c, z)/ k", "var z = f(" + times("a, ") + ")"},
		{"sh", "xnode/a $*b/ k", times("if a; then ") + "b" + times("; fi")},
		{"java", "xnode/a.b/ k", "class A { " + times("a.b ( ; ")},
	} {
		if got := applyCode(t, c.language, c.script+"\n,d", c.text); got != "" && !strings.HasPrefix(got, " warning") {
			t.Errorf("%s: got %.100q", c.script, got)
		}
	}
}

// checkAnyCode fails unless a text in a language gives a result or a clear error, and stays as it is where it should.
func checkAnyCode(t *testing.T, language, text string) {
	for _, pattern := range []string{"$a", "f($*a)", "$a + $b", "a; $*b"} {
		got, _, _ := strings.Cut(applyCode(t, language, "xnode/"+pattern+"/ R/"+pattern+"/", text), " warning: ")
		if got != text && !strings.HasPrefix(got, "error: ") {
			t.Fatalf("%s, %s to itself on %q: got %q", language, pattern, text, got)
		}
	}
	for _, script := range []string{"xnode/a/ R//", "xstmt R//", "xnode/f($*a)/ R/$*a/", "xnode/$x/ gin/f($*_)/ R/$x * 2/", "xlike/f($a)/ C/$a/"} {
		applyCode(t, language, script, text)
	}
	if !strings.ContainsAny(text, "\n/") {
		applyCode(t, language, "xnode/"+text+"/ R/"+text+"/", text)
		applyCode(t, language, "xnode/f($a, $*b)/ R/"+text+"/", "f(a); g(f(b, c))")
	}
}

func FuzzNodes(f *testing.F) {
	for _, c := range nodeCases(f) {
		f.Add(c.language, c.text)
	}
	f.Fuzz(func(t *testing.T, language, text string) {
		if sam.LanguageNamed(language) != "" {
			checkAnyCode(t, language, text)
		}
	})
}

func TestNodesOnRandomTexts(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(21, 21))
	pieces := strings.Split(`a b f f(a) f() $a $*b 1 "s" ( ) [ ] { } () {} , ; : . + - * < > = => -> :: ? ! # @ & | <a> </a> if else for in case `+
		"def fn func class struct import from return try do done then fi let const new type match T", " ")
	pieces = append(pieces, " ", " ", "\n", "\n  ", " /*c*/ ", " #c\n", "`")
	trials := 2500
	if os.Getenv("SAM9_EXHAUSTIVE") != "" {
		trials *= 40
	} else if testing.Short() {
		trials /= 10
	}
	for range trials {
		var text strings.Builder
		for range 1 + rng.IntN(12) {
			text.WriteString(pieces[rng.IntN(len(pieces))] + " "[:rng.IntN(2)])
		}
		checkAnyCode(t, sam.Languages()[rng.IntN(len(sam.Languages()))], text.String())
	}
}

func TestNodeStages(t *testing.T) {
	text := []byte("def f():\n    g(g(a + 1))\n    g(b)\ng(c)\n")
	notB := regexp9.MustCompileWith("^b$", regexp9.Options{Edges: true})
	p := sam.Pipeline{sam.Lang("python"), sam.XNode("g($x)"), sam.GInside("def $_(): $*_"), sam.VHole("x", notB)}
	if got, err := p.Rewrite(t.Context(), text, "$x * 2"); string(got) != "def f():\n    (a + 1) * 2 * 2\n    g(b)\ng(c)\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := p.Rewrite(t.Context(), text, "return $x"); err == nil || !strings.Contains(err.Error(), "line 2, column 7") {
		t.Errorf("a place that does not fit gives %v", err)
	}
	var holes []string
	for s := range (sam.Pipeline{sam.Lang("python"), sam.XStmt(), sam.VNode("a"), sam.GNode("g($y)"), sam.XHole("y")}).Select(t.Context(), text) {
		holes = append(holes, s.GroupName(1)+"="+string(s.Text))
	}
	if strings.Join(holes, " ") != "y=c" {
		t.Errorf("got %q", holes)
	}
}

func TestAPatternForAnotherLanguage(t *testing.T) {
	s := sam.MustCompile("xnode/def $f(): $*b/ R//")
	_, alone := s.Run(t.Context(), nil, strings.NewReader("package p\n"), sam.Env{Name: "a.go"})
	_, amongOthers := s.Run(t.Context(), nil, strings.NewReader("package p\n"), sam.Env{Name: "a.go", OneOfMany: true})
	if _, ok := errors.AsType[*sam.Error](alone); !ok || amongOthers != nil || s.Check("go", "python") != nil || s.Check("go") == nil {
		t.Errorf("got %v and %v", alone, amongOthers)
	}
}
