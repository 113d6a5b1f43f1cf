package textfile

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/internal/testdir"
)

// decode is ReadFile for a file in memory.
func decode(data []byte, o Options) ([]byte, Form, error) {
	in, err := openWith(o, Request{Paths: []string{"f"}, Hold: Unlimited}, func(string) (handle, error) {
		return rewound{io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}, nil
	})
	if err != nil {
		return nil, Form{}, err
	}
	err = in.Load()
	return in.Text(), in.Form, err
}

// A trickle is a pipe that gives a few bytes at a time.
type trickle struct {
	handle
	io.Reader
}

func (t trickle) Read(p []byte) (int, error) { return t.Reader.Read(p) }
func (trickle) size() int64                  { return -1 }
func (trickle) Close() error                 { return nil }

// outcome is what came of reading a text, and storing it again.
type outcome struct {
	text, stored, warning string
}

func readThrough(t *testing.T, rng *rand.Rand, o Options, r Request, open func(string) (handle, error)) (got outcome) {
	r.Warn = func(_, warning string) error {
		got.warning += warning
		return nil
	}
	in, err := openWith(o, r, open)
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	var text, stored bytes.Buffer
	if err = in.Load(); err == nil {
		err = in.Passes(func(src io.Reader) error {
			out := NewOutput(&stored, in.Form)
			_, err := io.CopyBuffer(io.MultiWriter(&text, out), struct{ io.Reader }{src}, make([]byte, 1+rng.IntN(6)+len(in.Head())/100))
			out.Close()
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	got.text, got.stored = text.String(), stored.String()
	return got
}

// However a file is read, the script sees the same text and gets the same warning, and an Output gives the file back.
func TestHeldStreamedAndPiped(t *testing.T) {
	rng, path := rand.New(rand.NewPCG(1, 1)), filepath.Join(testdir.New(t, nil), "f")
	pieces := []string{"a", "é", "😀", "\r\n", "\r\n", "\n", "\xf0\x9f", "\x80"}
	for turn := range 600 {
		var text string
		for kinds, n := 5+rng.IntN(len(pieces)-4), rng.IntN(12); n > 0; n-- {
			text += pieces[rng.IntN(kinds)]
		}
		if turn%8 == 0 { // what matters lies past the first read
			text = strings.Repeat([]string{"a", "a\r\n"}[turn/8%2], firstRead)[rng.IntN(9):] + text
			text = strings.TrimPrefix(text, "\n")
		}
		o := Options{KeepCR: rng.IntN(5) == 0, LineEnd: rng.IntN(2) == 0}
		o.NonASCII = !o.LineEnd
		want := outcome{text: text, stored: []string{"", "", "\ufeff"}[rng.IntN(3)] + text}
		if !o.KeepCR && strings.Count(text, "\n") == strings.Count(text, "\r\n") {
			want.text = strings.ReplaceAll(text, "\r\n", "\n")
		}
		want.warning = o.Warning(Doubts{MixedEnds: strings.Contains(want.text, "\r\n"), InvalidUTF8: !utf8.ValidString(text)})
		if err := os.WriteFile(path, []byte(want.stored), 0o666); err != nil {
			t.Fatal(err)
		}
		piped := func(string) (handle, error) {
			if src := strings.NewReader(want.stored); len(text) > 100 {
				return trickle{Reader: iotest.HalfReader(src)}, nil
			} else {
				return trickle{Reader: iotest.OneByteReader(src)}, nil
			}
		}
		for _, r := range []Request{{Hold: Unlimited}, {}, {Wary: true}, {Paths: []string{os.DevNull}}, {Paths: []string{os.DevNull}, Wary: true}} {
			open := piped
			if r.Paths == nil {
				r.Paths, open = []string{path}, openPath
			}
			if got := readThrough(t, rng, o, r, open); got != want {
				t.Fatalf("%.40q with %+v and %+v: read %.40q and wrote %.40q, with %q", want.stored, o, r, got.text, got.stored, got.warning)
			}
		}
	}
}

// A wary Input has warned by the time it is loaded, and a binary file is told by all of it.
func TestWhatLiesFarAhead(t *testing.T) {
	path := filepath.Join(testdir.New(t, map[string]string{"f": strings.Repeat("a\n", firstRead) + "b\r\n\x00"}), "f")
	for _, r := range []Request{{}, {Wary: true}, {Wary: true, SkipsBinary: true}} {
		var warnings []string
		r.Paths, r.Warn = []string{path}, func(_, warning string) error {
			warnings = append(warnings, warning[:5])
			return nil
		}
		in, err := Open(Options{LineEnd: true}, r)
		if err != nil || in.Load() != nil || in.IsHeld() || !in.IsBinary() || slices.Equal(warnings, []string{"mixed"}) != (r.Wary && !r.SkipsBinary) {
			t.Errorf("%+v: %v, with %q", r, err, warnings)
		}
		in.Close()
	}
}
