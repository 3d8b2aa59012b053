package frame

import (
	"math"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func follow(t *testing.T, m *mesh.Mesh) (*mesh.Mesh, *Field) {
	t.Helper()
	m = remesh.Refine(m, 8000)
	f, err := Follow(t.Context(), m, mesh.Identity(), Clear)
	if err != nil {
		t.Fatal(err)
	}
	return m, f
}

func TestBendsAndTwistsBecomeBoxes(t *testing.T) {
	twisted := shapes.Map(shapes.Box(6, 3, 40), func(p mesh.Vec) mesh.Vec {
		sin, cos := math.Sincos(p[2] / 20)
		return mesh.Vec{(p[0]-3)*cos - (p[1]-1.5)*sin, (p[0]-3)*sin + (p[1]-1.5)*cos, p[2]}
	})
	for name, shape := range map[string]*mesh.Mesh{"arc": shapes.Bent(0), "helix": shapes.Bent(0.15), "twist": twisted} {
		m, f := follow(t, shape)
		straight := f.Straighten(m)
		if ceiling, volume := straight.Ceiling(mesh.Identity()), straight.Volume()/m.Volume(); ceiling < 0.995 || math.Abs(volume-1) > 0.1 {
			t.Errorf("%s: ceiling %v, volume %v", name, ceiling, volume)
		}
		// The axes at a place take its normal to the straight one.
		if face := mesh.Face(100); f.Axes(m.Centroid(face)).Apply(m.Normal(face)).Dist(straight.Normal(face)) > 1e-3 {
			t.Errorf("%s: the axes are not those of the copy", name)
		}
	}
}

func TestBoxesAndRingsKeepFixedAxes(t *testing.T) {
	for name, shape := range map[string]*mesh.Mesh{"ell": shapes.Ell(), "holes": shapes.DrilledPlate(2, 1, 6, 0.4, 0.3), "torus": shapes.Torus(48, 16, 0.2)} {
		if _, f := follow(t, shape); f != nil {
			t.Errorf("%s has a field", name)
		}
	}
}

func TestOtherMeshesOfTheSurfaceAreStraightenedAlike(t *testing.T) {
	m, f := follow(t, shapes.Bent(0))
	want, got := f.Straighten(m).Volume(), f.Straighten(remesh.Refine(m, 40_000)).Volume()
	if math.Abs(got/want-1) > 1e-9 {
		t.Errorf("volume %v, want %v", got, want)
	}
}
