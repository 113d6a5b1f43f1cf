package sam

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/sam/internal/script"
)

func (r *runner) printMenu(*script.Command, *File, span) error {
	for _, f := range r.files {
		r.notice("%s", r.menuLine(f))
	}
	return nil
}

// nameFile runs f.
func (r *runner) nameFile(c *script.Command, f *File, _ span) error {
	if name := c.Argument(); name != "" {
		r.rename(f, r.cleanName(name))
	}
	r.notice("%s", r.menuLine(f))
	return nil
}

// menuLine returns f's line of the menu, as it will be once the statement ends.
func (r *runner) menuLine(f *File) string {
	name, flags := f.name, []byte(" -  ")
	if f.pending.renamed {
		name = f.pending.name
	}
	if (f.Modified() || f.log.Count() > 0 || f.pending.renamed) && !f.isFreshlyLoaded() {
		flags[0] = '\''
	}
	if f == r.current {
		flags[2] = '.'
	}
	return string(flags) + name + "\n"
}

// matchingFiles returns the files whose menu lines match p, or those that do not.
func (r *runner) matchingFiles(p *script.Pattern, negated bool) ([]*File, error) {
	var files []*File
	var line File
	for _, f := range r.files {
		if p != nil {
			menu := r.menuLine(f)
			if f.name == "" && !f.pending.renamed && r.env.OneOfMany { // it is known by its label
				menu = strings.TrimSuffix(menu, "\n") + f.label + "\n"
			}
			line.text.Reset([]byte(menu))
			s := r.search(p, &line, span{End: line.text.Size()})
			found := s.Next()
			s.matched = s.matched || found
			if s.Err() != nil {
				return nil, s.Err()
			}
			if found == negated {
				continue
			}
		}
		files = append(files, f)
	}
	return files, nil
}

// uniqueFile returns the file that a "pattern" address names.
func (r *runner) uniqueFile(p *script.Pattern) (*File, error) {
	files, err := r.matchingFiles(p, false)
	switch {
	case err != nil:
		return nil, err
	case len(files) == 0:
		return nil, script.Terse("file search", "no line of the menu matches")
	case len(files) > 1:
		return nil, fmt.Errorf("non-unique match for \"%s\"", p)
	}
	return files[0], r.use(files[0])
}

// use readies f for the statement, reading it if need be.
func (r *runner) use(f *File) error {
	err := r.load(f)
	r.touch(f)
	return err
}

// firstNamed returns the index at which the files of a name start, if there are any.
func (e *Editor) firstNamed(name string) (i int, found bool) {
	byName := func(f *File, name string) int { return strings.Compare(f.name, name) }
	return slices.BinarySearchFunc(e.files, name, byName)
}

// indexOf returns that of f, which may be nil, in the menu, or -1.
func (e *Editor) indexOf(f *File) int {
	if f == nil {
		return -1
	}
	for i, _ := e.firstNamed(f.name); i < len(e.files) && e.files[i].name == f.name; i++ {
		if e.files[i] == f {
			return i
		}
	}
	return -1
}

func (e *Editor) fileNamed(name string) *File {
	if i, found := e.firstNamed(name); found {
		return e.files[i]
	}
	return nil
}

// eachFile runs X or Y.
func (r *runner) eachFile(c *script.Command, _ *File, _ span) error {
	files, err := r.matchingFiles(c.Pattern, c.Inverse)
	if err != nil {
		return err
	}
	current := r.current
	for i, f := range files {
		if r.indexOf(f) < 0 {
			continue
		}
		r.counters[c.Counter.Slot] = counter{i + 1, len(files)}
		if err := r.use(f); err != nil {
			return err
		}
		if err := r.turn(c.Body, f, f.dot); err != nil {
			return err
		}
	}
	if r.indexOf(current) >= 0 {
		r.current = current
	}
	return nil
}

// fileList returns the names in the argument of b, B or D.
func (r *runner) fileList(list string, f *File) ([]string, error) {
	if command, ok := strings.CutPrefix(list, "<"); ok {
		var names strings.Builder
		if err := r.runShell(r.statement.Command, Shell{Command: command, Stdout: &names}, f, true); err != nil {
			return nil, err
		}
		list = names.String()
	}
	names := strings.Fields(list)
	for i, name := range names {
		names[i] = r.cleanName(name)
	}
	return names, nil
}

