package buffer

import "github.com/sam9-tools/sam9/regexp9"

// Short pieces are copied as whole arrays of these sizes, which takes no call and
// no branch on their lengths. The surplus is overwritten by what comes next.
const shortGap, shortText = 64, 16

// ReplaceMatches does what ReplaceIn would for each match that s has yet to find
// in w, in fewer steps. No match may be empty.
func (l *Log) ReplaceMatches(w *Window, s *regexp9.Searcher, text []byte) (found bool, err error) {
	for s.Next() {
		start, end := s.Span()
		if err := l.ReplaceIn(w, w.Base+start, w.Base+end, text); err != nil {
			return true, err
		}
		found = true
		if len(text) <= shortText && l.mergeGap >= shortGap {
			l.replaceWhileRoom(w, s, text)
		}
	}
	return found, s.Err()
}

// replaceWhileRoom goes on from a match that has been logged, as long as the
// arena and the window have room for the surplus.
func (l *Log) replaceWhileRoom(w *Window, s *regexp9.Searcher, text []byte) {
	var short [shortText]byte
	copy(short[:], text)
	src, arena, copied, count := w.Text, l.arena, l.end-w.Base, 0
	for len(arena)+shortGap+shortText <= cap(arena) && copied+shortGap <= len(src) && s.Next() {
		start, end := s.Span()
		if n, gap := len(arena), start-copied; gap <= shortGap {
			room := arena[n : n+shortGap+shortText]
			*(*[shortGap]byte)(room) = [shortGap]byte(src[copied:])
			*(*[shortText]byte)(room[gap:]) = short
			arena, copied, count = arena[:n+gap+len(text)], end, count+1
			continue
		}
		l.arena, l.end = arena, w.Base+copied
		l.open(w, w.Base+start, w.Base+end)
		arena, copied = append(l.arena, text...), end
	}
	l.arena, l.end, l.count = arena, w.Base+copied, l.count+count
	l.result.End = l.NewOffset(l.end)
	l.result.Start = l.result.End - len(text)
}
