package buffer

import (
	"errors"
	"math"
)

// How wide a gap between two changes a Log closes by copying its text.
const (
	MergeNothing = -1          // the caller wants the changes as they were made
	MergeClose   = 64          // about what a Change takes, so undo keeps little that did not change
	MergeNear    = minBlock    // the log is then never much larger than the new text
	MergeAll     = math.MaxInt // the log is the new text
)

// Replacement text is kept in arenas, so that growing never copies much. The
// first grows as needed up to firstArena, and the rest are made whole.
const firstArena, laterArena, arenaSlack = 1 << 20, 8 << 20, 64 << 10

// ErrSequence reports a change that starts before the end of the one before it.
var ErrSequence = errors.New("changes not in sequence")

// A Log collects changes to a text that stays as it is meanwhile.
type Log struct {
	text     *Buffer
	mergeGap int
	sealed   []Change
	shift    int // the growth that sealed causes

	// The open change replaces start to end with arena[from:].
	start, end int
	arena      []byte
	from       int

	// Spill, if set in a Rewrite, takes the new version as it grows, in place of the arena.
	Spill func([]byte)
	// Divert, if set, takes each change in place of the Log, in any order. The text lasts only as long as the call.
	Divert func(start, end int, text []byte)

	count     int   // of changes, before merging
	result    Range // in the new text: what dot becomes
	hasResult bool
}

// NewLog returns an empty Log for b, which merges changes across gaps of up to mergeGap.
func NewLog(b *Buffer, mergeGap int) Log { return Log{text: b, mergeGap: mergeGap} }

// Emptied returns a Log like l that has no changes, and diverts none.
func (l *Log) Emptied() Log { return NewLog(l.text, l.mergeGap) }

// Count returns how many changes have been logged.
func (l *Log) Count() int { return l.count }

// End returns the offset at which the last change ends.
func (l *Log) End() int { return l.end }

// Result returns where the last change's text will be, unless SetResult has said otherwise.
func (l *Log) Result() (r Range, ok bool) { return l.result, l.hasResult }

// SetResult sets the result, which is a range of the new text.
func (l *Log) SetResult(r Range) { l.result, l.hasResult = r, true }

// Rewrite empties l, keeping its memory, to make a new version of b from offset start on.
func (l *Log) Rewrite(b *Buffer, start int) {
	*l = Log{text: b, mergeGap: MergeAll, start: start, end: start, arena: l.arena[:0]}
}

// Rewritten returns that new version, up to what was offset end.
func (l *Log) Rewritten(end int) []byte {
	if l.count == 0 {
		return l.text.Slice(l.start, end)
	}
	l.arena = append(l.arena, l.text.Slice(l.end, end)...)
	return l.arena
}

// SpillUpTo gives Spill the rest of the new version, up to what was offset end.
func (l *Log) SpillUpTo(end int) {
	l.Spill(l.arena)
	l.Spill(l.text.Slice(l.end, end))
	l.arena, l.start, l.end = l.arena[:0], end, end
}

// NewOffset returns where an offset, at or after the last change, will be.
func (l *Log) NewOffset(offset int) int {
	return l.start + l.shift + len(l.arena) - l.from + offset - l.end
}

// open begins a change, whose text the caller appends to l.arena. The change
// must not start before l.end.
func (l *Log) open(w *Window, start, end int) {
	l.count++
	if l.Spill != nil && len(l.arena)+start-l.end >= firstArena {
		l.SpillUpTo(start)
	}
	if start-l.end <= l.mergeGap && w.from <= l.end && start <= w.to && (!l.isFull() || l.mergeGap == MergeAll) {
		l.arena, l.end = append(l.arena, w.Slice(l.end, start)...), end
		return
	}
	l.Seal()
	if l.isFull() {
		l.arena, l.from = Allocate(laterArena), 0
	}
	l.start, l.end = start, end
}

func (l *Log) isFull() bool { return len(l.arena) >= max(firstArena, cap(l.arena)-arenaSlack) }

// Seal closes the open change, and returns all the changes.
func (l *Log) Seal() []Change {
	if c := (Change{l.start, l.end, l.arena[l.from:len(l.arena):len(l.arena)]}); c.Start < c.End || len(c.Text) > 0 {
		l.sealed, l.shift = append(l.sealed, c), l.shift+c.Growth()
	}
	l.start, l.from = l.end, len(l.arena)
	return l.sealed
}

// Replace logs a change and makes its text the result.
func (l *Log) Replace(start, end int, text []byte) error {
	return l.ReplaceIn(&l.text.cached, start, end, text)
}

// ReplaceIn is Replace for a change within w, from which the gap before it can be copied.
func (l *Log) ReplaceIn(w *Window, start, end int, text []byte) error {
	nothing := start == end && len(text) == 0
	if l.Divert != nil {
		if !nothing {
			l.count++
			l.Divert(start, end, text)
		}
		return nil
	}
	if start < l.end {
		if nothing {
			return nil
		}
		return ErrSequence
	}
	at := l.NewOffset(start)
	l.result, l.hasResult = Range{at, at + len(text)}, true
	if !nothing {
		l.open(w, start, end)
		l.arena = append(l.arena, text...)
	}
	return nil
}
