package rewrite

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/sam9-tools/sam9/internal/safefile"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// A comparer takes a file's new content, and writes nothing until that differs from the original.
type comparer struct {
	original *io.SectionReader
	buf      *[]byte
	// differ is called at the first difference. It returns where all the content is to go, or nil.
	differ func() (*safefile.Staged, error)

	same    int64 // how much has come that is the same
	differs bool
	staged  *safefile.Staged
}

const compareSize = 32 << 10

func (c *comparer) Write(p []byte) (n int, err error) {
	for !c.differs && n < len(p) {
		part := p[n:min(n+compareSize, len(p))]
		if bytes.Equal(c.next(len(part)), part) {
			n, c.same = n+len(part), c.same+int64(len(part))
		} else if err = c.diverge(); err != nil {
			return n, err
		}
	}
	if c.staged != nil {
		_, err = c.staged.Write(p[n:])
	}
	return len(p), err
}

// next returns up to so many more bytes of the original.
func (c *comparer) next(size int) []byte {
	*c.buf = slices.Grow((*c.buf)[:0], compareSize)
	n, _ := c.original.ReadAt((*c.buf)[:size], c.same)
	return (*c.buf)[:n]
}

func (c *comparer) diverge() (err error) {
	c.differs = true
	if c.staged, err = c.differ(); c.staged != nil && c.same > 0 {
		_, err = io.CopyBuffer(c.staged, io.NewSectionReader(c.original, 0, c.same), (*c.buf)[:compareSize])
	}
	return err
}

// Close notices content that stops short of the original's end.
func (c *comparer) Close() error {
	if !c.differs && len(c.next(1)) > 0 {
		return c.diverge()
	}
	return nil
}

// begin stages any backup of a file, and returns where its new content is to go.
func (j *Job) begin(r *result, original *io.SectionReader) (*safefile.Staged, error) {
	if j.Backup != "" {
		var displaced string
		var err error
		if r.staged, displaced, err = safefile.StageBackup(r.Path, j.Backup, r.Info, original); err != nil {
			return nil, err
		}
		if displaced != "" {
			err = j.warn(r, fmt.Sprintf("%s exists, and its content will be kept as %s", r.Path+j.Backup, displaced))
		}
		if err != nil {
			return nil, err
		}
	}
	staged, err := safefile.Begin(r.Path, r.version)
	if err == nil {
		r.staged = append(r.staged, staged)
	}
	return staged, err
}

func (j *Job) finish(r *result, staged *safefile.Staged) error {
	if err := staged.Finish(); err != nil {
		return err
	}
	return j.warn(r, staged.Warning())
}

// diff prints some changes to a text as changes to its file.
func (j *Job) diff(in *textfile.Input, changes []sam.Change, r *result) error {
	stored := in.Form.Locator(in.Text())
	for i, c := range changes {
		text, err := in.Form.EncodeChange(c)
		if err != nil {
			return textfile.FileError(r.Path, err)
		}
		changes[i] = sam.Change{Start: stored.Locate(c.Start).Byte, End: stored.Locate(c.End).Byte, Text: text}
	}
	data, _ := in.Form.Encode(in.Text()) // it was decoded
	return j.differ.Write(&r.printed, textfile.DisplayName(r.Path), data, changes)
}
