package turn

import (
	"math"
	"testing"

	"loopcube/core/mesh"
)

func TestAFaceAndAnEdgeDecideTheAxes(t *testing.T) {
	box := About(About(mesh.Identity(), mesh.Vec{1, 2, 3}, 0.4), mesh.Vec{0, 1, 0}, -0.3)
	f, fixed := ToFace(mesh.Identity(), box[mesh.Z].Scale(-3))
	if _, ok := ToEdge(f, fixed, box[mesh.Z]); ok || fixed != mesh.Z {
		t.Errorf("the face took axis %v; an edge square to it is accepted: %v", fixed, ok)
	}
	f, ok := ToEdge(f, fixed, box[mesh.X].Scale(-2).Add(box[mesh.Z]))
	for a := range f {
		if !ok || f[a].Dist(box[a]) > 1e-12 {
			t.Errorf("axis %d is %v, want %v", a, f[a], box[a])
		}
	}
}

func TestAboutTurnsCounterClockwise(t *testing.T) {
	if x := About(mesh.Identity(), mesh.Vec{0, 0, 2}, math.Pi/2)[mesh.X]; x.Dist(mesh.Vec{0, 1, 0}) > 1e-12 {
		t.Errorf("X went to %v", x)
	}
	if f, _ := ToFace(mesh.Identity(), mesh.Vec{0, -1, 0}); f != mesh.Identity() {
		t.Errorf("an aligned face turned the axes to %v", f)
	}
}
