package rewrite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/sam"
)

// wouldChange tries the script on a binary file, with no shell, and keeps nothing. The
// file can be huge and have no lines, so it goes by parts, and not for ever.
func (w *worker) wouldChange(ctx context.Context, path string, content *io.SectionReader) bool {
	const partSize, maxParts = 1 << 20, 32
	w.trial = slices.Grow(w.trial[:0], partSize)
	for range maxParts {
		n, err := io.ReadFull(content, w.trial[:partSize])
		sink := comparer{original: io.NewSectionReader(bytes.NewReader(w.trial[:n]), 0, int64(n)), buf: &w.compared}
		sink.differ = func() (*safefile.Staged, error) { return nil, nil }
		changes, _ := w.Script.Run(ctx, &sink, bytes.NewBuffer(w.trial[:n]), sam.Env{Name: path, System: dryRun{}})
		if sink.Close(); changes > 0 && sink.differs {
			return true
		}
		if err != nil {
			break
		}
	}
	return false
}

// dryRun is a System with no files, whose shell commands do not run but are taken to print something.
type dryRun struct{}

func (dryRun) ReadFile(string) ([]byte, any, error) { return []byte("?"), nil, nil }
func (dryRun) Stat(string) (fs.FileInfo, error)     { return nil, errors.ErrUnsupported }
func (dryRun) WriteFile(string, []byte, any) error  { return nil }
func (dryRun) Chdir(string) error                   { return nil }
func (dryRun) Getwd() (string, error)               { return "", errors.ErrUnsupported }

func (dryRun) Run(_ context.Context, job sam.Shell) error {
	_, err := io.WriteString(job.Stdout, "?")
	return err
}

func (j *Job) warnOfBinaries(paths []string) (err error) {
	const most = 10
	for _, path := range paths[:min(len(paths), most)] {
		err = j.Warn(path, "passed over as binary, as it has a NUL, though the script would change it; use --binary, or name it")
	}
	if len(paths) > most {
		err = j.Warn("", fmt.Sprintf("and so were %s more", cli.Plural(len(paths)-most, "file")))
	}
	return err
}
