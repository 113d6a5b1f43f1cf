package report

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"iter"
	"sync"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/internal/walk"
	"github.com/sam9-tools/sam9/sam"
)

// A streamer prints what is selected in a file as it arrives.
type streamer struct {
	*Search
	result
	mu      sync.Mutex // a warning comes from whoever is reading
	printer *printer
	begun   bool
	checked bool // for being binary
	live    bool // more may be slow to come
	failed  bool // a write has
}

// stream searches a file in its turn. The result has the end of the output, and begun says whether there was more.
func (s *Search) stream(ctx context.Context, e walk.Entry) (_ result, begun bool) {
	st := &streamer{Search: s, result: result{Entry: e}, checked: !s.SkipsBinary(e), live: !isRegular(e.Path)}
	in, err := textfile.Open([]string{e.Path}, s.Text, true, st.warn)
	if err != nil {
		return result{Entry: e, err: err}, false
	}
	for more := true; more && err == nil; more = err == nil && in.Continue() {
		err = st.pass(ctx, in)
	}
	if !st.live {
		in.Close()
	}
	st.mu.Lock()
	defer st.mu.Unlock()
	if !st.failed && !st.skipped && !(st.Format == OtherNames && st.isBinary()) {
		st.printer.begin(nil, true)
		st.printer.end()
		st.printer.finish()
		st.result.out, st.err = st.printer.out, cmp.Or(st.err, faults(err))
	}
	return st.result, st.begun
}

func (st *streamer) warn(path, warning string) error {
	st.mu.Lock()
	defer st.mu.Unlock()
	st.Search.out.Flush()
	return st.Warn(path, warning)
}

// pass scans the input for as long as that keeps one form.
func (st *streamer) pass(ctx context.Context, in *textfile.Input) error {
	text, isWhole, err := in.Whole()
	if st.printer == nil {
		st.printer = st.newPrinter(&st.result, in.Form)
		st.printer.spill = func() { st.flush() } // the next flush reports a failure
	}
	if err != nil {
		return err
	}
	st.printer.form = in.Form
	if isWhole { // only all of it tells where each character is stored
		st.printer.begin(text, true)
		env := st.env(st.Path)
		env.Select = func(s sam.Selection) error { return st.printer.add(&s) }
		_, err := st.Script.Run(ctx, nil, bytes.NewBuffer(text), env)
		st.printer.end()
		return err
	}
	// The scan ends only when its reads do, and a pipe's may never.
	ended := make(chan error, 2)
	go func() {
		ended <- st.Script.Scan(ctx, in, st.env(st.Path), func(part []byte, selected iter.Seq[sam.Selection]) error {
			err := st.take(part, selected)
			if err != nil && st.live {
				ended <- err
			}
			return err
		})
	}()
	return <-ended
}

func (st *streamer) take(part []byte, selected iter.Seq[sam.Selection]) (err error) {
	st.mu.Lock()
	defer st.mu.Unlock()
	p := st.printer
	p.begin(part, false)
	for s := range selected {
		if st.isBinary() {
			return errEnough
		}
		if err = p.add(&s); err != nil {
			break
		}
	}
	p.end()
	if err == errEnough && p.isWaiting() {
		err = nil
	} else if err == nil && p.isSated() && !p.isWaiting() {
		err = errEnough
	}
	return cmp.Or(st.flush(), err)
}

func (st *streamer) flush() error {
	err := st.write(st.printer.out, &st.begun)
	if st.live && err == nil {
		err = st.Search.out.Flush()
	}
	st.printer.out, st.failed = st.printer.out[:0], err != nil
	return err
}

// isBinary reads all of a file, so it is asked only if there is something to print.
func (st *streamer) isBinary() bool {
	if !st.checked {
		st.checked = true
		st.skipped, st.err = walk.HasNUL(st.Path, io.Discard)
	}
	return st.skipped
}
