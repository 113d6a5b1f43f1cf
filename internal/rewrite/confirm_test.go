package rewrite

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
	"github.com/sam9-tools/sam9/sam"
)

func TestAChangeIsShownWithItsLines(t *testing.T) {
	for _, c := range []struct {
		change sam.Change
		want   string
	}{
		{sam.Change{Start: 0, End: 4}, "-one\n"},
		{sam.Change{Start: 0, End: 4, Text: []byte("1")}, "-one\n-two\n+1two\n"},
		{sam.Change{Start: 1, End: 2, Text: []byte("\n")}, "-one\n+o\n+e\n"},
	} {
		path := filepath.Join(testdir.New(t, nil), "screen")
		screen, err := os.Create(path)
		if err != nil {
			t.Fatal(err)
		}
		(&Asker{screen: screen}).show("f", []byte("one\ntwo\n"), c.change)
		screen.Close()
		shown, _ := os.ReadFile(path)
		if got := strings.TrimPrefix(string(shown), "\nf\n"); got != c.want {
			t.Errorf("%v: got %q, want %q", c.change, got, c.want)
		}
	}
}
