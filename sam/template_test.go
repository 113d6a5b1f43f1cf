package sam_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

func TestDollarTemplates(t *testing.T) {
	args := map[string]string{"v": `R&D/\1 $0 é`, "line": "mine", "empty": ""}
	checkScripts(t, sam.Options{Args: args}, []scriptCase{
		{`x/(.)=(.)/ C/$2=${1}0\1$1_/`, "k=v", "v=k0kk_"},
		{`x/[a-z]+/ { I/$turn:/; A/<$0$&&$$ $>/ }`, "a b", "1:a<aa&$ $> 2:b<bb&$ $>"},
		{`x/X/ C/$v\U$v\E$empty$line/`, "X", `R&D/\1 $0 éR&D/\1 $0 Émine`},
		{`x/(a)b/ x/b/ C/\u$1\t\x41\/$file/`, "ab", "aA\tA/f"},
		{`x g/(b)/ x/c/ C/$1$turn/`, "c\nbcc\n", "c\nbb1b2\n"},
		{"x/(a)/ C\n<$1>\n$$\n.", "a", "<a>\n$\n"},
		{`x/(a)|b/ C/[$1]/`, "ab", "[a][]"},
	})
	checkScripts(t, sam.Options{Dialect: regexp9.Perl, Args: map[string]string{"n": "arg"}}, []scriptCase{
		{`s/(\w+) (?<last>\w+)/\U${last}\E, $1_ & $$/`, "ann lee", "LEE, ann_ & $"},
		{`s/a/$turn@$line/2g`, "a a\na", "a 2@1\n3@2"},
		{`x/(?<key>\w+)=.*/ s/(?<n>\d)/$key$n$1/g`, "k=12", "k=k11k22"},
		{`x/(\w)=.*/ s/=/$1$n/`, "k=1", "kkarg1"},
		{`x/(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)/ { p/$10${1}0 \%:\=\n/; c/$1/ }`, "abcdefghij", "ja0 f:1\n$1"},
		{`x:".*?"|//.*: c/Q/`, `"a" and "b" // c`, "Q and Q Q"},
		{`s/[^/\]]+$/X/`, "a/]b", "a/]X"},
		{`$-/a|ab/ c/X/`, "ab ab", "ab X"},
	})
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for script, want := range map[string]string{
		`s/a/$nothing/`: "1:5: nothing is named nothing", `s/(a)/$2/`: "1:7: the pattern has no group 2", `x/a/ C/$1/`: "1:8: the nearest",
		`C/$turn/`: "1:3: $turn needs a loop", `y/(a)/ C/$1/`: "1:10: the nearest", `C/${a/`: "1:3: ${ needs", `s/a(?=b)//`: "1:4: lookaround",
	} {
		if _, err := sam.CompileWith(script, sam.Options{Dialect: regexp9.Perl}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%#q: got %v, want %s", script, err, want)
		}
	}
}

func TestQuoting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(pieces ...string) (s string) {
		for range rng.IntN(5) {
			s += pieces[rng.IntN(len(pieces))]
		}
		return s
	}
	for range 5000 {
		o := sam.Options{Dialect: regexp9.Dialect(rng.IntN(5))}
		expr, text := random("/", `\`, "\n", "[", "]", "a", "n"), random("/", `\`, "\n", "n", "&", "$")
		quoted, err := o.QuotePattern(expr)
		if err != nil {
			continue
		}
		subject := random("/", `\`, "\n", "a", "n", "]") + "a"
		want := regexp9.MustCompileWith(expr, regexp9.Options{Dialect: o.Dialect}).ReplaceAllLiteralString(subject, text)
		if got := run(t, o, "x/"+quoted+"/ c/"+sam.QuoteText(text)+"/", subject); got != want {
			t.Fatalf("%q as %q in dialect %d, with %q on %q: got %q, want %q", expr, quoted, o.Dialect, text, subject, got, want)
		}
	}
}
