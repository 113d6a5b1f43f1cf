package sam_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// TestBalancedLoopAgainstGoParser starts xb at the brace of each function body
// in Go's source, and compares its end with the parser's. It takes one
// directory, or with $SAM9_EXHAUSTIVE set, the whole tree.
func TestBalancedLoopAgainstGoParser(t *testing.T) {
	t.Parallel()
	dir := testdir.GoSource(t) + "/"
	if os.Getenv("SAM9_EXHAUSTIVE") == "" {
		dir += "text"
	}
	script := sam.MustCompile(`xb/{/ p`)
	bodies, exact := 0, 0
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(path, ".go") {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, text, parser.SkipObjectResolution)
		if err != nil {
			return nil // test data that is not Go
		}
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
				want := sam.Range{Start: int(function.Body.Lbrace - file.FileStart), End: int(function.Body.End() - file.FileStart)}
				var got sam.Range
				editor := sam.NewEditor(sam.Env{Select: func(s sam.Selection) error {
					got = s.Range
					return fs.SkipAll
				}})
				editor.Add(sam.Document{Text: text, Dot: sam.Range{Start: want.Start, End: len(text)}})
				err := editor.Run(t.Context(), script)
				if bodies++; got == want {
					exact++
				} else {
					t.Errorf("%s:%d: got %v (%v), want %v", path, utf.NewIndex(text).AtOffset(want.Start).Line, got, err, want)
				}
			}
		}
		return nil
	})
	if t.Logf("%d of %d bodies are exact", exact, bodies); err != nil || bodies == 0 {
		t.Error(err)
	}
}
