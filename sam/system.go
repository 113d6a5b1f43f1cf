package sam

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sam9-tools/sam9/sam/internal/script"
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
	r.notice("%s", r.menuLine(f))
	if f.name == "" {
		return nil
	}
	text, from, err := r.readFile(f.name)
	f.text.Reset(text)
	f.disk, f.form = from.disk, from.form
	return err
}

// operandName returns the file that e, r or w is to use.
func (r *runner) operandName(c *script.Command, f *File) (string, error) {
	switch {
	case c.Argument() != "":
		return r.cleanName(c.Argument()), nil
	case f.name == "":
		return "", errNoName
	}
	return f.name, nil
}

// read runs e or r.
func (r *runner) read(c *script.Command, f *File, at span) error {
	name, err := r.operandName(c, f)
	if err != nil {
		return err
	}
	text, from, err := r.readFile(name)
	if err != nil {
		return err
	}
	whole := c.Kind == script.Load || f.text.Size() == 0 && (f.name == "" || f.name == name)
	if c.Kind == script.Load {
		at = span{End: f.text.Size()}
	}
	if err := f.log.Replace(at.Start, at.End, text); err != nil {
		return err
	}
	if c.Kind == script.Load || f.name == "" && f.label == "" {
		r.rename(f, name)
	}
	f.pending.loaded, f.pending.loadedAt, f.pending.origin = whole, f.log.Count(), from
	if c.Kind == script.Load {
		f.log.SetResult(span{})
		r.notice("%s", r.menuLine(f))
	} else {
		r.notice("#%d\n", utf.Count(text))
	}
	return nil
}

// write runs w.
func (r *runner) write(c *script.Command, f *File, at span) error {
	name, err := r.operandName(c, f)
	switch {
	case err != nil:
		return err
	case r.env.System == nil:
		return errNoSystem
	case f.log.Count() > 0:
		return fmt.Errorf("can't write while changing: \"%s\"", f.name)
	case c.Address == nil:
		at = span{End: f.text.Size()}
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
	if err := r.out.Flush(); err != nil {
		return err
	}
	text := f.text.Slice(at.Start, at.End)
	if err := r.env.System.WriteFile(name, text, f.form); err != nil {
		return fileError("create", name, err)
	}

	if f.name == "" && f.label == "" {
		r.warnIfDuplicate(f, name)
		f.name = name
		r.sortFiles()
	}
	if name == f.name {
		f.disk, _ = r.env.System.Stat(name)
		if at == (span{End: f.text.Size()}) {
			f.cleanVersion = f.version
		}
	}
	if r.keep.history {
		f.forgetStored(name)
	}
	r.notice("%s: ", name)
	if isNew {
		r.notice("(new file) ")
	}
	if at.End > 0 && f.text.ByteAt(at.End-1) != '\n' {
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
func (r *runner) chdir(c *script.Command, _ *File, _ span) error {
	system, dir := r.env.System, c.Argument()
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
