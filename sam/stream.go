package sam

import (
	"cmp"
	"context"
	"io"
	"sync"
	"sync/atomic"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam/internal/plan"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// runStreamed runs each plan on the output of the one before.
func runStreamed(ctx context.Context, plans []*plan.Plan, dst io.Writer, src io.Reader, env Env,
	pace stream.Pace) (int, error) {
	var changes atomic.Int64
	err := stream.Run(ctx, newStages(ctx, plans, env, &changes), dst, src, pace)
	return int(changes.Load()), err
}

func newStages(ctx context.Context, plans []*plan.Plan, env Env, changes *atomic.Int64) []stream.Stage {
	if report := env.Searched; report != nil {
		var mu sync.Mutex
		env.Searched = func(re *regexp9.Regexp, matched bool) {
			mu.Lock()
			defer mu.Unlock()
			report(re, matched)
		}
	}
	stages := make([]stream.Stage, len(plans))
	for i, each := range plans {
		stages[i] = each.Stage
		stages[i].NewWorker = func() stream.Worker {
			editor := &Editor{env: env}
			w := &chunkRunner{runner: editor.newRunner(ctx, each.Statement), file: editor.Add(Document{}), total: changes}
			w.out = stream.Gatherer{To: &editor.env.Stdout, Hold: true}
			return w
		}
	}
	return stages
}

// A chunkRunner runs a statement on the chunks of a stream.
type chunkRunner struct {
	*runner
	file  *File
	chunk span
	total *atomic.Int64 // of changes
}

func (w *chunkRunner) Work(text []byte, start, end int) error {
	w.take(text, start, end)
	return w.runChunk()
}

func (w *chunkRunner) take(text []byte, start, end int) {
	w.file.text.Reset(text)
	w.file.log.Rewrite(&w.file.text, start)
	w.chunk, w.out.Pending = span{Start: start, End: end}, w.out.Pending[:0]
}

func (w *chunkRunner) runChunk() error {
	c := w.statement.Command
	err := actions[c.Kind](w.runner, c, w.file, w.chunk)
	if err == nil && !w.out.Hold {
		err = w.out.Flush()
	}
	if stop, ok := locate(err, c).(halt); ok {
		return stop.error
	} else if err != nil {
		return w.ctx.Err() // nothing else can fail a statement that streams
	}
	return nil
}

func (w *chunkRunner) Lead(text []byte, start, end int, dst io.Writer) error {
	w.take(text, start, end)
	var failure error
	w.file.log.Spill = func(p []byte) {
		if dst != nil && failure == nil && len(p) > 0 {
			_, failure = dst.Write(p)
		}
	}
	w.out.Hold = false
	err := w.runChunk()
	w.out.Hold = true
	if err == nil {
		w.file.log.SpillUpTo(end)
	}
	w.total.Add(int64(w.file.log.Count()))
	return cmp.Or(err, failure)
}

func (w *chunkRunner) Deliver(dst io.Writer) (err error) {
	w.total.Add(int64(w.file.log.Count()))
	var out []byte
	if dst == nil {
		dst, out = w.env.Stdout, w.out.Pending
	} else {
		out = w.file.log.Rewritten(w.chunk.End)
	}
	if dst != nil && len(out) > 0 {
		_, err = dst.Write(out)
	}
	return err
}

func (w *chunkRunner) Close() { w.release() }
