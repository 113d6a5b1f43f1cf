package sam

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
	"github.com/sam9-tools/sam9/sam/internal/like"
	"github.com/sam9-tools/sam9/sam/internal/script"
)

// Languages returns the names of those that scripts can read as code.
func Languages() []string { return code.Names() }

// LanguageOf returns the language of a file, by its name or else its #! line, or "".
func LanguageOf(name string, text []byte) string {
	if l := code.Of(name, text); l != nil {
		return l.Name
	}
	return ""
}

// LanguageNamed returns which of [Languages] goes by a name, such as golang or py, or "".
func LanguageNamed(name string) string {
	if l, err := code.Lookup(name); err == nil {
		return l.Name
	}
	return ""
}

// ErrNoLanguage is wrapped by the error of a command that needs a text's language and has none.
var ErrNoLanguage = errors.New("the language is not known")

// A program is a file, or one of the parts that it was joined from, as code.
type program struct {
	span
	name     string
	text     []byte         // up to its end
	language *code.Language // nil if it has none
	chosen   *code.Language // by the script

	source    *code.Source  // nil until a command needs it
	tree      *grammar.Tree // likewise
	enclosing map[*script.Pattern]*enclosing
	err       error
	warned    bool
}

// programAt returns the one that holds an offset, in the chosen language if that is not nil. It lasts until f changes.
func (f *File) programAt(offset int, chosen *code.Language) *program {
	name, part := f.partAt(offset)
	p := f.program
	if p != nil && p.Start == part.Start && p.name == name && p.chosen == chosen {
		return p
	}
	p = &program{span: part, name: name, chosen: chosen}
	p.text, p.language = f.Text()[:p.End], p.chosen
	if p.language == nil {
		p.language = code.Of(p.name, p.text[p.Start:])
	}
	f.program = p
	return p
}

// checkPatterns finds a pattern that the files' languages cannot read, before any command has run.
func (e *Editor) checkPatterns(s *Script) error {
	if len(s.likes) == 0 {
		return nil
	}
	var languages []*code.Language
	for _, f := range e.files {
		if f.unread {
			return nil
		}
		for start, more := 0, true; more; more = start < f.text.Size() {
			p := f.programAt(start, s.statements[0].Language)
			if start = p.End; p.language != nil && !slices.Contains(languages, p.language) {
				languages = append(languages, p.language)
			}
		}
	}
	return s.check(languages, func(p *like.Pattern) bool { return p.Nodes && !e.env.OneOfMany || !p.Nodes && len(e.files) == 1 })
}

// Check returns an [*Error] for a pattern of xnode or the like that can be a node in none of some
// of [Languages]. It is for a script that has run on each of several texts, with [Env].OneOfMany.
func (s *Script) Check(languages ...string) error {
	var known []*code.Language
	for _, name := range languages {
		if l, err := code.Lookup(name); err == nil {
			known = append(known, l)
		}
	}
	return s.check(known, func(p *like.Pattern) bool { return p.Nodes })
}

// check checks some patterns. One for tokens must be read by all of the languages, and one for nodes by any.
func (s *Script) check(languages []*code.Language, matters func(*like.Pattern) bool) error {
	for _, c := range s.likes {
		var first error
		failures := 0
		for _, l := range languages {
			if err := c.Pattern.Like.Check(l); err != nil {
				first, failures = cmp.Or(first, err), failures+1
			}
		}
		if first != nil && matters(c.Pattern.Like) && (failures == len(languages) || !c.Pattern.Like.Nodes) {
			return newError(c.At, first)
		}
	}
	return nil
}

// forgetProgram must not be called while a statement runs.
func (f *File) forgetProgram() {
	if f.program != nil && f.program.source != nil {
		f.program.source.Release()
	}
	if f.program != nil && f.program.tree != nil {
		f.program.tree.Release()
	}
	f.program = nil
}

// eachProgram visits those that a range has text of, with that text, or else the one at an empty range.
func (r *runner) eachProgram(c *script.Command, f *File, within span, visit func(*program, code.Range) error) error {
	for start := within.Start; ; {
		p := f.programAt(start, r.statement.Language)
		if p.language == nil {
			return noLanguage(c, f, p)
		}
		if err := visit(p, code.Range{Start: start, End: min(p.End, within.End)}); err != nil || p.End >= within.End {
			return err
		}
		start = p.End
	}
}

func noLanguage(c *script.Command, f *File, p *program) error {
	if f.parts != nil {
		return fmt.Errorf("%s: %w for %s; name it with Options.Language", c.Name(), ErrNoLanguage, p.name)
	}
	return fmt.Errorf("%s: %w from a file's name or #! line; name it with Options.Language", c.Name(), ErrNoLanguage)
}

// read returns p as its language, which it must have, reads it.
func (p *program) read(f *File) (*code.Source, error) {
	if p.source == nil && p.err == nil {
		var fault *code.Error
		if p.source, fault = code.Scan(p.language, p.text, p.Start); fault != nil {
			p.err = fmt.Errorf("%v at %s, read as %s", fault, f.describe(fault.Offset), p.language.Name)
		}
	}
	return p.source, p.err
}

// nodes returns those of p, which must have been read.
func (p *program) nodes() *grammar.Tree {
	if p.tree == nil {
		p.tree = grammar.New(p.source)
	}
	return p.tree
}

// sourceAt is for a command that can do with the general rule. It returns nil if that must serve.
func (r *runner) sourceAt(c *script.Command, f *File, offset int) (*code.Source, error) {
	p := f.programAt(offset, r.statement.Language)
	if p.language == nil && p.End > code.MaxSize && c.Kind != script.Brackets {
		return nil, errors.New("a text of over 2 GB cannot be read as code")
	} else if p.language == nil {
		return nil, nil
	}
	source, err := p.read(f)
	if err == nil || c.Kind != script.Brackets {
		return source, err
	}
	if p.warned {
		return nil, nil
	}
	p.warned = true
	return nil, r.warn(c, fmt.Errorf("%w; %s goes by its general rule", err, c.Name()))
}
