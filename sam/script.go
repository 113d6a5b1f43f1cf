package sam

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/plan"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// Options say how to read a script.
type Options struct {
	Dialect    regexp9.Dialect // of its patterns and replacements
	IgnoreCase bool
	// PreserveCase ignores case, and gives what s, c and C write the shape of what
	// it replaces: lower, UPPER or Capitalized, for each part between hyphens or underscores.
	PreserveCase bool
	// WholeWords keeps the script's last pattern to whole words, as grep -w does.
	// To a [Reader], each command is a script.
	WholeWords bool

	// Allow, if set, is asked about each command as it is parsed, by its name:
	// "x", "w", "|", "cd" and so on, or `"` for an address in another file. An
	// error from it refuses the script.
	Allow func(command string) error

	// Args are values that dollar templates can name: C/$name/ gives Args["name"].
	// A value is only ever text, whatever it holds.
	Args map[string]string

	// Language, if set, is that of every text, whatever its name. It is one of [Languages].
	Language string
}

func (o Options) forParser() (parsing script.Options, err error) {
	parsing = script.Options{Dialect: o.Dialect, IgnoreCase: o.IgnoreCase || o.PreserveCase, Allow: o.Allow, Args: o.Args,
		PreserveCase: o.PreserveCase, WholeWords: o.WholeWords}
	if o.Language != "" {
		parsing.Language, err = code.Lookup(o.Language)
	}
	return parsing, err
}

// Traits are facts about a script that bear on how to prepare its text.
type Traits struct {
	NamesCR   bool // it spells out a carriage return
	LineEnd   bool // one of its patterns has a $
	HighBytes bool // one of its patterns has a code from \x80 to \xff, which may be meant as a byte
	Places    bool // one of its templates gives the name of the file or the number of a line
	NonASCII  bool // one of its patterns or texts has a character that is not ASCII
	Addressed bool // its first command has an address

	Code          bool // one of its commands heeds the language of a text
	NeedsLanguage bool // and fails on one that has none
}

// A Script is a compiled script. It is safe for concurrent use.
type Script struct {
	statements []*script.Statement
	traits     Traits
	warnings   []*Error
	keep       records           // what running it needs
	stages     []*plan.Plan      // nil unless every statement can stream
	revises    bool              // a command may see another text than the script began with
	likes      []*script.Command // those with like-patterns, unless the script can go to another file
}

// Compile compiles a script whose patterns are in Plan 9 syntax. An error is an [*Error].
func Compile(source string) (*Script, error) { return CompileWith(source, Options{}) }

// MustCompile is [Compile] for a script that is known to be right. It panics on an error.
func MustCompile(source string) *Script {
	s, err := Compile(source)
	if err != nil {
		panic(err)
	}
	return s
}

// CompileWith compiles a script with the given options. A fault in the script is an [*Error].
func CompileWith(source string, o Options) (*Script, error) {
	parsing, err := o.forParser()
	if err != nil {
		return nil, err
	}
	parsed, fault := script.Parse(source, parsing)
	if fault != nil {
		return nil, newError(fault.At, fault.Err)
	}
	return newScript(parsed), nil
}

// CompileReplacement returns the script that replaces each old with new. Both are
// plain text, of any bytes and any number of lines, whatever o.Dialect is.
func CompileReplacement(old, new string, o Options) (*Script, error) {
	parsing, err := o.forParser()
	if err != nil {
		return nil, err
	}
	parsed, err := script.Replacement(old, new, parsing)
	if err != nil {
		return nil, err
	}
	return newScript(parsed), nil
}

func newScript(parsed *script.Script) *Script {
	statements := parsed.Statements
	s := &Script{statements: statements, traits: Traits(parsed.Traits), stages: plan.Of(statements)}
	for _, w := range parsed.Warnings {
		s.warnings = append(s.warnings, newError(w.At, w.Err))
	}
	roams := false
	for i, st := range statements {
		st.Walk(func(c *script.Command) {
			s.revises = s.revises || c.Kind.Is(script.Whole) || c.Kind.Changes() && i < len(statements)-1
			s.keep.history = s.keep.history || c.Kind == script.Undo
			roams = roams || slices.Contains([]script.Kind{script.Load, script.Name, script.Open}, c.Kind)
			if c.Pattern != nil && c.Pattern.Like != nil {
				s.likes = append(s.likes, c)
			}
		})
	}
	if roams {
		s.likes = nil
	}
	return s
}

// Traits returns the script's traits.
func (s *Script) Traits() Traits { return s.traits }

// Warnings returns the places where the script looks written for sed, grep or
// perl and means something else here. Each says what it does, and how to spell
// what was probably meant. The script runs as it is written all the same.
func (s *Script) Warnings() []*Error { return slices.Clone(s.warnings) }

