package sam

import (
	"cmp"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A search needs its text in one slice. Once edits have left a file in many
// blocks, it goes by stretches that no match crosses, so that the file need not
// be copied whole for each command.

// usualStretch is short enough that most stretches lie within one block.
const usualStretch = 16 << 10

// stretchEnd returns the end of the stretch for p that starts at from, which is
// at most limit. A nil p is x's loop over lines.
func (r *runner) stretchEnd(p *script.Pattern, f *File, from, limit int) int {
	if f.text.InOnePiece() {
		return limit
	}
	if offset := from + cmp.Or(r.stretch, usualStretch); offset < limit {
		return cutAfter(p, f, offset, limit)
	}
	return limit
}

// stretchStart returns the start of the stretch for p that ends at to.
func (r *runner) stretchStart(p *script.Pattern, f *File, to int) int {
	for size := cmp.Or(r.stretch, usualStretch); !f.text.InOnePiece() && size < to; size *= 2 {
		if from := cutAfter(p, f, to-size, to); from < to {
			return from
		}
	}
	return 0
}

// stretchOfLoop is stretchEnd for a loop, a guard or a substitution. Whether an
// empty match counts depends on the matches before it, so a pattern that has
// any takes the range whole.
func (r *runner) stretchOfLoop(p *script.Pattern, f *File, from, limit int) int {
	if f.text.InOnePiece() || p != nil && p.Traits.Empty {
		return limit
	}
	return r.stretchEnd(p, f, from, limit)
}

// cutAfter returns the first offset after the given one that no match of p
// crosses, or else limit.
func cutAfter(p *script.Pattern, f *File, offset, limit int) int {
	for piece := range f.text.Pieces(offset, limit) {
		for _, c := range piece {
			offset++
			if p == nil && c == '\n' || p != nil && !p.Traits.Crosses(c) {
				return offset
			}
		}
	}
	return limit
}
