package evolve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"loopcube/core/internal/base/fault"
)

// maker makes individual i of a batch on a worker. It returns nil if nothing came of it.
type maker func(w *worker, i int) (*Individual, error)

// breed makes n individuals on all workers, each from its own random stream, and ranks them. It
// fails only if it is cancelled: an internal error or panic costs one individual, and goes to e.fault.
func (e *Search) breed(ctx context.Context, n int, make1 maker) ([]*Individual, error) {
	made, faults := make([]*Individual, n), make([]error, n)
	var next atomic.Int64
	var group sync.WaitGroup
	workers := e.workers[:min(n, len(e.workers))]
	for _, w := range workers {
		w.evaluations = 0
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				w.random = e.stream(i)
				made[i], faults[i] = w.attempt(make1, i)
			}
		})
	}
	if group.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, w := range workers {
		e.evaluations += w.evaluations
	}
	e.fault = cmp.Or(e.fault, cmp.Or(faults...))
	made = slices.DeleteFunc(made, func(x *Individual) bool { return x == nil })
	rank(made)
	return made, nil
}

// stream returns the random stream of the generation's i-th piece of work.
func (e *Search) stream(i int) *rand.Rand {
	return rand.New(rand.NewPCG(e.settings.Seed, uint64(e.generation)<<32|uint64(i)))
}

// attempt runs a maker. After any error it drops what was made, and the scratch space with it.
func (w *worker) attempt(make1 maker, i int) (x *Individual, err error) {
	err = fault.Catch(func() (err error) {
		x, err = make1(w, i)
		return err
	})
	if err = cmp.Or(w.fault, err); err != nil {
		return nil, cmp.Or(w.reset(), err)
	}
	return x, nil
}
