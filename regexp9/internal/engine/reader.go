package engine

import (
	"io"

	"github.com/sam9-tools/sam9/regexp9/internal/pike"
	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

// FindInReader returns the first match in the characters of r, and its groups, or
// nil. It reads little more than it must; if any match will do, no more than its end.
// The pattern's choices must be in order, and it must have no back-references.
func (p *Program) FindInReader(r io.RuneReader, anyMatch bool) []int {
	var vm pike.Recorder
	vm.Reset(p.GroupsProg(), 2*len(p.Names))
	before := syntax.Edge + syntax.Outside
	for pos := 0; ; {
		c, width, err := r.ReadRune()
		after := syntax.KindOf(c, p.Conds)
		if err != nil {
			c, after = -1, syntax.Edge+syntax.Outside
		}
		if vm.Best == nil {
			vm.Begin(pos)
		}
		vm.Step(pos, c, syntax.Between(before, after), p.First)
		if err != nil || vm.Best != nil && anyMatch || !vm.Alive() && (vm.Best != nil || p.atStart) {
			return vm.Best
		}
		pos, before = pos+width, after
	}
}
