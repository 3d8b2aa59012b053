package priced

import (
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestASmoothBorderCountsIfItIsNamedOrKept(t *testing.T) {
	box := shapes.Box(2, 1, 1)
	halves := make([]int32, len(box.Triangles))
	for f := range mesh.Face(len(halves)) {
		halves[f] = int32(box.Centroid(f)[mesh.X] / 1.01)
	}
	anonymous := New(box, mesh.Identity()).WithFeatures(Auto, Groups{halves, []bool{true, true}})
	for name, c := range map[string]struct {
		m     *Model
		faces int
	}{
		"anonymous": {anonymous, 6},
		"named":     {anonymous.WithFeatures(Auto, Groups{halves, []bool{true, false}}), 10},
		"kept":      {anonymous.WithWishes(Wishes{Curves: []Mark{{At: mesh.Vec{1, 0.5, 1}, Keep: true}}}), 7},
	} {
		if got := c.m.Curves().Faces; got != c.faces {
			t.Errorf("%s: %d faces, want %d", name, got, c.faces)
		}
	}
}
