package chunks

import (
	"context"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/base/fault"
)

func TestEachIndexIsVisitedOnceWhateverTheWorkers(t *testing.T) {
	for _, workers := range []int{0, 1, 5} {
		for _, n := range []int{0, 1, 7, 100} {
			visits := make([]int, n)
			Each(WithWorkers(t.Context(), workers), n, 7, func(from, to int) {
				if from%7 != 0 || to != min(from+7, n) {
					t.Errorf("a chunk from %d to %d of %d", from, to, n)
				}
				for i := from; i < to; i++ {
					visits[i]++
				}
			})
			if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d workers: visits %v", workers, visits)
			}
		}
	}
}

func TestEachStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	Each(WithWorkers(ctx, 1), 100, 1, func(int, int) { calls++; cancel() })
	if calls != 1 {
		t.Errorf("%d calls, want 1", calls)
	}
}

func TestAPanicOfAnyWorkerReachesTheCaller(t *testing.T) {
	err := fault.Catch(func() error {
		Each(WithWorkers(t.Context(), 4), 4, 1, func(int, int) { panic("lost") })
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "lost") {
		t.Errorf("error %v", err)
	}
}

// Helpers linger between calls, and some arrive after their call has ended.
func TestManyShortCallsShareNoScratch(t *testing.T) {
	ctx := WithWorkers(t.Context(), 4)
	var scratch []*int
	const calls, n = 2000, 9
	for range calls {
		EachWith(ctx, &scratch, n, 1, func(own *int, _, _ int) { *own++ })
	}
	sum := 0
	for _, own := range scratch {
		sum += *own
	}
	if len(scratch) != 4 || sum != calls*n {
		t.Errorf("%d workers counted %d, want 4 and %d", len(scratch), sum, calls*n)
	}
}

func TestCollectKeepsTheOrder(t *testing.T) {
	got := Collect(WithWorkers(t.Context(), 3), 7, 2, func(from, to int) []int { return []int{from, to} })
	if want := []int{0, 2, 2, 4, 4, 6, 6, 7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAllRunsSideBySideEvenIfCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(WithWorkers(t.Context(), 2))
	cancel()
	handed, got := make(chan int), 0
	if All(ctx, func() { handed <- 1 }, func() { got = <-handed }); got != 1 {
		t.Error("a task was left out")
	}
}
