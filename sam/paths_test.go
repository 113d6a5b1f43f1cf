package sam

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// An outcome is all that running a script shows.
type outcome struct {
	Text, Printed, Err string
	Dot                Range
}

func patch(text []byte, changes []Change) (patched []byte) {
	pos := 0
	for _, c := range changes {
		patched, pos = append(append(patched, text[pos:c.Start]...), c.Text...), c.End
	}
	return append(patched, text[pos:]...)
}

// runWhole runs s on a text that is all in memory.
func runWhole(ctx context.Context, s *Script, text []byte, prepare func(*Editor)) (outcome, *File) {
	var printed, result bytes.Buffer
	e := s.begin(text, Env{Stdout: &printed, Positions: &printed})
	f := e.current
	prepare(e)
	_, err := e.runAndWrite(ctx, s, &result)
	return outcome{result.String(), printed.String(), fmt.Sprint(err), f.Dot()}, f
}

// A dribble reads a few bytes at a time.
type dribble struct {
	text []byte
	size int
}

func (d *dribble) Read(p []byte) (int, error) {
	n := copy(p[:min(len(p), d.size)], d.text)
	if d.text = d.text[n:]; n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// checkPaths compares each fast path with the plain one, and reports whether
// the script streamed.
func checkPaths(t testing.TB, source string, s *Script, text []byte, size int) (streamed bool) {
	t.Helper()
	ctx := context.Background()
	want, plain := runWhole(ctx, s, text, func(e *Editor) { e.plain, e.keep = true, records{true, true, true} })
	compare := func(path string, want, got outcome) {
		t.Helper()
		if got != want {
			t.Fatalf("%#q on %q, %s, size %d (-plain +got):\n%s", source, text, path, size, cmp.Diff(want, got))
		}
	}
	if patched := patch(text, plain.Changes()); !bytes.Equal(patched, plain.Text()) {
		t.Fatalf("%#q on %q: the changes make %q, want %q", source, text, patched, plain.Text())
	}
	got, _ := runWhole(ctx, s, text, func(*Editor) {})
	compare("fused", want, got)
	got, _ = runWhole(ctx, s, text, func(e *Editor) {
		e.current.text.Fragment(size)
		e.stretch = 1 + size/2
	})
	compare("in blocks", want, got)
	if s.stages == nil {
		return false
	}
	frantic := stream.Pace{Size: size, HireAt: math.MinInt64}
	var printed, result bytes.Buffer
	_, err := runStreamed(ctx, s.stages, nil, &dribble{text, size}, Env{Stdout: &printed}, frantic)
	compare("streamed prints", want, outcome{want.Text, printed.String(), fmt.Sprint(err), want.Dot})
	_, err = runStreamed(ctx, s.stages, &result, &dribble{text, size}, Env{}, frantic)
	compare("streamed", want, outcome{result.String(), want.Printed, fmt.Sprint(err), want.Dot})
	return true
}

type generator struct{ *rand.Rand }

func (g generator) pick(from ...string) string { return from[g.IntN(len(from))] }

func (g generator) pattern() string {
	atom := func() string {
		return g.pick("a", "a", "b", "é", " ", ".", "[^a]", "[ab]", `\n`, `(\n|[^a])`, "(a|ab)", `\w`) + g.pick("", "", "", "*", "+", "?")
	}
	assertion := func() string { return g.pick("", "", "", "", "", "^", "$", `\<`, `\b`, g.pick("", `\A`, `\z`)) }
	if g.IntN(6) == 0 {
		return g.pick(`/.*\n/`, `/^.*\n/`, `/(.*)\n/`, "/^/", "/$/", "/^$/")
	}
	return "/" + assertion() + atom() + g.pick("", atom()) + assertion() + "/"
}

func (g generator) command(depth int, local bool) string {
	address := ""
	if !local && g.IntN(3) == 0 {
		address = g.pick("1", "2", "$", "#3", "-#1", "+", "-+", "'", ",", "-2,.", "+#40", "+33", g.pattern(), "-"+g.pattern()) + " "
	}
	switch n := g.IntN(10); {
	case depth == 0 || n < 2:
		if !local && g.IntN(3) == 0 {
			return address + g.pick("=", "=#", "=+", "k", "m$", "t0", "m0", `p/\=:&/`)
		}
		return address + g.pick("d", "d", "p", "p", "c/X/", `c/\n/`, "c/"+strings.Repeat("long", 5)+"/", "i/</", "a/>/", "p/[&]/",
			"C/<$0>/", "x/(a)|b/ I/$1$turn/", "g/(.)/ A/$1/", "s/[ab]/$turn/g",
			"s"+g.pattern()+g.pick("Y/", "Y/g", "/g", "<&>/g"), "s2"+g.pattern()+"Z/")
	case n < 4:
		return address + "x " + g.pick("", "g"+g.pattern(), "v"+g.pattern(), "g2 ", "vlast ") + g.command(depth-1, local)
	case n < 9:
		return address + g.pick("x", "x", "x", "y", "g", "v") + g.pattern() + " " + g.command(depth-1, local)
	}
	return address + "{ " + g.command(depth-1, local) + "; " + g.command(depth-1, local) + " }"
}

func (g generator) text(pieces int) (text []byte) {
	for range g.IntN(pieces) {
		text = append(text, g.pick("a", "a", "b", "é", " ", "\n", "\n", "\xc3", "\xa9", strings.Repeat("-", g.IntN(90)))...)
	}
	return text
}

func TestFastPathsAgainstPlain(t *testing.T) {
	t.Parallel()
	g := generator{rand.New(rand.NewPCG(1, 1))}
	rounds, streamed := 20000, 0
	if testing.Short() {
		rounds /= 10
	}
	for range rounds {
		local := g.IntN(3) > 0
		source := g.command(g.IntN(4), local)
		for g.IntN(4) == 0 {
			source += "\n" + g.pick(","+g.command(2, true), g.command(1, local), g.pick("u", "u-1"))
		}
		s, err := CompileWith(source, Options{Dialect: []regexp9.Dialect{regexp9.Extended, regexp9.Perl}[g.IntN(2)]})
		if err != nil {
			t.Fatalf("%#q: %v", source, err)
		}
		for _, pieces := range []int{6, 20, 80} {
			if checkPaths(t, source, s, g.text(pieces), 1+g.IntN(pieces)) {
				streamed++
			}
		}
	}
	if streamed < rounds/4 {
		t.Errorf("only %d runs streamed", streamed)
	}
}

// These texts are long enough for several arenas, blocks and search windows.
func TestLargeTextsAgainstPlain(t *testing.T) {
	t.Parallel()
	text := bytes.Repeat([]byte("one two é\n\n"+strings.Repeat("-", 100)+" three\n"), 12000)
	if testing.Short() {
		text = text[:len(text)/10]
	}
	text = slices.Concat([]byte("first\n"), text, []byte("last"))
	for _, source := range []string{
		`x/[a-z]+/ c/word/`, `y/three/ c/ü/`, `x v/two/ d`, `,s/(o.e) (t..)/\2 \1/g`,
		"2000d\n/last/=\n?first?=\n/é\\n\\n/=\n$-/\\nzz|first/=\n#70000,#70100 t0\n3000=\nu\n3000=+",
	} {
		checkPaths(t, source, MustCompile(source), text, 5000)
	}
}

func TestWhatStreams(t *testing.T) {
	for source, want := range map[string]bool{
		`s/a/b/g`: true, `,x g/re/ d`: true, `x/.*\n/ g/re/ p`: true, `x/"[^"]*"/ x/ +/ c/_/`: true, `x/^/ i/> /`: true,
		`x/([^a-z]|\n)+/ c/\n/`: true, `x/a/ { i/</; c/b/; a/>/ }`: true, "s/a/b/g\n,s/b/c/g": true, `x x/[^,]+/ g2 d`: true,
		`s/a/b/`: false, `x g2 d`: false, `x/a/ =`: false, `x/a/ { d; i/b/ }`: false, `x/(.|\n)+/ d`: false, "s/a/b/g\ns/b/c/g": false,
	} {
		if got := MustCompile(source).Streams(false); got != want {
			t.Errorf("%#q streams: %v, want %v", source, got, want)
		}
	}
}

func TestEditsToALargeTextCopyLittle(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(2, 2))}
	model := slices.Repeat([]string{"the same line, over and over é\n"}, 100000)
	original := []byte(strings.Join(model, ""))
	e := NewEditor(Env{})
	f := e.Add(Document{Text: original})
	for i := range 300 {
		line := 1 + g.IntN(len(model)-1)
		if err := e.Run(t.Context(), MustCompile(fmt.Sprintf("%d c/edit %d\\n/\n/same/ c/SAME/\n,s/absent/x/g\n,x g/absent/ d", line, i))); err != nil {
			t.Fatal(err)
		}
		model[line-1] = fmt.Sprintf("edit %d\n", i)
		next := line + slices.IndexFunc(model[line:], func(s string) bool { return strings.Contains(s, "same") })
		model[next] = strings.Replace(model[next], "same", "SAME", 1)
	}
	// A piece that is still part of the original ends where the original does.
	shared := 0
	for piece := range f.text.Pieces(0, f.text.Size()) {
		if &piece[:cap(piece)][cap(piece)-1] == &original[:cap(original)][cap(original)-1] {
			shared += len(piece)
		}
	}
	if shared < len(original)/2 {
		t.Errorf("only %d of %d bytes were never copied", shared, len(original))
	}
	if string(f.Text()) != strings.Join(model, "") {
		t.Error("the text differs from the model")
	}
	if err := e.Run(t.Context(), MustCompile("u600")); err != nil || !bytes.Equal(f.Text(), original) {
		t.Errorf("undoing everything: error %v, or the text differs", err)
	}
}

