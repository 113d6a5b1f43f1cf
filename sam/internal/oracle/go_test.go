package oracle

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
)

var goRules = []rule{
	{"len($a) == 0", "!nonEmpty($a)"},
	{"$a != nil", "!($a == nil)"},
	{"$a + 1", "1 | $a"},
	{"min($a, $b)", "$a*$b - 1"},
	{"string($a)", "<-$a"},
	{"!$a", "$a == false"},
	{"$a &^ $b", "$a & ^$b"},
	{"$a - $b", "$a + -$b"},
	{"int($a)", "$a.Int()"},
	{"$a[$b:]", "from($b, $a)"},
	{"append($a, $b...)", "$a || $b"},
	{"$a << $b", "$a * pow(2, $b)"},
	{"errors.New($a)", "$a + suffix"},
	{"$a && $b", "!(!$a || !$b)"},
}

// shape returns the tree of a Go file, less its places, comments and parentheses.
func shape(text []byte) (string, error) {
	f, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	var open []bool
	ast.Inspect(f, func(n ast.Node) bool {
		if n == nil {
			if last := len(open) - 1; open[last] {
				out.WriteString(")")
			}
			open = open[:len(open)-1]
			return true
		}
		isShown := true
		switch n := n.(type) {
		case *ast.ParenExpr:
			isShown = false
		case *ast.ImportSpec: // gofmt sorts them
			return false
		case *ast.Ident:
			out.WriteString("(" + n.Name)
		case *ast.BasicLit: // and spells numbers in its own way
			out.WriteString("(" + strings.ToLower(n.Value))
		case *ast.BinaryExpr:
			out.WriteString("(" + n.Op.String())
		case *ast.UnaryExpr:
			out.WriteString("(u" + n.Op.String())
		default:
			fmt.Fprintf(&out, "(%T", n)
		}
		open = append(open, isShown)
		return true
	})
	return out.String(), nil
}

func TestGoAgainstGofmt(t *testing.T) {
	t.Parallel()
	dir := testdir.GoSource(t)
	gofmt := filepath.Join(dir, "../bin/gofmt")
	if !exhaustive() {
		dir += "/text"
	}
	files := filesOf("go", dir)
	var total score
	for _, r := range goRules {
		theirRule := hole.ReplaceAllString(r.pattern+" -> "+r.template, "$2")
		isChanged := map[string]bool{}
		for some := range slices.Chunk(files, 500) {
			args := []string{gofmt, "-l", "-r", theirRule}
			for _, f := range some {
				args = append(args, f.path)
			}
			for path := range strings.Lines(string(outputOf(t, nil, args...))) {
				isChanged[strings.TrimSpace(path)] = true
			}
		}
		var changed []file
		for _, f := range files {
			got, _, err := r.apply(t, "go", f.text)
			if err != nil || !isChanged[f.path] && bytes.Equal(got, f.text) {
				continue
			}
			before, fault := shape(f.text)
			if fault != nil {
				continue
			}
			want, fault := shape(outputOf(t, f.text, gofmt, "-r", theirRule))
			ours, err := shape(got)
			if want == before && ours == before { // gofmt has only laid it out
				continue
			}
			switch changed, total.changed = append(changed, f), total.changed+1; {
			case err != nil:
				total.broken++
				t.Logf("%v, on %s: %v", r, f.path, err)
			case ours == want:
				total.agreed++
			default:
				t.Logf("%v, on %s: %v%s", r, f.path, fault, firstDifference(want, ours))
			}
		}
		checkIdentity(t, "go", r.pattern, changed)
	}
	total.check(t, "go")
}

// An expression is a random one, with a hole or a call to f here and there.
type expression struct {
	form  string // with a %s for each part
	parts []*expression
}

func randomExpression(rng *rand.Rand, depth int, leaves []string, calls bool) *expression {
	forms := []string{
		"%s + %s", "%s - %s", "%s * %s", "%s & %s", "%s == %s", "%s && %s", "%s || %s", "%s << %s", "%s < %s", "%s / %s",
		"-%s", "!%s", "*%s", "&%s", "<-%s", "^%s", "%s.m", "%s[%s]", "%s(%s)", "g(%s, %s)", "T{%s}", "%s.(T)",
	}
	if depth == 0 || rng.IntN(5) == 0 {
		return &expression{form: leaves[rng.IntN(len(leaves))]}
	}
	e := &expression{form: forms[rng.IntN(len(forms))]}
	if calls && rng.IntN(3) == 0 {
		e.form = "f(%s, %s)"
	}
	for range strings.Count(e.form, "%s") {
		e.parts = append(e.parts, randomExpression(rng, depth-1, leaves, calls))
	}
	return e
}

// write returns e with parentheses around every part, and with a template in place of each call to f if there is one.
func (e *expression) write(template *expression, holes map[string]string) string {
	var parts []any
	for _, part := range e.parts {
		parts = append(parts, "("+part.write(template, holes)+")")
	}
	if text, ok := holes[e.form]; ok {
		return text
	} else if e.form == "f(%s, %s)" && template != nil {
		return template.write(nil, map[string]string{"$a": parts[0].(string), "$b": parts[1].(string)})
	}
	return fmt.Sprintf(e.form, parts...)
}

// bare takes out of a statement each pair of parentheses that makes no difference to its tree.
func bare(around, text string) string {
	tree := func(text string) string {
		s, _ := shape(fmt.Appendf(nil, around, strings.NewReplacer("$", "hole_").Replace(text)))
		return s
	}
	want := tree(text)
	for i := len(text) - 1; i >= 0; i-- {
		depth, end := 0, i
		for ; text[i] == '(' && (end == i || depth > 0); end++ {
			depth += map[byte]int{'(': 1, ')': -1}[text[end]]
		}
		if end > i && tree(text[:i]+text[i+1:end-1]+text[end:]) == want {
			text = text[:i] + text[i+1:end-1] + text[end:]
		}
	}
	return text
}

func TestRandomRewritesAgainstGoParser(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(21, 21))
	places := []string{"package p\nvar v = %s\n", "package p\nfunc _() {\n\tif %s {\n\t}\n}\n", "package p\nfunc _() {\n\tuse(1,\n\t\t%s)\n}\n"}
	trials := 1500
	if exhaustive() {
		trials *= 30
	}
	for range trials {
		around := places[rng.IntN(len(places))]
		e, template := randomExpression(rng, 4, []string{"x", "y", "1"}, true), randomExpression(rng, 2, []string{"$a", "$b", "k"}, false)
		r := rule{"f($a, $b)", bare(places[0], template.write(nil, nil))}
		text := fmt.Appendf(nil, around, bare(around, "("+e.write(nil, nil)+")"))
		want, err := shape(fmt.Appendf(nil, around, "("+e.write(template, nil)+")"))
		if err != nil {
			t.Fatal(err)
		}
		got, warnings, err := r.apply(t, "go", text)
		if ours, _ := shape(got); ours != want || err != nil {
			t.Errorf("%v on\n%sgives\n%s%v %q", r, text, got, err, warnings)
		}
	}
}
