package prog

import (
	"context"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// A Closure follows a program's empty steps at one position of the text. It
// visits each instruction once a position, so the first thread to reach an
// instruction owns it.
type Closure struct {
	insts   []Inst
	visited []uint32 // the position's stamp, by PC
	stamp   uint32
	stack   []PC
	visits  int // since the last poll
}

// Use makes c serve p.
func (c *Closure) Use(p *Prog) {
	c.insts = p.Insts
	if len(c.visited) < len(p.Insts) {
		c.visited = make([]uint32, len(p.Insts))
	}
}

// Advance moves on to a new position.
func (c *Closure) Advance() {
	c.stamp++
	if c.stamp == 0 {
		clear(c.visited)
		c.stamp = 1
	}
}

// Poll returns the error of ctx, but asks for it only after some work.
func (c *Closure) Poll(ctx context.Context) error {
	if c.visits < 1<<16 {
		return nil
	}
	c.visits = 0
	return ctx.Err()
}

// Visited reports whether a thread has reached pc at this position.
func (c *Closure) Visited(pc PC) bool { return c.visited[pc] == c.stamp }

// Follow appends to waiting the Char instructions that pc leads to where the
// assertions in holding are true, in order of preference, and reports whether it
// leads to exit. If first, it leaves out those that are less preferred than that.
func (c *Closure) Follow(waiting []PC, pc, exit PC, holding syntax.Cond, first bool) (_ []PC, matched bool) {
	for {
		if c.visited[pc] != c.stamp {
			c.visited[pc] = c.stamp
			c.visits++
			switch inst := &c.insts[pc]; {
			case pc == exit && first:
				c.stack = c.stack[:0]
				return waiting, true
			case pc == exit:
				matched = true
			case inst.Op == Char:
				waiting = append(waiting, pc)
			case inst.Op == Split:
				if !c.Visited(inst.Alt) {
					c.stack = append(c.stack, inst.Alt)
				}
				pc = inst.Next
				continue
			case inst.Cond&holding != 0:
				pc = inst.Next
				continue
			}
		}
		n := len(c.stack)
		if n == 0 {
			return waiting, matched
		}
		pc, c.stack = c.stack[n-1], c.stack[:n-1]
	}
}
