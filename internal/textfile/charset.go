package textfile

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/sam9-tools/sam9/utf"
)

// A Charset is an encoding other than UTF-8: a form of Unicode, or a legacy one.
type Charset struct {
	name    string
	unicode encoding.Encoding
	legacy  *legacy

	// If its name does not give the order of its bytes, the text must.
	unit      int
	bigEndian *Charset
}

var (
	utf16LE = &Charset{name: "UTF-16LE", unicode: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE = &Charset{name: "UTF-16BE", unicode: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	utf32LE = &Charset{name: "UTF-32LE", unicode: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}
	utf32BE = &Charset{name: "UTF-32BE", unicode: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}

	anyUTF16 = &Charset{name: utf16LE.name, unicode: utf16LE.unicode, unit: 2, bigEndian: utf16BE}
	anyUTF32 = &Charset{name: utf32LE.name, unicode: utf32LE.unicode, unit: 4, bigEndian: utf32BE}

	// UTF-32's come first, as one starts like UTF-16's.
	markedForms = [...]Form{
		{charset: utf32LE, mark: "\xff\xfe\x00\x00"}, {charset: utf32BE, mark: "\x00\x00\xfe\xff"},
		{mark: "\xef\xbb\xbf"}, {charset: utf16LE, mark: "\xff\xfe"}, {charset: utf16BE, mark: "\xfe\xff"},
	}
)

// ordered returns c, which may be nil, for a file that starts with head and has no mark.
func (c *Charset) ordered(head []byte) *Charset {
	if c == nil || c.bigEndian == nil {
		return c
	}
	head = head[:min(len(head), headSize)/c.unit*c.unit]
	if c.bigEndian.likeness(head) > c.likeness(head) {
		return c.bigEndian
	}
	return c
}

// likeness scores how much head, read in c, is like a text: one with blanks and
// newlines, whose characters are valid and come from few blocks of Unicode.
func (c *Charset) likeness(head []byte) (score int) {
	text, _ := c.unicode.NewDecoder().Bytes(head)
	blocks := map[rune]bool{}
	for _, r := range string(text) {
		blocks[r>>8] = true
		switch {
		case r == ' ' || r == '\n':
			score += 16
		case ' ' < r && r < 0x7f:
			score += 3
		case r == '\ufffd':
			score -= 16
		case '\u4e00' <= r && r < '\ua000' || '\uac00' <= r && r < '\ud7a4': // these span many blocks
			delete(blocks, r>>8)
		case r < 0x3100:
			score++
		}
	}
	return score - 2*len(blocks)
}

// decode returns data in UTF-8, and the characters that encode would store
// otherwise. The data starts at the given offset of its file.
func (c *Charset) decode(data []byte, offset int) (text []byte, odd []oddCode, err error) {
	var valid int
	if c.legacy != nil {
		text, odd, valid = c.legacy.decode(data)
	} else {
		text, valid = c.decodeUnicode(data)
	}
	if valid < len(data) {
		return nil, nil, fmt.Errorf("byte %d is not %s that can be written back unchanged (use another --encoding, or --raw)",
			offset+valid, c.name)
	}
	return text, odd, nil
}

func (c *Charset) decodeUnicode(data []byte) (text []byte, valid int) {
	text, _ = c.unicode.NewDecoder().Bytes(data) // it replaces what is not valid
	again, _, _ := transform.Bytes(c.unicode.NewEncoder(), text)
	if bytes.Equal(again, data) {
		return text, len(data)
	}
	for valid < min(len(again), len(data)-1) && again[valid] == data[valid] {
		valid++
	}
	return nil, valid
}

// An UnheldError is a character that a charset has no code for.
type UnheldError struct {
	charset string
	text    []byte
	at      int
	lines   int // before text
}

func (e *UnheldError) Error() string {
	line := 1 + e.lines + bytes.Count(e.text[:e.at], lf)
	r, _ := utf.Next(e.text, e.at)
	if r == utf.Invalid {
		return fmt.Sprintf("line %d: %s cannot hold the invalid byte %#x", line, e.charset, e.text[e.at])
	}
	return fmt.Sprintf("line %d: %s cannot hold %q (%U)", line, e.charset, r, r)
}

// encode appends text to dst. If choose is not nil, it may give a character's code.
func (c *Charset) encode(dst, text []byte, choose func(rune) string) ([]byte, *UnheldError) {
	var done int
	if c.legacy != nil {
		dst, done = c.legacy.encode(dst, text, choose)
	} else {
		_, done, _ = transform.Bytes(encoding.UTF8Validator, text)
		dst, _, _ = transform.Append(c.unicode.NewEncoder(), dst, text)
	}
	if done < len(text) {
		return nil, &UnheldError{charset: c.name, text: text, at: done}
	}
	return dst, nil
}
