package rewrite

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/signals"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
	"github.com/sam9-tools/sam9/utf"
)

// A proposal is the changes that the script would make to a file.
type proposal struct {
	text    []byte
	form    textfile.Form
	changes []sam.Change
}

// An Asker shows changes at a terminal, and reads whether to make each.
type Asker struct {
	answers *bufio.Reader
	screen  *os.File
	color   bool
	rest    string // the answer for all that remain, once there is one
}

// NewAsker returns an Asker, or an error if nobody is at a terminal.
func NewAsker(c *cli.Command) (*Asker, error) {
	in, screen := os.Stdin, os.Stderr
	device := map[bool][2]string{false: {"/dev/tty", "/dev/tty"}, true: {"CONIN$", "CONOUT$"}}[runtime.GOOS == "windows"]
	// One of the two may be redirected, as when the standard input lists the files.
	if cli.IsTerminal(screen) && !cli.IsTerminal(in) {
		in, _ = os.Open(device[0])
	} else if cli.IsTerminal(in) && !cli.IsTerminal(screen) {
		screen, _ = os.OpenFile(device[1], os.O_RDWR, 0)
	}
	if !cli.IsTerminal(in) || !cli.IsTerminal(screen) {
		return nil, errors.New("--confirm needs a terminal; to see the changes without one, use --diff")
	}
	return &Asker{answers: bufio.NewReader(in), screen: screen, color: c.Color(screen)}, nil
}

// confirm asks about each change, and stages those that are wanted. It asks
// nothing if the answers would go to waste.
func (j *Job) confirm(ctx context.Context, proposed []*result, m *meter, status *int) (ready []*result) {
	var err error
	for _, r := range proposed {
		m.uncount(r)
		if err != nil || ctx.Err() != nil || *status != cli.OK && (!j.KeepGoing || j.Stopped()) {
			continue
		}
		var chosen []sam.Change
		if chosen, err = j.Asker.choose(ctx, r.Path, r.proposal); len(chosen) == 0 {
			continue
		}
		p := r.proposal
		r.changes, r.warnings, r.doubts, r.proposal = len(chosen), nil, nil, nil
		if fault := j.stageChosen(r, p, chosen); fault != nil {
			r.fail(fault)
		} else {
			ready = append(ready, r)
			m.recount(r)
		}
		*status = max(*status, j.show(r))
	}
	if err == nil {
		return ready
	}
	fmt.Fprintln(j.Asker.screen)
	for _, r := range ready {
		m.uncount(r)
		r.fail(err)
	}
	if ctx.Err() == nil {
		*status, j.KeepGoing = j.Report("", errors.New("the terminal's input ended before the last answer")), true
	}
	return nil
}

func (j *Job) stageChosen(r *result, p *proposal, chosen []sam.Change) error {
	data, err := p.form.EncodeChanges(textfile.Patched(p.text, chosen), chosen)
	if err != nil {
		return err
	}
	original, _ := p.form.Encode(p.text) // it was decoded
	staged, err := j.begin(r, io.NewSectionReader(bytes.NewReader(original), 0, int64(len(original))))
	if err == nil {
		_, err = staged.Write(data)
	}
	if err != nil {
		return err
	}
	return j.finish(r, staged)
}

func (a *Asker) choose(ctx context.Context, path string, p *proposal) (chosen []sam.Change, err error) {
	line, counted := 1, 0
	for _, c := range p.changes {
		if bytes.Equal(c.Text, p.text[c.Start:c.End]) {
			continue
		}
		answer := a.rest
		if answer == "" {
			line, counted = line+bytes.Count(p.text[counted:c.Start], []byte("\n")), c.Start
			a.show(fmt.Sprintf("%s:%d", path, line), p.text, c)
			if answer, err = a.ask(ctx); err != nil {
				return nil, err
			}
		}
		if answer == "y" {
			chosen = append(chosen, c)
		}
	}
	return chosen, nil
}

// ask returns y or n.
func (a *Asker) ask(ctx context.Context) (string, error) {
	for prompt := "Make this change? [y,n,a,q] "; ; prompt = "y is yes, n no, a yes to all the rest, and q no to them: " {
		fmt.Fprint(a.screen, prompt)
		line, err := signals.Await(ctx, func() (string, error) { return a.answers.ReadString('\n') })
		if err != nil {
			return "", err
		}
		switch answer := strings.ToLower(strings.TrimSpace(line)); answer {
		case "y", "yes", "n", "no":
			return answer[:1], nil
		case "a", "all":
			a.rest = "y"
			return a.rest, nil
		case "q", "quit":
			a.rest = "n"
			return a.rest, nil
		}
	}
}

// show prints a change's lines as they are and as they would be.
func (a *Asker) show(place string, text []byte, c sam.Change) {
	const margin, bold, red, green, reverse = 200, "1", "31", "32", ";7"
	before := text[utf.Start(text, max(c.Start-margin, 0)):c.Start]
	before = before[bytes.LastIndexByte(before, '\n')+1:]
	after, _, _ := bytes.Cut(text[c.End:utf.Start(text, min(c.End+margin, len(text)))], []byte("\n"))
	endsLine := func(changed []byte) bool {
		return bytes.HasSuffix(slices.Concat(before, changed), []byte("\n")) || len(before)+len(changed) == 0
	}
	wholeLines := endsLine(text[c.Start:c.End]) && endsLine(c.Text)

	var out strings.Builder
	out.WriteString("\n" + a.paint(bold, place) + "\n")
	for _, side := range []struct {
		sign, color string
		changed     []byte
	}{{"-", red, text[c.Start:c.End]}, {"+", green, c.Text}} {
		changed, rest := string(side.changed), string(after)
		if wholeLines && changed == "" {
			continue
		} else if wholeLines {
			changed, rest = strings.TrimSuffix(changed, "\n"), ""
		}
		out.WriteString(a.paint(side.color, side.sign+string(before)))
		for i, line := range strings.Split(changed, "\n") {
			if i > 0 {
				out.WriteString("\n" + a.paint(side.color, side.sign))
			}
			out.WriteString(a.paint(side.color+reverse, line))
		}
		out.WriteString(a.paint(side.color, rest) + "\n")
	}
	fmt.Fprint(a.screen, &out)
}

// paint also hides the characters with which a file could redraw the screen.
func (a *Asker) paint(color, text string) string {
	text = strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	if !a.color || text == "" {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[0m"
}
