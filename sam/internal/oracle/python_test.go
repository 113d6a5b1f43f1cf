package oracle

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

var pythonRules = []rule{
	{"self.assertEqual($a, $b)", "assert $a == $b"},
	{"self.assertIn($a, $b)", "assert $a in $b"},
	{"self.assertFalse($a)", "assert not $a"},
	{"len($a)", "$a.size"},
	{"$a == $b", "same($b, $a)"},
	{"not $a", "$a is False"},
	{"isinstance($a, $b)", "type($a) is $b"},
	{"$a % $b", "$a.format($b)"},
	{"max($a, $b)", "$a if $a > $b else $b"},
	{"$a.get($b)", "lambda: $a[$b]"},
	{"-$a", "0 - $a"},
	{"abs($a)", "$a ** 0.5"},
	{"list($a)", "[*$a]"},
	{"raise ValueError($a)", "if strict:\n    raise Invalid($a)"},
}

func TestPythonAgainstItsTree(t *testing.T) {
	t.Parallel()
	dir := strings.TrimSpace(string(outputOf(t, nil, "python3", "-c", "import os; print(os.path.dirname(os.__file__))")))
	if !exhaustive() {
		dir += "/logging"
	}
	files := filesOf("python", dir)
	var jobs bytes.Buffer
	warned := map[[2]int][]string{}
	for i, f := range files {
		var rules [][3]any
		for k, r := range pythonRules {
			got, warnings, err := r.apply(t, "python", f.text)
			var result any
			if warned[[2]int{i, k}] = warnings; err == nil && !bytes.Equal(got, f.text) {
				result = string(got)
				checkIdentity(t, "python", r.pattern, files[i:i+1])
			}
			rules = append(rules, [3]any{hole.ReplaceAllString(r.pattern, "hole_$2"), hole.ReplaceAllString(r.template, "hole_$2"), result})
		}
		json.NewEncoder(&jobs).Encode(map[string]any{"Text": string(f.text), "Rules": rules})
	}
	verdicts := strings.Fields(string(outputOf(t, jobs.Bytes(), "python3", "testdata/substitute.py")))
	if len(verdicts) != len(files)*len(pythonRules) {
		t.Fatalf("%d verdicts on %d files", len(verdicts), len(files))
	}
	var total score
	for n, verdict := range verdicts {
		i, k := n/len(pythonRules), n%len(pythonRules)
		switch verdict {
		case "same":
			continue
		case "agrees":
			total.agreed++
		case "broken":
			total.broken++
			fallthrough
		default:
			t.Logf("%q %s on %s: %.150q", pythonRules[k], verdict, files[i].path, warned[[2]int{i, k}])
		}
		total.changed++
	}
	total.check(t, "python")
}
