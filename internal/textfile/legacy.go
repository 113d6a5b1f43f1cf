package textfile

import (
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/sam9-tools/sam9/utf"
)

// A legacy is an encoding that stores each character by itself, in one to four
// bytes. It is one of the web's, with the amendments that iconv calls for.
type legacy struct {
	base encoding.Encoding
	amendments
	single    bool // every code is one byte
	keepsLow  bool // ASCII is itself
	bestCodes func() map[rune]string
}

func newLegacy(base encoding.Encoding, hkscs bool) *legacy {
	l := &legacy{base: base, amendments: amendmentsTo(base, hkscs)}
	_, l.single = base.(*charmap.Charmap)
	letter, _ := base.NewEncoder().String("a")
	l.keepsLow = letter == "a"
	l.bestCodes = sync.OnceValue(l.rankCodes)
	return l
}

// read returns the text of the code that data starts with, and its length, which
// is 0 if it is not valid.
func (l *legacy) read(d *encoding.Decoder, data []byte) (text string, length int) {
	var buf [4 * utf8.UTFMax]byte
	for n := 1; n <= min(len(data), 4); n++ {
		if r := l.extra(string(data[:n])); r != 0 && n > 1 {
			return string(r), n
		}
		made, taken, _ := d.Transform(buf[:], data[:n], false)
		// Only GB18030 has a code for the character that stands for a fault.
		const replacementInGB18030 = "\x84\x31\xa4\x37"
		text = string(buf[:made])
		if taken == n && (!strings.ContainsRune(text, utf8.RuneError) || string(data[:n]) == replacementInGB18030) {
			return text, n
		}
		if taken > 0 {
			break
		}
	}
	if r := l.extra(string(data[:1])); r != 0 {
		return string(r), 1
	}
	return "", 0
}

// decode returns the text of data, up to the first code that is not valid.
func (l *legacy) decode(data []byte) (text []byte, odd []oddCode, valid int) {
	type reading struct {
		text, code string
		odd        bool
	}
	known := map[uint32]reading{} // by the two or four bytes that start with the code
	d, e := l.base.NewDecoder(), l.base.NewEncoder()
	text = make([]byte, 0, len(data)+len(data)/2)
	for valid < len(data) {
		rest := data[valid:]
		if rest[0] < utf8.RuneSelf && l.keepsLow {
			text, valid = append(text, rest[0]), valid+1
			continue
		}
		key := uint32(rest[0])
		if !l.single && len(rest) > 1 {
			key |= uint32(rest[1])<<8 | 1<<16
		}
		r, ok := known[key]
		if !ok {
			var length int
			if r.text, length = l.read(d, rest); length == 0 {
				break
			}
			first, width := utf8.DecodeRuneInString(r.text)
			r.code = string(rest[:length])
			r.odd = width < len(r.text) || l.write(e, first) != r.code
			if length <= 2 {
				known[key] = r
			}
		}
		if r.odd {
			odd = append(odd, oddCode{len(text), r.text, r.code})
		}
		text, valid = append(text, r.text...), valid+len(r.code)
	}
	return text, odd, valid
}

// write returns the usual code of r, or "".
func (l *legacy) write(e *encoding.Encoder, r rune) string {
	if code := l.lookalikes[r]; code != "" {
		return code
	}
	code, err := e.String(string(r))
	if err != nil || l.rank(code) > 0 {
		code = l.bestCodes()[r]
	}
	if l.rank(code) == unwritten {
		return ""
	}
	return code
}

// rankCodes returns the code of least rank for each character.
func (l *legacy) rankCodes() map[rune]string {
	best, d := map[rune]string{}, l.base.NewDecoder()
	consider := func(code ...byte) {
		text, length := l.read(d, code)
		r, width := utf8.DecodeRuneInString(text)
		if old := best[r]; length == len(code) && width == len(text) && (old == "" || l.rank(string(code)) < l.rank(old)) {
			best[r] = string(code)
		}
	}
	for lead := 0x80; lead <= 0xff; lead++ {
		consider(byte(lead))
		for trail := 0x40; trail < 0xff && !l.single; trail++ {
			consider(byte(lead), byte(trail))
			consider(0x8f, byte(lead), byte(trail))
		}
	}
	return best
}

// encode appends the codes of text to dst, up to the first character that has none.
func (l *legacy) encode(dst, text []byte, choose func(rune) string) (_ []byte, done int) {
	known, e := map[rune]string{}, l.base.NewEncoder()
	for done < len(text) {
		r, width := utf.Next(text, done)
		// A script's \xe9 is that byte, where one byte is a character.
		if r < utf8.RuneSelf && l.keepsLow || r == utf.Invalid && l.single {
			dst, done = append(dst, text[done]), done+1
			continue
		}
		code := ""
		if choose != nil {
			code = choose(r)
		}
		if code == "" && r != utf.Invalid {
			if code = known[r]; code == "" {
				code = l.write(e, r)
				known[r] = code
			}
		}
		if code == "" {
			break
		}
		dst, done = append(dst, code...), done+width
	}
	return dst, done
}
