package engine

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/regexp9/internal/naive"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// paths forces each way to an answer. The Pike VM comes first.
var paths = []Config{
	{PikeOnly: true},
	{Eager: true},
	{},
	{Eager: true, NoDescent: true},
	{Eager: true, DescentOnly: true},
	{Eager: true, NoDescent: true, NoPrefilter: true},
	{Eager: true, TinyCache: true},
	{Eager: true, TinyCache: true, NoDescent: true},
	{Eager: true, TinyCache: true, NoDescent: true, Patient: true, NoPrefilter: true},
}

type result struct {
	All  [][]int
	Last []int
}

func (r result) equal(other result) bool {
	return slices.EqualFunc(r.All, other.All, slices.Equal) && slices.Equal(r.Last, other.Last)
}

func searchAll(m *Matcher, text []byte, from, to int) (r result, err error) {
	m.Reset(context.Background(), text, from, to)
	for m.Next() {
		r.All = append(r.All, slices.Clone(m.Submatch()))
	}
	err = m.Err
	m.Reset(context.Background(), text, from, to)
	if m.Last() {
		r.Last = slices.Clone(m.Submatch())
	}
	return r, errors.Join(err, m.Err)
}

// A suite is one pattern on every path.
type suite struct {
	expr     string
	pattern  *syntax.Pattern
	matchers []*Matcher
}

// perl starts a pattern that is in the Perl dialect.
const perl = "perl:"

// findAgrees reports whether each search that takes no Matcher is unsure or right, given its matches.
func findAgrees(p *Program, text []byte, matches [][]int) bool {
	for pos := 0; ; pos, matches = matches[0][1], matches[1:] {
		for _, want := range []Want{AnyMatch, Span, Groups} {
			start, end := p.Find(text, pos, want)
			if end != Unsure && ((end >= 0) != (len(matches) > 0) || want == Span && end >= 0 && (start != matches[0][0] || end != matches[0][1])) {
				return false
			}
		}
		if len(matches) == 0 || !p.Resumable() || matches[0][1] == len(text) || pos > 100 {
			return true
		}
	}
}

func parse(expr string) (*syntax.Pattern, *syntax.Fault) {
	if rest, ok := strings.CutPrefix(expr, perl); ok {
		return syntax.Parse(rest, syntax.Perl, false)
	}
	return syntax.Parse(expr, syntax.Extended, false)
}

func newSuite(expr string) *suite {
	p, err := parse(expr)
	if err != nil {
		return nil
	}
	s := &suite{expr: expr, pattern: p}
	for _, config := range paths {
		s.matchers = append(s.matchers, New(p, config).Matcher())
	}
	return s
}

func (s *suite) expect(t testing.TB, want result, matchers []*Matcher, text []byte, from, to int) {
	t.Helper()
	for _, m := range matchers {
		got, err := searchAll(m, text, from, to)
		if err != nil || !got.equal(want) {
			t.Fatalf("%#q on %q[%d:%d] with %+v: error %v (-want +got):\n%s",
				s.expr, text, from, to, m.config, err, cmp.Diff(want, got))
		}
		if from == 0 && to == len(text) && !findAgrees(m.Program, text, want.All) {
			t.Fatalf("%#q on %q with %+v: Find is wrong", s.expr, text, m.config)
		}
	}
}

func (s *suite) agreesWithNaive(t testing.TB, text []byte, from, to int) {
	t.Helper()
	// No rule on the tree gives Go's turns of an empty loop, so package regexp checks those.
	if s.pattern.Ordered && s.pattern.Root.HasEmptyLoop() {
		s.agreesWithPike(t, text, from, to)
		return
	}
	s.expect(t, result{naive.All(s.pattern, text, from, to), naive.Last(s.pattern, text, from, to)}, s.matchers, text, from, to)
}

func (s *suite) agreesWithPike(t testing.TB, text []byte, from, to int) {
	t.Helper()
	want, err := searchAll(s.matchers[0], text, from, to)
	if err != nil {
		t.Fatalf("%#q on %q: %v", s.expr, text, err)
	}
	s.expect(t, want, s.matchers[1:], text, from, to)
}

