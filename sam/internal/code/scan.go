package code

import (
	"bytes"
	"math"
	"strings"
)

// An Error is a place at which a text cannot be read in its language.
type Error struct {
	Cause  string
	Offset int
}

func (e *Error) Error() string { return e.Cause }

// A scanner reads a text by its language's tables. What it is within is a stack
// of frames, so that nesting costs no recursion.
type scanner struct {
	*Source
	pos    int
	frames []frame
	piece  int // where the part of a string that has not been noted starts
	err    *Error

	c       cState
	script  scriptState
	waiting []hereDocument // whose bodies start after this line
	bodies  []hereDocument // that are being read
}

// A frame is a string, or code within one, or something else that must be closed.
type frame struct {
	read  func(*scanner) // goes on for a while
	quote *quote         // of a string
	start int32

	spliced   int32 // 1 more than its index in Source.spliced, or 0
	lastPiece int32 // likewise in Source.stretches; until it closes, the passage of each is the one before
	isRaw     bool  // by its prefix
	isPlain   bool  // likewise: it interpolates nothing

	opener uint8 // the length of what opened code
	closer byte
	depth  int32 // of brackets in it
	shell  shellState
}

// MaxSize is that of the largest text that can be read as code.
const MaxSize = math.MaxInt32

// Scan reads text[start:] in a language. Of several dialects, it takes the first in which least looks wrong.
func Scan(l *Language, text []byte, start int) (*Source, *Error) {
	if len(text) > MaxSize {
		return nil, &Error{"a text of over 2 GB cannot be read as code", start}
	}
	source, err := scan(l, text, start)
	if l.dialects == nil {
		return source, err
	}
	best, least := l, oddities(source)
	for _, dialect := range l.dialects {
		if least == 0 {
			break
		}
		if source != nil {
			source.Release()
		}
		source, err = scan(dialect.ready(), text, start)
		if n := oddities(source); n < least {
			best, least = dialect, n
		}
	}
	if least == 0 {
		return source, err
	}
	return scan(best, text, start)
}

func scan(l *Language, text []byte, start int) (*Source, *Error) {
	s := &scanner{Source: newSource(l, text, start), pos: start}
	s.frames = append(s.frames, frame{read: (*scanner).code})
	for s.pos < len(text) && s.err == nil {
		s.top().read(s)
	}
	if len(s.frames) > 1 {
		s.unclosedFrame()
	}
	if s.err != nil {
		s.Release()
		return nil, s.err
	}
	s.joinLineComments()
	return s.Source, nil
}

func (s *scanner) top() *frame { return &s.frames[len(s.frames)-1] }

func (s *scanner) push(f frame) { s.frames = extended(s.Source, s.pos, s.frames, f) }

// pop ends a frame. If that was code in a string, the string goes on from here.
func (s *scanner) pop() { s.frames, s.piece = s.frames[:len(s.frames)-1], s.pos }

func (s *scanner) unclosed(what string, start int) {
	if s.err == nil {
		s.err = &Error{"unclosed " + what, start}
	}
}

func (s *scanner) unclosedFrame() {
	f, what := s.top(), "element"
	switch {
	case f.opener > 0:
		what = "`" + string(s.text[f.start:][:f.opener]) + "'"
	case f.quote == &hereQuote:
		what = "here-document"
	case f.quote != nil:
		what = "string"
	}
	s.unclosed(what, int(f.start))
}

// note records a stretch, unless it is empty, and moves to its end.
func (s *scanner) note(kind Kind, start, end, closing int) bool {
	s.pos = min(end, len(s.text))
	if start < s.pos {
		noted := stretch{extent: extent{int32(start), int32(s.pos)}, passage: int32(max(s.pos-closing, start)), kind: kind}
		s.stretches = extended(s.Source, s.pos, s.stretches, noted)
	}
	return true
}

// notePiece records a part of the prose of the innermost frame, which ends at an offset.
func (s *scanner) notePiece(start, end int, alone bool) {
	if s.note(String, start, end, 0); start < s.pos {
		f, piece := s.top(), &s.stretches[len(s.stretches)-1]
		piece.passage, piece.alone, f.lastPiece = f.lastPiece, alone, int32(len(s.stretches))
	}
}

// endPassage tells the pieces of the innermost frame where its prose ends.
func (s *scanner) endPassage(end int) {
	for next := s.top().lastPiece; next > 0; {
		piece := &s.stretches[next-1]
		next, piece.passage = piece.passage, int32(end)
	}
}

// through notes a stretch that ends with the first closer from an offset on.
func (s *scanner) through(kind Kind, start, from int, closer string) bool {
	i := bytes.Index(s.text[from:], []byte(closer))
	if i < 0 {
		s.unclosed(map[Kind]string{Comment: "comment", String: "string", inert: "name"}[kind], start)
		return true
	}
	return s.note(kind, start, from+i+len(closer), len(closer))
}

// noted returns the end of the latest stretch.
func (s *scanner) noted() int {
	if len(s.stretches) == 0 {
		return s.start
	}
	return int(s.stretches[len(s.stretches)-1].end)
}

// wordBefore returns the name or number that ends at an offset in code.
func (s *scanner) wordBefore(end int) []byte {
	start, floor := end, s.start
	if noted := s.noted(); noted <= end {
		floor = noted
	}
	for start > floor && s.language.inName[s.text[start-1]] {
		start--
	}
	return s.text[start:end]
}

// code reads plain code, and then whatever starts after it.
func (s *scanner) code() {
	special, text, pos := &s.language.special, s.text, s.pos
	for pos < len(text) && !special[text[pos]] {
		pos++
	}
	s.pos = pos
	if pos < len(text) {
		s.step()
	}
}

