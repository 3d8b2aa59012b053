package domain

import (
	"math"
	"testing"

	"loopcube/core/mesh"
)

func TestVolumeInABox(t *testing.T) {
	hollow := Solid{box([2]mesh.Vec{{0, 0, 0}, {4, 4, 4}}), box([2]mesh.Vec{{1, 1, 1}, {3, 3, 3}})}
	for corners, want := range map[[2]mesh.Vec]float64{
		{{-1e15, -9, -9}, {9, 9, 9}}:       56,
		{{0.5, 0.5, 0.5}, {2, 2, 2}}:       1.5*1.5*1.5 - 1,
		{{1.5, 1.5, 1.5}, {2.5, 2.5, 2.5}}: 0,
		{{-3, 0, 0}, {-1, 4, 4}}:           0,
	} {
		if got := hollow.VolumeIn(corners[0], corners[1]); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v holds %g, want %g", corners, got, want)
		}
	}
}
