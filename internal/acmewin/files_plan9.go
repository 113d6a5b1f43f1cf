package acmewin

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
)

// Package acme does not build for Plan 9, where acme's files are ordinary ones.

func listWindows() ([]entry, error) {
	index, err := os.ReadFile("/mnt/acme/index")
	var entries []entry
	for line := range strings.Lines(string(index)) {
		const numbers = 5 * 12
		e, err := parseEntry(line, line[min(numbers, len(line)):])
		if err != nil {
			return nil, fmt.Errorf("malformed index line %q", line)
		}
		entries = append(entries, e)
	}
	return entries, err
}

type mounted struct {
	id   int
	open map[string]*os.File
}

func openFiles(id int) (files, error) {
	m := &mounted{id, map[string]*os.File{}}
	_, err := m.file("ctl")
	return m, err
}

func (m *mounted) file(name string) (f *os.File, err error) {
	if f = m.open[name]; f == nil {
		if f, err = os.OpenFile(fmt.Sprintf("/mnt/acme/%d/%s", m.id, name), os.O_RDWR, 0); err == nil {
			m.open[name] = f
		}
	}
	return f, err
}

func (m *mounted) ReadAll(name string) ([]byte, error) {
	f, err := m.file(name)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(f, 0, math.MaxInt64))
}

func (m *mounted) Write(name string, b []byte) (int, error) {
	f, err := m.file(name)
	if err != nil {
		return 0, err
	}
	return f.Write(b)
}

func (m *mounted) CloseFiles() {
	for _, f := range m.open {
		f.Close()
	}
	clear(m.open)
}
