package script

import (
	"cmp"
	"strings"
	"testing"
)

// outline shows a tree with the name of each command, and brackets for what it holds.
func outline(c *Command) string {
	parts := []string{cmp.Or(c.Name(), "_")}
	if c.Address != nil {
		parts[0] = "@" + parts[0]
	}
	if c.Pattern != nil {
		parts = append(parts, "/"+c.Pattern.String()+"/")
	}
	for _, sub := range append(c.Block, c.Body) {
		if sub != nil {
			parts = append(parts, "("+outline(sub)+")")
		}
	}
	return strings.Join(parts, "")
}

func TestTrees(t *testing.T) {
	for text, want := range map[string]string{
		`,x/a/ v/b/ c/c/`:      "@x/a/(v/b/(c))",
		`x y/a/`:               "x(y/a/(p))",
		"xb/a/ { i/</; 2 }\nd": "xb/a/({(i)(@_)) d",
		"Y/a/\ncd dir":         "Y/a/(f) cd",
		`s/a/b/; ,s//c/`:       "s/a/ @s/a/",
	} {
		s, fault := Parse(text, Options{})
		if fault != nil {
			t.Fatalf("%#q: %v", text, fault.Err)
		}
		var got []string
		for _, st := range s.Statements {
			got = append(got, outline(st.Command))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%#q is %q, want %q", text, got, want)
		}
	}
}

func TestEachNameFindsItsKind(t *testing.T) {
	for kind, form := range forms {
		for _, name := range []string{form.name, form.variant} {
			got, gotKind, inverse := lookup(name + " ")
			if name != "" && (got != name || gotKind != Kind(kind) || inverse != (name == form.variant)) {
				t.Errorf("%q is taken for %q", name, got)
			}
		}
	}
}

func TestLinkTiesCommandsToWhatEnclosesThem(t *testing.T) {
	s, _ := Parse(`x/(a)/ y/(b)/ g/c/ glast p/\1/`, Options{})
	x := s.Statements[0]
	y := x.Body
	p := y.Body.Body.Body
	if p.Groups != x.Pattern || p.Counter != y.Counter || !y.Counter.NeedsTotal || x.Counter.Used || len(x.Patterns) != 3 {
		t.Errorf("p is %+v, in %+v", p, x)
	}
}
