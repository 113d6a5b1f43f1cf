//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A transcript is shell commands, each after "$ " and continued after "> ",
// with what they print. A status other than 0 is shown as [n]. To make a file,
// cat it: if it does not exist, it is given what the transcript shows.
type step struct{ command, output string }

func parseTranscript(text string) (steps []step) {
	for line := range strings.Lines(text) {
		last := len(steps) - 1
		switch {
		case strings.HasPrefix(line, "$ "):
			steps = append(steps, step{command: line[2:]})
		case last < 0:
		case strings.HasPrefix(line, "> ") && steps[last].output == "" && isUnfinished(steps[last].command):
			steps[last].command += line[2:]
		default:
			steps[last].output += line
		}
	}
	return steps
}

func isUnfinished(command string) bool {
	return strings.Count(command, "'")%2 == 1 || strings.HasSuffix(command, "\\\n") || strings.HasSuffix(command, "|\n")
}

var showsFile = regexp.MustCompile(`^cat ([\w./]+)\n$`)

func checkTranscript(t *testing.T, dir string, steps []step) {
	t.Helper()
	const marker = "\x1e"
	script := "exec 2>&1 </dev/null\n"
	for _, s := range steps {
		if name := showsFile.FindStringSubmatch(s.command); name != nil {
			script += fmt.Sprintf("test -e %s || { mkdir -p %s; cat >%[1]s; } <<'END OF FILE'\n%[3]sEND OF FILE\n", name[1], filepath.Dir(name[1]), s.output)
		}
		script += s.command + "printf '" + marker + "%d" + marker + "' $?\n"
	}
	parts := strings.Split(run(t, dir, "", "bash", "-c", script).Stdout, marker)
	if len(parts) != 2*len(steps)+1 {
		t.Fatalf("the shell stopped after %d of %d commands: %s", len(parts)/2, len(steps), parts[len(parts)-1])
	}
	for i, s := range steps {
		got := parts[2*i]
		if got != "" && !strings.HasSuffix(got, "\n") {
			got += "\n"
		}
		if status := parts[2*i+1]; status != "0" {
			got += "[" + status + "]\n"
		}
		if diff := cmp.Diff(s.output, got); diff != "" {
			t.Errorf("$ %s(-want +got):\n%s", s.command, diff)
		}
	}
}

var needsLine = regexp.MustCompile(`(?m)^Needs: (.*)$`)

func TestTranscripts(t *testing.T) {
	watchSources()
	files, _ := filepath.Glob(root + "/testdata/transcripts/*.txt")
	if len(files) == 0 || runtime.GOOS != "linux" {
		t.Skip("the transcripts use Linux's tools")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			text, dir := read(t, file), t.TempDir()
			if strings.Contains(text, "\nOn windows.\n") {
				addDrive(t, "t:", dir)
			}
			if need(t, "bash"); needsLine.MatchString(text) {
				need(t, strings.Fields(needsLine.FindStringSubmatch(text)[1])...)
			}
			if strings.Contains(text, "\nAs the superuser.\n") && os.Getuid() != 0 {
				t.Skip("needs the superuser")
			}
			checkTranscript(t, dir, parseTranscript(text))
		})
	}
}

func blocks(markdown, language string) (all []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(markdown, -1) {
		all = append(all, match[1])
	}
	return all
}

// TestManual runs the examples of each page, in one directory for the page.
func TestManual(t *testing.T) {
	pages, _ := filepath.Glob(root + "/docs/*.md")
	ran := 0
	for _, page := range append(pages, root+"/README.md") {
		text := strings.Join(blocks(read(t, page), "console"), "")
		steps := parseTranscript(text)
		// The examples in acme.md need an acme, so TestAcme runs them.
		if len(steps) == 0 || filepath.Base(page) == "acme.md" {
			continue
		}
		ran++
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			for _, program := range []string{"awk", "perl", "sed"} {
				if strings.Contains(text, "$ "+program) {
					need(t, program)
				}
			}
			need(t, "bash")
			dir := t.TempDir()
			if strings.Contains(text, "go run ./") {
				dir = root
			}
			checkTranscript(t, dir, steps)
		})
	}
	if ran == 0 {
		t.Error("no page has examples")
	}
}

// TestImportFromOutside runs the README's program in a module of its own. The
// block after it has its output.
func TestImportFromOutside(t *testing.T) {
	t.Parallel()
	readme, dir := read(t, root, "README.md"), t.TempDir()
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	write(t, dir, "main.go", blocks(readme, "go")[0])
	write(t, dir, "go.sum", read(t, root, "go.sum"))
	write(t, dir, "go.mod", "module outside\ngo 1.26.0\nrequire github.com/sam9-tools/sam9 v0.0.0\nreplace github.com/sam9-tools/sam9 => "+checkout+"\n")
	if diff := cmp.Diff(blocks(readme, "text")[0], output(t, dir, "go", "run", "-mod=mod", ".")+"\n"); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	for dependency := range strings.FieldsSeq(output(t, dir, "go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".")) {
		if !regexp.MustCompile(`^(outside|golang.org/x/sys/cpu|github.com/sam9-tools/sam9/(utf|sam.*|regexp9.*))$`).MatchString(dependency) {
			t.Errorf("the public packages bring in %s", dependency)
		}
	}
}
