package buffer

// A splice is a Change with only the size of its text.
type splice struct{ start, end, size int }

func (s splice) growth() int { return s.size - (s.end - s.start) }

// A Composition is lists of splices to be made one after another. Lists of like
// length are composed as they come, so that many short ones cost little.
type Composition [][]splice

// Add puts a list of changes after the others.
func (c *Composition) Add(changes []Change) {
	list := make([]splice, len(changes))
	for i, change := range changes {
		list[i] = splice{change.Start, change.End, len(change.Text)}
	}
	for n := len(*c); n > 0 && len((*c)[n-1]) <= 2*len(list); n-- {
		list, *c = compose((*c)[n-1], list), (*c)[:n-1]
	}
	*c = append(*c, list)
}

// Changes returns one list that does what they all do, given the text that they have made.
func (c Composition) Changes(made *Buffer) (changes []Change) {
	shift := 0
	for _, s := range c.total() {
		change := Change{s.start, s.end, made.Slice(s.start+shift, s.start+shift+s.size)}
		shift += change.Growth()
		if s.start < s.end || s.size > 0 {
			changes = append(changes, change)
		}
	}
	return changes
}

// total returns one list that does what they all do.
func (c Composition) total() (list []splice) {
	for i := len(c) - 1; i >= 0; i-- {
		if list == nil {
			list = c[i]
		} else {
			list = compose(c[i], list)
		}
	}
	return list
}

// compose returns the splices that do what earlier and then later do.
func compose(earlier []splice, later []splice) []splice {
	all := make([]splice, 0, len(earlier)+len(later))
	// Offsets here are in the text between the two; shift is how far earlier's
	// splices so far have moved it.
	for shift := 0; len(earlier) > 0 || len(later) > 0; {
		var from int
		if len(later) == 0 || len(earlier) > 0 && earlier[0].start+shift <= later[0].start {
			from = earlier[0].start + shift
		} else {
			from = later[0].start
		}
		start, to, growth := from-shift, from, 0
		for {
			if len(earlier) > 0 && earlier[0].start+shift <= to {
				e := earlier[0]
				to = max(to, e.start+shift+e.size)
				shift, earlier = shift+e.growth(), earlier[1:]
			} else if len(later) > 0 && later[0].start <= to {
				to, growth, later = max(to, later[0].end), growth+later[0].growth(), later[1:]
			} else {
				break
			}
		}
		all = append(all, splice{start, to - shift, to - from + growth})
	}
	return all
}
