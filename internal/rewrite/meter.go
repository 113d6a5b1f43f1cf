package rewrite

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/sam9-tools/sam9/internal/cli"
)

// A run that ends sooner than this shows no progress.
const progressAfter, progressEvery = 400 * time.Millisecond, 100 * time.Millisecond

// A meter counts files and changes, and shows them if there is a terminal.
type meter struct {
	command  *cli.Command
	terminal bool

	mu                      sync.Mutex
	files, changed, changes int
	timer                   *time.Timer
	shown, stopped          bool
}

func startMeter(c *cli.Command) *meter {
	m := &meter{command: c, terminal: cli.IsTerminal(os.Stderr)}
	if m.terminal {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.timer = time.AfterFunc(progressAfter, m.tick)
	}
	return m
}

func (m *meter) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.stopped {
		fmt.Fprintf(os.Stderr, "\r%s read, %d to change\x1b[K", cli.Plural(m.files, "file"), m.changed)
		m.shown = true
		m.timer.Reset(progressEvery)
	}
}

// pause clears the progress line, and keeps it away while print runs.
func (m *meter) pause(print func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		m.shown = false
	}
	print()
}

func (m *meter) stop() { m.pause(func() { m.stopped = true }) }

func (m *meter) count(r *result) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !r.skipped {
		m.files, m.changed, m.changes = m.files+1, m.changed+min(r.changes, 1), m.changes+r.changes
	}
}

// uncount takes back the changes of a file that was not written.
func (m *meter) uncount(r *result) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.changed, m.changes = m.changed-1, m.changes-r.changes
}

// recount counts again a file whose changes were taken back.
func (m *meter) recount(r *result) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.changed, m.changes = m.changed+1, m.changes+r.changes
}

func (m *meter) outcome() string {
	if m.changed == 0 {
		return "no file was changed"
	}
	return "made " + m.totals()
}

func (m *meter) totals() string {
	return fmt.Sprintf("%s in %d of %s", cli.Plural(m.changes, "change"), m.changed, cli.Plural(m.files, "file"))
}

func (m *meter) summarize(written bool) {
	switch {
	case m.terminal && written:
		m.command.Printf("made %s", m.totals())
	case m.terminal:
		m.command.Printf("would make %s", m.totals())
	}
}
