package textfile

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/sam9-tools/sam9/internal/testdir"
)

// An Input, however it is read, must agree with Decode, and an Output must give
// the file back.
func TestStreamsAgainstWholeFiles(t *testing.T) {
	rng, path := rand.New(rand.NewPCG(1, 1)), filepath.Join(testdir.New(t, nil), "f")
	pieces := []string{"a", "é", "😀", "\r\n", "\r\n", "\r", "\n", "\xf0\x9f", "\x80"}
	for range 1000 {
		data := []byte([]string{"", "", "\ufeff"}[rng.IntN(3)])
		kinds := 5 + rng.IntN(len(pieces)-4)
		for range rng.IntN(12) {
			data = append(data, pieces[rng.IntN(kinds)]...)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		o := Options{KeepCR: rng.IntN(5) == 0, LineEnd: rng.IntN(2) == 0}
		o.NonASCII = !o.LineEnd
		want, form, _ := Decode(data, o)
		wantWarning := o.Warning(o.Doubts(want))

		warning := ""
		in, err := Open([]string{path}, o, true, func(_, w string) error {
			warning += w
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		var got []byte
		for err == nil {
			buf := make([]byte, 1+rng.IntN(6))
			var n int
			n, err = in.Read(buf)
			got = append(got, buf[:n]...)
		}
		var stored bytes.Buffer
		out := NewOutput(&stored, in.Form)
		out.Write(got)
		out.Close()
		if err != io.EOF || !bytes.Equal(got, want) || in.Form != form || warning != wantWarning || !bytes.Equal(stored.Bytes(), data) {
			t.Fatalf("%q with %+v: read %q and wrote %q, with %v and %q; want %q and %q", data, o, got, stored.Bytes(), err, warning, want, wantWarning)
		}
	}
}
