package acmewin

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sam9-tools/sam9/internal/p9p"
	"github.com/sam9-tools/sam9/internal/testdir"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// A cAcme is one window that behaves as acme in C does where the Go one differs.
type cAcme struct {
	name     string
	body     []string // by character; an encoded surrogate is one
	q0, q1   int
	modified bool
}

type cFile struct {
	*cAcme
	file string
}

func characters(text string) (all []string) {
	for text != "" {
		n := 1
		for n < len(text) && text[n]&0xc0 == 0x80 {
			n++
		}
		all, text = append(all, text[:n]), text[n:]
	}
	return all
}

func (a *cAcme) open(name string, _ p9p.Mode) (p9p.File, error) {
	return cFile{a, strings.TrimPrefix(name, "1/")}, nil
}

func (f cFile) Close() error { return nil }

func (f cFile) ReadAt(p []byte, offset int64) (int, error) {
	dirty := map[bool]int{true: 1}[f.modified]
	return strings.NewReader(map[string]string{
		"ctl": "1 0 0 0 " + strconv.Itoa(dirty), "tag": f.name + "\n Del Snarf", "body": strings.Join(f.body, ""),
		"addr": fmt.Sprint(f.q0, f.q1),
	}[f.file]).ReadAt(p, offset)
}

func (f cFile) Write(p []byte) (_ int, err error) {
	switch text := string(p); {
	case f.file == "addr":
		if _, err = fmt.Sscanf(text, "#%d,#%d", &f.q0, &f.q1); f.q1 > len(f.body) {
			err = errors.New("address out of range")
		}
	case f.file == "data":
		f.body, f.modified = slices.Replace(f.body, f.q0, f.q1, characters(text)...), true
	case text == "put":
		f.modified = false
		err = os.WriteFile(f.name, []byte(strings.ReplaceAll(strings.Join(f.body, ""), " \n", "\n")), 0o666)
	}
	return len(p), err
}

func TestAWindowOfAcmeInC(t *testing.T) {
	const surrogate = "\xed\xa0\x80"
	name := filepath.Join(testdir.New(t, nil), "f")
	acme := &cAcme{name: name, body: characters("a" + surrogate + "b old \n")}
	w, err := openWindow(acme.open, 1)
	if err != nil || w.name != name {
		t.Fatalf("the window is %+v, %v", w, err)
	}
	changes, err := sam.MustCompile("#1,#2 t$\n/old/ c/new/").Changes(t.Context(), w.body)
	if err != nil {
		t.Fatal(err)
	}
	w.result = textfile.Patched(w.body, changes)
	w.edit(changes)
	w.put()
	if got, want := strings.Join(acme.body, ""), "a"+surrogate+"b new \n"+surrogate; got != want || w.err != nil {
		t.Errorf("the body is %q, with error %v; want %q", got, w.err, want)
	}
}

func TestParseIndex(t *testing.T) {
	line := func(id, isDir int, tag string) string {
		return fmt.Sprintf("%11d %11d %11d %11d %11d %s\n", id, 9, 9, isDir, 1, tag)
	}
	got := parseIndex(line(1, 0, "/a b Del Snarf | Look\n2 3 4 5 6") + line(2, 0, "/c") + line(3, 1, "/d/ Del Snarf"))
	want := []entry{{1, "/a b", false, true}, {2, "/c", false, true}, {3, "/d/", true, true}}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(entry{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
