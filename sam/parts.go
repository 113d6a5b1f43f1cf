package sam

import (
	"fmt"
	"sort"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
)

// A part is one of the files that a text was joined from.
type part struct {
	start int
	name  string
}

// followParts returns where the parts start after changes. What is inserted
// between two parts goes with the later one.
func followParts(parts []part, changes []buffer.Change) (moved []part) {
	shift := 0
	for _, p := range parts {
		for len(changes) > 0 && changes[0].Start < p.start && changes[0].End <= p.start {
			shift, changes = shift+changes[0].Growth(), changes[1:]
		}
		start := p.start
		if len(changes) > 0 && changes[0].Start < start {
			start = changes[0].Start + len(changes[0].Text)
		}
		moved = append(moved, part{start + shift, p.name})
	}
	return moved
}

// partAt returns the part that holds offset, which is all of f if it has none.
func (f *File) partAt(offset int) part {
	if len(f.parts) == 0 {
		return part{name: f.displayName()}
	}
	return f.parts[f.nextPart(offset)-1]
}

func (f *File) nextPart(offset int) int {
	return 1 + sort.Search(max(len(f.parts)-1, 0), func(i int) bool { return f.parts[i+1].start > offset })
}

// partEnd returns the end of that part.
func (f *File) partEnd(offset int) int {
	if next := f.nextPart(offset); next < len(f.parts) {
		return f.parts[next].start
	}
	return f.text.Size()
}

// describe words the place of an offset for a message.
func (f *File) describe(offset int) string {
	_, column := f.text.LineAndColumn(offset)
	whose := "the text"
	if f.parts != nil {
		whose = f.partAt(offset).name
	}
	return fmt.Sprintf("line %d, column %d of %s", f.lineAt(offset), column+1, whose)
}

// lineAt returns the number of the line that holds offset, within its part.
func (f *File) lineAt(offset int) int {
	return f.text.Before(offset).Lines - f.text.Before(f.partAt(offset).start).Lines + 1
}
