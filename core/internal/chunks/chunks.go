// Package chunks shares a range of indices among goroutines.
package chunks

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls f for the indices from 0 to n, in chunks of a fixed size, so that the number of workers changes no
// result. 0 workers are one per core. If ctx ends, the remaining chunks are left out.
func Each(ctx context.Context, workers, n, size int, f func(from, to int)) {
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			from := int(next.Add(1)-1) * size
			if from >= n {
				return
			}
			f(from, min(from+size, n))
		}
	}
	var group sync.WaitGroup
	for range min(cmp.Or(workers, runtime.GOMAXPROCS(0)), (n+size-1)/size) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}
