package sam

import (
	"bytes"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A Stage is one loop or guard of a [Pipeline].
type Stage struct {
	kind    script.Kind
	inverse bool
	re      *regexp9.Regexp
	turns   Turns
	text    string // a like-pattern, or the name of a language
}

// X passes on each match of re.
func X(re *regexp9.Regexp) Stage { return Stage{kind: script.Matches, re: re} }

// Y passes on the pieces before, between and after the matches of re.
func Y(re *regexp9.Regexp) Stage { return Stage{kind: script.Matches, re: re, inverse: true} }

// XB is [X], except that a match that ends in (, [ or { extends through that
// bracket's partner.
func XB(re *regexp9.Regexp) Stage { return Stage{kind: script.Brackets, re: re} }

// YB passes on the pieces before, between and after those of [XB].
func YB(re *regexp9.Regexp) Stage { return Stage{kind: script.Brackets, re: re, inverse: true} }

// Lines passes on each line, with its newline if it has one.
func Lines() Stage { return Stage{kind: script.Lines} }

// G passes on the pieces that hold a match of re.
func G(re *regexp9.Regexp) Stage { return Stage{kind: script.Holds, re: re} }

// V passes on the pieces that hold no match of re.
func V(re *regexp9.Regexp) Stage { return Stage{kind: script.Holds, re: re, inverse: true} }

// GTurns passes on the pieces from the given turns of the nearest loop before it.
func GTurns(t Turns) Stage { return Stage{kind: script.OnTurns, turns: t} }

// VTurns passes on the pieces from the other turns.
func VTurns(t Turns) Stage { return Stage{kind: script.OnTurns, turns: t, inverse: true} }

// A Pipeline cuts a text into pieces and filters them. The first stage gets
// the whole text, and each of the others gets what the one before passes on.
// It is safe for concurrent use. In an [*Error] from a Pipeline, Line is the
// number of the stage, from 1.
type Pipeline []Stage

// An Action returns the text to put in place of a selection. To leave it as it
// is, return its Text. An error ends the run.
type Action func(Selection) ([]byte, error)

// script returns the script that runs p with action as its last command.
func (p Pipeline) script(action Action) (*Script, error) {
	if len(p) > script.MaxNesting {
		return nil, newError(script.Place{Line: script.MaxNesting + 1}, errors.New("too many stages"))
	}
	c := &script.Command{Kind: script.Call, Operand: &script.Function{Value: action}, At: script.Place{Line: len(p)}}
	var language *code.Language
	for i, stage := range slices.Backward(p) {
		if stage.kind == choosesLanguage {
			var err error
			if i > 0 {
				err = errors.New("only the first stage can be Lang")
			} else {
				language, err = code.Lookup(stage.text)
			}
			if err != nil {
				return nil, newError(script.Place{Line: i + 1}, err)
			}
			continue
		}
		c = &script.Command{Kind: stage.kind, Inverse: stage.inverse, Body: c, At: script.Place{Line: i + 1}}
		switch {
		case stage.re != nil:
			c.Pattern = script.NewPattern(stage.re)
		case stage.kind == script.OnTurns:
			c.Operand = script.Turns(stage.turns)
		case stage.kind == script.Like || stage.kind == script.HoldsLike:
			like, fault := code.ParseLike(stage.text, false)
			if fault != nil {
				return nil, newError(c.At, fault)
			}
			c.Pattern = &script.Pattern{Like: like}
		case stage.kind != script.Lines && stage.kind != script.Arguments && !stage.kind.Is(script.NeedsLanguage):
			return nil, newError(c.At, errors.New("stage has no pattern"))
		}
	}
	st, fault := script.Link(c, nil)
	if fault != nil {
		return nil, newError(fault.At, fault.Err)
	}
	st.Language = language
	return &Script{statements: []*script.Statement{st}}, nil
}

// Select yields the pieces of text that pass through p, in order. If the run
// fails, the last pair has the error.
func (p Pipeline) Select(ctx context.Context, text []byte) iter.Seq2[Selection, error] {
	return func(yield func(Selection, error) bool) {
		stopped := errors.New("stopped")
		running := true
		_, err := p.Changes(ctx, text, func(s Selection) ([]byte, error) {
			if running = yield(s, nil); !running {
				return nil, stopped
			}
			return s.Text, nil
		})
		if err != nil && running {
			yield(Selection{}, err)
		}
	}
}

// Changes returns the changes that action makes to the pieces that pass through p.
func (p Pipeline) Changes(ctx context.Context, text []byte, action Action) ([]Change, error) {
	s, err := p.script(action)
	if err != nil {
		return nil, err
	}
	return s.Changes(ctx, text)
}

// Apply returns a copy of text with those changes made.
func (p Pipeline) Apply(ctx context.Context, text []byte, action Action) ([]byte, error) {
	s, err := p.script(action)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if _, err := s.Run(ctx, &out, bytes.NewBuffer(text), Env{}); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

// Turns picks turns of a loop, which count from 1: those from First to Last,
// and of these every Step'th, or all if Step is 0. A Last of 0 is First.
type Turns struct{ First, Last, Step int }

// LastTurn, as the First or Last of [Turns], is the final turn of the loop.
const LastTurn = -1
