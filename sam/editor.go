package sam

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

// ErrQuit is returned by [Editor.Run] when an interactive q ends the editing.
var ErrQuit = errors.New("quit")

// records says what an Editor remembers of the changes that it applies.
type records struct {
	history bool // enough to undo them
	changes bool // enough for File.Changes
	exact   bool // each change by itself, not joined with those near it
}

// An Editor is a set of files that scripts edit. It serves one goroutine.
type Editor struct {
	env     Env
	keep    records
	files   []*File // by name
	current *File

	statements int
	changes    int
	warnedQuit bool
	lastShell  string

	// Tests set these to force a path.
	plain   bool // use no fused loops
	stretch int  // the length of one, if not 0
}

// NewEditor returns an Editor with no files.
func NewEditor(env Env) *Editor {
	return &Editor{env: env, keep: records{history: true, changes: true, exact: !env.Interactive}}
}

// Add adds a file with the given contents. The first file is the current one.
func (e *Editor) Add(d Document) *File {
	f := e.newFile(d.Name)
	f.text.Reset(d.Text)
	f.unread, f.dot, f.label = false, f.clip(span(d.Dot)), e.env.Name
	if d.Modified {
		f.cleanVersion = -1
	}
	if e.current == nil {
		e.current = f
	}
	return f
}

// Open adds files that the System reads when a command first uses them, and
// reads the current one. With no names, it adds one empty file with no name.
func (e *Editor) Open(ctx context.Context, names ...string) error {
	if len(names) == 0 {
		names = []string{""}
	}
	r := e.newRunner(ctx, &script.Statement{})
	for _, name := range names {
		name = e.cleanName(name)
		r.warnIfDuplicate(nil, name)
		e.newFile(name)
	}
	if e.current == nil {
		e.current = e.files[0]
	}
	return errors.Join(r.load(e.current), r.out.Flush())
}

// Files returns the files, in the order of the menu.
func (e *Editor) Files() []*File { return slices.Clone(e.files) }

func (e *Editor) newFile(name string) *File {
	f := &File{state: state{name: name}, unread: true}
	f.text.Reset(nil)
	i, _ := slices.BinarySearchFunc(e.files, name, func(f *File, name string) int {
		return strings.Compare(f.name, name+"\x00") // after any of the same name
	})
	e.files = slices.Insert(e.files, i, f)
	return f
}

func (e *Editor) sortFiles() {
	slices.SortStableFunc(e.files, func(a, b *File) int { return strings.Compare(a.name, b.name) })
}

// Run runs a script. A command that fails has no effect, and the rest still
// run; the error joins an [*Error] for each. One whose shell command exits
// non-zero takes effect, and is reported likewise. The script ends early at q,
// when ctx is done, or when output fails.
func (e *Editor) Run(ctx context.Context, s *Script) error {
	failures, fatal := e.run(ctx, s)
	if fatal == ErrQuit && !e.env.Interactive {
		fatal = nil
	}
	return joinErrors(append(failures, fatal))
}

// joinErrors is errors.Join, except that a lone error is returned as it is.
func joinErrors(errs []error) error {
	if errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil }); len(errs) == 1 {
		return errs[0]
	}
	return errors.Join(errs...)
}

func (e *Editor) run(ctx context.Context, s *Script) (failures []error, fatal error) {
	if err := e.checkPatterns(s); err != nil {
		return nil, err
	}
	for _, st := range s.statements {
		if err := ctx.Err(); err != nil {
			return failures, err
		}
		r := e.newRunner(ctx, st)
		err := r.runStatement()
		failures = append(failures, r.warnings...)
		switch failure, isFailure := err.(*Error); {
		case err != nil && ctx.Err() != nil:
			return failures, ctx.Err()
		case isFailure:
			failures = append(failures, failure)
		case err != nil:
			return failures, err.(halt).error
		}
	}
	return failures, nil
}
