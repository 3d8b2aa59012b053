package hexmesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/core/internal/nearest"
)

func TestGradientMatchesDifferences(t *testing.T) {
	random, cell := rand.New(rand.NewPCG(1, 2)), [8]int32{0, 1, 2, 3, 4, 5, 6, 7}
	for _, epsilon := range []float64{0, 0.3} {
		e := energy{shape: 1, size: 0.2, angle: 0.5, hinge: 3, limit: 1.02, epsilon: epsilon}
		x := nearest.Coordinates{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1}
		for i := range x {
			x[i] += (0.4 + 4*epsilon) * random.Float64()
		}
		gradient, unused := make(nearest.Coordinates, len(x)), make(nearest.Coordinates, len(x))
		e.cell(x, gradient, &cell, &[3]float64{1.3, 1, 2}, true)
		for i := range x {
			const step = 1e-6
			x[i] += step
			ahead := e.cell(x, unused, &cell, &[3]float64{1.3, 1, 2}, true)
			x[i] -= 2 * step
			want := (ahead - e.cell(x, unused, &cell, &[3]float64{1.3, 1, 2}, true)) / (2 * step)
			x[i] += step
			if !(math.Abs(gradient[i]-want) < 1e-5*(1+math.Abs(want))) {
				t.Errorf("epsilon %g, coordinate %d: %g, want %g", epsilon, i, gradient[i], want)
			}
		}
	}
}

func TestSoundnessSeesAFoldThatCornersMiss(t *testing.T) {
	// The top is the bottom turned by half a circle, so that the long edges cross in the middle.
	x := nearest.Coordinates{-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 1, 1, 9, -1, 1, 9, -1, -1, 9, 1, -1, 9}
	f := frameOf(x, &[8]int32{0, 1, 2, 3, 4, 5, 6, 7})
	if f.scaledJacobian() < 0.9 || !f.twisted() || f.soundness() > 0 {
		t.Errorf("scaled Jacobian %g, twisted: %v, soundness %g", f.scaledJacobian(), f.twisted(), f.soundness())
	}
	// The Bernstein polynomials each integrate to 1/27, and two pyramids of base 4 and height 4.5 hold 12.
	volume := 0.0
	for _, k := range f.bezier() {
		volume += k.det / 27
	}
	if math.Abs(volume-12) > 1e-12 {
		t.Errorf("volume %g, want 12", volume)
	}
}
