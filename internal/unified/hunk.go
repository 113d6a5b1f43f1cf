package unified

import (
	"fmt"
	"strings"
)

// context is the number of unchanged lines around a change.
const context = 3

// Colours, as git has them.
const (
	headerColor  = "1"
	rangeColor   = "36"
	removedColor = "31"
	addedColor   = "32"
)

// A printer formats edits.
type printer struct {
	old   string
	color bool
	out   []byte

	offset           int // in old, of the end of the last hunk
	oldLine, newLine int // the lines before it, in each version
}

// hunk prints the first edit and those near it, and returns the rest.
func (p *printer) hunk(edits []edit) []edit {
	n := 1
	for n < len(edits) && edits[n].start <= linesAfter(p.old, edits[n-1].end, 2*context) {
		n++
	}
	start, end := edits[0].start, linesAfter(p.old, edits[n-1].end, context)
	for i := 0; i < context && start > 0; i++ {
		start = strings.LastIndexByte(p.old[:start-1], '\n') + 1
	}
	skipped, oldCount := lineCount(p.old[p.offset:start]), lineCount(p.old[start:end])
	newCount := oldCount
	for _, e := range edits[:n] {
		newCount += lineCount(e.text) - lineCount(p.old[e.start:e.end])
	}
	before, after := span(p.oldLine+skipped, oldCount), span(p.newLine+skipped, newCount)
	p.line(rangeColor, "", fmt.Sprintf("@@ -%s +%s @@\n", before, after))
	p.offset, p.oldLine, p.newLine = end, p.oldLine+skipped+oldCount, p.newLine+skipped+newCount

	for rest := edits[:n]; len(rest) > 0; {
		// Edits that touch show as one: all the old lines, and then all the new.
		run := 1
		for run < len(rest) && rest[run].start == rest[run-1].end {
			run++
		}
		p.lines("", " ", p.old[start:rest[0].start])
		p.lines(removedColor, "-", p.old[rest[0].start:rest[run-1].end])
		for _, e := range rest[:run] {
			p.lines(addedColor, "+", e.text)
		}
		start, rest = rest[run-1].end, rest[run:]
	}
	p.lines("", " ", p.old[start:end])
	return edits[n:]
}

// span formats count lines that follow some others.
func span(before, count int) string {
	switch count {
	case 0:
		return fmt.Sprintf("%d,0", before)
	case 1:
		return fmt.Sprint(before + 1)
	}
	return fmt.Sprintf("%d,%d", before+1, count)
}

func (p *printer) lines(color, mark, text string) {
	for line := range strings.Lines(text) {
		p.line(color, mark, line)
	}
}

func (p *printer) line(color, mark, line string) {
	line, ended := strings.CutSuffix(line, "\n")
	if p.color && color != "" {
		p.out = fmt.Appendf(p.out, "\x1b[%sm%s%s\x1b[0m\n", color, mark, line)
	} else {
		p.out = append(append(append(p.out, mark...), line...), '\n')
	}
	if !ended {
		p.out = append(p.out, "\\ No newline at end of file\n"...)
	}
}

func lineCount(text string) int {
	if text == "" {
		return 0
	}
	return strings.Count(text[:len(text)-1], "\n") + 1
}

// linesAfter returns the offset after the nth newline from offset on, or the end of text.
func linesAfter(text string, offset, n int) int {
	for range n {
		i := strings.IndexByte(text[offset:], '\n')
		if i < 0 {
			return len(text)
		}
		offset += i + 1
	}
	return offset
}
