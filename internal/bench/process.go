package main

import (
	"crypto/sha256"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

// A cost is what one run of a program took.
type cost struct {
	time time.Duration
	peak int64 // resident bytes; never less than this program's own, which the kernel counts in
}

func execute(args []string, stdin io.Reader, stdout io.Writer) cost {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.Env = stdin, stdout, os.Stderr, append(os.Environ(), "LC_ALL=C")
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%.200q: %v", args, err)
	}
	return cost{time.Since(start), peakMemory(cmd.ProcessState)}
}

// toFile runs a program with its output in a new file.
func (b *bench) toFile(args []string, stdin io.Reader) cost {
	os.Remove(b.path("out"))
	out := must(os.Create(b.path("out")))
	defer out.Close()
	return execute(args, stdin, out)
}

// race returns the best cost of each contestant. They take turns, so that a
// change in the machine's pace falls on all of them.
func (b *bench) race(contestants ...func() cost) []cost {
	const minRounds = 5
	costs := make([]cost, len(contestants))
	for round, start := 0, time.Now(); round < minRounds || time.Since(start) < b.effort; round++ {
		for i, run := range contestants {
			if c := run(); round == 0 || c.time < costs[i].time {
				costs[i] = c
			}
		}
	}
	return costs
}

// digest returns a hash of the named files' contents.
func digest(paths ...string) string {
	sum := sha256.New()
	for _, path := range paths {
		f := must(os.Open(path))
		must(io.Copy(sum, f))
		f.Close()
	}
	return string(sum.Sum(nil))
}

// installed returns those of the programs that are on the path.
func installed(programs ...string) []string {
	return slices.DeleteFunc(programs, func(name string) bool {
		_, err := exec.LookPath(strings.Fields(name)[0])
		if err != nil {
			log.Printf("leaving out %s, which is not installed", name)
		}
		return err != nil
	})
}

func milliseconds(d time.Duration) string { return figure(d.Seconds() * 1e3) }

// profile writes a CPU profile to $SAM9_PROFILE, if that is set, until stop is called.
func profile() (stop func()) {
	if path := os.Getenv("SAM9_PROFILE"); path != "" {
		check(pprof.StartCPUProfile(must(os.Create(path))))
	}
	return pprof.StopCPUProfile
}