// switchFile runs b, which takes the first name that is in the menu, or B,
// which adds them all and takes the last.
func (r *runner) switchFile(c *script.Command, f *File, _ span) error {
	names, err := r.fileList(c.Argument(), f)
	if err != nil {
		return err
	}
	var chosen *File
	for _, name := range names {
		if chosen = r.fileNamed(name); chosen != nil && c.Kind == script.Switch {
			break
		}
		if chosen == nil && c.Kind == script.Open {
			chosen = r.newFile(name)
			r.opened = append(r.opened, chosen)
		}
	}
	if chosen == nil {
		return fmt.Errorf("not in menu: \"%s\"", strings.Join(names, " "))
	}
	r.current = chosen
	if !chosen.unread && r.depth == 0 {
		r.notice("%s", r.menuLine(chosen))
	}
	// In sam, B is how a new file is begun, so there the choice stands even if it
	// cannot be read.
	if err = r.use(chosen); err != nil && r.env.Interactive {
		r.warnings, err = append(r.warnings, newError(c.At, err)), nil
	}
	return err
}

// restoreMenu takes back what a statement that has failed did to the menu.
func (r *runner) restoreMenu() {
	if r.closed != nil {
		r.files = append(r.files, r.closed...)
		r.sortFiles()
	}
	for _, f := range r.opened {
		i := r.indexOf(f)
		r.files = slices.Delete(r.files, i, i+1)
	}
}

// deleteFiles runs D.
func (r *runner) deleteFiles(c *script.Command, current *File, _ span) error {
	names, err := r.fileList(c.Argument(), current)
	if err != nil {
		return err
	}
	var doomed []*File
	if c.Argument() == "" {
		if current == nil {
			return errNoFile
		}
		doomed = append(doomed, current)
	}
	for _, name := range names {
		if f := r.fileNamed(name); f != nil {
			doomed = append(doomed, f)
		} else {
			r.notice("?warning: no such file `%s'\n", name)
		}
	}
	for _, f := range doomed {
		if r.env.Interactive && (f.Modified() || f.log.Count() > 0) && !f.warnedDelete {
			f.warnedDelete = true
			return fmt.Errorf("changes to \"%s\"", orNameless(f.name))
		}
	}
	for _, f := range doomed {
		if i := r.indexOf(f); i >= 0 {
			r.files, r.closed = slices.Delete(r.files, i, i+1), append(r.closed, f)
		}
	}
	if slices.Contains(doomed, r.current) {
		r.current = nil
	}
	return nil
}

func orNameless(name string) string {
	if name == "" {
		return "nameless file"
	}
	return name
}

func (r *runner) quit(*script.Command, *File, span) error {
	if r.env.Interactive && !r.warnedQuit && (r.changing() || slices.ContainsFunc(r.files, (*File).Modified)) {
		r.warnedQuit = true
		return errors.New("changed files")
	}
	return halt{ErrQuit}
}

func (r *runner) rename(f *File, name string) {
	f.pending.name, f.pending.renamed = name, name != f.name
	if f.pending.renamed {
		r.warnIfDuplicate(f, name)
	}
}

func (r *runner) warnIfDuplicate(f *File, name string) {
	if other := r.fileNamed(name); other != nil && other != f && name != "" {
		r.notice("?warning: duplicate file name `%s'\n", name)
	}
}

// cleanName returns the shortest form of a name, which is relative if the file
// is below the working directory.
func (e *Editor) cleanName(name string) string {
	if name == "" {
		return ""
	}
	// Sam cleans away .. too, though after a symbolic link that names another file.
	if e.env.Interactive || !slices.Contains(strings.Split(filepath.ToSlash(name), "/"), "..") {
		name = filepath.Clean(name)
	}
	if e.env.System != nil && filepath.IsAbs(name) {
		if dir, err := e.env.System.Getwd(); err == nil {
			return strings.TrimPrefix(name, dir+string(filepath.Separator))
		}
	}
	return name
}
