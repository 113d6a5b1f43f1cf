package walk

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"
)

// Map works on each input in one of several goroutines, and gives the results
// to use in the order of the inputs. Each goroutine calls newWorker once, so a
// worker can reuse its buffers. Work waits while the results that are not yet used
// hold some megabytes. Once ctx is done no more starts, and use still gets every
// result that there is.
//
// A worker may call takeTurn, which returns when all the results before its own have
// been used. Until it returns that one, it can then do what use does.
func Map[In any, Out interface{ Size() int }](ctx context.Context, workers int, inputs iter.Seq[In],
	newWorker func() func(in In, takeTurn func()) Out, use func(Out)) {
	// Handing over costs as much as searching a small file, so inputs go in
	// batches once it is clear that there are many.
	const maxBatch, inputsPerStep, maxHeld = 32, 32, 4 << 20
	type batch struct {
		in    []In
		rest  []Out
		early chan []Out // closed once rest is set
	}
	todo, ordered := make(chan *batch, 4*workers), make(chan *batch, 8*workers)
	var held atomic.Int64

	var running sync.WaitGroup
	defer running.Wait()
	for range workers {
		running.Go(func() {
			work := newWorker()
			for b := range todo {
				handOver := func() {
					b.early <- b.rest // which waits for this batch's turn
					b.rest = nil
				}
				takeTurn := func() {
					handOver()
					handOver() // which waits until those are used
				}
				for i := 0; i < len(b.in) && ctx.Err() == nil; i++ {
					out := work(b.in[i], takeTurn)
					b.rest = append(b.rest, out)
					if held.Add(int64(out.Size())) > maxHeld {
						handOver()
					}
				}
				close(b.early)
			}
		})
	}
	running.Go(func() {
		var pending []In
		send := func() {
			b := &batch{in: pending, early: make(chan []Out)}
			pending = nil
			ordered <- b
			todo <- b
		}
		seen := 0
		for in := range inputs {
			if ctx.Err() != nil {
				break
			}
			pending, seen = append(pending, in), seen+1
			if len(pending) >= min(seen/inputsPerStep, maxBatch) {
				send()
			}
		}
		send()
		close(todo)
		close(ordered)
	})
	useAll := func(results []Out) {
		for _, out := range results {
			held.Add(-int64(out.Size()))
			use(out)
		}
	}
	for b := range ordered {
		for results := range b.early {
			useAll(results)
		}
		useAll(b.rest)
	}
}
