package sam

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// An Error is a fault in a script, or the failure of one of its commands.
type Error struct {
	Line, Column int   // in the script, from 1; the column counts characters
	Err          error // the cause

	at script.Place
}

func newError(at script.Place, cause error) *Error { return &Error{at.Line, at.Column(), cause, at} }

func (e *Error) Error() string {
	return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, script.Explain(e.Err))
}

func (e *Error) Unwrap() error { return e.Err }

// Excerpt returns the line of the script, clipped if it is long, and under it
// a line with a caret at the fault. Each starts with a tab.
func (e *Error) Excerpt() string { return e.at.Excerpt() }

// ErrNotFound is wrapped by the error of an address that the text lacks: a
// pattern that does not match, or a line or character past its ends.
var ErrNotFound = errors.New("address not found")

var (
	errSearch   = &script.TerseError{Message: "search", Account: "the pattern matches nowhere", Kind: ErrNotFound}
	errRange    = &script.TerseError{Message: "address range", Account: "the text has no such place", Kind: ErrNotFound}
	errOrder    = script.Terse("addresses out of order", "the range would end before it starts")
	errOverlap  = script.Terse("addresses overlap", "text cannot move into itself")
	errSequence = script.Terse(buffer.ErrSequence.Error(), "this change starts before the end of the one before it")
	errNoSystem = errors.New("files and shell commands are not available")
)

// A halt is an error that ends the script, not just the command.
type halt struct{ error }

// locate gives err the position of c, unless it has one or needs none.
func locate(err error, c *script.Command) error {
	if err == nil {
		return nil
	}
	switch e := err.(type) {
	case *Error, halt:
		return err
	case stream.WriteError:
		return halt{e.Err}
	}
	if err == buffer.ErrSequence {
		err = errSequence
	}
	return newError(c.At, err)
}

// fileError words a System's failure as sam does.
func fileError(verb, name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("can't %s \"%s\": %w", verb, name, err)
}
