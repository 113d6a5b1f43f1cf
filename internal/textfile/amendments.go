package textfile

import (
	"maps"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// amendments are where an encoding must differ from the web's, so that we read
// all that iconv writes and write what it reads.
type amendments struct {
	// extra returns the character of a code that the web leaves out, or 0.
	extra func(code string) rune
	// rank orders the codes of one character. The web's choice stands if its rank is 0.
	rank func(code string) int
	// lookalikes are characters that the web lacks or writes otherwise, with iconv's codes.
	lookalikes map[rune]string
}

// unwritten is the rank of a code that is read, but not given to new text.
const unwritten = 9

func amendmentsTo(e encoding.Encoding, hkscs bool) amendments {
	a := amendments{extra: func(string) rune { return 0 }, rank: func(string) int { return 0 }}
	switch e {
	case traditionalchinese.Big5:
		a.extra = big5Extra
		a.rank = func(code string) int { return big5Rank(code, hkscs) }
		a.lookalikes = lookalikes("▓\xf9\xfe", "¢\xa2\x46", "£\xa2\x47", "¥\xa2\x44", "•\xa1\x45", "‾\xa1\xc2",
			"∼\xa1\xe3", "☉\xa1\xf3", "♁\xa1\xf2", "､\xa1\x4e")
		if hkscs {
			maps.Copy(a.lookalikes, lookalikes("惞\xfd\x64", "瀞\x96\xee", "覩\xa0\xd4", "鍮\xa0\x5f", "靝\x9c\xe4"))
		}
	case japanese.ShiftJIS:
		a.extra = func(code string) rune { return private(code, 0xf0, 0xf9, 0x40, 0xfc, 0xe000) }
		a.rank = func(code string) int { return leadsIn(code, 0xed, 0xee) }
		a.lookalikes = lookalikes("¢\x81\x91", "£\x81\x92", "¬\x81\xca", "‖\x81\x61", "−\x81\x7c", "〜\x81\x60")
	case japanese.EUCJP:
		a.extra = control
		a.rank = func(code string) int { return leadsIn(code, 0xad, 0xad) + leadsIn(code, 0xf9, 0xfc) }
		a.lookalikes = lookalikes("¢\xa1\xf1", "£\xa1\xf2", "¬\xa2\xcc", "‖\xa1\xc2", "−\xa1\xdd", "〜\xa1\xc1")
	case korean.EUCKR:
		a.extra = func(code string) rune { return max(control(code), map[string]rune{"\xa2\xe8": '㉾'}[code]) }
	case simplifiedchinese.GBK:
		a.lookalikes = lookalikes("・\xa1\xa4")
	case simplifiedchinese.GB18030:
		a.lookalikes = lookalikes("ḿ\xa8\xbc", "龴\xfe\x59", "龵\xfe\x61", "龶\xfe\x66", "龷\xfe\x67",
			"龸\xfe\x6d", "龹\xfe\x7e", "龺\xfe\x90", "龻\xfe\xa0", "︐\xa6\xd9", "︑\xa6\xdb", "︒\xa6\xda",
			"︓\xa6\xdc", "︔\xa6\xdd", "︕\xa6\xde", "︖\xa6\xdf", "︗\xa6\xec", "︘\xa6\xed", "︙\xa6\xf3",
			"𠂇\xfe\x51", "𠂉\xfe\x52", "𠃌\xfe\x53", "𡗗\xfe\x6c", "𢦏\xfe\x76", "𤇾\xfe\x91")
		a.extra = func(code string) rune { return gb18030Extra(code, a.lookalikes) }
	case charmap.KOI8U:
		a.lookalikes = lookalikes("╝\xae", "╬\xbe")
	case charmap.Macintosh:
		a.lookalikes = lookalikes("Δ\xc6")
	default:
		if m, ok := e.(interface{ String() string }); ok && strings.HasPrefix(m.String(), "ISO") {
			a.extra = control
		}
	}
	return a
}

// lookalikes makes a table of characters, each followed by its code.
func lookalikes(entries ...string) map[rune]string {
	table := map[rune]string{}
	for _, entry := range entries {
		r := []rune(entry)[0]
		table[r] = entry[len(string(r)):]
	}
	return table
}

// control reads the controls from 0x80 to 0x9f.
func control(code string) rune {
	if len(code) == 1 && 0x80 <= code[0] && code[0] < 0xa0 {
		return rune(code[0])
	}
	return 0
}

func leadsIn(code string, first, last byte) int {
	if len(code) == 2 && first <= code[0] && code[0] <= last {
		return 1
	}
	return 0
}

// private reads a block of codes that users define, as characters for private use from base on.
func private(code string, firstLead, lastLead, firstTrail, lastTrail byte, base rune) rune {
	if leadsIn(code, firstLead, lastLead) == 0 || code[1] < firstTrail || code[1] > lastTrail || code[1] == 0x7f {
		return 0
	}
	column := func(trail byte) rune {
		if firstTrail < 0x7f && trail > 0x7f { // no code ends in 0x7f
			trail--
		}
		return rune(trail - firstTrail)
	}
	return base + rune(code[0]-firstLead)*(column(lastTrail)+1) + column(code[1])
}

func big5Extra(code string) rune {
	switch {
	case code == "\x80":
		return 0x80
	case len(code) == 2 && ("\xc8\xa5" <= code && code <= "\xc8\xcc" || "\xc8\xf2" <= code && code <= "\xc8\xf4"):
		return 0xf7ef + rune(code[1]-0xa5)
	}
	return 0
}

// big5Rank prefers Big5 proper to its extensions, and writes those of Hong Kong only if asked.
func big5Rank(code string, hkscs bool) int {
	switch {
	case len(code) < 2:
		return 0
	case (code[0] < 0xa1 || code[0] > 0xf9) && !hkscs:
		return unwritten
	case code[0] < 0xa1 || code[0] > 0xf9:
		return 2
	case "\xc6\xa1" <= code && code <= "\xc8\xfe":
		return 3
	case code >= "\xf9\xdd" && !hkscs || code == "\xa2\xcc" || code == "\xa2\xce":
		return 1
	}
	return 0
}

// gb18030Extra reads every code of two bytes that the web leaves out. Those with
// no place in the three blocks for users go in the last plane for private use.
func gb18030Extra(code string, assigned map[rune]string) rune {
	if len(code) != 2 || code[0] < 0x81 || code[0] == 0xff || code[1] < 0x40 || code[1] == 0x7f || code[1] == 0xff {
		return 0
	}
	if text, _ := simplifiedchinese.GB18030.NewDecoder().String(code); !strings.ContainsRune(text, '\ufffd') {
		return 0
	}
	for r, its := range assigned {
		if its == code {
			return r
		}
	}
	r := max(private(code, 0xaa, 0xaf, 0xa1, 0xfe, 0xe000), private(code, 0xf8, 0xfe, 0xa1, 0xfe, 0xe234),
		private(code, 0xa1, 0xa7, 0x40, 0xa0, 0xe4c6))
	if r == 0 {
		return 0x100000 + rune(code[0])<<8 + rune(code[1])
	}
	return r
}
