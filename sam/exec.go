package sam

import (
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// An action runs a kind of command on a range of a file.
type action func(r *runner, c *script.Command, f *File, at span) error

// actions has a row for each kind of command.
var actions [script.Kinds]action

func init() { // some of them run other commands, so this cannot be the variable's value
	actions = [...]action{
		script.Show:  (*runner).show,
		script.Block: (*runner).block,

		script.Matches:  (*runner).matchLoop,
		script.Lines:    (*runner).lineLoop,
		script.Brackets: loopOver((*runner).eachMatch),
		script.Files:    (*runner).eachFile,
		script.Bytes:    loopOver((*runner).eachCopy),

		script.Comments:   loopOver(orBetween(eachStretch(code.Comment))),
		script.Strings:    loopOver(orBetween(eachStretch(code.String))),
		script.Code:       loopOver(orBetween(eachStretch(code.Code))),
		script.Arguments:  loopOver((*runner).eachArgument),
		script.Indented:   loopOver((*runner).eachMatch),
		script.Like:       loopOver(orBetween((*runner).eachLike)),
		script.Nodes:      loopOver(orBetween((*runner).eachNode)),
		script.Statements: loopOver((*runner).eachStatement),
		script.Hole:       loopOver((*runner).theHole),

		script.Holds:     guardBy((*runner).holds),
		script.OnTurns:   guardBy((*runner).isTurn),
		script.InComment: guardBy(startsIn(code.Comment)),
		script.InString:  guardBy(startsIn(code.String)),
		script.InCode:    guardBy(startsIn(code.Code)),
		script.HoldsLike: guardBy((*runner).holdsLike),
		script.HoldsNode: guardBy((*runner).holdsLike),
		script.InNode:    guardBy((*runner).isInNode),
		script.HoleHolds: guardBy((*runner).holeHolds),

		script.Append:     (*runner).append,
		script.Insert:     (*runner).insert,
		script.Change:     (*runner).change,
		script.Delete:     (*runner).change,
		script.Refit:      (*runner).refit,
		script.Substitute: (*runner).substitute,
		script.Move:       (*runner).transfer,
		script.Copy:       (*runner).transfer,
		script.Undo:       (*runner).requestUndo,
		script.Call:       (*runner).call,

		script.Print:    (*runner).print,
		script.Position: (*runner).printPosition,
		script.Mark:     (*runner).mark,

		script.Load:   (*runner).read,
		script.Read:   (*runner).read,
		script.Write:  (*runner).write,
		script.Name:   (*runner).nameFile,
		script.Chdir:  (*runner).chdir,
		script.Switch: (*runner).switchFile,
		script.Open:   (*runner).switchFile,
		script.Close:  (*runner).deleteFiles,
		script.Menu:   (*runner).printMenu,
		script.Quit:   (*runner).quit,

		script.ShellIn:  (*runner).shell,
		script.ShellOut: (*runner).shell,
		script.Filter:   (*runner).shell,
		script.Shell:    (*runner).shell,
	}
}

// exec runs c with f as the current file, which may be nil.
func (r *runner) exec(c *script.Command, f *File) (err error) {
	var at, dot span
	given := f
	if f != nil {
		dot = f.dot
	}
	switch {
	case c.Address != nil:
		f, at, err = r.resolve(c, f)
	case f != nil:
		at = dot
	case !c.Kind.Is(script.Fileless):
		err = errNoFile
	}
	if r.env.Trace != nil {
		r.env.Trace.note(c, given, dot, f, at)
	}
	if err == nil && r.statement.Nests && r.repeats(c, f, at) {
		return nil
	}
	if err == nil {
		err = actions[c.Kind](r, c, f, at)
	}
	if err != nil {
		return locate(err, c)
	}
	return nil
}

func (r *runner) block(c *script.Command, f *File, at span) error {
	for _, sub := range c.Block {
		f.dot = at
		if err := r.exec(sub, f); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) mark(_ *script.Command, f *File, at span) error {
	f.mark = at
	return nil
}
