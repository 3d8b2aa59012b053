// Package chunks shares a range of indices among goroutines.
package chunks

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"loopcube/core/internal/fault"
)

// Each calls f for the indices from 0 to n, in chunks of a fixed size, so that the number of workers changes no
// result. 0 workers are one per core. If ctx ends, the remaining chunks are left out. If f panics, so does Each,
// on the goroutine that called it, where it can be caught.
func Each(ctx context.Context, workers, n, size int, f func(from, to int)) {
	var next atomic.Int64
	work := func() error {
		for ctx.Err() == nil {
			from := int(next.Add(1)-1) * size
			if from >= n {
				break
			}
			f(from, min(from+size, n))
		}
		return nil
	}
	var group errgroup.Group
	for range min(cmp.Or(workers, runtime.GOMAXPROCS(0)), (n+size-1)/size) - 1 {
		group.Go(func() error { return fault.Catch(work) })
	}
	if err := errors.Join(fault.Catch(work), group.Wait()); err != nil {
		panic(err)
	}
}
