// Bench runs sam9 beside its peers, checks that their results are equal, and
// prints the tables of docs/performance.md. A peer that is not installed is
// left out, with a note.
//
//	go run ./internal/bench [-tables library,commands,...] [-match regexp] [-rebar dir] [-patterns dir]
package main

import (
	"bytes"
	"embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

//go:embed data peers
var embedded embed.FS

// A bench is one run of the benchmark.
type bench struct {
	dir    string // of the texts and the programs
	match  *regexp.Regexp
	effort time.Duration // spent on each measurement
	// These hold others' benchmarks, and may be empty.
	rebarDir, patternsDir string
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	if len(os.Args) == 7 && os.Args[1] == runnerFlag {
		runner(os.Args[2], os.Args[3:])
		return
	}
	if len(os.Args) == 7 && os.Args[1] == rebarFlag {
		rebarRunner(os.Args[2:])
		return
	}
	tables := flag.String("tables", "rebar,library,dropin,commands,startup,scaling,memory,trees,code", "the tables to print")
	match := flag.String("match", "", "take only the patterns and tasks whose names match")
	var b bench
	flag.StringVar(&b.dir, "dir", filepath.Join(os.TempDir(), "sam9-bench"), "where to keep the texts and programs")
	flag.DurationVar(&b.effort, "effort", 400*time.Millisecond, "the time for each measurement")
	flag.StringVar(&b.rebarDir, "rebar", "", "the benchmarks `folder` of rebar")
	flag.StringVar(&b.patternsDir, "patterns", "", "a `folder` with user-agents.json and secrets.json")
	flag.Parse()
	b.match = must(regexp.Compile(*match))
	b.prepare()

	for name := range strings.SplitSeq(*tables, ",") {
		table := map[string]func(){"library": b.library, "commands": b.commands, "startup": b.startup,
			"scaling": b.scaling, "memory": b.memory, "trees": b.trees, "code": b.code, "rebar": b.rebar, "dropin": b.dropIn}[name]
		if table == nil {
			log.Fatalf("no table %q", name)
		}
		if name == *tables {
			table()
			continue
		}
		// A program's peak memory counts that of its parent, which must start afresh.
		execute(append(append([]string{must(os.Executable())}, os.Args[1:]...), "-tables", name), nil, os.Stdout)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// tool runs a program that prepares something, and returns its complaint if it fails.
func tool(dir string, args ...string) error {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", args[0], err, out)
	}
	return nil
}

// prepare writes the texts and builds the commands.
func (b *bench) prepare() {
	check(os.MkdirAll(b.dir, 0o777))
	b.dir = must(filepath.Abs(b.dir))
	if info, err := os.Stat(b.path("dictionary")); err != nil || info.Size() == 0 {
		script := string(must(embedded.ReadFile("data/haystacks")))
		if err := tool("", "bash", "-c", script, "haystacks", b.dir); err != nil {
			log.Fatalf("the texts need Debian's fortunes-ru, fortunes-zh and wamerican: %v", err)
		}
	}
	check(tool("", "go", "build", "-o", b.dir, "github.com/sam9-tools/sam9/cmd/..."))
}

// load returns the records of an embedded JSON Lines file.
func load[T any](name string) (records []T) {
	for line := range bytes.Lines(must(embedded.ReadFile("data/" + name))) {
		var record T
		check(json.Unmarshal(line, &record))
		records = append(records, record)
	}
	return records
}
