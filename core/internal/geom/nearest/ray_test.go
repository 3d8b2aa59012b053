package nearest

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestFirst(t *testing.T) {
	m := shapes.Box(3, 2, 2)
	tree := NewTree(Surface{Points: Flatten(m.Points), Triangles: m.Triangles}, nil)
	from, to := r3.Vec{X: -1, Y: 1, Z: 0.3}, r3.Vec{X: 5, Y: 1, Z: 0.3} // through edges of the triangles
	for want, wanted := range map[float64]func(mesh.Face) bool{
		0: func(mesh.Face) bool { return true },
		3: func(f mesh.Face) bool { return m.Normal(f)[mesh.X] > 0 },
	} {
		if hit, found := tree.First(from, to, wanted); !found || math.Abs(hit.Point.X-want) > 1e-12 {
			t.Errorf("found %v at %v, want x = %g", found, hit.Point, want)
		}
	}
	if _, found := tree.First(from, r3.Vec{X: -0.1, Y: 1, Z: 0.3}, func(mesh.Face) bool { return true }); found {
		t.Error("a way that stops short meets the box")
	}
}
