package acmewin

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// An addressPrinter prints each selection after an address that button 3 opens.
type addressPrinter struct {
	out     io.Writer
	indexes map[*sam.File]indexed
}

type indexed struct {
	*utf.Index
	text []byte
}

func (p *addressPrinter) print(s sam.Selection) (err error) {
	if s.Formatted != nil {
		_, err = p.out.Write(s.Formatted)
		return err
	}
	// A file's text moves whenever a command changes it.
	text, old := s.File.Text(), p.indexes[s.File].text
	if len(text) == 0 || len(text) != len(old) || &text[0] != &old[0] {
		p.indexes[s.File] = indexed{utf.NewIndex(text), text}
	}
	index := p.indexes[s.File]
	_, err = fmt.Fprintf(p.out, "%s:#%d,#%d\t%s\n", s.File.Name(), index.AtOffset(s.Start).Rune, index.AtOffset(s.End).Rune,
		bytes.ReplaceAll(bytes.TrimSuffix(s.Text, []byte("\n")), []byte("\n"), []byte("\n\t")))
	return err
}

// menuLines passes on the lines of sam's menu, and drops its other notices,
// which would open an +Errors window for nothing.
type menuLines struct{ w io.Writer }

func (m menuLines) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		if bytes.HasPrefix(line, []byte(" -")) || bytes.HasPrefix(line, []byte("'-")) {
			if _, err := m.w.Write(line); err != nil {
				return 0, err
			}
		}
	}
	return len(p), nil
}

// wholeRunes writes in pieces that end between characters, since the Go acme
// crashes on one that is split between two writes to +Errors.
type wholeRunes struct {
	w    *os.File
	held []byte // the start of a character
	// A pipe would join the pieces, so each waits until the last has been read.
	paced bool
}

func newWholeRunes(w *os.File) *wholeRunes {
	info, err := w.Stat()
	return &wholeRunes{w: w, paced: err == nil && info.Mode()&fs.ModeNamedPipe != 0 && os.Getenv("winid") != ""}
}

func (r *wholeRunes) Write(p []byte) (int, error) {
	for r.held = append(r.held, p...); len(r.held) > 0; {
		n := min(len(r.held), maxWrite)
		for back := 1; back < utf8.UTFMax && back <= n; back++ {
			if utf8.RuneStart(r.held[n-back]) {
				if !utf8.FullRune(r.held[n-back : n]) {
					n -= back
				}
				break
			}
		}
		if n == 0 {
			break
		}
		r.paced = r.paced && drained(r.w)
		if _, err := r.w.Write(r.held[:n]); err != nil {
			return 0, err
		}
		r.held = r.held[n:]
	}
	return len(p), nil
}
