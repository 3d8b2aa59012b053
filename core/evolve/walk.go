package evolve

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"loopcube/core/mesh"
)

// Workers take mutations, not whole walks. A worker that finds no walk free tries a later mutation of a busy one,
// as if those before it were going to be turned down, which most are. Each mutation has its own random stream,
// and counts only if that guess was right. So any number of workers take the same walks.

const (
	// walkEffort is the length of a walk, in the units of worker.effort: about ten mutations.
	walkEffort = 28
	// temperature is the mean loss, in units of Beta, that a walk accepts.
	temperature = 0.15
	// furthestAhead is how many mutations of a walk may be open at once. Those beyond would nearly all be in vain.
	furthestAhead = 6
)

// walk is a row of mutations at one place, each of which is kept unless that loses much.
type walk struct {
	place   mesh.Face
	seed    uint64
	x, best *Individual

	effort, evaluations int
	fault               error
	counted, begun      int           // mutations
	waiting             map[int]trial // mutations of x that are done, and follow one that is not
}

// trial is the outcome of one mutation.
type trial struct {
	kept                *Individual // nil if it was turned down
	effort, evaluations int
	fault               error
}

// wandering hands out the mutations of some walks.
type wandering struct {
	walks   []*walk
	allowed func(*worker, *Individual) bool

	lock  sync.Mutex
	moved *sync.Cond
}

// wander takes n walks through allowed mutants, and returns the best individual on the way of each, ranked. Begin
// says where walk i sets out. Like breed, it fails only if it is cancelled.
func (e *Search) wander(ctx context.Context, n int, begin func(i int, random *rand.Rand) (*Individual, mesh.Face),
	allowed func(*worker, *Individual) bool,
) ([]*Individual, error) {
	g := &wandering{allowed: allowed}
	g.moved = sync.NewCond(&g.lock)
	for i := range n {
		random := e.stream(i)
		x, place := begin(i, random)
		g.walks = append(g.walks, &walk{place: place, seed: random.Uint64(), x: x, best: x, waiting: map[int]trial{}})
	}
	var group sync.WaitGroup
	for _, w := range e.workers[:min(n*furthestAhead, len(e.workers))] {
		group.Go(func() { g.work(ctx, w) })
	}
	if group.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var walked []*Individual
	for _, k := range g.walks {
		walked, e.evaluations, e.fault = append(walked, k.best), e.evaluations+k.evaluations, cmp.Or(e.fault, k.fault)
		e.work += float64(k.effort * k.best.size)
	}
	rank(walked)
	return walked, nil
}

func (g *wandering) work(ctx context.Context, w *worker) {
	g.lock.Lock()
	defer g.lock.Unlock()
	defer g.moved.Broadcast()
	for last := g.walks[0]; ctx.Err() == nil; {
		k, ended := g.choose(last)
		if ended {
			return
		}
		if k == nil {
			g.moved.Wait()
			continue
		}
		x, n := k.x, k.begun
		k.begun++
		g.lock.Unlock()
		t := g.try(w, k, x, n)
		g.lock.Lock()
		if last = k; k.x == x {
			k.note(n, t)
			g.moved.Broadcast()
		}
	}
}

// choose returns the walk with the fewest open mutations, or nil if none can use another. Among equals it keeps to
// the last, whose structure the worker has loaded.
func (g *wandering) choose(last *walk) (best *walk, ended bool) {
	ended, fewest := true, furthestAhead
	for i := -1; i < len(g.walks); i++ {
		k := last
		if i >= 0 {
			k = g.walks[i]
		}
		// Each mutation takes some effort, so one beyond that many could not count.
		if open := k.begun - k.counted; open < min(fewest, walkEffort-k.effort) {
			best, fewest = k, open
		}
		ended = ended && k.effort >= walkEffort
	}
	return best, ended
}

// try makes mutation n of a walk, from x.
func (g *wandering) try(w *worker, k *walk, x *Individual, n int) (t trial) {
	w.random, w.place, w.effort, w.evaluations = rand.New(rand.NewPCG(k.seed, uint64(n))), k.place, 1, 0
	t.kept, t.fault = w.attempt(func(w *worker, _ int) (*Individual, error) {
		if err := w.load(x.Loops); err != nil {
			return nil, err
		}
		floor := x.quality + temperature*w.Beta*math.Log(w.random.Float64())
		y, err := w.mutate(x, floor)
		if y == nil || y.quality <= floor || !g.allowed(w, y) {
			return nil, err
		}
		y.family, y.overlaps, y.residual = x.family, x.overlaps, x.residual
		return y, err
	}, n)
	t.effort, t.evaluations = w.effort, w.evaluations
	return t
}

// note takes the outcome of mutation n, and counts all that no longer wait for an earlier one.
func (k *walk) note(n int, t trial) {
	k.waiting[n] = t
	for t, done := k.waiting[k.counted]; done && k.effort < walkEffort; t, done = k.waiting[k.counted] {
		k.counted, k.effort, k.evaluations, k.fault = k.counted+1, k.effort+t.effort, k.evaluations+t.evaluations, cmp.Or(k.fault, t.fault)
		if t.kept == nil {
			continue
		}
		if k.x, k.begun = t.kept, k.counted; k.x.quality > k.best.quality {
			k.best = k.x
		}
		clear(k.waiting)
	}
}
