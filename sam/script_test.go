package sam_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

// run returns what ssam would print, and then any error in brackets.
func run(t *testing.T, o sam.Options, source, text string) string {
	t.Helper()
	s, err := sam.CompileWith(source, o)
	if err != nil {
		t.Fatalf("%#q: %v", source, err)
	}
	var out bytes.Buffer
	if _, err := s.Run(t.Context(), &out, strings.NewReader(text), sam.Env{Stdout: &out, Positions: &out, Name: "f"}); err != nil {
		fmt.Fprintf(&out, "[%v]", err)
	}
	return out.String()
}

type scriptCase struct{ script, text, want string }

func checkScripts(t *testing.T, o sam.Options, cases []scriptCase) {
	t.Helper()
	for _, c := range cases {
		if diff := cmp.Diff(c.want, run(t, o, c.script, c.text)); diff != "" {
			t.Errorf("%#q on %q (-want +got):\n%s", c.script, c.text, diff)
		}
	}
}

func TestSamLanguage(t *testing.T) {
	checkScripts(t, sam.Options{}, []scriptCase{
		{"", "a\x00\xff", "a\x00\xff"},
		{"x/b/ c/\xfe/", "a\x00b\xff", "a\x00\xfe\xff"},
		{"s/none/x/", "a", "a"},
		{"s/a", "bab", "bb"},
		{`s/a/b/` + "\n" + `,s//c/`, "aa", "bc"},
		{`x|a\|b| c,\,\n\\\t,`, "b", ",\n\\\\t"},
		{"s世a世b世g", "aa", "bb"},
		{"$a\none\n..\n.\n0i/>/", "", ">one\n..\n"},
		{"/b/;/b/ d", "abcbd", "ad"},
		{"/zz/ d\n,s/a/b/", "a", "b[1:1: search: the pattern matches nowhere]"},
		{"x/./ { c/1/; i/2/ }\n=#", "ab", "#0,#2\nab[1:14: changes not in sequence: this change starts before the end of the one before it]"},
		{"2k\n1d\n'c/B/", "a\nb\nc\n", "Bc\n"},
		{"2k\n2m$\n'c/B/", "a\nb\nc\n", "a\nc\nB"},
		{"/b/k\n,s/./<&>/g\n'd", "abc", "<a><c>"},
		{"1d\n1d\nu2\nu-1", "a\nb\nc\n", "b\nc\n"},
		{"1d\n{ u; 1d }", "a\nb\n", "b\n[2:1: can't undo while changing]"},
		{"{ D\n/z/d }\n,s/a/b/", "a", "b[2:1: search: the pattern matches nowhere]"},
		{"B other\nD", "a", "a[1:1: files and shell commands are not available]"},
		{"1d\nq\n1d", "a\nb\n", "b\n"},
		{"|tr a b", "a", "a[1:1: files and shell commands are not available]"},
		{"#1,#2d\n#1=#\n$=#", "\xc3-\xa9", "#1\n#1\né"},
		{"#99999999999999999999999", "a", "a[1:1: address range: the text has no such place]"},
	})
}

