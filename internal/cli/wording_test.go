package cli

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The libraries name no flag, and say everything that there is a wording for.
func TestWording(t *testing.T) {
	flag, said := regexp.MustCompile(`[ (]-(-[a-z]+|[EFGPin])\b`), ""
	for _, library := range []string{"../../sam", "../../regexp9"} {
		filepath.WalkDir(library, func(path string, _ fs.DirEntry, _ error) error {
			if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return nil
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			for node := range ast.Preorder(file) {
				if text, ok := node.(*ast.BasicLit); ok && text.Kind == token.STRING {
					if said += text.Value; flag.MatchString(text.Value) {
						t.Errorf("%s names a flag: %s", path, text.Value)
					}
				}
			}
			return nil
		})
	}
	for i := 0; i < len(wording); i += 2 {
		if !strings.Contains(said, wording[i]) {
			t.Errorf("no library says %q", wording[i])
		}
	}
}
