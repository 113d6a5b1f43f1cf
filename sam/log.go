package sam

import "math"

// How wide a gap between two changes a changeLog closes by copying its text.
const (
	mergeNothing = -1          // the caller wants the changes as they were made
	mergeClose   = 64          // about what a Change takes, so undo keeps little that did not change
	mergeNear    = minBlock    // the log is then never much larger than the new text
	mergeAll     = math.MaxInt // the log is the new text
)

// Replacement text is kept in arenas, so that growing never copies much. The
// first grows as needed up to firstArena, and the rest are made whole.
const firstArena, laterArena, arenaSlack = 1 << 20, 8 << 20, 64 << 10

// A changeLog collects the changes that one statement makes to one file.
type changeLog struct {
	mergeGap int
	sealed   []Change
	shift    int // the growth that sealed causes

	// The open change replaces start to end with arena[from:].
	start, end int
	arena      []byte
	from       int

	count     int   // of changes, before merging
	result    Range // in the new text: what dot becomes
	hasResult bool
}

// newOffset returns where an offset, at or after the last change, will be.
func (l *changeLog) newOffset(offset int) int {
	return l.start + l.shift + len(l.arena) - l.from + offset - l.end
}

// open begins a change, whose text the caller appends to l.arena. The change
// must not start before l.end.
func (l *changeLog) open(w *window, start, end int) {
	l.count++
	if start-l.end <= l.mergeGap && w.from <= l.end && start <= w.to && (!l.isFull() || l.mergeGap == mergeAll) {
		l.arena, l.end = append(l.arena, w.slice(l.end, start)...), end
		return
	}
	l.seal()
	if l.isFull() {
		l.arena, l.from = allocate(laterArena), 0
	}
	l.start, l.end = start, end
}

func (l *changeLog) isFull() bool { return len(l.arena) >= max(firstArena, cap(l.arena)-arenaSlack) }

// seal closes the open change, and returns all the changes.
func (l *changeLog) seal() []Change {
	if c := (Change{l.start, l.end, l.arena[l.from:len(l.arena):len(l.arena)]}); c.Start < c.End || len(c.Text) > 0 {
		l.sealed, l.shift = append(l.sealed, c), l.shift+c.growth()
	}
	l.start, l.from = l.end, len(l.arena)
	return l.sealed
}

// replace logs a change and makes its text the result.
func (l *changeLog) replace(w *window, start, end int, text []byte) error {
	nothing := start == end && len(text) == 0
	if start < l.end {
		if nothing {
			return nil
		}
		return errSequence
	}
	at := l.newOffset(start)
	l.result, l.hasResult = Range{at, at + len(text)}, true
	if !nothing {
		l.open(w, start, end)
		l.arena = append(l.arena, text...)
	}
	return nil
}