// smallPatterns returns every pattern made of at most size atoms and operators.
func smallPatterns(size int) []string {
	bySize := [][]string{nil, {"a", "b", ".", `\n`, "^", "$", `\b`}}
	for n := 2; n <= size; n++ {
		var all []string
		for _, p := range bySize[n-1] {
			all = append(all, "("+p+")*", "("+p+")+", "("+p+")?")
		}
		for left := 1; left < n; left++ {
			for _, p := range bySize[left] {
				for _, q := range bySize[n-left] {
					all = append(all, p+q, "("+p+"|"+q+")")
				}
			}
		}
		slices.Sort(all)
		bySize = append(bySize, slices.Compact(all))
	}
	return slices.Concat(bySize...)
}

func inPerl(patterns []string) (all []string) {
	for _, p := range patterns {
		all = append(all, perl+p, perl+"(?U)"+p+"(a|ab)*")
	}
	return all
}

func smallTexts(length int) [][]byte {
	texts := [][]byte{nil}
	for i := 0; len(texts[i]) < length; i++ {
		for _, c := range []byte("ab\n") {
			texts = append(texts, append(slices.Clip(texts[i]), c))
		}
	}
	return texts
}

func TestEverySmallPatternAndText(t *testing.T) {
	t.Parallel()
	texts, size := smallTexts(4), 3
	if testing.Short() { // which runs under emulators and the race detector
		texts, size = smallTexts(2), 2
	}
	for _, expr := range append(smallPatterns(size), inPerl(smallPatterns(2))...) {
		s := newSuite(expr)
		for _, text := range texts {
			if len(text) == 4 { // the texts get longer, and a tiny cache is slow
				s.matchers = slices.DeleteFunc(s.matchers, func(m *Matcher) bool { return m.config.TinyCache })
			}
			s.agreesWithNaive(t, text, 0, len(text))
		}
	}
}

type generator struct {
	*rand.Rand
	atoms  []string
	pieces []string
	lazy   string
}

func (g generator) pick(from []string) string { return from[g.IntN(len(from))] }

func (g generator) pattern(depth int) string {
	switch n := g.IntN(12); {
	case depth == 0 || n == 0:
		return g.pick(g.atoms)
	case n < 6:
		return g.pattern(depth-1) + g.pattern(depth-1)
	case n < 8:
		return g.pick([]string{"(", "(?:"}) + g.pattern(depth-1) + "|" + g.pattern(depth-1) + ")"
	case n < 9:
		return "(" + g.pattern(depth-1) + ")"
	}
	return g.pick([]string{"(", "(?:"}) + g.pattern(depth-1) + ")" +
		g.pick([]string{"*", "+", "+", "?", "{2}", "{2,}", "{0,2}", "{1,3}", "{0}"}) + g.pick([]string{"", "", g.lazy})
}

// suite returns one for a random pattern in either dialect, or nil.
func (g generator) suite(depth int) *suite {
	dialect := g.pick([]string{"", perl})
	if dialect == perl {
		g.lazy = "?"
	}
	return newSuite(dialect + g.pick([]string{"", "", "", "(?U)", "(?i)", "(?s)"}) + g.pattern(depth))
}

func (g generator) text(pieces int) (text []byte, from, to int) {
	for range g.IntN(pieces + 1) {
		text = append(text, g.pick(g.pieces)...)
	}
	if g.IntN(2) == 0 {
		return text, 0, len(text)
	}
	from = g.IntN(len(text)/2 + 1)
	return text, utf.Start(text, from), utf.Start(text, from+g.IntN(len(text)-from+1))
}

