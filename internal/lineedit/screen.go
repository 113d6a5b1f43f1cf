package lineedit

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A screen shows the line that is being edited. It moves the cursor only by steps, since
// a command may have left it anywhere, and counts places in cells from the line's start.
type screen struct {
	Terminal
	columns int
	shown   string
	end     int // the cell after that
	cursor  int // likewise a cell
	out     strings.Builder
}

const markPastes, unmarkPastes = "\x1b[?2004h", "\x1b[?2004l"

// enter readies the terminal for a new line, until leave is called.
func (s *screen) enter() (leave func(), err error) {
	restore, err := s.Raw()
	if err != nil {
		return nil, err
	}
	if s.columns = s.Width(); s.columns <= 0 {
		s.columns = math.MaxInt32
	}
	io.WriteString(s, markPastes)
	s.shown, s.end, s.cursor = "", 0, 0
	return func() {
		io.WriteString(s, unmarkPastes)
		restore()
	}, nil
}

// glyph returns how to show the character that text starts with at a cell, in how many cells, and its length.
func (s *screen) glyph(text string, at int) (shown string, cells, length int) {
	const tab = 8
	r, length := utf8.DecodeRuneInString(text)
	switch kind := width.LookupRune(r).Kind(); {
	case r == '\t':
		shown = strings.Repeat(" ", tab-at%s.columns%tab)
	case r < ' ' || r == 0x7f:
		shown = "^" + string(r^0x40)
	case r == utf8.RuneError && length == 1:
		shown = fmt.Sprintf(`\x%02x`, text[0])
	case unicode.IsControl(r):
		shown = fmt.Sprintf(`\x{%x}`, r)
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return text[:length], 0, length
	case kind != width.EastAsianWide && kind != width.EastAsianFullwidth:
		return text[:length], 1, length
	case at%s.columns == s.columns-1: // it does not fit in this row
		return " " + text[:length], 3, length
	default:
		return text[:length], 2, length
	}
	return shown, len(shown), length
}

// cellAfter returns the cell after a text that starts at one, and if asked, draws the text.
func (s *screen) cellAfter(text string, at int, draw bool) int {
	for text != "" {
		shown, cells, length := s.glyph(text, at)
		if text, at = text[length:], at+cells; draw {
			s.out.WriteString(shown)
		}
	}
	return at
}

// show draws what has changed of a line, and puts the cursor at an offset in it.
func (s *screen) show(line string, cursor int) {
	// The rest of a character may be on its way.
	if last := lastStart(line[:cursor]); !utf8.FullRuneInString(line[last:cursor]) && last < cursor {
		return
	}
	if line != s.shown {
		same, from := len(s.shown), s.end
		if !strings.HasPrefix(line, s.shown) || !utf8.RuneStart(line[same]) {
			same, from = 0, 0
		}
		s.moveTo(from)
		oldEnd := s.end
		s.end = s.cellAfter(line[same:], from, true)
		if s.shown, s.cursor = line, s.end; s.end > from && s.end%s.columns == 0 {
			s.out.WriteString("\r\n") // a terminal waits in the last column until more comes
		}
		if oldEnd > from {
			s.out.WriteString("\x1b[J")
		}
	}
	if cursor < len(line) {
		s.moveTo(s.cellAfter(line[:cursor], 0, false))
	} else {
		s.moveTo(s.end)
	}
	s.flush()
}

// lastStart returns the offset of the last byte of text that could start a character.
func lastStart(text string) int {
	i := max(len(text)-1, 0)
	for i > max(len(text)-utf8.UTFMax, 0) && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}

func (s *screen) moveTo(cell int) {
	step := func(distance int, forward, back byte) {
		if distance > 0 {
			fmt.Fprintf(&s.out, "\x1b[%d%c", distance, forward)
		} else if distance < 0 {
			fmt.Fprintf(&s.out, "\x1b[%d%c", -distance, back)
		}
	}
	step(cell/s.columns-s.cursor/s.columns, 'B', 'A')
	step(cell%s.columns-s.cursor%s.columns, 'C', 'D')
	s.cursor = cell
}

// finish shows all of a line and a mark after it, and goes on to the next row.
func (s *screen) finish(line, mark string) {
	s.show(line, len(line))
	s.moveTo(s.end)
	if mark != "" || s.end == 0 || s.end%s.columns != 0 {
		s.out.WriteString(mark + "\r\n")
	}
	s.flush()
}

func (s *screen) clear() {
	s.out.WriteString("\x1b[H\x1b[2J")
	s.shown, s.end, s.cursor = "", 0, 0
}

func (s *screen) flush() {
	io.WriteString(s, s.out.String())
	s.out.Reset()
}