// step reads what starts at the current byte, or passes that byte.
func (s *scanner) step() {
	if hook := s.language.hook[s.text[s.pos]]; (hook == nil || !hook(s)) && !s.comment() && !s.quoted() {
		s.pos++
	}
}

// interpolated reads code within a string, up to the frame's closer.
func (s *scanner) interpolated() {
	f := s.top()
	switch b := s.text[s.pos]; {
	case b == f.closer && f.depth == 0:
		s.pos++
		s.pop()
		return
	case IsOpener(b):
		f.depth++
	case isCloser(b):
		f.depth = max(f.depth-1, 0)
	}
	s.step()
}

// interpolate ends a part of a string here, and goes on with code that has an opener of some length.
func (s *scanner) interpolate(opener int, inner frame) bool {
	if f := s.top(); f.quote != nil {
		s.splice(f)
	}
	inner.start, inner.opener = int32(s.pos), uint8(opener)
	s.push(inner)
	s.pos += opener
	return true
}

// splice ends a part of the string f here, since code follows.
func (s *scanner) splice(f *frame) {
	s.notePiece(s.piece, s.pos, false)
	if f.spliced == 0 {
		s.spliced = extended(s.Source, s.pos, s.spliced, extent{start: f.start})
		f.spliced = int32(len(s.spliced))
	}
}

func (s *scanner) comment() bool {
	for _, c := range s.language.comments {
		switch {
		case !s.has(s.pos, c.open):
		case c.close == "":
			return s.lineComment(c.continues)
		case c.nests:
			return s.nestedComment(c)
		default:
			return s.through(Comment, s.pos, s.pos+len(c.open), c.close)
		}
	}
	return false
}

func (s *scanner) lineComment(continues bool) bool {
	for end := s.pos; ; end++ {
		end = endOfLine(s.text, end)
		last := end
		if s.at(end-1) == '\r' {
			last--
		}
		if !continues || end == len(s.text) || s.at(last-1) != '\\' {
			s.note(Comment, s.pos, last, 0)
			s.stretches[len(s.stretches)-1].alone = true
			return true
		}
	}
}

// joinLineComments makes one passage of those that have only spaces between them.
func (s *scanner) joinLineComments() {
	isOne := func(part *stretch) bool { return part.kind == Comment && part.alone }
	for i := len(s.stretches) - 1; i > 0; i-- {
		before, next := &s.stretches[i-1], &s.stretches[i]
		if isOne(before) && isOne(next) && s.skip(int(before.end), spaces) == int(next.start) {
			before.passage = next.passage
		}
	}
}

func (s *scanner) nestedComment(c comment) bool {
	depth := 0
	for i := s.pos; i < len(s.text); {
		switch {
		case s.has(i, c.open):
			depth, i = depth+1, i+len(c.open)
		case s.has(i, c.close):
			if depth, i = depth-1, i+len(c.close); depth == 0 {
				return s.note(Comment, s.pos, i, len(c.close))
			}
		default:
			i++
		}
	}
	s.unclosed("comment", s.pos)
	return true
}

func (s *scanner) quoted() bool {
	for i := range s.language.quotes {
		if q := &s.language.quotes[i]; s.has(s.pos, q.open) {
			const longestPrefix = 2
			word := s.wordBefore(s.pos)
			if len(word) == 0 || len(word) > longestPrefix || !listed(q.prefixes, strings.ToLower(string(word))) {
				word = nil
			}
			return s.openString(q, word)
		}
	}
	return false
}

// openString starts a string whose quote is here, after its prefix.
func (s *scanner) openString(q *quote, prefix []byte) bool {
	s.piece = s.pos - len(prefix)
	s.push(frame{
		read: (*scanner).string, start: int32(s.piece), quote: q, isRaw: bytes.ContainsAny(prefix, "rR"),
		isPlain: q.interpolate == nil || q.only != "" && !bytes.ContainsAny(prefix, q.only),
	})
	s.pos += len(q.open)
	return true
}

// string reads to the end of a string, or to code within it.
func (s *scanner) string() {
	f := s.top()
	q, text := f.quote, s.text
	interpolates := !f.isPlain
	for closer := q.close[0]; s.pos < len(text); s.pos++ {
		b := text[s.pos]
		if b != closer && b != '\\' && b != '\n' && !interpolates {
			continue
		}
		switch {
		case interpolates && isOneOf(b, q.starts) && q.interpolate(s):
			return
		case b == '\\' && q.escapes && s.has(s.pos+1, "\r\n"):
			s.pos += 2
		case b == '\\' && q.escapes, q.doubles && b == closer && s.at(s.pos+1) == closer:
			s.pos++
		case b == closer && s.has(s.pos, q.close):
			s.closeString(s.pos+len(q.close), len(q.close))
			return
		case b == '\n' && !q.multiline:
			s.unclosedFrame()
			return
		}
	}
}

func (s *scanner) closeString(end, closing int) {
	s.note(String, s.piece, end, closing)
	if i := s.top().spliced; i > 0 {
		s.spliced[i-1].end = int32(end)
		s.endPassage(end - closing)
	}
	s.pop()
}

// escape passes a backslash and the byte that it quotes.
func (s *scanner) escape() bool {
	if next := s.at(s.pos + 1); IsWordByte(next) || next == '\n' || next == '\r' {
		s.pos = min(s.pos+2, len(s.text))
		return true
	}
	return s.note(inert, s.pos, s.pos+2, 0)
}
