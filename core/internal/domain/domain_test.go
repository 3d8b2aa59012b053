package domain

import (
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func block(m *mesh.Mesh, shift mesh.Vec) *part.Part {
	return part.New(shapes.Map(m, shift.Add), slices.Repeat([]string{"body"}, len(m.Triangles)))
}

func TestOutside(t *testing.T) {
	ball, ring := block(shapes.Sphere(6), mesh.Vec{}), block(shapes.Torus(24, 12, 0.3), mesh.Vec{})
	cube, tube := block(shapes.Box(2, 2, 2), mesh.Vec{}), block(shapes.Plate(1, 1), mesh.Vec{})
	far := mesh.Vec{5, 5, 5}
	for name, c := range map[string]struct {
		bodies []*part.Part
		lo, hi mesh.Vec
		shells []int
		filled float64
	}{
		"two cavities":     {[]*part.Part{ball, block(ball.Mesh, mesh.Vec{3, 0, 0})}, far.Scale(-1), far, []int{3}, 2 * ball.Mesh.Volume()},
		"one left out":     {[]*part.Part{ball, block(ball.Mesh, mesh.Vec{9, 0, 0})}, far.Scale(-1), far, []int{2}, ball.Mesh.Volume()},
		"one in the other": {[]*part.Part{ball, block(shapes.Map(ball.Mesh, func(p mesh.Vec) mesh.Vec { return p.Scale(0.5) }), mesh.Vec{})}, far.Scale(-1), far, []int{2}, ball.Mesh.Volume()},
		"half ring":        {[]*part.Part{ring}, mesh.Vec{-5, -5, 0}, far, []int{1}, ring.Mesh.Volume() / 2},
		"arch":             {[]*part.Part{ring}, mesh.Vec{0, -5, -5}, far, []int{1}, ring.Mesh.Volume() / 2},
		"on the ground":    {[]*part.Part{cube}, mesh.Vec{-5, -5, 0}, far, []int{1}, 8},
		"in a corner":      {[]*part.Part{cube}, mesh.Vec{0.5, 0.5, 1.5}, far, []int{1}, 1.125},
		"divided":          {[]*part.Part{tube}, mesh.Vec{-5, -5, 0.25}, mesh.Vec{5, 5, 0.75}, []int{1, 1}, 4},
	} {
		solids, err := Outside(t.Context(), c.bodies, c.lo, c.hi)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		extent := c.hi.Sub(c.lo)
		filled, shells := extent[0]*extent[1]*extent[2], []int{}
		for _, s := range solids {
			filled, shells = filled-s.Volume(), append(shells, len(s))
			checkBoxFaces(t, s[0], [2]mesh.Vec{c.lo, c.hi})
		}
		if math.Abs(filled-c.filled) > 1e-9 || !slices.Equal(shells, c.shells) {
			t.Errorf("%s: the bodies fill %g, want %g; shells %v", name, filled, c.filled, shells)
		}
	}
}

// checkBoxFaces requires that triangles lie in their side and look out of it, which folded ones would not.
func checkBoxFaces(t *testing.T, p *part.Part, corners [2]mesh.Vec) {
	t.Helper()
	for f := range mesh.Face(len(p.FaceOf)) {
		side := slices.Index(BoxFaces[:], p.Faces[p.FaceOf[f]].Name)
		if a, end := side/2, side%2; side >= 0 &&
			(math.Abs(p.Mesh.Centroid(f)[a]-corners[end][a]) > 1e-12 || p.Mesh.Normal(f)[a]*float64(2*end-1) < 0.999) {
			t.Fatalf("a triangle of %s is at %v, with the normal %v", BoxFaces[side], p.Mesh.Centroid(f), p.Mesh.Normal(f))
		}
	}
}

func TestOutsideRefusesWithAReason(t *testing.T) {
	ball := []*part.Part{block(shapes.Sphere(6), mesh.Vec{})}
	for phrase, box := range map[string][2]mesh.Vec{
		"zmin only touches the surface at [0 0 -1]": {{-5, -5, -1}, {5, 5, 5}},
		"holds none":  {{2, 2, 2}, {5, 5, 5}},
		"of the body": {{-0.1, -0.1, -0.1}, {0.1, 0.1, 0.1}},
	} {
		if _, err := Outside(t.Context(), ball, box[0], box[1]); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %v, want %q", err, phrase)
		}
	}
}

func TestSymmetryAndHalves(t *testing.T) {
	m := shapes.Map(shapes.Plate(2, 1), mesh.Vec{10, -1.5, 0}.Add)
	names := make([]string, len(m.Triangles))
	for f := range names {
		switch c := m.Centroid(mesh.Face(f)); {
		case c[0] == 10:
			names[f] = "inlet"
		case c[2] == 1 && math.Abs(c[0]-12.5) < 0.5:
			names[f] = "stripe"
		default:
			names[f] = "wall"
		}
	}
	whole := Solid{part.New(m, names)}
	side := whole
	for axis, at := range []float64{12.5, 0} {
		plane, err := whole.Symmetry(mesh.Axis(axis), 6)
		if err != nil || plane.At != at {
			t.Fatalf("plane %v: %v", plane, err)
		}
		if want := [][]string{{"wall"}, {"inlet"}}[axis]; !slices.Equal(plane.Images["inlet"], want) {
			t.Errorf("the inlet's image is %v", plane.Images["inlet"])
		}
		if side, err = side.Half(plane, "cut", 6); err != nil {
			t.Fatal(err)
		}
	}
	if got := side.Volume(); math.Abs(got-whole.Volume()/4) > 1e-9 {
		t.Errorf("a quarter has the volume %g", got)
	}
	if _, err := whole.Symmetry(2, 6); err == nil || !strings.Contains(err.Error(), "only partly") {
		t.Errorf("a name on one side gave %v", err)
	}
	if _, err := (Solid{block(shapes.Ell(), mesh.Vec{})}).Symmetry(0, 3); err == nil || !strings.Contains(err.Error(), "off the surface") {
		t.Errorf("an L gave %v", err)
	}
}
