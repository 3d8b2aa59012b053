// Package chunks shares work among goroutines. The context says how many, so that stages deep down need no
// option for it. The pieces never depend on that number, and so no result does.
package chunks

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
)

type workersKey struct{}

// WithWorkers returns a context whose work is shared among so many goroutines. 0 changes nothing.
func WithWorkers(ctx context.Context, workers int) context.Context {
	if workers <= 0 {
		return ctx
	}
	return context.WithValue(ctx, workersKey{}, workers)
}

// Workers returns how many goroutines share the work of a context: one per core, unless WithWorkers has said.
func Workers(ctx context.Context) int {
	if workers, set := ctx.Value(workersKey{}).(int); set {
		return workers
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls f for the indices from 0 to n, in chunks of a fixed size. If ctx ends, the remaining chunks are left
// out. If f panics, so does Each, on the goroutine that called it, where it can be caught.
func Each(ctx context.Context, n, size int, f func(from, to int)) {
	share(ctx, Workers(ctx), n, size, func(_, from, to int) { f(from, to) })
}

// EachWith is Each for work that needs scratch space: no two calls of f have the same at once. It makes as much of
// that as it needs, and keeps it in scratch for the next time.
func EachWith[T any](ctx context.Context, scratch *[]*T, n, size int, f func(own *T, from, to int)) {
	workers := min(Workers(ctx), (n+size-1)/size)
	for len(*scratch) < workers {
		*scratch = append(*scratch, new(T))
	}
	share(ctx, workers, n, size, func(worker, from, to int) { f((*scratch)[worker], from, to) })
}

// Collect is Each that joins, in order, what the chunks return.
func Collect[T any](ctx context.Context, n, size int, f func(from, to int) []T) []T {
	lists := make([][]T, (n+size-1)/size)
	Each(ctx, n, size, func(from, to int) { lists[from/size] = f(from, to) })
	return slices.Concat(lists...)
}

// All runs some tasks side by side, even if ctx has ended. Put the longest first.
func All(ctx context.Context, tasks ...func()) {
	Each(context.WithoutCancel(ctx), len(tasks), 1, func(i, _ int) { tasks[i]() })
}

func share(ctx context.Context, workers, n, size int, f func(worker, from, to int)) {
	var next atomic.Int64
	err := team(min(workers, (n+size-1)/size), func(worker int) {
		for ctx.Err() == nil {
			from := int(next.Add(1)-1) * size
			if from >= n {
				break
			}
			f(worker, from, min(from+size, n))
		}
	})
	if err != nil {
		panic(err)
	}
}
