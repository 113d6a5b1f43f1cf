package sam

import (
	"bytes"
	"fmt"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// An extender lengthens the matches of one run of xb or xindent.
type extender struct {
	within  span
	pairer  code.Pairer
	guessed *code.Source
}

// end returns where a match ends once it is extended, or -1 if it is to be passed over.
func (e *extender) end(r *runner, c *script.Command, f *File, w *buffer.Window, match span) (int, error) {
	if c.Kind == script.Indented {
		return e.endOfBlock(r, c, f, match)
	}
	open := match.End - 1
	if match.Start == match.End || !code.IsOpener(w.Text[open-w.Base]) {
		return match.End, nil
	}
	source, err := r.sourceAt(c, f, open)
	if err != nil {
		return 0, err
	}
	text, base := w.Text[:e.within.End-w.Base], w.Base
	if source != nil {
		text, base = f.Text()[:e.within.End], 0
	}
	bracket := text[open-base]
	end, stray, how := e.pairer.Pair(source, text, open-base)
	switch {
	case how == code.InProse:
		return -1, nil
	case how == code.Unclosed:
		err = fmt.Errorf("unclosed `%c' at %s", bracket, f.describe(open))
		if source != nil && source.KindAt(e.within.End) != code.Code {
			err = fmt.Errorf("%w; xcode stops at each string and comment, so write xb/re/ gcode", err)
		}
	case !r.hearsDoubts():
	case how == code.Guessed:
		err = r.warn(c, fmt.Errorf("the `%c' at %s has no partner in %s, so %s goes by its general rule",
			bracket, f.describe(open), f.program.language.Name, c.Name()))
	case how == code.Overruled:
		err = r.warn(c, fmt.Errorf("the brackets do not balance in %s, so for the `%c' at %s, %s goes by its general rule",
			f.program.language.Name, bracket, f.describe(open), c.Name()))
	case how == code.Straggling:
		err = r.warn(c, fmt.Errorf("the `%c' at %s closes another kind of bracket, so the match may end in the wrong place; "+
			"if the text is a program, name its language with Options.Language", text[stray], f.describe(base+stray)))
	}
	return base + end, err
}

func (e *extender) endOfBlock(r *runner, c *script.Command, f *File, match span) (int, error) {
	source, err := r.sourceAt(c, f, match.Start)
	if err != nil {
		return 0, err
	}
	// Within one line there is nothing to look for, and its start may be far away.
	isOnLastLine := func() bool { return bytes.IndexByte(f.Text()[match.Start:e.within.End], '\n') < 0 }
	if isOnLastLine() && (source == nil || source.KindAt(match.Start) == code.Code) {
		return e.within.End, nil
	}
	if source == nil {
		if e.guessed == nil {
			text := f.Text()
			e.guessed = code.Guess(text[:e.within.End], bytes.LastIndexByte(text[:e.within.Start], '\n')+1)
		}
		source = e.guessed
	}
	return source.Block(code.Range(match), e.within.End), nil
}
