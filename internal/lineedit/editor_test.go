package lineedit

import (
	"context"
	"io"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A fake is a terminal with a few columns, whose keys have all been typed.
type fake struct {
	io.Reader
	strings.Builder
}

const columns = 10

func (*fake) Raw() (func(), error) { return func() {}, nil }
func (*fake) Width() int           { return columns }
func (*fake) Suspend()             {}

var output = regexp.MustCompile(`(?s)\x1b\[([0-9?]*)(.)|.`)

// picture returns what the terminal shows, with its rows joined, and the cursor's cell. A wide character is followed by a _.
func (f *fake) picture() (string, int) {
	var cells []string
	row, column := 0, 0
	for _, each := range output.FindAllStringSubmatch(f.String(), -1) {
		switch n, _ := strconv.Atoi(each[1]); {
		case each[2] == "J":
			cells = cells[:min(len(cells), row*columns+column)]
		case each[2] != "":
			row += map[string]int{"A": -n, "B": n}[each[2]]
			column += map[string]int{"D": -n, "C": n}[each[2]]
		case each[0] == "\r":
			column = 0
		case each[0] == "\n":
			row++
		default:
			for _, cell := range strings.Split(strings.Replace(each[0], "世", "世_", 1), "") {
				if column == columns {
					row, column = row+1, 0
				}
				cells = append(cells, make([]string, max(row*columns+column+1-len(cells), 0))...)
				cells[row*columns+column], column = cell, column+1
			}
		}
	}
	return strings.Join(cells, ""), row*columns + column
}

func TestLines(t *testing.T) {
	for keys, want := range map[string]string{
		"x\ufffdy\r":                                     "x\ufffdy\n",
		"caf\xe9 noir\xe4\xb8\r\n":                       "caf\xe9 noir\xe4\xb8\n",
		"a\tb\x00\x07\x1b[31mc\x1b\r":                    "a\tb\x00\x07\x1b[31mc\x1b\n",
		"\x1b[200~a\x01\x0c\x7f\r\nb\x1b[201~c\r":        "a\x01\x0c\x7f\nbc\n",
		"\x16\x03\x16\r\r":                               "\x03\r\n",
		"b\x1b[1~a\x1b[4~c\x1bOH0\x1b[Fd\x1b[15~\r":      "0abcd\n",
		"a世b\x1b[D\x7f\x02\x1b[3~\x05c\r":                "bc\n",
		"one two three\x17\x1bb\x0b\x01\x19\x1bfx\x15\r": "\n",
		"one two\x17\x01\x19\x05\x14\r":                  "twoon e\n",
		"a\rb\rc\x1b[A\x1b[A\x1b[A1\rd\x10\x0e\x0e2\r":   "a\nb\na1\nd2\n",
		"ab\x01\x04\r\x04c\r":                            "b\n",
		strings.Repeat("z", 5000) + "\r":                 strings.Repeat("z", 5000) + "\n",
	} {
		if got, err := io.ReadAll(New(&fake{Reader: strings.NewReader(keys)})); string(got) != want || err != nil {
			t.Errorf("%.60q gives %.60q and %v, want %.60q", keys, got, err, want)
		}
	}
	e := New(&fake{Reader: strings.NewReader(",d\x03p\r")})
	if _, err := e.Read(make([]byte, 9)); err != context.Canceled {
		t.Errorf("an interrupt gives %v", err)
	}
	if rest, _ := io.ReadAll(e); string(rest) != "p\n" {
		t.Errorf("after an interrupt comes %q", rest)
	}
}

func TestWhatIsShown(t *testing.T) {
	for _, c := range []struct {
		keys, want string
		cursor     int
	}{
		{"a/x\t\x7f", "a/x", 3}, {"a/x世\x7f", "a/x", 3}, {"a\tb\x02\x02", "a       b", 1}, {"世\xe9x\x07", `世_\xe9x^G`, 9},
		{"123456789世a\x02", "123456789 世_a", 12}, {"1234567890", "1234567890", 10}, {"1234567890a\x7f\x7f", "123456789", 9},
	} {
		f := &fake{Reader: strings.NewReader(c.keys)}
		io.ReadAll(New(f))
		if got, cursor := f.picture(); got != c.want || cursor != c.cursor {
			t.Errorf("%q shows %q with the cursor at %d, want %q and %d", c.keys, got, cursor, c.want, c.cursor)
		}
	}
}

// However a line has come about, it looks as it would if it had just been typed.
func TestEditedLinesLookTyped(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	pieces := []string{"a", "bc ", "世", "é", "\t", "\x7f", "\x02", "\x02", "\x06", "\x01", "\x05", "\x17", "\x0b", "\x19", "\x14"}
	for range 2000 {
		var keys string
		for range rng.IntN(30) {
			keys += pieces[rng.IntN(len(pieces))]
		}
		edited := &fake{Reader: strings.NewReader(keys)}
		e := New(edited)
		io.ReadAll(e)
		whole, start := &fake{Reader: strings.NewReader(e.line)}, &fake{Reader: strings.NewReader(e.line[:e.cursor])}
		io.ReadAll(New(whole))
		io.ReadAll(New(start))
		got, cursor := edited.picture()
		want, _ := whole.picture()
		if _, wantCursor := start.picture(); got != want || cursor != wantCursor {
			t.Fatalf("%q shows %q with the cursor at %d, want %q and %d", keys, got, cursor, want, wantCursor)
		}
	}
}
