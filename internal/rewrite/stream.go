package rewrite

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sam9-tools/sam9/internal/cli"
	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// Many workers each hold a file, so a larger one than maxHeldFile is streamed if
// its script allows. A stream uses every core, so few are needed at once.
const maxHeldFile, maxStreams = 512 << 10, 3

var errDiffers = errors.New("differs")

// stream edits a large file in bounded memory. It writes nothing until it has seen a change.
func (j *Job) stream(ctx context.Context, e walk.Entry, r *result) error {
	j.streams <- struct{}{}
	defer func() { <-j.streams }()
	if changes, err := j.differs(ctx, r); !changes {
		return err
	}
	r.warnings = nil // the whole pass gives them again

	version := safefile.NewVersion(e.Info)
	isBinary, err := walk.HasNUL(e.Path, version)
	switch {
	case err != nil:
		return textfile.FileError(e.Path, err)
	case isBinary && j.SkipsBinary(e):
		r.skipped, r.wouldChange = true, !j.NoWarnings
		return nil
	case j.Check:
		fmt.Fprintln(&r.printed, e.Path)
		return j.filter(ctx, r, io.Discard)
	}
	var fault error // is not one of writing, and has the file's name
	err = j.stage(r, func(w io.Writer) error {
		fault = j.filter(ctx, r, w)
		return fault
	}, version)
	if fault == cli.ErrStrict {
		return fault
	}
	return err
}

// filter writes what the script makes of a file.
func (j *Job) filter(ctx context.Context, r *result, w io.Writer) error {
	in, err := textfile.Open([]string{r.path}, j.Text, true, func(_, warning string) error { return j.warn(r, warning) })
	if err != nil {
		return err
	}
	defer in.Close()
	in.Watched = true
	out := textfile.NewOutput(w, in.Form)
	if r.changes, err = j.Script.Run(ctx, out, in, sam.Env{Name: r.path}); err != nil {
		return err
	}
	if in.Continue() {
		return textfile.FileError(r.path, errors.New("changed while it was being read"))
	}
	if err := out.Close(); err != nil || r.changes == 0 {
		return err
	}
	return in.Changed(out.Ends)
}

// differs reports whether the script changes a file, reading only as far as it takes to tell.
func (j *Job) differs(ctx context.Context, r *result) (bool, error) {
	f, err := os.Open(r.path)
	if err != nil {
		return false, err
	}
	defer f.Close()
	original := comparer{bufio.NewReaderSize(f, 64<<10)}
	err = j.filter(ctx, r, original)
	r.changes = 0
	if err != nil && err != errDiffers {
		return false, err
	}
	_, more := original.Peek(1)
	return err != nil || more != io.EOF, nil
}

// A comparer fails when what is written to it is not what it reads.
type comparer struct{ *bufio.Reader }

func (c comparer) Write(p []byte) (int, error) {
	for part := range slices.Chunk(p, c.Size()) {
		if old, _ := c.Peek(len(part)); !bytes.Equal(old, part) {
			return 0, errDiffers
		}
		c.Discard(len(part))
	}
	return len(p), nil
}
