package optimize

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
)

func TestGradientMatchesDifferences(t *testing.T) {
	cell := element{corners: [8]int32{0, 1, 2, 3, 4, 5, 6, 7}, zoom: [3]float64{1.3, 1, 2}, guarded: true}
	for epsilon, outward := range map[float64]r3.Vec{0: {}, 0.01: {Y: 0.6, Z: 0.8}, 0.3: {}} {
		random := rand.New(rand.NewPCG(1, 2))
		cell.outward = outward
		e := energy{box: 1, taper: 1, angle: 0.5, hinge: 3, limit: 1.02, epsilon: epsilon}
		x := nearest.Coordinates{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1}
		for i := range x {
			x[i] += (0.4 + 4*epsilon) * random.Float64()
		}
		x.Set(4, nearest.Lerp(x.At(0), x.At(4), 0.15)) // so that it tapers
		gradient, unused := make(nearest.Coordinates, len(x)), make(nearest.Coordinates, len(x))
		e.cell(x, gradient, &cell)
		for i := range x {
			const step = 1e-6
			x[i] += step
			ahead := e.cell(x, unused, &cell)
			x[i] -= 2 * step
			want := (ahead - e.cell(x, unused, &cell)) / (2 * step)
			x[i] += step
			if !(math.Abs(gradient[i]-want) < 1e-5*(1+math.Abs(want))) {
				t.Errorf("epsilon %g, coordinate %d: %g, want %g", epsilon, i, gradient[i], want)
			}
		}
	}
}
