package sam

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
)

// Options say how to read a script.
type Options struct {
	Dialect    regexp9.Dialect // of its patterns and replacements
	IgnoreCase bool

	// Allow, if set, is asked about each command as it is parsed, by its name:
	// "x", "w", "|", "cd" and so on, or `"` for an address in another file. An
	// error from it refuses the script.
	Allow func(command string) error
}

// Traits are facts about a script that bear on how to prepare its text.
type Traits struct {
	NamesCR   bool // it spells out a carriage return
	LineEnd   bool // one of its patterns has a $
	HighBytes bool // one of its patterns has a code from \x80 to \xff, which may be meant as a byte
	Places    bool // one of its templates gives the name of the file or the number of a line
	NonASCII  bool // one of its patterns or texts has a character that is not ASCII
	Addressed bool // its first command has an address
}

// A Script is a compiled script. It is safe for concurrent use.
type Script struct {
	statements []*statement
	traits     Traits
	warnings   []*Error
	keep       records       // what running it needs
	stages     []*streamPlan // nil unless every statement can stream
}

// Compile compiles a script whose patterns are in Plan 9 syntax. An error is an [*Error].
func Compile(script string) (*Script, error) { return CompileWith(script, Options{}) }

// MustCompile is [Compile] for a script that is known to be right. It panics on an error.
func MustCompile(script string) *Script {
	s, err := Compile(script)
	if err != nil {
		panic(err)
	}
	return s
}

// CompileWith compiles a script with the given options. An error is an [*Error].
func CompileWith(script string, o Options) (*Script, error) {
	p := parser{Options: o}
	p.readLine = func() (line string, err error) {
		i := strings.IndexByte(script, '\n')
		if i < 0 {
			return script, io.EOF
		}
		line, script = script[:i+1], script[i+1:]
		return line, nil
	}
	var statements []*statement
	for {
		st, err := p.statement()
		if err != nil {
			return nil, err
		}
		if st == nil {
			return p.script(statements), nil
		}
		statements = append(statements, st)
	}
}

func (p *parser) script(statements []*statement) *Script {
	s := &Script{statements: statements, traits: p.traits, warnings: p.warnings, stages: planStream(statements)}
	s.traits.Addressed = len(statements) > 0 && statements[0].address != nil
	slices.SortStableFunc(s.warnings, func(a, b *Error) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	for _, st := range statements {
		st.walk(func(c *command) { s.keep.history = s.keep.history || c.op == 'u' })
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
	if env.Parts != nil && s.traits.Places {
		for start, name := range env.Parts {
			f.parts = append(f.parts, part{f.boundary(start), name})
		}
	}
	return e
}

// Apply returns a copy of text as the script leaves it. Dot starts as the whole
// text, and what the script prints is dropped. If a command fails, the result
// is what the others made, and the error is as for [Editor.Run].
func (s *Script) Apply(text []byte) ([]byte, error) {
	out := bytes.NewBuffer(allocate(len(text) + len(text)/8))
	_, err := s.Run(context.Background(), out, bytes.NewBuffer(text), Env{})
	return out.Bytes(), err
}

// Changes returns the changes that [Script.Apply] would make, or none if any
// command fails.
func (s *Script) Changes(ctx context.Context, text []byte) ([]Change, error) {
	e := s.begin(text, Env{})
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
	needsWhole := env.Select != nil || env.Interactive || env.Parts != nil && s.traits.Places
	if s.Streams(dst != nil) && !needsWhole && (!isHeld || held.Len() > 4*chunkSize) {
		return runStages(ctx, s.stages, dst, src, env, usualPace)
	}
	var text []byte
	if isHeld {
		text = held.Next(held.Len())
	} else if text, err = readAll(ctx, src); err != nil {
		return 0, err
	}
	return s.begin(text, env).runAndWrite(ctx, s, dst)
}

// Streams reports whether [Script.Run] works on the text as it arrives, with
// or without writing the result. A script that prints can stream only without,
// since all that it prints comes before the result.
func (s *Script) Streams(writesResult bool) bool {
	return s.stages != nil && !(writesResult && s.stages[len(s.stages)-1].prints)
}

func (e *Editor) runAndWrite(ctx context.Context, s *Script, dst io.Writer) (changes int, err error) {
	first := e.current
	failures, fatal := e.run(ctx, s)
	if fatal == nil || fatal == ErrQuit {
		if fatal = nil; dst != nil {
			fatal = cmp.Or(e.current, first).writeGathered(dst)
		}
	}
	return e.changes, joinErrors(append(slices.Clip(failures), fatal))
}

// writeGathered writes the whole text, with small blocks gathered into fewer writes.
func (b *buffer) writeGathered(w io.Writer) error {
	if _, inMemory := w.(*bytes.Buffer); inMemory || len(b.blocks) == 1 {
		return b.writeTo(w, Range{0, b.size})
	}
	gathered := bufio.NewWriterSize(w, maxBlock/2)
	if err := b.writeTo(gathered, Range{0, b.size}); err != nil {
		return err
	}
	return gathered.Flush()
}

// A Reader parses commands one at a time, as a terminal delivers them.
type Reader struct{ parser parser }

// NewReader returns a Reader of the commands in r.
func NewReader(r io.Reader, o Options) *Reader {
	lines := bufio.NewReader(r)
	p := parser{Options: o}
	p.interactive = true
	p.readLine = func() (string, error) { return lines.ReadString('\n') }
	return &Reader{p}
}

// Next returns the next command as a script, or [io.EOF] at the end. It waits
// for no input beyond that command. After a fault in a command, which is an
// [*Error], or an error from reading, which drops the command that it
// interrupts, Next may be called again.
func (r *Reader) Next() (*Script, error) {
	p := &r.parser
	p.traits, p.expansion, p.warnings = Traits{}, 0, nil
	st, fault := p.statement()
	if err := p.inputError(); err != nil {
		p.readErr, p.offset = nil, len(p.source)
		return nil, err
	}
	switch {
	case fault != nil:
		return nil, fault
	case st == nil:
		p.readErr = nil // a terminal can go on after an end of file
		return nil, io.EOF
	}
	return p.script([]*statement{st}), nil
}
