package sam

import (
	"context"
	"io"
	"io/fs"
	"iter"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// An Env is what a script can reach besides its text. In the zero Env it can
// reach nothing, and what it prints is dropped.
type Env struct {
	// System serves the file and shell commands. Without one they fail.
	System System

	// Stdout receives what p prints, and the output of ! and >.
	Stdout io.Writer
	// Positions receives what = prints.
	Positions io.Writer
	// Notices receives sam's reports: menu lines, sizes of files and warnings.
	Notices io.Writer

	// Select, if set, receives what p would print, in place of Stdout. An error
	// from it ends the script.
	Select func(Selection) error
	// SkipGroups leaves the Groups of those selections nil, which saves finding them.
	SkipGroups bool
	// Trace, if set, counts what each command is given. The script then runs more slowly.
	Trace *Trace
	// Searched, if set, is told after each command of every pattern that it
	// used, and whether that pattern matched anywhere.
	Searched func(re *regexp9.Regexp, matched bool)

	// Warn, if set, is told when a command may not be doing what was meant with
	// this text, as when brackets nest wrongly. An error from it ends the script.
	Warn func(*Error) error

	// Name is the name of the text that [Script.Run] reads, or of a Document that
	// has none, for $samfile, templates and its language.
	Name string
	// Parts, if set, says that this text is several files joined, so that
	// each has its own name and lines in templates, and its own language. It is called
	// once all has been read, and yields each file's offset and name, in order.
	Parts iter.Seq2[int, string]
	// OneOfMany says that the script also runs on other texts. A pattern for nodes that this
	// one's language cannot read then matches nothing, and is no error; see [Script.Check].
	OneOfMany bool
	// NamePositions makes = print as in acme: a file's name and one address.
	NamePositions bool
	// Interactive gives sam's own manners. An s that finds nothing is an error,
	// q and D refuse once to drop changes, and a shell command's exit status is
	// at most a notice.
	Interactive bool
}

// A System is the files and the shell that a script may use.
type System interface {
	// ReadFile returns a file's text, and its form: whatever the System needs
	// to store the text as it was stored, such as its encoding.
	ReadFile(name string) (text []byte, form any, err error)
	// WriteFile stores text. The form is that of the file that the text was
	// read from, or nil.
	WriteFile(name string, text []byte, form any) error
	Stat(name string) (fs.FileInfo, error)
	// Getwd returns the absolute directory that names are relative to.
	Getwd() (string, error)
	// Chdir changes that directory. The empty name is the user's home.
	Chdir(dir string) error
	// Run runs a shell command. If the command ran but failed, the error must
	// have an ExitCode method, as [os/exec.ExitError] does.
	Run(ctx context.Context, command Shell) error
}

// A Shell is a command for the shell.
type Shell struct {
	Command string
	File    string    // the current file's name, for $samfile
	Stdin   io.Reader // nil if the script gives it no text
	Stdout  io.Writer
	// Inserted says that the output goes into the current file, which has Form.
	Inserted bool
	Form     any
}

// A Selection is a piece of text that a script prints or a [Pipeline] picks.
// Its slices must not be changed, and Groups and Formatted last only as long
// as the call or turn that receives them.
type Selection struct {
	Range
	File *File // nil in a Pipeline or a Scan
	Text []byte
	// Groups has the starts and ends of the match of the nearest x, g or address
	// whose pattern has groups, and then of each group. It is nil if none has. The
	// holes of a like-pattern are groups, in the order that their names first appear.
	Groups []int
	// Formatted is what a print template made, or nil for a plain p.
	Formatted []byte

	groupText buffer.Window
	pattern   *script.Pattern
	farther   []namedGroup // of the patterns beyond that one, the nearest first
}

type namedGroup struct {
	name string
	text []byte
}

// Group returns the text of group n of s.Groups, or nil if it took no part.
func (s Selection) Group(n int) []byte {
	if n < 0 || 2*n >= len(s.Groups) || s.Groups[2*n] < 0 {
		return nil
	}
	return s.groupText.Slice(s.Groups[2*n], s.Groups[2*n+1])
}

// GroupName returns the name of group n of s.Groups, or "".
func (s Selection) GroupName(n int) string {
	if s.pattern == nil || n < 0 || n > s.pattern.NumSubexp() {
		return ""
	}
	return s.pattern.SubexpNames()[n]
}

// Named returns the text of the nearest group or hole with a name, in any pattern
// around the selection. It is nil if there is none, or if that took no part.
func (s Selection) Named(name string) []byte {
	if s.pattern == nil {
		return nil
	}
	if n := s.pattern.SubexpIndex(name); n >= 0 {
		return s.Group(n)
	}
	for _, group := range s.farther {
		if group.name == name {
			return group.text
		}
	}
	return nil
}