func TestExtensions(t *testing.T) {
	const row = "a,b,c,d,e\n"
	checkScripts(t, sam.Options{}, []scriptCase{
		{`x/cat|dog/ { g/cat/ c/dog/; g/dog/ c/cat/ }`, "cat dog", "dog cat"},
		{"1d; $a/z/;\n0i/</", "a\nb\n", "<b\nz"},
		{`x/a/ {{i/</};a/>/}`, "a", "<a>"},
		{`{ x/b/ }; c;x;`, "ab", "bax"},
		{`s/a/b; d`, "a", "b; d"},
		{"#!/bin/ssam -f\n# note\nx/a/ {\n\t# inside\n\tc/b/\n}\n#1 a/!/", "aa", "b!b"},
		{"# One.\n#\n\nx/a/ c/b/\n\n\n$a/!/\n\n", "a\nz\n", "b\nz\n!"},
		{"{ 2 }; { 1}", "a\nb\n", "b\na\na\nb\n"},
		{"a\n# text\n.", "", "# text\n"},

		{`x/[a-e]/ g2 c/_/`, row, "a,_,c,d,e\n"},
		{`x/[a-e]/ v2 c/_/`, row, "_,b,_,_,_\n"},
		{`x/[a-e]/ g2,3 c/_/`, row, "a,_,_,d,e\n"},
		{`x/[a-e]/ g4, c/_/`, row, "a,b,c,_,_\n"},
		{`x/[a-e]/ g2,last vlast c/_/`, row, "a,_,_,_,e\n"},
		{`x/[a-e]/ g1~2 c/_/`, row, "_,b,_,d,_\n"},
		{`x/[a-e]/ g0~2 c/_/`, row, "a,_,c,_,e\n"},
		{`x/[a-e]/ g1,4~3 c/_/`, row, "_,b,c,_,e\n"},
		{`x y/[,\n]/ g2 c/_/`, "a,b\nc,,d\n", "a,_\nc,_,d\n"},
		{`x glast x/./ glast d`, "ab\ncd\n", "ab\nc\n"},
		{`x g/b/ g2 d`, "b1\nb2\nb3\n", "b1\nb3\n"},

		{`x/(.*)=(.*)/ { p/\2 \1\n/; d }`, "k=v", "v k\n"},
		{`x/(.)=./ x/=/ { p:\%\:\=\:&\1\&\n:; d }`, "\nk=v", "f:2:=k&\n\nkv"},
		{`x/(.)../ g/(.)$/ { p/\1/; d }`, "abc", "c"},
		{`/(b)(x)?/ p/\1\2|/`, "ab", "b|ab"},

		{"/é+/=+\n/b\\nc/=+\n,d", "aéé\nb\ncd", "1+#1\n2+#0,3+#1\n"},

		{`xb/f\(/ c/_/`, "f(a(b), f(c)) f() g(x)", "_ _ g(x)"},
		{`yb/[[{]/ c/_/`, "a[b[]]c{\n}", "_[b[]]_{\n}_"},
		{`xb/\(|b\)c|c/ c/_/`, "(b)c", "__"},
		{`xb/f\(?/ c/_/`, "f f(x)", "_ _"},
		{`xb/f\(/ d`, "f(\")\\\")\", ')', '\\'', `\n)`, 'a)b').", "."},
		{`xb/f\(/ d`, "f(a // )\n/* ) */ b).", "."},
		{`xb/f\(/ d`, "f(don't) f(&'a x) -> &'a f(5\") f(http://x) f(*/*).", "  -> &'a   ."},
		{`xb/f\(/ d`, "f()\né f((x)", "f()\né f((x)[1:1: unclosed `(' at line 2, column 4 of the text]"},
		{`x xb/\(/ d`, "(\n)", "(\n)[1:3: unclosed `(' at line 1, column 1 of the text]"},
	})
}

func TestDialectsInScripts(t *testing.T) {
	checkScripts(t, sam.Options{Dialect: regexp9.Basic}, []scriptCase{
		{`s/\(a\)\1/\U\0\t/g`, "aab", "AA\tb"},
		{`s.a\..x.g`, "ab a.", "ab x"},
		{`s|a\|b|x|g`, "a a|b", "a x"},
		{"/mike/\ns//robert/", "to mike", "miketo robert"},
	})
	checkScripts(t, sam.Options{Dialect: regexp9.Extended, IgnoreCase: true}, []scriptCase{
		{`s|A\|b|\||g`, "a a|B", "a |"},
		{`x/\w{2}/ p/\u&/`, "éa", "Éaéa"},
	})
	checkScripts(t, sam.Options{Dialect: regexp9.Literal}, []scriptCase{{`s/a.*\/b/[&]/`, "axb a.*/b", "axb [a.*/b]"}})
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{"p\n\n,x/func (/ d", "3:9: unmatched `('\n\t,x/func (/ d\n\t        ^\n"},
		{"\ts/é\\/世[/x/", "1:8: malformed `[]'\n\t\ts/é\\/世[/x/\n\t\t       ^\n"},
		{"x/a/ {\nd", "1:6: unmatched `{'"},
		{"}", "1:1: unmatched `}'"},
		{"1 z", "1:3: unknown command `z'"},
		{"1q", "1:2: command takes no address"},
		{"dd", "1:2: newline expected"},
		{"sa", "1:2: bad delimiter `a'"},
		{"y", "1:2: pattern expected"},
		{"//", "1:2: pattern: an empty one"},
		{"1,,2", "1:3: address"},
		{"1.", "1:2: address"},
		{"m", "1:2: address"},
		{"wfile", "1:2: blank expected"},
		{"X Y/a/ p", "1:3: can't nest X or Y"},
		{"g2 d", "1:1: a counted guard needs a loop"},
		{"x g0 d", "1:4: turns count from 1"},
		{"x g3,2 d", "1:4: turns out of order"},
		{`x/(a)/ p/\2/`, "1:8: the nearest pattern with groups has no group 2"},
		{strings.Repeat("g/a/ ", 1000000) + "p", "1:5001: commands nest deeper"},
		{strings.Repeat("{", 1000000), "1:1001: commands nest deeper"},
		{strings.Repeat("1,", 1000000), "1:2002: address has more parts"},
	} {
		_, err := sam.Compile(c.script)
		e, ok := errors.AsType[*sam.Error](err)
		if !ok {
			t.Errorf("%.40q: got %v, want a *sam.Error", c.script, err)
			continue
		}
		if got := e.Error() + "\n" + e.Excerpt(); !strings.HasPrefix(got, c.want) || len(got) > 400 {
			t.Errorf("%.40q:\n%s\nwant a short one that starts:\n%s", c.script, got, c.want)
		}
	}
}

