// Package textfile turns files as people save them into plain UTF-8 with
// newlines, and back. It changes nothing that it could not restore, and where
// a file is ambiguous it keeps the bytes and says so.
package textfile

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam"
)

// Options say how to read files, and what the script could trip on.
type Options struct {
	Charset     *Charset // of a file with no byte-order mark; nil is UTF-8
	Raw         bool     // heed neither marks nor line ends
	PrefersUTF8 bool     // Charset is only for a file that is not valid as that
	KeepCR      bool     // the script names a carriage return
	Parts       bool     // the script asks which file a piece of the text came from

	LineEnd   bool // the script uses $
	Code      bool // the script needs to know where comments end
	NonASCII  bool // the script has non-ASCII text
	HighBytes bool // the script has a code from \x80 to \xff
}

func (o Options) hidesCR() bool { return !o.Raw && !o.KeepCR }

// A Form is how a text is stored. The zero Form stores it as it is.
type Form struct {
	charset  *Charset
	mark     string
	CRLF     bool
	spelling *spelling // nil unless the file has odd codes
}

// detect returns the charset and mark of a file that starts with head.
func (o Options) detect(head []byte) Form {
	for _, marked := range markedForms {
		isOverruled := o.Raw || o.Charset == utf16LE && marked.charset == utf32LE
		if !isOverruled && bytes.HasPrefix(head, []byte(marked.mark)) {
			return marked
		}
	}
	return Form{charset: o.Charset.ordered(head)}
}

func (f Form) decodeCharset(data []byte) ([]byte, []oddCode, error) {
	if f.charset == nil {
		return data[len(f.mark):], nil, nil
	}
	return f.charset.decode(data[len(f.mark):], len(f.mark))
}

// Encode returns text as a file of this form, which may share text's memory.
func (f Form) Encode(text []byte) ([]byte, error) {
	switch {
	case f == Form{}:
		return text, nil
	case f.spelling != nil:
		return f.EncodeChanges(text, nil)
	}
	data, unheld := f.appendPart([]byte(f.mark), text, nil)
	if unheld != nil {
		return nil, unheld
	}
	return data, nil
}

// appendPart appends a part of a text as it is to be stored.
func (f Form) appendPart(dst, text []byte, choose func(rune) string) ([]byte, *UnheldError) {
	switch {
	case f.charset == nil && f.CRLF:
		return addCR(slices.Grow(dst, len(text)+len(text)/16), text), nil
	case f.charset == nil:
		return append(dst, text...), nil
	case f.CRLF:
		text = addCR(nil, text)
	}
	return f.charset.encode(dst, text, choose)
}

// storedSize returns how many bytes a range of text, which is as it was read, takes in the file.
func (f Form) storedSize(text []byte, start, end int) int {
	switch {
	case f.charset != nil:
		data, _ := f.appendChange(nil, sam.Change{Start: start, End: end, Text: text[start:end]}) // it was decoded
		return len(data)
	case f.CRLF:
		return end - start + bytes.Count(text[start:end], lf)
	}
	return end - start
}

// NewForm returns the form of a file that does not exist yet.
func (o Options) NewForm() Form { return Form{charset: o.Charset} }
