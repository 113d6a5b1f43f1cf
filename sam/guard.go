package sam

import "github.com/sam9-tools/sam9/sam/internal/script"

// A test is what a kind of guard asks of a range.
type test func(r *runner, c *script.Command, f *File, at span) (bool, error)

// guardBy returns the action of a guard, which runs its body if the answer is the one that it wants.
func guardBy(ask test) action {
	return func(r *runner, c *script.Command, f *File, at span) error {
		switch answer, err := ask(r, c, f, at); {
		case err == errUnsure:
			return nil
		case err != nil || answer == c.Inverse:
			return err
		}
		f.dot = at
		return r.exec(c.Body, f)
	}
}

// holds reports whether a range holds a match of c's pattern.
func (r *runner) holds(c *script.Command, f *File, at span) (bool, error) {
	for from := at.Start; ; {
		end := r.stretchOfLoop(c.Pattern, f, from, at.End)
		s := r.search(c.Pattern, f, span{Start: from, End: end})
		if s.Next() {
			s.matched = true
			return true, nil
		}
		if s.Err() != nil || end == at.End {
			return false, s.Err()
		}
		from = end
	}
}

func (r *runner) isTurn(c *script.Command, _ *File, _ span) (bool, error) {
	n := r.counters[c.Counter.Slot]
	return c.Operand.(script.Turns).Has(n.turn, n.total), nil
}
