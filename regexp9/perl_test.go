package regexp9_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
)

var perl = regexp9.Options{Dialect: regexp9.Perl}

func TestPerlDialect(t *testing.T) {
	for _, c := range []struct{ expr, text, want string }{
		{`sam|samwise`, "samwise", `[["sam"]]`},
		{`(a|ab)(c|bcd)(d*)`, "abcd", `[["abcd" "a" "bcd" ""]]`},
		{`".*?"`, `"a" "b"`, `[["\"a\""] ["\"b\""]]`},
		{`(?U)a+(b+?)`, "aabb", `[["aabb" "bb"]]`},
		{`(?:(a)|b)*`, "ab", `[["ab" "a"]]`},
		{`[^)]+|\W`, "a\nb)", `[["a\nb"] [")"]]`},
		{`[\w-]+\b`, "é-ü_!", `[["é-ü_"]]`},
		{`^.$`, "a\nb\n", `[["a"] ["b"]]`},
		{`(?-m)^.|.$`, "a\nb\nc", `[["a"] ["c"]]`},
		{`(\w+?)\1`, "aaaa xyxy", `[["aa" "a"] ["aa" "a"] ["xyxy" "xy"]]`},
		{`(?i)(é)(x)?\1`, "éÉ", `[["éÉ" "é" ""]]`},
		{`\Q.*\E+\101\<{,2}`, ".**A<{,2}", `[[".**A<{,2}"]]`},
		{`[[:^alpha:]\p{^Latin}]`, "aя1", `[["я"] ["1"]]`},
	} {
		if got := fmt.Sprintf("%q", regexp9.MustCompileWith(c.expr, perl).FindAllStringSubmatch(c.text, -1)); got != c.want {
			t.Errorf("%#q on %q: got %s, want %s", c.expr, c.text, got, c.want)
		}
	}
}

func TestPerlRefusals(t *testing.T) {
	for expr, want := range map[string]string{
		`a(?=b)`: "lookaround", `(?<!a)b`: "lookaround", `a**`: "needs a group", `a++`: "possessive", `\Z`: `\z`, `[\q]`: "unknown escape",
		`[z-a]`: "out of order", `[[:foo:]]`: "unknown named class", `\2(a)`: "back-reference", `[a`: "malformed", `*`: "no operand",
	} {
		if _, err := regexp9.CompileWith(expr, perl); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#q: got %v, want an error with %q", expr, err, want)
		}
	}
}

func TestPerlTemplates(t *testing.T) {
	template := regexp9.NewTemplate(`\U$2\E-${1}0$1_\1 $& & $$ $x\x21`, regexp9.Perl)
	got := regexp9.MustCompileWith(`(a)(b)`, perl).ReplaceAllTemplate([]byte("ab"), template)
	if want := "B-a0a_a ab & $ $x!"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// FuzzPerlAgainstGo checks that what Go's syntax accepts means the same here, on
// a text for which the two do not differ by design.
func FuzzPerlAgainstGo(f *testing.F) {
	f.Add(`(?i)[\d\pL-]+?(?P<n>a|b*)\Q(\E{1,2}\x41\0`, "a-b(A\x00")
	f.Add(`(?sU:[^]a[:^upper:]]*)(?-m:$)|\b\P{^Greek}{2,}`, "AB c")
	f.Fuzz(func(t *testing.T, expr, text string) {
		ours, err := regexp9.CompileWith(expr, perl)
		theirs, theirErr := regexp.Compile("(?m)" + expr)
		isPlain := !strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r == '\v' }) && !strings.HasSuffix(text, "\n")
		if _, aloneErr := regexp.Compile(expr); theirErr != nil || aloneErr != nil || !isPlain || len(expr) > 60 || len(text) > 100 {
			return
		}
		if err != nil {
			t.Fatalf("%#q: %v", expr, err)
		}
		want, got := theirs.FindAllStringSubmatchIndex(text, -1), ours.FindAllStringSubmatchIndex(text, -1)
		if !slices.EqualFunc(want, got, slices.Equal) {
			t.Fatalf("%#q on %q: got %v, want %v", expr, text, got, want)
		}
	})
}

func TestWholeWords(t *testing.T) {
	re := regexp9.MustCompileWith("@?id|i", regexp9.Options{WholeWords: true})
	if got := re.ReplaceAllString("id idé _id a@id @id i\nid", "<$0>"); got != "<id> idé _id a@<id> <@id> <i>\n<id>" {
		t.Errorf("got %q", got)
	}
}
