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
	guesser code.Guesser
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
	if source != nil {
		if end, inCode := source.Partner(code.Range(match), e.within.End); end >= 0 || !inCode {
			return end, nil
		}
	}
	end, stray := e.guesser.Partner(w.Text[:e.within.End-w.Base], open-w.Base)
	switch {
	case end < 0:
		err = fmt.Errorf("unclosed `%c' at %s", w.Text[open-w.Base], f.describe(open))
		if source != nil && source.KindAt(e.within.End) != code.Code {
			err = fmt.Errorf("%w; xcode stops at each string and comment, so write xb/re/ gcode", err)
		}
	case source != nil:
		err = r.warn(c, fmt.Errorf("the `%c' at %s has no partner in %s, so %s goes by its general rule",
			w.Text[open-w.Base], f.describe(open), f.program.language.Name, c.Name()))
	case stray >= 0:
		err = r.warn(c, fmt.Errorf("the `%c' at %s closes another kind of bracket, so the match may end in the wrong place; "+
			"if the text is a program, name its language with --lang", w.Text[stray], f.describe(w.Base+stray)))
	}
	return w.Base + end, err
}

func (e *extender) endOfBlock(r *runner, c *script.Command, f *File, match span) (int, error) {
	source, err := r.sourceAt(c, f, match.Start)
	if err != nil {
		return 0, err
	}
	// Within one line there is nothing to look for, and its start may be far away.
	if bytes.IndexByte(f.Text()[match.Start:e.within.End], '\n') < 0 && (source == nil || source.KindAt(match.Start) == code.Code) {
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
