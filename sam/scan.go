package sam

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/sam9-tools/sam9/sam/internal/buffer"
	"github.com/sam9-tools/sam9/sam/internal/script"
	"github.com/sam9-tools/sam9/sam/internal/stream"
)

// Scan reads src as it arrives, in bounded memory and on several cores. It calls
// visit with each part of the text in turn, and with what the script would print
// there, whose offsets count from the start of that part. Neither lasts beyond the
// call, and an error from it ends the scan.
//
// If [Script.Streams] reports false for no result, the text is one part. Only the last
// command may then change it, and none may concern whole files. The selections of a part can be gone through once.
func (s *Script) Scan(ctx context.Context, src io.Reader, env Env,
	visit func(part []byte, selected iter.Seq[Selection]) error) error {
	if _, isHeld := src.(*bytes.Buffer); (isHeld || env.Trace != nil) && !s.revises || !s.Streams(false) {
		return s.scanWhole(ctx, src, env, visit)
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

func (s *Script) scanWhole(ctx context.Context, src io.Reader, env Env, visit func([]byte, iter.Seq[Selection]) error) error {
	if s.revises {
		return errors.New("a script that cannot stream may change the text only in its last command, to be scanned")
	}
	text, err := readAll(ctx, src)
	if err != nil {
		return err
	}
	e := s.begin(text, env)
	return visitRun(visit, text, 0, &e.env, func() error {
		_, err := e.runAndWrite(ctx, s, nil)
		return err
	})
}

// visitRun gives visit a part of a text, which starts at an offset, and what run selects there as it goes.
func visitRun(visit func([]byte, iter.Seq[Selection]) error, part []byte, start int, env *Env, run func() error) error {
	var failure error
	hasRun := false
	err := visit(part, func(yield func(Selection) bool) {
		if hasRun {
			return
		}
		hasRun = true
		env.Select = func(s Selection) error {
			for i, offset := range s.Groups {
				s.Groups[i] = max(offset-start, -1)
			}
			s.Range, s.File, s.groupText = Range{s.Start - start, s.End - start}, nil, buffer.Window{Text: part}
			if !yield(s) {
				return errFound
			}
			return nil
		}
		failure = without(run(), errFound)
	})
	return joinErrors([]error{failure, err})
}

// without returns err, or the errors that it joins, less one.
func without(err, one error) error {
	all := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		all = slices.Clone(joined.Unwrap())
	}
	return joinErrors(slices.DeleteFunc(all, func(each error) bool { return each == one }))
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
		w.extras = append(w.extras, extra{
			len(w.ranges), len(w.groups), len(w.formatted), s.pattern, s.farther, s.Formatted != nil,
		})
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
	w.take(text, start, end)
	w.file.log.Spill = func([]byte) {}
	return visitRun(w.visit, text[start:end], start, &w.env, w.runChunk)
}
