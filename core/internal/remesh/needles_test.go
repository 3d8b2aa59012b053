package remesh_test

import (
	"math"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

func TestNeedlesGoAndTheShapeStays(t *testing.T) {
	root := shapes.Section{Chord: 1, Thickness: 0.12}
	tip := root
	tip.At[1] = 4
	p := part.New(shapes.Wing(1000, root, tip), nil)
	m, faceOf := remesh.WithoutNeedles(t.Context(), p.Mesh, p.FaceOf)
	if len(m.Triangles) > len(p.Mesh.Triangles)/4 || math.Abs(m.Volume()/p.Mesh.Volume()-1) > 2e-3 {
		t.Errorf("%d of %d triangles hold %g of the volume", len(m.Triangles), len(p.Mesh.Triangles), m.Volume()/p.Mesh.Volume())
	}
	areas := make([]float64, len(p.Faces))
	for f, face := range faceOf {
		areas[face] += m.AreaNormal(mesh.Face(f)).Len()
	}
	for i, f := range p.Faces {
		if math.Abs(areas[i]/f.Area-1) > 2e-3 {
			t.Errorf("%s has the area %g for %g", f.Name, areas[i], f.Area)
		}
	}
	even := part.New(shapes.Torus(90, 36, 0.3), nil)
	if m, _ := remesh.WithoutNeedles(t.Context(), even.Mesh, even.FaceOf); m != even.Mesh {
		t.Error("a surface without needles was changed")
	}
}
