package buffer

import "sort"

// A Part is one of the files that a text was joined from.
type Part struct {
	Start int
	Name  string
}

// Parts are in order. The first starts the text.
type Parts []Part

// Follow returns where the parts start after changes. What is inserted
// between two parts goes with the later one.
func (parts Parts) Follow(changes []Change) (moved Parts) {
	shift := 0
	for _, p := range parts {
		for len(changes) > 0 && changes[0].Start < p.Start && changes[0].End <= p.Start {
			shift, changes = shift+changes[0].Growth(), changes[1:]
		}
		start := p.Start
		if len(changes) > 0 && changes[0].Start < start {
			start = changes[0].Start + len(changes[0].Text)
		}
		moved = append(moved, Part{start + shift, p.Name})
	}
	return moved
}

// At returns the name and the range of the part that holds an offset, in a text of some size. There must be one.
func (parts Parts) At(offset, size int) (name string, r Range) {
	i := sort.Search(len(parts)-1, func(i int) bool { return parts[i+1].Start > offset })
	if r = (Range{parts[i].Start, size}); i+1 < len(parts) {
		r.End = parts[i+1].Start
	}
	return parts[i].Name, r
}
