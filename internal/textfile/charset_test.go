package textfile

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"
	"unicode"
	"unicode/utf16"

	"github.com/sam9-tools/sam9/sam"
)

func charset(t *testing.T, name string) *Charset {
	t.Helper()
	c, err := LookupCharset(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// iconv converts each line by itself. One that cannot be converted comes back empty.
func iconv(from, to string, lines [][]byte) [][]byte {
	cmd := exec.Command("iconv", "-c", "-f", from, "-t", to)
	cmd.Stdin = bytes.NewReader(append(bytes.Join(lines, lf), '\n'))
	out, _ := cmd.Output()
	return bytes.Split(out, lf)
}

func TestRepertoiresAgainstIconv(t *testing.T) {
	if version, _ := exec.Command("iconv", "--version").Output(); testing.Short() || !bytes.Contains(version, []byte("GLIBC")) {
		t.Skip("needs the GNU C library's iconv")
	}
	var characters [][]byte
	for r := ' '; r < 0x30000; r++ {
		if !utf16.IsSurrogate(r) {
			characters = append(characters, []byte(string(r)))
		}
	}
	// The counts are of the characters, those for private use aside, that we read
	// as others, and those that we do not write so that iconv reads them. docs/files.md has why.
	for name, want := range map[string][2]int{
		"big5": {1, 0}, "cp950": {1, 0}, "big5-hkscs": {11, 2}, "shift_jis": {8, 2}, "cp932": {0, 0}, "euc-jp": {6, 1},
		"euc-kr": {0, 0}, "cp949": {0, 0}, "gbk": {0, 0}, "gb2312": {2, 1}, "gb18030": {0, 0},
		"latin1": {0, 0}, "iso-8859-2": {0, 0}, "iso-8859-7": {0, 0}, "iso-8859-15": {0, 0}, "cp1251": {0, 0}, "cp1252": {0, 0},
		"cp437": {0, 0}, "cp866": {0, 0}, "cp874": {0, 0}, "koi8-r": {0, 0}, "koi8-u": {2, 0}, "macintosh": {1, 0}, "ascii": {0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := charset(t, name)
			codes := iconv("utf-8", name, characters)
			var held, file [][]byte
			for i, text := range iconv(name, "utf-8", codes)[:len(characters)] {
				if bytes.Equal(text, characters[i]) {
					held, file = append(held, text), append(file, codes[i])
				}
			}
			data := bytes.Join(file, lf)
			text, form, err := decode(data, Options{Charset: c, Raw: true})
			if err != nil {
				t.Fatal(err)
			}
			edited, err := form.EncodeChanges(append([]byte("+"), text...), []sam.Change{{Text: []byte("+")}})
			if err != nil || !bytes.Equal(edited[1:], data) {
				t.Errorf("an edit disturbs the other bytes, or fails: %v", err)
			}
			var misread, miswritten []string
			for i, line := range bytes.Split(text, lf) {
				if unicode.Is(unicode.Co, bytes.Runes(held[i])[0]) {
					continue
				}
				if !bytes.Equal(line, held[i]) {
					misread = append(misread, string(held[i]))
				}
				if written, _ := c.encode(nil, held[i], nil); !bytes.Equal(written, file[i]) &&
					!bytes.Equal(iconv(name, "utf-8", [][]byte{written})[0], held[i]) {
					miswritten = append(miswritten, string(held[i]))
				}
			}
			if got := [2]int{len(misread), len(miswritten)}; got != want {
				t.Errorf("got %v, want %v: read as others %.40q; written otherwise %.40q", got, want, misread, miswritten)
			}
		})
	}
}

func TestSpellingsOfANameAgree(t *testing.T) {
	for _, names := range []string{
		"latin1 latin-1 Latin_1 ISO-8859-1 iso8859-1 iso_8859_1 iso88591 l1", "ascii US-ASCII us_ascii usascii",
		"iso-8859-9 iso8859-9 latin-5", "cp1252 CP-1252 windows1252 Windows_1252", "shift_jis Shift-JIS shiftjis sjis cp932",
		"euc-kr euckr cp949", "big5 big-5 cp950", "koi8-r KOI8R",
	} {
		first := charset(t, strings.Fields(names)[0])
		for name := range strings.FieldsSeq(names) {
			if charset(t, name).legacy.base != first.legacy.base {
				t.Errorf("%s is not %s", name, first.name)
			}
		}
	}
}

func TestByteOrder(t *testing.T) {
	for _, text := range []string{"a", "plain text\n", "привет", "一二三、一丁目\n", "こんにちは", "한국어 텍스트", "😀 é"} {
		for name, forms := range map[string][]*Charset{"utf-16": {utf16LE, utf16BE}, "UTF_32": {utf32LE, utf32BE}} {
			for _, c := range forms {
				for _, mark := range []string{"", "\ufeff"} {
					data, _ := c.encode(nil, []byte(mark+text), nil)
					o := Options{}
					if mark == "" {
						o.Charset = charset(t, name)
					}
					got, form, err := decode(data, o)
					if again, _ := form.Encode(got); string(got) != text || err != nil || !bytes.Equal(again, data) {
						t.Errorf("%q in %s with mark %q: got %q, %v", text, c.name, mark, got, err)
					}
				}
			}
		}
	}
}

func TestEachCharacterKeepsItsCode(t *testing.T) {
	const usual, odd = "\x81\xe0", "\x87\x90" // both are ≒
	text, form, err := decode([]byte(usual+"\r\n"+odd+"\r\n"+usual+odd+"\r\n"), Options{Charset: charset(t, "cp932")})
	if err != nil {
		t.Fatal(err)
	}
	for script, want := range map[string]string{
		"1d":          odd + "\r\n" + usual + odd + "\r\n",
		"1m$":         odd + "\r\n" + usual + odd + "\r\n" + usual + "\r\n",
		"2d; /≒/d":    usual + "\r\n" + odd + "\r\n",
		"s/.+/<&>/g":  "<" + usual + ">\r\n<" + odd + ">\r\n<" + usual + odd + ">\r\n",
		`,x/\n/ c/./`: usual + "." + odd + "." + usual + odd + ".",
	} {
		changes, _ := sam.MustCompile(script).Changes(t.Context(), text)
		if got, err := form.EncodeChanges(Patched(text, changes), changes); string(got) != want || err != nil {
			t.Errorf("%#q gives %q, %v; want %q", script, got, err, want)
		}
	}
}

func TestCodesThatUsersDefine(t *testing.T) {
	// In Shift_JIS a row has 188 of them, and none ends in 0x7f.
	for code, want := range map[string]rune{"\xf0\x40": 0xe000, "\xf0\x7e": 0xe03e, "\xf0\x80": 0xe03f, "\xf1\x40": 0xe0bc} {
		if got := private(code, 0xf0, 0xf9, 0x40, 0xfc, 0xe000); got != want {
			t.Errorf("%x: got %U, want %U", code, got, want)
		}
	}
}
