package sam

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/utf"
)

// A Trace records the pieces that each command of a script is given, over any
// number of runs. It shows why a script selects what it does. The zero Trace is
// ready, and is safe for concurrent use.
type Trace struct {
	mu       sync.Mutex
	commands map[*script.Command]*tally
}

// A tally has the pieces that reached a command, and those that its address then gave it.
type tally struct{ reached, ran pieces }

type pieces struct {
	count int
	first string
}

func (p *pieces) add(f *File, at span) {
	const shown = 40
	if f == nil {
		return
	}
	p.count++
	if p.count > 1 {
		return
	}
	text := f.text.Slice(at.Start, min(at.End, at.Start+shown+utf8.UTFMax))
	cut := utf.Start(text, min(shown, len(text)))
	name, line := f.placeOf(at.Start)
	p.first = fmt.Sprintf("%s:%d %q", name, line, text[:cut])
	if at.Start+cut < at.End {
		p.first += "..."
	}
}

func (p pieces) String() string {
	if p.count == 0 {
		return "0"
	}
	return fmt.Sprintf("%d, first %s", p.count, p.first)
}

// note is told dot as c found it, and then c's own range. A file is nil if there is no such range.
func (t *Trace) note(c *script.Command, given *File, dot span, f *File, at span) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.commands == nil {
		t.commands = map[*script.Command]*tally{}
	}
	if t.commands[c] == nil {
		t.commands[c] = new(tally)
	}
	t.commands[c].reached.add(given, dot)
	t.commands[c].ran.add(f, at)
}

// Explain returns s as a tree, for people to read. Each loop and guard has how many
// pieces it took in and passed on, and the first of each.
func (t *Trace) Explain(s *Script) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var out strings.Builder
	for _, st := range s.statements {
		t.explain(&out, st.Command, "")
	}
	return out.String()
}

func (t *Trace) explain(out *strings.Builder, c *script.Command, indent string) {
	of := func(c *script.Command) tally { return *cmp.Or(t.commands[c], new(tally)) }
	fmt.Fprintf(out, "%s%s\n", indent, script.Clip(c.Written))
	if c.Body != nil || c.Address != nil || indent == "" {
		fmt.Fprintf(out, "%s  | in  %v\n", indent, of(c).ran)
	}
	if c.Body != nil {
		fmt.Fprintf(out, "%s  | out %v\n", indent, of(c.Body).reached)
		t.explain(out, c.Body, indent+"  ")
	}
	for _, sub := range c.Block {
		t.explain(out, sub, indent+"  ")
	}
}
