// Package descent follows one path through a pattern at a time, as a backtracker
// does, and records groups as it goes. The next byte rules out most choices before
// they are tried, and runs are scanned whole, so most patterns take one pass.
// It counts its work, and gives up when that stops being linear.
package descent

import (
	"slices"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/regexp9/internal/prefilter"
	"github.com/sam9-tools/sam9/regexp9/internal/scan"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// maxInsts keeps a program, whose counted groups are written out, within tens of megabytes.
const maxInsts = 1 << 18

type op uint8

const (
	accept   op = iota
	oneByte     // the byte in slot
	literal     // text
	oneChar     // a character of class
	run         // from min to max of class; what follows cannot start with one
	field       // a run that is a whole group, and then perhaps the byte in slot
	greedy      // the same, as many as what follows allows
	lazy        // the same, as few
	split       // next, or else alt
	dispatch    // the first split of a choice that the next byte allows
	assert
	save     // set slot, which every match sets again after any failure
	saveUndo // set slot, and put it back on failure
	forget   // unset slot, likewise
)

type pc = int32

// An outlook is what can come next on a path that matches.
type outlook struct {
	bytes scan.ByteSet
	end   bool // the end of the search
}

func (o outlook) or(other outlook) outlook {
	return outlook{o.bytes.Union(other.bytes), o.end || other.end}
}

func (o *outlook) allows(text []byte, pos int) bool {
	if uint(pos) < uint(len(text)) {
		return o.bytes.Has(text[pos])
	}
	return o.end
}

type inst struct {
	op              op
	cond            syntax.Cond
	self, next, alt pc
	slot            int32
	min, max        int32
	group           int32  // the first slot of a field
	outlook                // of the paths that start here
	text            string // of a literal; of a lazy or greedy run, the one that must follow it
	class           *class
	stride          *scan.Class // what a lazy run can pass without a look, short of the last slot bytes
	table           *[257]pc    // of a dispatch, by byte and then for the end
}

// A Program is a pattern compiled for descent. It never changes.
type Program struct {
	insts []inst
	entry pc
	conds syntax.Cond
	// exact says that a match must end where the search does.
	exact bool
	// unique says that a match counts only if there is no other way to make it.
	unique     bool
	lineStarts bool // a match starts only there
}

type compiler struct {
	Program
	tuned   bool
	classes []class // not yet used
	depth   int     // of choices and repeats
}

// Compile returns the Program of p, or nil if descent does not suit it. For a
// pattern that takes the first match, it searches. For any other it only splits
// a known match, and by POSIX's rule only if there is one way to.
// Tuning makes the Program quicker to run, and slower to make.
func Compile(p *syntax.Pattern, tuned bool) *Program {
	// How many empty turns a loop takes is a matter for the Pike VM.
	if p.Referenced != 0 || p.Root.HasEmptyLoop() {
		return nil
	}
	c := &compiler{Program: Program{conds: p.Conds, exact: !p.First, unique: !p.Ordered}, tuned: tuned}
	c.lineStarts = p.Root.StartsWith(syntax.LineStart)
	insts, classes := census(p.Root)
	c.insts, c.classes = make([]inst, 1, min(1+insts, maxInsts)), make([]class, min(classes, maxInsts))
	c.insts[0].end = true
	if !c.exact {
		c.insts[0].bytes = c.insts[0].bytes.Complement()
	}
	c.entry = c.emit(p.Root, 0)
	if len(c.insts) > maxInsts {
		return nil
	}
	return &c.Program
}

// census returns about how many instructions and classes n needs, so that each kind takes one allocation.
func census(n *syntax.Node) (insts, classes int) {
	switch {
	case n.Rune() >= 0 || n.Op == syntax.Assert:
		return 1, 0
	case n.Op == syntax.Char || n.Op == syntax.Repeat && n.Subs[0].Op == syntax.Char:
		return 1, 1
	case n.Op == syntax.Group:
		insts = 2
	case n.Op == syntax.Repeat:
		insts = 1
	case n.Op == syntax.Alternate:
		insts = len(n.Subs) - 1
	}
	for k, sub := range n.Subs {
		if n.Op != syntax.Concat || k == 0 || sub.Rune() < 0 || n.Subs[k-1].Rune() < 0 {
			i, c := census(sub)
			insts, classes = insts+i, classes+c
		}
	}
	return insts, classes
}

func (c *compiler) add(in inst) pc {
	in.self = pc(len(c.insts))
	c.insts = append(c.insts, in)
	return in.self
}

// emit adds code that matches n and goes on to next, and returns its entry.
func (c *compiler) emit(n *syntax.Node, next pc) pc {
	if len(c.insts) > maxInsts {
		return next
	}
	switch n.Op {
	case syntax.Char:
		if r := n.Rune(); r >= 0 {
			return c.literal(string(r), next)
		}
		return c.add(inst{op: oneChar, class: c.newClass(n.Set, false), outlook: firstOf(n.Set), next: next})
	case syntax.Assert:
		return c.assert(n.Cond, next)
	case syntax.Group:
		return c.group(n, next)
	case syntax.Concat:
		return c.sequence(n.Subs, next)
	}
	c.depth++
	defer func() { c.depth-- }()
	switch {
	case n.Op == syntax.Alternate:
		return c.choice(n.Subs, next)
	case n.Subs[0].Op == syntax.Char && n.Max != 0:
		return c.run(n, next)
	}
	return c.repeat(n, next)
}

func firstOf(set syntax.Set) outlook { return outlook{bytes: prefilter.BytesOf(set)} }

func (c *compiler) sequence(nodes []*syntax.Node, next pc) pc {
	for end := len(nodes); end > 0; {
		start := end
		for start > 0 && nodes[start-1].Rune() >= 0 {
			start--
		}
		if start == end {
			next, end = c.emit(nodes[end-1], next), end-1
			continue
		}
		text := make([]byte, 0, 32)
		for _, n := range nodes[start:end] {
			text = utf8.AppendRune(text, n.Rune())
		}
		next, end = c.literal(string(text), next), start
	}
	return next
}

func (c *compiler) literal(text string, next pc) pc {
	in := inst{op: literal, text: text, next: next}
	in.bytes.AddRange(text[0], text[0])
	if len(text) == 1 {
		in.op, in.slot = oneByte, int32(text[0])
	}
	return c.add(in)
}

func (c *compiler) assert(cond syntax.Cond, next pc) pc {
	in := inst{op: assert, cond: cond, next: next, outlook: c.insts[next].outlook}
	if cond&^(syntax.LineEnd|syntax.RangeEnd) == 0 {
		newline := in.bytes.Has('\n') && cond&syntax.LineEnd != 0
		in.bytes = scan.ByteSet{}
		if newline {
			in.bytes.AddRange('\n', '\n')
		}
	}
	return c.add(in)
}

// group emits one, in one instruction if it is a plain run, as the fields of a record are.
func (c *compiler) group(n *syntax.Node, next pc) pc {
	closing := c.save(2*n.Index+1, next)
	body := c.emit(n.Subs[0], closing)
	in := &c.insts[body]
	isPlainRun := in.op == run && in.next == closing && in.max == syntax.Unbounded && in.min <= 1
	if !isPlainRun || n.Subs[0].Op != syntax.Repeat || c.depth > 0 || !c.tuned {
		return c.save(2*n.Index, body)
	}
	in.op, in.group, in.next, in.slot = field, 2*n.Index, next, -1
	if after := &c.insts[next]; after.op == oneByte {
		in.next, in.slot = after.next, after.slot
	}
	return body
}

func (c *compiler) save(slot int32, next pc) pc {
	in := inst{op: save, slot: slot, next: next, outlook: c.insts[next].outlook}
	if c.depth > 0 {
		in.op = saveUndo
	}
	return c.add(in)
}

func (c *compiler) fork(first, second pc) pc {
	return c.add(inst{op: split, next: first, alt: second, outlook: c.insts[first].or(c.insts[second].outlook)})
}

func (c *compiler) choice(branches []*syntax.Node, next pc) pc {
	const minDispatched = 5
	var table *[257]pc
	if c.tuned && len(branches) >= minDispatched {
		table = new([257]pc)
	}
	entry := pc(-1)
	for _, branch := range slices.Backward(branches) {
		own := c.emit(branch, next)
		first := c.insts[own].outlook
		if entry >= 0 {
			own = c.fork(own, entry)
		}
		entry = own
		if table == nil {
			continue
		}
		// The table holds one more than each split, so that 0 is none.
		for b := range first.bytes.All() {
			table[b] = entry + 1
		}
		if first.end {
			table[256] = entry + 1
		}
	}
	if table == nil {
		return entry
	}
	return c.add(inst{op: dispatch, table: table, outlook: c.insts[entry].outlook})
}

// run emits a repeat of one character.
func (c *compiler) run(n *syntax.Node, next pc) pc {
	set, follows := n.Subs[0].Set, c.insts[next].outlook
	in := inst{op: run, min: n.Min, max: n.Max, next: next, outlook: firstOf(set)}
	in.class = c.newClass(set, n.Max == syntax.Unbounded)
	if n.Min != n.Max && in.bytes.Meets(follows.bytes) {
		in.op, in.text = greedy, c.literalAt(next)
		if n.Lazy {
			in.op = lazy
			c.addStride(&in, follows.bytes)
		}
	}
	if n.Min == 0 {
		in.outlook = in.or(follows)
	}
	return c.add(in)
}

// literalAt returns the text that every path from an instruction starts with.
func (c *compiler) literalAt(at pc) string {
	for c.insts[at].op >= save {
		at = c.insts[at].next
	}
	if c.insts[at].op != literal {
		return ""
	}
	return c.insts[at].text
}

// addStride lets a lazy run scan for a byte of what follows it: the rarest, if that is a literal.
func (c *compiler) addStride(in *inst, stops scan.ByteSet) {
	if !c.tuned || in.max != syntax.Unbounded {
		return
	}
	for i := 0; i < len(in.text) && in.text[i] < utf8.RuneSelf; i++ {
		var one scan.ByteSet
		one.AddRange(in.text[i], in.text[i])
		if one.Frequency() < stops.Frequency() {
			stops, in.slot = one, int32(i)
		}
	}
	passed := in.class.bytes.Complement().Union(stops).Complement()
	if passed[2]&passed[3] != ^uint64(0) {
		passed[2], passed[3] = 0, 0
	}
	in.stride = scan.NewClass(passed)
}

func (c *compiler) repeat(n *syntax.Node, next pc) pc {
	optional := func(turn pc) pc {
		if n.Lazy {
			return c.fork(next, turn)
		}
		return c.fork(turn, next)
	}
	entry, required := next, n.Min
	if n.Max == syntax.Unbounded {
		// The choice after a turn comes first, and learns its way back once the turn is there.
		first, _ := prefilter.FirstBytes(n.Subs[0])
		again := c.add(inst{op: split, outlook: c.insts[next].or(outlook{bytes: first})})
		turn := c.turn(n, again)
		c.insts[again].next, c.insts[again].alt = turn, next
		if n.Lazy {
			c.insts[again].next, c.insts[again].alt = next, turn
		}
		entry, required = turn, n.Min-1
		if n.Min == 0 {
			entry = again
		}
	} else {
		for range n.Max - n.Min {
			entry = optional(c.turn(n, entry))
		}
	}
	for range required {
		entry = c.turn(n, entry)
	}
	return entry
}

// turn emits one turn of a repeat. By POSIX's rule it forgets the groups of the one before.
func (c *compiler) turn(n *syntax.Node, next pc) pc {
	next = c.emit(n.Subs[0], next)
	if c.unique && n.Captures && n.Max != 1 && len(c.insts) <= maxInsts {
		n.Subs[0].Ungrouped().Walk(func(n *syntax.Node) {
			for slot := 2 * n.Index; n.Op == syntax.Group && slot <= 2*n.Index+1; slot++ {
				next = c.add(inst{op: forget, slot: slot, next: next, outlook: c.insts[next].outlook})
			}
		})
	}
	return next
}
