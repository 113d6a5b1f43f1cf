package textfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sam9-tools/sam9/utf"
)

// A Charset is an encoding other than UTF-8.
type Charset struct {
	name     string
	encoding encoding.Encoding
}

var (
	utf16LE = &Charset{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE = &Charset{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}

	markedForms = [...]Form{{mark: "\xef\xbb\xbf"}, {charset: utf16LE, mark: "\xff\xfe"}, {charset: utf16BE, mark: "\xfe\xff"}}
)

// LookupCharset returns the charset with an IANA or web name, or nil for UTF-8.
func LookupCharset(name string) (*Charset, error) {
	switch strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name)) {
	case "", "utf8":
		return nil, nil
	case "utf16", "utf16le":
		return utf16LE, nil
	case "ascii": // which on the web means windows-1252
		name = "us-ascii"
	case "utf16be":
		return utf16BE, nil
	}
	for _, separator := range []string{"-", "_"} {
		spelled := strings.ReplaceAll(name, " ", separator)
		// IANA comes first, because on the web latin1 means windows-1252.
		e, _ := ianaindex.IANA.Encoding(spelled)
		if e == nil {
			e, _ = htmlindex.Get(spelled)
		}
		if e != nil && e != encoding.Replacement {
			if hasShifts(e) {
				return nil, fmt.Errorf("%s has shift states, so no part of a file can be placed or changed by itself; convert it with iconv", name)
			}
			return &Charset{name, e}, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q; try a name such as windows-1252, shift_jis or utf-16le", name)
}

// hasShifts reports whether e stores a character differently after another.
func hasShifts(e encoding.Encoding) bool {
	const sample = "中"
	one, _ := e.NewEncoder().String(sample)
	two, _ := e.NewEncoder().String(sample + sample)
	return two != one+one
}

// decode returns data in UTF-8, if encoding that gives data back. The data
// starts at the given offset of its file.
func (c *Charset) decode(data []byte, offset int) ([]byte, error) {
	text, err := c.encoding.NewDecoder().Bytes(data)
	if err != nil {
		return nil, err
	}
	again, _, _ := transform.Bytes(c.encoding.NewEncoder(), text)
	if bytes.Equal(again, data) {
		return text, nil
	}
	same := 0
	for same < min(len(again), len(data)) && again[same] == data[same] {
		same++
	}
	return nil, fmt.Errorf("byte %d is not %s that can be written back unchanged (use another --encoding, or --raw)", offset+same, c.name)
}

func (c *Charset) encode(text []byte) ([]byte, error) {
	data, _, err := transform.Bytes(transform.Chain(encoding.UTF8Validator, c.encoding.NewEncoder()), text)
	if err == nil {
		return data, nil
	}
	// The chain reads ahead, so the culprit is found by trying each character.
	encoder := c.encoding.NewEncoder()
	for done := 0; done < len(text); {
		r, width := utf.Next(text, done)
		line := func() int { return 1 + bytes.Count(text[:done], lf) }
		if r == utf.Invalid {
			return nil, fmt.Errorf("line %d: %s cannot hold the invalid byte %#x", line(), c.name, text[done])
		}
		if r >= utf8.RuneSelf {
			if _, err := encoder.Bytes(text[done : done+width]); err != nil {
				return nil, fmt.Errorf("line %d: %s cannot hold %q (%U)", line(), c.name, r, r)
			}
		}
		done += width
	}
	return nil, err
}
