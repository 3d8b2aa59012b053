package nearest

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/testkit/shapes"
)

func TestDistanceToABox(t *testing.T) {
	m := shapes.Box(4, 3, 2)
	s := Surface{Points: Flatten(m.Points), Triangles: m.Triangles}
	tree, random := NewTree(s, nil), rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		p := r3.Vec{X: 8*random.Float64() - 2, Y: 7*random.Float64() - 2, Z: 6*random.Float64() - 2}
		out := r3.Vec{X: max(-p.X, p.X-4), Y: max(-p.Y, p.Y-3), Z: max(-p.Z, p.Z-2)}
		want := r3.Norm(r3.Vec{X: max(out.X, 0), Y: max(out.Y, 0), Z: max(out.Z, 0)}) - min(max(out.X, out.Y, out.Z), 0)
		if got := math.Sqrt(tree.Closest(p).Square); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v is at %g, want %g", p, got, want)
		}
	}
}

func TestWalkCrossesAFaceButNotTheWall(t *testing.T) {
	m := shapes.Box(10, 10, 1)
	s := Surface{Points: Flatten(m.Points), Triangles: m.Triangles}
	top := NewTree(s, nil).Closest(r3.Vec{X: 1.5, Y: 1.2, Z: 2}).Face
	got := s.Walk(m, top, r3.Vec{X: 8.3, Y: 6.1, Z: 0.2}).Point
	if want := (r3.Vec{X: 8.3, Y: 6.1, Z: 1}); r3.Norm(r3.Sub(got, want)) > 1e-12 {
		t.Errorf("walked to %v, want %v", got, want)
	}
}
