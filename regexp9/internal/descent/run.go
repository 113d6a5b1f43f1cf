package descent

import (
	"bytes"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prog"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
	"github.com/sam9-tools/sam9/utf"
)

// An Outcome says how a search ended.
type Outcome uint8

const (
	NoMatch Outcome = iota
	Found
	GaveUp
)

// maxFrames bounds the memory of a search.
const maxFrames = 1 << 18

// failureCost is what going back costs, in bytes of a plain scan.
const failureCost = 8

// A frame is a way back: to another path, or to an earlier value of a slot.
type frame struct {
	pc    pc
	pos   int // or the slot's value
	bound int // of a greedy run, its shortest end; of a lazy one, how many more it may take
}

// A Machine runs searches, for one goroutine.
type Machine struct {
	// Credit is the work that may yet be wasted on paths that fail.
	Credit int

	stack  []frame
	second []int // the slots of another way to make a match
}

// Search finds the first match that starts from one offset to another, and ends by
// a third. It stores the match and its groups in slots, which must be unset, and are
// left in no particular state if there is none.
func (m *Machine) Search(p *Program, in *prog.Input, from, lastStart, to int, slots []int) Outcome {
	text, entry := in.Text[:to], &p.insts[p.entry]
	for start := from; start <= lastStart; start++ {
		if p.lineStarts && start > 0 && text[start-1] != '\n' {
			i := bytes.IndexByte(text[start:lastStart], '\n')
			if i < 0 {
				break
			}
			start += i + 1
		}
		if !entry.allows(text, start) || utf.Start(text, start) != start {
			continue
		}
		m.stack = append(m.stack[:0], frame{pc: -1, pos: start})
		if end := m.descend(p, in, text, p.entry, start, slots); end >= 0 {
			slots[0], slots[1] = start, end
			return m.confirm(p, in, text, slots)
		}
		if m.Credit < 0 {
			return GaveUp
		}
	}
	return NoMatch
}

// confirm looks for a second way to make the match, if there must be none.
func (m *Machine) confirm(p *Program, in *prog.Input, text []byte, slots []int) Outcome {
	if !p.unique || len(m.stack) == 1 {
		return Found
	}
	m.second = append(m.second[:0], slots...)
	if m.descend(p, in, text, -1, len(text), m.second) >= 0 || m.Credit < 0 {
		return GaveUp
	}
	return Found
}

// descend follows paths from an instruction, or if that is -1 from the latest way
// back, and returns the end of the first that matches, or -1.
func (m *Machine) descend(p *Program, input *prog.Input, text []byte, at pc, pos int, slots []int) int {
	insts := p.insts
	for {
		if at < 0 {
			if at, pos = m.retreat(insts, text, pos, slots); at < 0 {
				return -1
			}
		}
		in := &insts[at]
		at = in.next
		switch in.op {
		case accept:
			if !p.exact || pos == len(text) {
				return pos
			}
			at = -1
		case oneByte:
			if uint(pos) >= uint(len(text)) || int32(text[pos]) != in.slot {
				at = -1
			}
			pos++
		case literal:
			if !hasAt(text, pos, in.text) {
				at = -1
				break
			}
			pos += len(in.text)
		case oneChar:
			if uint(pos) < uint(len(text)) && text[pos] < utf8.RuneSelf && in.bytes.Has(text[pos]) {
				pos++
			} else if end := in.class.one(text, pos); end >= 0 {
				pos = end
			} else {
				at = -1
			}
		case run:
			end := pos
			if in.max == syntax.Unbounded && in.min <= 1 {
				end = in.class.all(text, pos)
				if end-pos < int(in.min) {
					at = -1
				}
			} else if floor, missing := in.class.some(text, pos, int(in.min)); missing > 0 {
				at, end = -1, floor
			} else {
				end = in.most(text, floor)
			}
			pos = end
		case field:
			end, member := pos, in.class.vector
			for stop := min(pos+beforeVector, len(text)); end < stop && member.Has(text[end]); {
				end++
			}
			if end-pos == beforeVector && end < len(text) && member.Has(text[end]) {
				end = member.Skip(text, end, len(text))
			}
			if end < len(text) && text[end] >= utf8.RuneSelf {
				end = in.class.all(text, end)
			}
			slots[in.group], slots[in.group+1] = pos, end
			if end-pos < int(in.min) || in.slot >= 0 && (end == len(text) || int32(text[end]) != in.slot) {
				at = -1
			} else if in.slot >= 0 {
				end++
			}
			pos = end
		case greedy, lazy:
			at, pos = m.enterRun(insts, in.self, text, pos)
		case split:
			switch first, second := insts[at].allows(text, pos), insts[in.alt].allows(text, pos); {
			case first && second:
				at = m.push(frame{pc: in.self, pos: pos}, at)
			case second:
				at = in.alt
			case !first:
				at = -1
			}
		case dispatch:
			at = in.table[256] - 1
			if pos < len(text) {
				at = in.table[text[pos]] - 1
			}
		case assert:
			if !holds(in.cond, p.conds, input, pos) {
				at = -1
			}
		case save:
			slots[in.slot] = pos
		case saveUndo:
			at = m.push(frame{pc: in.self, pos: slots[in.slot]}, at)
			slots[in.slot] = pos
		case forget:
			at = m.push(frame{pc: in.self, pos: slots[in.slot]}, at)
			slots[in.slot] = -1
		}
	}
}

