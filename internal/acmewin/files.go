package acmewin

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/sam9-tools/sam9/internal/p9p"
)

// An entry is what acme's index says of a window.
type entry struct {
	id       int
	name     string
	isDir    bool
	modified bool
}

// isScratch reports whether acme never takes the window for one with changes to save.
func (e entry) isScratch() bool {
	return e.isDir || strings.HasSuffix(e.name, "+Errors") || strings.HasSuffix(e.name, "/guide")
}

// parseEntry reads a window's numbers, as ctl and the index begin, and its tag,
// which may have a newline anywhere after the name.
func parseEntry(numbers, tag string) (e entry, err error) {
	var ignored, isDir, modified int
	_, err = fmt.Sscan(numbers, &e.id, &ignored, &ignored, &isDir, &modified)
	tag, _, _ = strings.Cut(tag, "\n")
	e.name, _, _ = strings.Cut(tag, " Del Snarf")
	e.name = strings.TrimRight(e.name, " \t")
	e.isDir, e.modified = isDir != 0, modified != 0
	return e, err
}

// parseIndex reads the index. A line that does not start with numbers is the rest of a tag.
func parseIndex(index string) (entries []entry) {
	const numbers = 5 * 12
	for line := range strings.Lines(index) {
		cut := min(numbers, len(line))
		if e, err := parseEntry(line[:cut], line[cut:]); err == nil && cut == numbers {
			entries = append(entries, e)
		}
	}
	return entries
}

func readAll(f p9p.File) ([]byte, error) { return io.ReadAll(io.NewSectionReader(f, 0, math.MaxInt64)) }

// files are those of one window. Each stays open, as acme heeds when it closes.
type files struct {
	acme p9p.Service
	dir  int
	open map[string]p9p.File
}

func (w *files) file(name string) (p9p.File, error) {
	if f := w.open[name]; f != nil {
		return f, nil
	}
	f, err := w.acme(fmt.Sprintf("%d/%s", w.dir, name), p9p.ReadWrite)
	if err == nil {
		w.open[name] = f
	}
	return f, err
}

func (w *files) closeFiles() {
	for _, f := range w.open {
		f.Close()
	}
	clear(w.open)
}
