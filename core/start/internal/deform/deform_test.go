package deform

import (
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestASlantedRingBecomesAFrame(t *testing.T) {
	m := shapes.Map(shapes.Torus(80, 10, 0.1), func(p mesh.Vec) mesh.Vec {
		return mesh.Vec{p[0], 0.9*p[1] + 0.43*p[2], 0.9*p[2] - 0.43*p[1]}
	})
	points := slices.Clone(m.Points)
	shape, labels, err := New(m, nil).Apply(t.Context(), Recipe{Steps: 12, Reach: 3, Stiffness: 30, Press: 10}, rand.New(rand.NewPCG(1, 1)))
	if err != nil {
		t.Fatal(err)
	}
	fit := 0.0
	for f, l := range labels {
		fit += l.Dot(shape.AreaNormal(mesh.Face(f))) / shape.Area()
	}
	if fit < 0.98 || shape.Volume() < m.Volume()/2 {
		t.Errorf("the copy fits its labels by %.3f and keeps %.2f of the volume", fit, shape.Volume()/m.Volume())
	}
	if !slices.Equal(points, m.Points) {
		t.Error("the original moved")
	}
}

func TestAPolycubeStaysAsItIs(t *testing.T) {
	m := shapes.Plate(2, 1)
	shape, labels, err := New(m, nil).Apply(t.Context(), Recipe{Steps: 4, Reach: 2, Stiffness: 10, Press: 10}, rand.New(rand.NewPCG(1, 1)))
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = m.Normal(mesh.Face(f))
	}
	if err != nil || !slices.Equal(labels, Labels(normals)) {
		t.Fatalf("the labels changed: %v", err)
	}
	for v, p := range shape.Points {
		if p.Dist(m.Points[v]) > 1e-6 {
			t.Fatalf("%v moved to %v", m.Points[v], p)
		}
	}
}