func TestScriptSizeIsLimited(t *testing.T) {
	_, err := sam.CompileWith(strings.Repeat(",x/a{32767}{20}b/ d\n", 20), sam.Options{Dialect: regexp9.Extended})
	if err == nil || !strings.HasPrefix(err.Error(), "2:4: script is too large") {
		t.Errorf("got %v", err)
	}
}

// Quadratic work on these would take many minutes, so finishing is the proof.
func TestLongRunsAreLinear(t *testing.T) {
	t.Parallel()
	n := 200000
	if testing.Short() {
		n /= 20
	}
	var ascending, descending strings.Builder
	for i := range n / 4 {
		fmt.Fprintf(&ascending, "%di/x/\n", i+1)
		fmt.Fprintf(&descending, "%di/x/\n", n/4-i)
	}
	for _, c := range []struct {
		script, unit string
		changes      int
	}{
		{`x/(.+\n)+/ x/word/ { p/\1/; =; d }`, "é word\n", n},
		{`xb/\(|\((..)*z/ d`, "()", n},
		{ascending.String(), "line\n", n / 4},
		{descending.String(), "line\n", n / 4},
	} {
		changes, err := sam.MustCompile(c.script).Changes(t.Context(), bytes.Repeat([]byte(c.unit), n))
		if len(changes) != c.changes || err != nil {
			t.Errorf("%.30q: %d changes, error %v; want %d", c.script, len(changes), err, c.changes)
		}
	}
}

func TestBackReferencesInOrdinaryScripts(t *testing.T) {
	var numbers strings.Builder
	for i := range 8000 {
		fmt.Fprintln(&numbers, i)
	}
	line := strings.Repeat("x", 79) + "\n"
	for _, c := range [][3]string{
		{`s/^(.*\n)\1+/\1/g`, strings.Repeat(line, 500) + "y\n", line + "y\n"},
		{`$-/^(.+\n)\1/,$ c/\n/`, "b\na\na\n" + numbers.String(), "b\n\n"},
	} {
		s, _ := sam.CompileWith(c[0], sam.Options{Dialect: regexp9.Extended})
		if got, err := s.Apply([]byte(c[1])); string(got) != c[2] || err != nil {
			t.Errorf("%s: got %.100q, %v", c[0], got, err)
		}
	}
}

func TestChangesOfSeveralCommands(t *testing.T) {
	got, err := sam.MustCompile(",x/b/ c/BB/\n/B/ d\n$a/!/\n0i/?/\nu").Changes(t.Context(), []byte("abcb."))
	want := []sam.Change{{Start: 1, End: 2, Text: []byte("B")}, {Start: 3, End: 4, Text: []byte("BB")}, {Start: 5, End: 5, Text: []byte("!")}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("error %v (-want +got):\n%s", err, diff)
	}
}

