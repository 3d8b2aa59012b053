package solve

import (
	"slices"
	"testing"

	"loopcube/core/internal/base/chunks"
)

func TestLanesAddEveryTermOnce(t *testing.T) {
	var l Lanes
	for _, lanes := range []int{4, 0, 2, 7} {
		gradient := []float64{100, 0, 0}
		sum := l.Sum(chunks.WithWorkers(t.Context(), 3), lanes, 10, gradient, func(from, to int, gradient []float64) (sum float64) {
			for i := from; i < to; i++ {
				gradient[i%3]++
				sum += float64(i)
			}
			return sum
		})
		if sum != 45 || !slices.Equal(gradient, []float64{104, 3, 3}) {
			t.Errorf("%d lanes: energy %v, gradient %v", lanes, sum, gradient)
		}
	}
}
