package sam

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sam9-tools/sam9/utf"
)

var errNoName = errors.New("no file name")

func (r *runner) readFile(name string) (text []byte, from origin, err error) {
	if r.env.System == nil {
		return nil, origin{}, errNoSystem
	}
	// Stat comes first, so that a change during the read counts as one after it.
	from.disk, _ = r.env.System.Stat(name)
	if text, from.form, err = r.env.System.ReadFile(name); err != nil {
		return nil, origin{}, fileError("open", name, err)
	}
	return text, from, nil
}

// load reads f, which may be nil, if it has not been read.
func (r *runner) load(f *File) error {
	if f == nil || !f.unread {
		return nil
	}
	f.unread = false
	if r.notice("%s", r.menuLine(f)); f.name == "" {
		return nil
	}
	text, from, err := r.readFile(f.name)
	f.reset(text)
	f.disk, f.form = from.disk, from.form
	return err
}

// operandName returns the file that e, r or w is to use.
func (r *runner) operandName(c *command, f *File) (string, error) {
	switch {
	case c.argument != "":
		return r.cleanName(c.argument), nil
	case f.name == "":
		return "", errNoName
	}
	return f.name, nil
}

// read runs e or r.
func (r *runner) read(c *command, f *File, at Range) error {
	name, err := r.operandName(c, f)
	if err != nil {
		return err
	}
	text, from, err := r.readFile(name)
	if err != nil {
		return err
	}
	whole := c.op == 'e' || f.size == 0 && (f.name == "" || f.name == name)
	if c.op == 'e' {
		at = Range{0, f.size}
	}
	if err := f.replace(at.Start, at.End, text); err != nil {
		return err
	}
	if c.op == 'e' || f.name == "" && f.label == "" {
		r.rename(f, name)
	}
	f.pending.loaded, f.pending.loadedAt, f.pending.origin = whole, f.log.count, from
	if c.op == 'e' {
		f.log.result = Range{}
		r.notice("%s", r.menuLine(f))
	} else {
		r.notice("#%d\n", utf.Count(text))
	}
	return nil
}

// write runs w.
func (r *runner) write(c *command, f *File, at Range) error {
	name, err := r.operandName(c, f)
	switch {
	case err != nil:
		return err
	case r.env.System == nil:
		return errNoSystem
	case f.log.count > 0:
		return fmt.Errorf("can't write while changing: \"%s\"", f.name)
	case c.address == nil:
		at = Range{0, f.size}
	}
	// As in sam, it is the file's own name that is new or not.
	disk, statErr := r.env.System.Stat(f.name)
	isNew := f.name == "" || statErr != nil
	if !isNew && name == f.name && disk.Mode().IsRegular() && !sameVersion(disk, f.disk) {
		f.disk = disk
		if !r.env.Interactive {
			return fmt.Errorf("\"%s\" has changed since it was read", name)
		}
		r.notice("?warning: write might change good version of `%s'\n", name)
		return nil
	}
	if err := r.out.flush(); err != nil {
		return err
	}
	text := f.slice(at.Start, at.End)
	if err := r.env.System.WriteFile(name, text, f.form); err != nil {
		return fileError("create", name, err)
	}

	if f.name == "" && f.label == "" {
		r.warnIfDuplicate(f, name)
		f.name = name
	}
	if name == f.name {
		if f.disk, _ = r.env.System.Stat(name); at == (Range{0, f.size}) {
			f.cleanVersion = f.version
		}
	}
	if r.keep.history {
		f.forgetStored(name)
	}
	if r.notice("%s: ", name); isNew {
		r.notice("(new file) ")
	}
	if at.End > 0 && f.byteAt(at.End-1) != '\n' {
		r.notice("?warning: last char not newline\n")
	}
	r.notice("#%d\n", utf.Count(text))
	return nil
}

// sameVersion reports whether a file is as it was. If the two did not come
// from package os, only their times and sizes tell.
func sameVersion(now, then fs.FileInfo) bool {
	return then != nil && now.ModTime().Equal(then.ModTime()) && now.Size() == then.Size() &&
		os.SameFile(now, then) == os.SameFile(now, now)
}

// chdir runs cd. The files' names change so that they name the same files.
func (r *runner) chdir(dir string) error {
	system := r.env.System
	if system == nil {
		return errNoSystem
	}
	old, err := system.Getwd()
	if err == nil {
		err = system.Chdir(dir)
	}
	if err != nil {
		return fileError("cd to", dir, err)
	}
	rebase := func(name *string) {
		if *name != "" && !filepath.IsAbs(*name) {
			*name = old + string(filepath.Separator) + *name
		}
		*name = r.cleanName(*name)
	}
	for _, f := range r.files {
		rebase(&f.name)
		rebase(&f.saved.name)
		rebase(&f.pending.name)
		for _, history := range [][]revision{f.undo, f.redo} {
			for i := range history {
				rebase(&history[i].name)
			}
		}
	}
	r.sortFiles()
	r.notice("!\n")
	return nil
}

// shell runs <, >, | or !.
func (r *runner) shell(c *command, f *File, at Range) error {
	job := Shell{Command: c.argument, Stdout: r.env.Stdout}
	if c.op == '|' || c.op == '>' {
		job.Stdin = bytes.NewReader(f.slice(at.Start, at.End))
	}
	if c.op == '!' || c.op == '>' {
		return r.runShell(c, job, f, false)
	}
	var output bytes.Buffer
	job.Stdout, job.Inserted, job.Form = &output, true, f.form
	if err := r.runShell(c, job, f, true); err != nil {
		return err
	}
	return f.replace(at.Start, at.End, output.Bytes())
}

func (r *runner) runShell(c *command, job Shell, f *File, outputUsed bool) error {
	if r.env.System == nil {
		return errNoSystem
	}
	if job.Command == "" {
		job.Command = r.lastShell
	}
	if r.lastShell = job.Command; job.Command == "" {
		return terse("plan 9 command", "an empty one repeats the last, and there is none")
	}
	if f != nil {
		job.File = f.displayName()
	}
	if job.Stdout == nil {
		job.Stdout = io.Discard
	}
	if err := r.out.flush(); err != nil {
		return err
	}
	err := r.env.System.Run(r.ctx, job)
	var exit interface{ ExitCode() int }
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case err != nil && !errors.As(err, &exit):
		return err
	case err != nil && !r.env.Interactive:
		r.warnings = append(r.warnings, c.at.error(fmt.Errorf("shell command failed: %w", err)))
	case err != nil && outputUsed:
		r.notice("?warning: exit status not 0\n")
	}
	if r.depth == 0 {
		r.notice("!\n")
	}
	return nil
}
