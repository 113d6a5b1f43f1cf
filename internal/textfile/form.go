// Package textfile turns files as people save them into plain UTF-8 with
// newlines, and back. It changes nothing that it could not restore, and where
// a file is ambiguous it keeps the bytes and says so.
package textfile

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/utf"
)

// Options say how to read files, and what the script could trip on.
type Options struct {
	Charset *Charset // of a file with no byte-order mark; nil is UTF-8
	Raw     bool     // heed neither marks nor line ends
	KeepCR  bool     // the script names a carriage return
	Parts   bool     // the script asks which file a piece of the text came from

	LineEnd   bool // the script uses $
	NonASCII  bool // the script has non-ASCII text
	HighBytes bool // the script has a code from \x80 to \xff
}

func (o Options) hidesCR() bool { return !o.Raw && !o.KeepCR }

// A Form is how a text is stored. The zero Form stores it as it is.
type Form struct {
	charset *Charset
	mark    string
	CRLF    bool
}

// Decode returns the text of a file, which may share data's memory, and its form.
func Decode(data []byte, o Options) (text []byte, f Form, err error) {
	f = o.detect(data)
	if text, err = f.decodeCharset(data); err != nil {
		return nil, Form{}, err
	}
	if f.CRLF = o.hidesCR() && allCRLF(text); f.CRLF {
		text = DropCR(make([]byte, 0, len(text)), text)
	}
	return text, f, nil
}

// detect returns the charset and mark of a file that starts with head.
func (o Options) detect(head []byte) Form {
	const utf32Mark = "\xff\xfe\x00\x00" // starts as UTF-16's does
	if !o.Raw && !bytes.HasPrefix(head, []byte(utf32Mark)) {
		for _, marked := range markedForms {
			if bytes.HasPrefix(head, []byte(marked.mark)) {
				return marked
			}
		}
	}
	return Form{charset: o.Charset}
}

func (f Form) decodeCharset(data []byte) ([]byte, error) {
	if f.charset == nil {
		return data[len(f.mark):], nil
	}
	return f.charset.decode(data[len(f.mark):], len(f.mark))
}

// Encode returns text as a file of this form, which may share text's memory.
func (f Form) Encode(text []byte) ([]byte, error) {
	data, err := f.EncodePart(text)
	if err != nil || f.mark == "" {
		return data, err
	}
	return append([]byte(f.mark), data...), nil
}

// EncodePart is Encode for a part of a text: it adds no mark.
func (f Form) EncodePart(text []byte) ([]byte, error) {
	if f.CRLF {
		text = addCR(make([]byte, 0, len(text)+len(text)/16), text)
	}
	if f.charset == nil {
		return text, nil
	}
	return f.charset.encode(text)
}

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

// Locate returns the stored position of an offset in the text.
func (l *Locator) Locate(offset int) Stored {
	between := l.text[min(offset, l.offset):max(offset, l.offset)]
	data, _ := l.form.EncodePart(between) // it was decoded, so it can be encoded
	size := Stored{len(data), utf.Count(between), bytes.Count(between, []byte{0})}
	if l.form.CRLF {
		size.Rune += bytes.Count(between, lf)
	}
	if offset < l.offset {
		size = Stored{-size.Byte, -size.Rune, -size.NULs}
	}
	l.offset, l.at = offset, Stored{l.at.Byte + size.Byte, l.at.Rune + size.Rune, l.at.NULs + size.NULs}
	return l.at
}

// IsBinary reports whether a text is not meant for people.
func IsBinary(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }

// Doubts are the ways in which a text might not mean what it seems to.
type Doubts struct{ UnmarkedUTF16, OnlyCR, MixedEnds, InvalidUTF8 bool }

// Doubts examines a decoded text for those that matter under o.
func (o Options) Doubts(text []byte) Doubts {
	d := o.doubtsInPart(text)
	start := doubtsAtStart(text)
	d.UnmarkedUTF16, d.OnlyCR = start.UnmarkedUTF16, start.OnlyCR
	return d
}

// headSize is how much of a text doubtsAtStart examines.
const headSize = 1024

func doubtsAtStart(text []byte) Doubts {
	head := text[:min(len(text), headSize)]
	return Doubts{UnmarkedUTF16: looksLikeUTF16(head), OnlyCR: bytes.IndexByte(head, '\n') < 0 && bytes.Count(head, cr) > 1}
}

func (o Options) doubtsInPart(text []byte) Doubts {
	return Doubts{
		MixedEnds:   o.LineEnd && o.hidesCR() && bytes.Contains(text, crlf),
		InvalidUTF8: (o.NonASCII && !o.Raw || o.HighBytes) && !utf8.Valid(text),
	}
}

// Warning returns one line on the first doubt that matters under o, or "".
func (o Options) Warning(d Doubts) string {
	const kept = "the bytes are kept as they are"
	switch {
	case d.InvalidUTF8 && o.HighBytes && !d.UnmarkedUTF16:
		return `invalid UTF-8, in which \x80 to \xff match characters and never single bytes; to match bytes, use --encoding latin1`
	case o.Raw:
	case d.UnmarkedUTF16:
		return fmt.Sprintf("looks like UTF-16 with no byte-order mark; %s (use --encoding=utf-16le or utf-16be, or --raw)", kept)
	case d.OnlyCR && o.LineEnd && o.hidesCR():
		return fmt.Sprintf("lines seem to end in a carriage return alone, which $ does not match; %s (--raw silences this)", kept)
	case d.MixedEnds && o.LineEnd && o.hidesCR():
		return fmt.Sprintf("mixed line ends (CRLF and LF), so $ comes after any carriage return; %s (--raw silences this)", kept)
	case d.InvalidUTF8 && o.NonASCII:
		return fmt.Sprintf("invalid UTF-8, which the script's non-ASCII text may not suit; %s (use --encoding, or --raw)", kept)
	}
	return ""
}

// looksLikeUTF16 reports whether head is 16-bit units that are often
// small and never zero.
func looksLikeUTF16(head []byte) bool {
	if head = head[:len(head)&^1]; !IsBinary(head) {
		return false
	}
	var zeros [2]int
	for i := 0; i < len(head); i += 2 {
		switch first, second := head[i], head[i+1]; {
		case first == 0 && second == 0, (first == 0 || second == 0) && first|second < '\t':
			return false
		case first == 0:
			zeros[0]++
		case second == 0:
			zeros[1]++
		}
	}
	most, fewest := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	return most >= 2 && most >= len(head)/32 && fewest <= most/8
}

// Decodes reports whether a file that starts with head is in another encoding
// than UTF-8, so that its bytes say nothing of whether it is binary.
func (o Options) Decodes(head []byte) bool { return o.detect(head).charset != nil }

// NewForm returns the form of a file that does not exist yet.
func (o Options) NewForm() Form { return Form{charset: o.Charset} }