func hasAt(text []byte, pos int, s string) bool {
	return len(text)-pos >= len(s) && string(text[pos:pos+len(s)]) == s
}

func holds(cond, used syntax.Cond, in *prog.Input, pos int) bool {
	switch cond {
	case syntax.RangeStart:
		return pos == in.Start
	case syntax.RangeEnd:
		return pos == in.End
	case syntax.LineStart:
		return pos == 0 || in.Text[pos-1] == '\n'
	}
	return cond&in.Holding(used, pos) != 0
}

// push notes a way back, and returns next, or -1 if there is no room.
func (m *Machine) push(f frame, next pc) pc {
	if len(m.stack) > maxFrames {
		m.Credit = -1
		return -1
	}
	m.stack = append(m.stack, f)
	return next
}

// most returns the farthest end of a run that has taken its least by pos.
func (in *inst) most(text []byte, pos int) int {
	if in.max == syntax.Unbounded {
		return in.class.all(text, pos)
	}
	end, _ := in.class.some(text, pos, int(in.max-in.min))
	return end
}

// enterRun starts a run that may have to try several ends.
func (m *Machine) enterRun(insts []inst, at pc, text []byte, pos int) (next pc, end int) {
	in := &insts[at]
	floor, missing := in.class.some(text, pos, int(in.min))
	switch {
	case missing > 0:
		return -1, floor
	case in.op == greedy:
		return m.shorten(insts, at, text, in.most(text, floor), floor)
	case in.max == syntax.Unbounded:
		return m.lengthen(insts, at, text, floor, len(text))
	}
	return m.lengthen(insts, at, text, floor, int(in.max-in.min))
}

// shorten ends a greedy run at the last place from pos down to floor that suits what follows.
func (m *Machine) shorten(insts []inst, at pc, text []byte, pos, floor int) (next pc, end int) {
	in := &insts[at]
	follows := &insts[in.next].outlook
	for end = pos; end >= floor; end-- {
		if !follows.allows(text, end) || in.text != "" && !hasAt(text, end, in.text) || utf.Start(text, end) != end {
			continue
		}
		m.Credit -= pos - end
		if end == floor {
			return in.next, end
		}
		return m.push(frame{at, end, floor}, in.next), end
	}
	m.Credit -= pos - floor
	return -1, floor
}

// lengthen ends a lazy run at the first place from pos on that suits what follows,
// taking at most so many more characters.
func (m *Machine) lengthen(insts []inst, at pc, text []byte, pos, left int) (next pc, end int) {
	in := &insts[at]
	follows := &insts[in.next].outlook
	for ; ; left-- {
		if in.stride != nil && !follows.allows(text, pos) {
			pos = utf.Start(text, max(pos, in.stride.Skip(text, pos, len(text))-int(in.slot)))
		}
		if follows.allows(text, pos) && (in.text == "" || hasAt(text, pos, in.text)) {
			return m.push(frame{at, pos, left}, in.next), pos
		}
		after := in.class.one(text, pos)
		if after < 0 || left == 0 {
			return -1, pos
		}
		pos = after
	}
}

// retreat goes back from a failure at pos to the latest path that is left, and
// returns where that goes on, or -1.
func (m *Machine) retreat(insts []inst, text []byte, pos int, slots []int) (next pc, _ int) {
	for next = -1; next < 0 && m.Credit >= 0; {
		f := m.stack[len(m.stack)-1]
		m.stack = m.stack[:len(m.stack)-1]
		if f.pc >= 0 && insts[f.pc].op >= save {
			slots[insts[f.pc].slot] = f.pos
			m.Credit--
			continue
		}
		m.Credit -= failureCost + max(pos-f.pos, 0)
		if f.pc < 0 {
			break
		}
		switch in := &insts[f.pc]; in.op {
		case split:
			next, pos = in.alt, f.pos
		case greedy:
			next, pos = m.shorten(insts, f.pc, text, f.pos-1, f.bound)
		default:
			pos = f.pos
			if after := in.class.one(text, f.pos); after >= 0 && f.bound > 0 {
				next, pos = m.lengthen(insts, f.pc, text, after, f.bound-1)
			}
		}
	}
	return next, pos
}