func TestCancellation(t *testing.T) {
	text := bytes.Repeat([]byte("some words\n"), 200000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	_, err := sam.Pipeline{sam.Lines()}.Apply(ctx, text, func(sam.Selection) ([]byte, error) {
		calls++
		cancel()
		return nil, nil
	})
	if err != context.Canceled || calls != 1 {
		t.Errorf("a pipeline ended with %v after %d calls", err, calls)
	}
	for _, source := range []string{"s/o/0/g", "x/o/ { d; p }", "y/o/ d"} {
		if _, err := sam.MustCompile(source).Run(ctx, io.Discard, bytes.NewReader(text), sam.Env{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%#q ended with %v", source, err)
		}
	}
}

func TestStreamFlushesWhenInputIsIdle(t *testing.T) {
	for source, want := range map[string]string{`x g/^$/ d`: "ab\n", `s/^/> /g`: "> ab\n", `x s/ *$/;/`: "ab;\n", "s/a/b/g\n,s/b/c/g": "cc\n"} {
		in, feed := io.Pipe()
		results, out := io.Pipe()
		go func() {
			_, err := sam.MustCompile(source).Run(t.Context(), out, in, sam.Env{})
			out.CloseWithError(err)
		}()
		io.WriteString(feed, "ab\n")
		got := make([]byte, len(want))
		if _, err := io.ReadFull(results, got); err != nil || string(got) != want {
			t.Errorf("%#q gave %q, %v; want %q", source, got, err, want)
		}
		feed.Close()
	}
}

// interrupted fails once, as a terminal's reader does at an interrupt.
type interrupted struct{ done bool }

func (r *interrupted) Read([]byte) (int, error) {
	if r.done {
		return 0, io.EOF
	}
	r.done = true
	return 0, context.Canceled
}

func TestReaderDropsAnInterruptedCommand(t *testing.T) {
	r := sam.NewReader(io.MultiReader(strings.NewReader("{\nd\n"), new(interrupted), strings.NewReader("a/!/\n")), sam.Options{})
	if _, err := r.Next(); err != context.Canceled {
		t.Fatalf("got %v, want the interrupt", err)
	}
	s, err := r.Next()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := s.Apply([]byte("kept")); string(got) != "kept!" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestConcurrentUse(t *testing.T) {
	s, text := sam.MustCompile(`x/[a-z]+/ g/o/ s/(.)(.*)/\2\1/`), []byte(strings.Repeat("one three\n", 500))
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if got, err := s.Apply(text); err != nil || string(got) != strings.Repeat("neo three\n", 500) {
				t.Errorf("got %.20q, %v", got, err)
			}
		})
	}
	group.Wait()
}

func TestPipelineStages(t *testing.T) {
	re := regexp9.MustCompile
	for _, c := range []struct {
		pipeline sam.Pipeline
		want     string
	}{
		{nil, "[f(a b)\ng(c)]"},
		{sam.Pipeline{sam.Lines(), sam.V(re(`a`))}, "[g(c)]"},
		{sam.Pipeline{sam.XB(re(`\(`)), sam.Y(re(`[( )]`)), sam.G(re(`.`))}, "[a][b][c]"},
		{sam.Pipeline{sam.YB(re(`\(`)), sam.VTurns(sam.Turns{First: sam.LastTurn})}, "[f][\ng]"},
		{sam.Pipeline{sam.Lines(), sam.GTurns(sam.Turns{First: 2})}, "[g(c)]"},
		{sam.Pipeline{sam.X(re(`[a-z]`)), sam.GTurns(sam.Turns{First: 2, Last: sam.LastTurn, Step: 2})}, "[a][g]"},
		{sam.Pipeline{sam.Lines(), sam.X(nil)}, "2:1: stage has no pattern"},
		{sam.Pipeline{sam.GTurns(sam.Turns{First: 1, Last: 1})}, "1:1: a counted guard needs a loop around it"},
	} {
		got := ""
		for s, err := range c.pipeline.Select(t.Context(), []byte("f(a b)\ng(c)")) {
			if err != nil {
				got += err.Error()
			} else {
				got += "[" + string(s.Text) + "]"
			}
		}
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestWholeWordsInAReader(t *testing.T) {
	commands := sam.NewReader(strings.NewReader(",x/a/ c/1/\n,x// g/b/ c/2/\n"), sam.Options{WholeWords: true})
	for _, want := range []string{"1 ab", "a ab"} {
		s, err := commands.Next()
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := s.Apply([]byte("a ab")); string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPreserveCase(t *testing.T) {
	for old, want := range map[string]string{
		"user_name": "acct_id", "USER_NAME": "ACCT_ID", "User_Name": "Acct_ID", "user-NAME": "acct_ID", "User_name": "Acct_id",
		"UserName": "Acct_iD", "userName": "acct_iD", "_": "acct_iD", "X": "Acct_iD", "A_B": "ACCT_ID", "User_Full_Name": "Acct_iD",
	} {
		s, _ := sam.CompileWith("c/acct_iD/", sam.Options{PreserveCase: true})
		if got, _ := s.Apply([]byte(old)); string(got) != want {
			t.Errorf("%s gives %s, want %s", old, got, want)
		}
	}
}
