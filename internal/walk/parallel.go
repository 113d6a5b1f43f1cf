package walk

import (
	"context"
	"iter"
	"sync"
)

// Map works on each input in one of several goroutines, and gives the results
// to use in the order of the inputs. Each goroutine calls newWorker once, so a
// worker can reuse its buffers. Once ctx is done no more work starts, and use
// still gets every result that there is.
func Map[In, Out any](ctx context.Context, workers int, inputs iter.Seq[In], newWorker func() func(In) Out, use func(Out)) {
	// Handing over costs as much as searching a small file, so inputs go in
	// batches once it is clear that there are many.
	const maxBatch, inputsPerStep = 32, 32
	type batch struct {
		in   []In
		out  []Out
		done chan struct{}
	}
	todo, ordered := make(chan *batch, 4*workers), make(chan *batch, 8*workers)

	var running sync.WaitGroup
	defer running.Wait()
	for range workers {
		running.Go(func() {
			work := newWorker()
			for b := range todo {
				for i := 0; i < len(b.in) && ctx.Err() == nil; i++ {
					b.out = append(b.out, work(b.in[i]))
				}
				close(b.done)
			}
		})
	}
	running.Go(func() {
		var pending []In
		send := func() {
			b := &batch{in: pending, done: make(chan struct{})}
			pending = nil
			ordered <- b
			todo <- b
		}
		seen := 0
		for in := range inputs {
			if ctx.Err() != nil {
				break
			}
			if pending, seen = append(pending, in), seen+1; len(pending) >= min(seen/inputsPerStep, maxBatch) {
				send()
			}
		}
		send()
		close(todo)
		close(ordered)
	})
	for b := range ordered {
		<-b.done
		for _, out := range b.out {
			use(out)
		}
	}
}
