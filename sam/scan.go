package sam

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"sync/atomic"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// Scan reads src as it arrives, in bounded memory and on several cores. It calls
// visit with each part of the text in turn, and with what the script would print
// there, whose offsets count from the start of that part. Neither lasts beyond the
// call, and an error from it ends the scan. [Script.Streams] must report true for no result.
func (s *Script) Scan(ctx context.Context, src io.Reader, env Env,
	visit func(part []byte, selected iter.Seq[Selection]) error) error {
	if !s.Streams(false) {
		return errors.New("the script needs all of its text at once")
	}
	env.Trace = nil
	stages := newStages(ctx, s.stages, env, new(atomic.Int64))
	last := &stages[len(stages)-1]
	newRunner := last.NewWorker
	last.NewWorker = func() stream.Worker {
		w := &chunkScanner{chunkRunner: newRunner().(*chunkRunner), visit: visit}
		w.env.Select = w.keep
		return w
	}
	// What is selected in a chunk can take many times its room.
	pace := stream.UsualPace()
	pace.Size /= 2
	return stream.Run(ctx, stages, nil, src, pace)
}

// A chunkScanner keeps what is selected in a chunk until that chunk's turn.
type chunkScanner struct {
	*chunkRunner
	visit func([]byte, iter.Seq[Selection]) error

	ranges    []Range
	extras    []extra // for those that have any
	groups    []int
	formatted []byte
}

type extra struct {
	index             int
	groups, formatted int // where they end
	pattern           *script.Pattern
	farther           []namedGroup
	hasTemplate       bool
}

func (w *chunkScanner) Work(text []byte, start, end int) error {
	w.ranges, w.extras, w.groups, w.formatted = w.ranges[:0], w.extras[:0], w.groups[:0], append(w.formatted[:0], 0)[:0]
	return w.chunkRunner.Work(text, start, end)
}

func (w *chunkScanner) keep(s Selection) error {
	if s.Groups != nil || s.Formatted != nil {
		for _, offset := range s.Groups {
			if offset >= 0 {
				offset -= w.chunk.Start
			}
			w.groups = append(w.groups, offset)
		}
		w.formatted = append(w.formatted, s.Formatted...)
		w.extras = append(w.extras, extra{len(w.ranges), len(w.groups), len(w.formatted), s.pattern, s.farther, s.Formatted != nil})
	}
	w.ranges = append(w.ranges, Range{s.Start - w.chunk.Start, s.End - w.chunk.Start})
	return nil
}

func (w *chunkScanner) Deliver(io.Writer) error {
	part := w.file.text.Slice(w.chunk.Start, w.chunk.End)
	return w.visit(part, func(yield func(Selection) bool) {
		extras, before := w.extras, extra{}
		for i, r := range w.ranges {
			s := Selection{Range: r, Text: part[r.Start:r.End]}
			if len(extras) > 0 && extras[0].index == i {
				e := extras[0]
				if e.pattern != nil {
					s.Groups, s.groupText, s.pattern = w.groups[before.groups:e.groups], buffer.Window{Text: part}, e.pattern
					s.farther = e.farther
				}
				if e.hasTemplate {
					s.Formatted = w.formatted[before.formatted:e.formatted]
				}
				extras, before = extras[1:], e
			}
			if !yield(s) {
				return
			}
		}
	})
}

func (w *chunkScanner) Lead(text []byte, start, end int, _ io.Writer) error {
	defer func() { w.env.Select = w.keep }()
	var failure error
	err := w.visit(text[start:end], func(yield func(Selection) bool) {
		w.take(text, start, end)
		w.file.log.Spill = func([]byte) {}
		w.env.Select = func(s Selection) error {
			for i, offset := range s.Groups {
				s.Groups[i] = max(offset-start, -1)
			}
			s.Range, s.File, s.groupText = Range{s.Start - start, s.End - start}, nil, buffer.Window{Text: text[start:end]}
			if !yield(s) {
				return errFound
			}
			return nil
		}
		if err := w.runChunk(); err != errFound {
			failure = err
		}
	})
	return cmp.Or(err, failure)
}
