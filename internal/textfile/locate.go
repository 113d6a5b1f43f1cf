package textfile

import (
	"bytes"

	"github.com/sam9-tools/sam9/utf"
)

// Stored is a position in a file as it is stored.
type Stored struct {
	Byte, Rune int
	NULs       int // among the characters before it
}

// A Locator finds where offsets in a text lie in its file. It is quick for
// offsets that are near each other.
type Locator struct {
	form   Form
	text   []byte
	offset int
	at     Stored
}

// Locator returns a Locator for a text that was decoded from a file of this form.
func (f Form) Locator(text []byte) *Locator {
	return &Locator{form: f, text: text, at: Stored{len(f.mark), min(len(f.mark), 1), 0}}
}

// Advance makes l count from an offset in its text, where another text now starts.
func (l *Locator) Advance(offset int, text []byte, f Form) {
	l.Locate(offset)
	l.form, l.text, l.offset = f, text, 0
}

// Locate returns the stored position of an offset in the text.
func (l *Locator) Locate(offset int) Stored {
	start, end := min(offset, l.offset), max(offset, l.offset)
	between := l.text[start:end]
	size := Stored{l.form.storedSize(l.text, start, end), utf.Count(between), bytes.Count(between, []byte{0})}
	if l.form.CRLF {
		size.Rune += bytes.Count(between, lf)
	}
	if offset < l.offset {
		size = Stored{-size.Byte, -size.Rune, -size.NULs}
	}
	l.offset, l.at = offset, Stored{l.at.Byte + size.Byte, l.at.Rune + size.Rune, l.at.NULs + size.NULs}
	return l.at
}
