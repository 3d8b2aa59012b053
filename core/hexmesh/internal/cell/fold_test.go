package cell

import (
	"math"
	"testing"

	"loopcube/core/internal/geom/nearest"
)

func TestSoundnessSeesAFoldThatCornersMiss(t *testing.T) {
	// The top is the bottom turned by half a circle, so that the long edges cross in the middle.
	x := nearest.Coordinates{-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 1, 1, 9, -1, 1, 9, -1, -1, 9, 1, -1, 9}
	var f Edges
	f.Read(x, &[8]int32{0, 1, 2, 3, 4, 5, 6, 7})
	if f.ScaledJacobian() < 0.9 || !f.Twisted() || f.Soundness() > 0 {
		t.Errorf("scaled Jacobian %g, twisted: %v, soundness %g", f.ScaledJacobian(), f.Twisted(), f.Soundness())
	}
	// The Bernstein polynomials each integrate to 1/27, and two pyramids of base 4 and height 4.5 hold 12.
	volume := 0.0
	for _, k := range f.Bezier() {
		volume += k.Det / 27
	}
	if math.Abs(volume-12) > 1e-12 {
		t.Errorf("volume %g, want 12", volume)
	}
}
