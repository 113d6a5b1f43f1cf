package descent

import (
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// twoBytes is the first character that takes more than two.
const twoBytes = 0x800

// A class is a set of characters, with the means to test them quickly.
type class struct {
	// bytes are those that are members by themselves: the ASCII ones, and all
	// the others if every other character is.
	bytes  scan.ByteSet
	wide   syntax.Set // nil if bytes tells all
	near   *[twoBytes / 64]uint64
	vector *scan.Class // of bytes
}

func (c *compiler) newClass(set syntax.Set, long bool) *class {
	if len(c.classes) == 0 {
		c.classes = make([]class, 4)
	}
	k := &c.classes[0]
	k.bytes, c.classes = prefilter.BytesOf(set), c.classes[1:]
	if !prefilter.IsByteClass(set) {
		k.bytes[2], k.bytes[3], k.wide = 0, 0, set
	}
	if c.tuned && long {
		k.vector = scan.NewClass(k.bytes)
	}
	const fewRanges = 8
	if c.tuned && len(k.wide) > fewRanges {
		k.near = new([twoBytes / 64]uint64)
		for _, r := range set {
			for char := r.Lo; char <= min(r.Hi, twoBytes-1); char++ {
				k.near[char/64] |= 1 << (char % 64)
			}
		}
	}
	return k
}

// width returns that of the character at pos, which is not ASCII, or 0 if it is no member.
func (k *class) width(text []byte, pos int) int {
	lead := text[pos]
	if lead-0xc2 < 0xe0-0xc2 && pos+1 < len(text) && text[pos+1]&0xc0 == 0x80 && k.near != nil {
		return 2 * int(k.near[lead&0x1f]>>(text[pos+1]&0x3f)&1)
	}
	if k.wide == nil && !k.bytes.Has(lead) {
		return 0
	}
	r, width := utf.Next(text, pos)
	if k.wide != nil && !k.wide.Contains(r) {
		return 0
	}
	return width
}

// isTwoBytes reports whether the character at pos is a member that k.near has.
func (k *class) isTwoBytes(text []byte, pos int) bool {
	lead := text[pos]
	return lead-0xc2 < 0xe0-0xc2 && k.near != nil && pos+1 < len(text) && text[pos+1]&0xc0 == 0x80 &&
		k.near[lead&0x1f]>>(text[pos+1]&0x3f)&1 != 0
}

// one returns the offset after the member at pos, or -1.
func (k *class) one(text []byte, pos int) int {
	switch {
	case pos >= len(text):
	case text[pos] < utf8.RuneSelf:
		if k.bytes.Has(text[pos]) {
			return pos + 1
		}
	default:
		if width := k.width(text, pos); width > 0 {
			return pos + width
		}
	}
	return -1
}

// some passes up to so many members from pos on, and returns how many it fell short.
func (k *class) some(text []byte, pos, count int) (end, missing int) {
	for ; count > 0 && uint(pos) < uint(len(text)); count-- {
		if b := text[pos]; b < utf8.RuneSelf {
			if !k.bytes.Has(b) {
				break
			}
			pos++
		} else if width := k.width(text, pos); width > 0 {
			pos += width
		} else {
			break
		}
	}
	return pos, count
}

// beforeVector is a length that most runs are under, and at which a call to scan costs as much as a loop.
const beforeVector = 4

// all passes the members from pos on.
func (k *class) all(text []byte, pos int) int {
	for passed := 0; uint(pos) < uint(len(text)); {
		b := text[pos]
		switch {
		case k.bytes.Has(b):
			pos, passed = pos+1, passed+1
			if passed >= beforeVector && k.vector != nil {
				pos, passed = k.vector.Skip(text, pos, len(text)), 0
			}
		case b < utf8.RuneSelf || k.wide == nil:
			return pos
		case k.isTwoBytes(text, pos):
			pos, passed = pos+2, 0
		default:
			width := k.width(text, pos)
			if width == 0 {
				return pos
			}
			pos, passed = pos+width, 0
		}
	}
	return pos
}
