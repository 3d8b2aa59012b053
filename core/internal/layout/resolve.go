package layout

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Resolve scales the wanted coordinates so that count, of the polycube's volume and area, comes near the
// target, and separates them.
func (l *Layout) Resolve(want []float64, target float64, count func(cubes, squares float64) float64) (level []int32, apart bool) {
	const (
		bisections = 14
		tries      = 6
	)
	x := make([]float64, len(want))
	want = l.fromZero(want)
	size := func(scale float64) float64 { return count(l.Size(l.Round(floats.ScaleTo(x, scale, want)))) }
	extent := max(floats.Max(want), math.SmallestNonzeroFloat32)
	low, high := 0.5/extent, 1/extent
	for size(high) < target && high*extent < 1<<20 {
		low, high = high, 2*high
	}
	for range bisections {
		if middle := (low + high) / 2; size(middle) < target {
			low = middle
		} else {
			high = middle
		}
	}
	if size(low)*size(high) > target*target {
		high = low
	}
	return l.Separate(floats.ScaleTo(x, high, want), tries)
}

// fromZero shifts coordinates so that they start at 0 on each axis.
func (l *Layout) fromZero(x []float64) []float64 {
	low := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for p, a := range l.Axes {
		low[a] = min(low[a], x[p])
	}
	shifted := make([]float64, len(x))
	for p, a := range l.Axes {
		shifted[p] = x[p] - low[a]
	}
	return shifted
}