// begin returns an Editor that holds text as ssam does, with dot all of it.
func (s *Script) begin(text []byte, env Env) *Editor {
	e := &Editor{env: env, keep: s.keep}
	f := e.Add(Document{Text: text, Dot: Range{0, len(text)}})
	if env.Parts != nil && (s.traits.Places || s.traits.Code) {
		for start, name := range env.Parts {
			f.parts = append(f.parts, buffer.Part{Start: f.text.Boundary(start), Name: name})
		}
	}
	return e
}

// Apply returns a copy of text as the script leaves it. Dot starts as the whole
// text, and what the script prints is dropped. If a command fails, the result
// is what the others made, and the error is as for [Editor.Run].
func (s *Script) Apply(text []byte) ([]byte, error) {
	out := bytes.NewBuffer(buffer.Allocate(len(text) + len(text)/8))
	_, err := s.Run(context.Background(), out, bytes.NewBuffer(text), Env{})
	return out.Bytes(), err
}

// Changes returns the changes that [Script.Apply] would make, or none if any
// command fails.
func (s *Script) Changes(ctx context.Context, text []byte) ([]Change, error) {
	return s.changes(ctx, text, Env{})
}

func (s *Script) changes(ctx context.Context, text []byte, env Env) ([]Change, error) {
	e := s.begin(text, env)
	e.keep.changes, e.keep.exact = true, true
	f := e.current
	if err := e.Run(ctx, s); err != nil {
		return nil, err
	}
	return f.Changes(), nil
}

// Run runs the script as ssam does. It reads the text from src, starts with
// dot all of it, and writes what the script leaves to dst, unless dst is nil.
// It returns the number of changes made. Errors are as for [Editor.Run], and
// one that ends the script early may leave the output incomplete.
//
// A script that works on one small piece at a time, and cannot fail, runs on
// several cores as the text arrives. Any other first reads all of src. A
// [*bytes.Buffer] is not copied for that; joining a long text of unknown size
// runs the garbage collector, to keep the peak low.
func (s *Script) Run(ctx context.Context, dst io.Writer, src io.Reader, env Env) (changes int, err error) {
	held, isHeld := src.(*bytes.Buffer)
	needsWhole := env.Select != nil || env.Trace != nil || env.Interactive || env.Parts != nil && s.traits.Places
	if s.Streams(dst != nil) && !needsWhole && (!isHeld || held.Len() > 4*stream.ChunkSize) {
		return runStreamed(ctx, s.stages, dst, src, env, stream.UsualPace())
	}
	text, err := readAll(ctx, src)
	if err != nil {
		return 0, err
	}
	return s.begin(text, env).runAndWrite(ctx, s, dst)
}

func readAll(ctx context.Context, src io.Reader) ([]byte, error) {
	if held, ok := src.(*bytes.Buffer); ok {
		return held.Next(held.Len()), nil
	}
	return buffer.ReadAll(ctx, src)
}

// Streams reports whether [Script.Run] works on the text as it arrives, with
// or without writing the result. A script that prints can stream only without,
// since all that it prints comes before the result.
func (s *Script) Streams(writesResult bool) bool {
	return s.stages != nil && !(writesResult && s.stages[len(s.stages)-1].Prints)
}

func (e *Editor) runAndWrite(ctx context.Context, s *Script, dst io.Writer) (changes int, err error) {
	first := e.current
	failures, fatal := e.run(ctx, s)
	first.forgetProgram()
	if fatal == nil || fatal == ErrQuit {
		fatal = nil
		if dst != nil {
			fatal = cmp.Or(e.current, first).text.WriteGathered(dst)
		}
	}
	return e.changes, joinErrors(append(slices.Clip(failures), fatal))
}

// A Reader parses commands one at a time, as a terminal delivers them.
type Reader struct {
	statements *script.Reader
	err        error // in the Options
}

// NewReader returns a Reader of the commands in r.
func NewReader(r io.Reader, o Options) *Reader {
	parsing, err := o.forParser()
	return &Reader{script.NewReader(r, parsing), err}
}

// Next returns the next command as a script, or [io.EOF] at the end. It waits
// for no input beyond that command. After a fault in a command, which is an
// [*Error], or an error from reading, which drops the command that it
// interrupts, Next may be called again.
func (r *Reader) Next() (*Script, error) {
	if r.err != nil {
		return nil, r.err
	}
	parsed, fault, err := r.statements.Next()
	switch {
	case err != nil:
		return nil, err
	case fault != nil:
		return nil, newError(fault.At, fault.Err)
	}
	return newScript(parsed), nil
}