func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestRandomPatternsAgainstNaive(t *testing.T) {
	t.Parallel()
	g := generator{rand.New(rand.NewPCG(1, 2)),
		[]string{"a", "a", "b", "ab", "é", ".", "[^a]", "[ab]", "a*", `\n`, "^", "$", `\<`, `\>`, `\B`, `\A`, `\z`, `\w`, "()", `\1`, `\1`, `\2`},
		[]string{"a", "a", "a", "b", "b", "A", "é", " ", "\n", "\xc3"}, ""}
	for range rounds(10000) {
		s := g.suite(3)
		for i := 0; s != nil && i < 8; i++ {
			text, from, to := g.text(6)
			s.agreesWithNaive(t, text, from, to)
		}
	}
}

func TestFastPathsAgainstPike(t *testing.T) {
	t.Parallel()
	g := generator{rand.New(rand.NewPCG(3, 4)),
		[]string{"a", "b", "k", "Zq", "xyz", "é", "я", "世界", "😀", `\x{FFFD}`, ".", ".*", "[^a]", `[^"]*`, `"`, "[a-z]", "[a-z]+", "[a-z]{5}",
			"[0-9]", "[а-я]", "[\ud000-\uefff]", `\w`, `\W`, `\s`, `\n`, "^", "$", `\b`, `\<`, `\A`, `\z`, "(a|b|ab|ba|xyz|xy|k|世界|abk)",
			`(?:ab|\bk|a|[ab]b|(ab)k|Zq|\bx|xy|b|)`, "[a-z]{1,9}", "[^k]{0,70}"},
		[]string{"a", "b", "ab", "k", "K", "\u212a", "Zq", "xyz", "é", "É", "я", "世界", "😀", "\ufffd", "\n", " ", `"`, "7", "\x00",
			"\xff", "\xc3", "\xa9", "\xe4\xb8", "\xed\xa0\x80", "\xe0\x80\x80", strings.Repeat("-", 61), strings.Repeat("m", 30)}, ""}
	for range rounds(2500) {
		s := g.suite(g.IntN(4))
		for _, pieces := range []int{10, 40, 200} {
			text, from, to := g.text(pieces)
			s.agreesWithPike(t, text, from, to)
		}
	}
}

// Lists of words and of rules have a filter of their own.
func TestRuleSetsAgainstPike(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 6))
	letters := generator{Rand: rng, atoms: []string{"a", "e", "s", "k", "t", "o", "n", "_", "é", "я", "世"}}
	extras := []string{"", "", "", "", `\b`, "^", "$", "[0-9]+", "[a-z]{2}", ".?", ".{0,9}", `\s*`, "(?:a|to)", "(?:ne)?", "[^a]"}
	for range rounds(150) {
		g := generator{Rand: rng, pieces: []string{" ", "\n", "7", "S", "\u212a", "\xff", "to", "ne", strings.Repeat("-", 20)}}
		var rules []string
		for range 9 + rng.IntN(120) {
			word := ""
			for range 3 + rng.IntN(7) {
				word += letters.pick(letters.atoms)
			}
			rules = append(rules, g.pick(extras)+g.pick([]string{word, "(" + word + ")"})+g.pick(extras))
			g.pieces = append(g.pieces, word, word[1:])
		}
		s := newSuite(g.pick([]string{"", perl}) + g.pick([]string{"", "(?i)"}) + g.pick(extras) + "(?:" + strings.Join(rules, "|") + ")")
		for _, pieces := range []int{3, 60} {
			text, from, to := g.text(pieces)
			s.agreesWithPike(t, text, from, to)
		}
	}
}