// An address in a loop remembers its last search.
func TestAddressesInLoopsAgainstPlain(t *testing.T) {
	t.Parallel()
	g := generator{rand.New(rand.NewPCG(2, 2))}
	for range 2000 {
		source := "x" + g.pattern() + " " + g.pick("", "-", "0", "$-") + g.pattern() + g.pick(" =#", " p", ` { =#; x/(b)/ p }`)
		if strings.Count(source, "(") == 1 && !strings.Contains(source, "(b)") {
			source = strings.NewReplacer(" =#", ` p/<\1>/`, " p", ` p/<\1>/`).Replace(source)
		}
		s, err := CompileWith(source, Options{Dialect: regexp9.Extended})
		if err != nil {
			t.Fatalf("%#q: %v", source, err)
		}
		checkPaths(t, source, s, g.text(40), 1+g.IntN(40))
	}
}

func TestEveryKindHasAnAction(t *testing.T) {
	for kind, action := range actions {
		if action == nil {
			t.Errorf("kind %d has none", kind)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("# note\n,x/a|b/ { g2,last~2 c/é/; v/b/ p/\\=&/ }\n\"f\"1,$-#2;?x?m'\na\ntext\n.\nX/y/ w f\nxb/\\(/ s2:(a):\\1:g\nu-1\nC/${1}$turn/\n|tr a b")
	f.Fuzz(func(t *testing.T, source string) {
		for dialect := regexp9.Plan9; dialect <= regexp9.Perl; dialect++ {
			_, err := CompileWith(source, Options{Dialect: dialect})
			if e, ok := err.(*Error); err != nil && (!ok || e.Line < 1 || e.Column < 1 || len(e.Excerpt()) > 700) {
				t.Fatalf("%q: bad error %#v", source, err)
			}
		}
		// A Reader goes on after errors, and must still reach the end.
		r := NewReader(strings.NewReader(source), Options{})
		for n := 0; ; n++ {
			if _, err := r.Next(); err == io.EOF {
				break
			}
			if n > len(source) {
				t.Fatalf("%q: more commands than bytes", source)
			}
		}
	})
}

func FuzzFastPaths(f *testing.F) {
	g := generator{rand.New(rand.NewPCG(3, 3))}
	for i := range 12 {
		f.Add(g.command(2, i%2 == 0), g.text(12), uint8(i))
	}
	f.Add("xb/a\\(/ { i/</; a/>/ }\nX g1 f new\ne", []byte("a(b(')')) /* a( */"), uint8(2))
	f.Fuzz(func(t *testing.T, source string, text []byte, size uint8) {
		// Each loop, copy or command can multiply the text or the time.
		growth := 0
		for _, c := range "xyts&\n;" {
			growth += strings.Count(source, string(c))
		}
		if len(source) > 60 || len(text) > 100 || growth > 4 || strings.Count(source, "{") > 1 {
			return
		}
		if s, err := CompileWith(source, Options{Dialect: regexp9.Dialect(size >> 5 % 5)}); err == nil && !slices.ContainsFunc(s.statements, isCostly) {
			checkPaths(t, source, s, text, 1+int(size&15))
		}
	})
}

func isCostly(st *script.Statement) bool {
	return slices.ContainsFunc(st.Patterns, func(p *script.Pattern) bool { return p.Traits.Backrefs || strings.Contains(p.String(), "{") })
}
