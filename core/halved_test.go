package core

import (
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func TestOnlyAPlaneOfSymmetryHalvesABody(t *testing.T) {
	ell := shapes.Voxels(2, 2, 2, func(x, y, _ int) bool { return x+y < 2 }) // symmetric in z alone
	lo, hi := mesh.Bounds(ell.Points)
	middle, far := lo.Lerp(hi, 0.5), mesh.Vec{50, 50, 50}
	bodies := []Body{{Shells: []*part.Part{part.New(ell, nil)}}}
	for _, c := range []struct {
		box  *Box
		want []string
	}{
		{&Box{Min: middle, Max: far}, []string{"zmin"}},
		{&Box{Min: far.Scale(-1), Max: middle}, []string{"zmax"}},
		{&Box{Min: lo, Max: far}, nil}, // on the ground
		{&Box{}, nil},
		{nil, nil},
	} {
		if got := HalvingSides(bodies, c.box); !slices.Equal(got, c.want) {
			t.Errorf("box %v: %v, want %v", c.box, got, c.want)
		}
	}
}
