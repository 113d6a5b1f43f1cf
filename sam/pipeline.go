package sam

import (
	"bytes"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/like"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// A Stage is one loop or guard of a [Pipeline].
type Stage struct {
	kind    script.Kind
	inverse bool
	re      *regexp9.Regexp
	turns   Turns
	text    string // a pattern of code, or the name of a language or a hole
	warn    *func(*Error) error
}

// These are the kinds of the stages that are no command.
const (
	choosesLanguage = script.Kinds + iota
	takesWarnings
)

// OnWarning, anywhere in a Pipeline, passes every piece on, and tells warn when a stage may not
// be doing what was meant with the text, as [Env].Warn is told. An error from it ends the run.
func OnWarning(warn func(*Error) error) Stage { return Stage{kind: takesWarnings, warn: &warn} }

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

// script returns the script that runs p with a last command, and what it is to run in.
func (p Pipeline) script(last *script.Command) (_ *Script, env Env, err error) {
	if len(p) > script.MaxNesting {
		return nil, env, newError(script.Place{Line: script.MaxNesting + 1}, errors.New("too many stages"))
	}
	var language *code.Language
	var first *script.Command
	next := &first
	for i, stage := range p {
		at := script.Place{Line: i + 1}
		switch {
		case stage.kind == takesWarnings:
			env.Warn = *stage.warn
		case stage.kind == choosesLanguage && (first != nil || language != nil):
			err = errors.New("only the first stage can be Lang")
		case stage.kind == choosesLanguage:
			language, err = code.Lookup(stage.text)
		default:
			*next, err = stage.command(at, language)
			next = &(*next).Body
		}
		if err != nil {
			return nil, env, newError(at, err)
		}
	}
	last.At, *next = script.Place{Line: len(p)}, last
	st, fault := script.Link(first, nil)
	if fault != nil {
		return nil, env, newError(fault.At, fault.Err)
	}
	st.Language = language
	return &Script{statements: []*script.Statement{st}}, env, nil
}

// command returns the stage as a loop or a guard that has no body yet.
func (stage Stage) command(at script.Place, language *code.Language) (*script.Command, error) {
	c := &script.Command{Kind: stage.kind, Inverse: stage.inverse, At: at}
	switch {
	case stage.kind == script.Hole:
		c.Operand = &script.Reference{Name: stage.text}
	case stage.re != nil:
		if c.Pattern = script.NewPattern(stage.re); stage.kind == script.HoleHolds {
			c.Operand = &script.Reference{Name: stage.text}
		}
	case stage.kind == script.OnTurns:
		c.Operand = script.Turns(stage.turns)
	case stage.kind == script.Like || stage.kind == script.HoldsLike || stage.kind.SeeksNodes():
		pattern, fault := like.Parse(stage.text, like.Options{Nodes: stage.kind.SeeksNodes()})
		if fault != nil {
			return c, fault
		}
		c.Pattern = &script.Pattern{Like: pattern}
		return c, script.CheckLike(pattern, language)
	case stage.kind != script.Lines && stage.kind != script.Arguments && !stage.kind.Is(script.NeedsLanguage):
		return c, errors.New("stage has no pattern")
	}
	return c, nil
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
	s, env, err := p.script(action.command())
	if err != nil {
		return nil, err
	}
	return s.changes(ctx, text, env)
}

// Apply returns a copy of text with those changes made.
func (p Pipeline) Apply(ctx context.Context, text []byte, action Action) ([]byte, error) {
	return p.apply(ctx, text, action.command())
}

// Rewrite returns a copy of text with each piece that passes through p replaced as R does it: by a
// dollar template of code, which is made to fit its place. Where nothing fits, the piece stays, and
// [OnWarning] is told. With no such stage, that is an error.
func (p Pipeline) Rewrite(ctx context.Context, text []byte, template string) ([]byte, error) {
	var holes []string
	for _, stage := range p {
		if pattern, fault := like.Parse(stage.text, like.Options{}); fault == nil {
			holes = append(holes, pattern.Names...)
		}
	}
	last, fault := script.NewRefit(template, holes)
	if fault != nil {
		return nil, newError(script.Place{Line: len(p)}, fault.Err)
	}
	if !slices.ContainsFunc(p, func(stage Stage) bool { return stage.kind == takesWarnings }) {
		p = append(slices.Clip(p), OnWarning(func(w *Error) error { return w }))
	}
	return p.apply(ctx, text, last)
}

func (action Action) command() *script.Command {
	return &script.Command{Kind: script.Call, Operand: &script.Function{Value: action}}
}

func (p Pipeline) apply(ctx context.Context, text []byte, last *script.Command) ([]byte, error) {
	s, env, err := p.script(last)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if _, err := s.Run(ctx, &out, bytes.NewBuffer(text), env); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

// Turns picks turns of a loop, which count from 1: those from First to Last,
// and of these every Step'th, or all if Step is 0. A Last of 0 is First.
type Turns struct{ First, Last, Step int }

// LastTurn, as the First or Last of [Turns], is the final turn of the loop.
const LastTurn = -1