// These texts are long enough to spend the allowances, fill the batches and
// rest the filter.
func TestLongTextsAgainstPike(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ expr, unit string }{
		{`.*[^A-Z]|[A-Z]`, strings.Repeat("A", 700) + "\n"},
		{`(a|a*b)*`, strings.Repeat("a", 900) + "\n"},
		{`(?U)a.*c|b`, "a" + strings.Repeat("b", 900) + "\n"},
		{`.bb|b`, "zabb "},
		{`q[a-z]*X`, "qq q qX "},
		{`[a-z]+`, "ab c"},
		{`[a-z]{3,}`, "ab cde "},
		{`aa`, "aaa"},
		{`(.*)\n`, "ab\n\né"},
		{`[a-zé]+[0-9]?`, "ab é7c\n"},
		{`[^ ]*a|b`, "xb ya b "},
		{`x*`, "é\n"},
		{`([a-z]*);(\w+);?([^;]*)$`, "abcdefgh;éé_ab;x y\n;a\nab;;\n"},
		{`[A-Z].*bcd`, strings.Repeat("a", 300) + "Abcd" + strings.Repeat("é", 300) + "bcd\n"},
		{`[a-z]{3}\s+.{0,5}Result`, "abc  éééééResult ab Result abcd \néééééé Result"},
	} {
		text := []byte(strings.Repeat(c.unit, rounds(100000)/len(c.unit)))
		newSuite(c.expr).agreesWithPike(t, text, 0, len(text))
		newSuite(perl+c.expr).agreesWithPike(t, text[:len(text)/4], 0, utf.Start(text, len(text)/4-4))
	}
	lazy := []byte(strings.Repeat("a é é{ b  {{ c\né {", 200))
	for _, expr := range []string{`a(.*?) \{`, `([\w ]*?)  \{`, `(?s)c.*?é \{`} {
		newSuite(perl+expr).agreesWithPike(t, lazy, 0, len(lazy))
	}
}

// Quadratic work on these would take hours, so finishing is the proof.
func TestIterationIsLinear(t *testing.T) {
	t.Parallel()
	size := rounds(1 << 20)
	text := []byte(strings.Repeat("A", size))
	for expr, want := range map[string]int{`.*[^A-Z]|[A-Z]`: size, `(A|A*B)*`: 1, `(?U)A.*B|AA`: size / 2, `(AA)*B|`: size + 1,
		perl + `.*[^A-Z]|[A-Z]`: size, perl + `A.*?B|A`: size, perl + `\A(A+)+B`: 0, perl + `(A|AA)*`: 1} {
		got, err := searchAll(newSuite(expr).matchers[1], text, 0, size)
		if err != nil || len(got.All) != want {
			t.Errorf("%#q: %d matches, error %v; want %d", expr, len(got.All), err, want)
		}
	}
}

func FuzzFastPaths(f *testing.F) {
	f.Add(`(a|ab)(c|bcd)(d*)`, []byte("abcd abcd"), uint8(0))
	f.Add(`(?i)\<[a-zя]+ing$`, []byte("Яsing\nring\xff"), uint8(2))
	f.Add(`"([^"\\]|\\.)*"|(.)\2`, []byte(`a "b\"c" dd`), uint8(1))
	f.Add(perl+`(\w+?)\s*(?:a|ab)[^\d]{1,3}$`, []byte("xy abcd\nab"), uint8(0))
	f.Fuzz(func(t *testing.T, expr string, text []byte, from uint8) {
		if p, _ := parse(expr); p == nil || p.Root.Size() > 100 || len(text) > 400 || p.Referenced != 0 && len(text) > 12 {
			return
		}
		newSuite(expr).agreesWithPike(t, text, utf.Start(text, min(int(from), len(text))), len(text))
	})
}

func TestGoroutinesShareAProgram(t *testing.T) {
	text := []byte(strings.Repeat("one two three, 4 + 56 é\n", 200))
	for _, expr := range []string{`(\w+) (\w*e|[0-9])`, perl + `\b(\w+?)[eo].{0,9}\d`} {
		p, _ := parse(expr)
		want, _ := searchAll(New(p, paths[0]).Matcher(), text, 0, len(text))
		for _, config := range paths {
			program := New(p, config)
			var group sync.WaitGroup
			for range 4 {
				group.Go(func() {
					if got, err := searchAll(program.Matcher(), text, 0, len(text)); err != nil || !got.equal(want) {
						t.Errorf("%#q with %+v: error %v, or the matches differ", expr, config, err)
					}
				})
			}
			group.Wait()
		}
	}
}
