package sam

import (
	"bytes"
	"context"
	"errors"
	"iter"

	"github.com/sam9-tools/sam9/regexp9"
)

// A Stage is one loop or guard of a [Pipeline].
type Stage struct {
	op       op
	re       *regexp9.Regexp
	negated  bool
	balanced bool
	lines    bool
	turns    Turns
}

// X passes on each match of re.
func X(re *regexp9.Regexp) Stage { return Stage{op: 'x', re: re} }

// Y passes on the pieces before, between and after the matches of re.
func Y(re *regexp9.Regexp) Stage { return Stage{op: 'y', re: re} }

// XB is [X], except that a match that ends in (, [ or { extends through that
// bracket's partner.
func XB(re *regexp9.Regexp) Stage { return Stage{op: 'x', re: re, balanced: true} }

// YB passes on the pieces before, between and after those of [XB].
func YB(re *regexp9.Regexp) Stage { return Stage{op: 'y', re: re, balanced: true} }

// Lines passes on each line, with its newline if it has one.
func Lines() Stage { return Stage{op: 'x', lines: true} }

// G passes on the pieces that hold a match of re.
func G(re *regexp9.Regexp) Stage { return Stage{op: 'g', re: re} }

// V passes on the pieces that hold no match of re.
func V(re *regexp9.Regexp) Stage { return Stage{op: 'g', re: re, negated: true} }

// GTurns passes on the pieces from the given turns of the nearest loop before it.
func GTurns(t Turns) Stage { return Stage{op: opTurn, turns: t} }

// VTurns passes on the pieces from the other turns.
func VTurns(t Turns) Stage { return Stage{op: opTurn, turns: t, negated: true} }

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
	if len(p) > maxNesting {
		return nil, place{line: maxNesting + 1}.error(errors.New("too many stages"))
	}
	c := &command{op: opAction, action: action, at: place{line: len(p)}}
	for i := len(p) - 1; i >= 0; i-- {
		stage := p[i]
		c = &command{op: stage.op, negated: stage.negated, balanced: stage.balanced, turns: stage.turns, body: c, at: place{line: i + 1}}
		if stage.re != nil {
			c.pattern = newPattern(stage.re)
		} else if stage.op != opTurn && !stage.lines {
			return nil, c.at.error(errors.New("stage has no pattern"))
		}
	}
	st, err := link(c)
	if err != nil {
		return nil, err
	}
	return &Script{statements: []*statement{st}}, nil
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
