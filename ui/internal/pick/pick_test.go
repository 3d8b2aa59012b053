package pick

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/assets"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
)

func mug(t testing.TB) *mesh.Mesh {
	data, err := assets.Sample("mug")
	if err != nil {
		t.Fatal(err)
	}
	m, _, err := meshio.Read(data, "mug", meshio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// aim returns a ray from outside the mesh toward one of its vertices.
func aim(m *mesh.Mesh, size float64, random *rand.Rand) (origin, direction mesh.Vec) {
	direction = mesh.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Unit()
	return m.Points[random.IntN(len(m.Points))].Sub(direction.Scale(size)), direction
}

func TestCastFindsTheNearestTriangle(t *testing.T) {
	m, random := mug(t), rand.New(rand.NewPCG(1, 2))
	tree := New(m.Points, m.Triangles)
	for range 200 {
		origin, direction := aim(m, 100, random)
		r, want := ray{origin: origin, direction: direction}, math.Inf(1)
		for _, c := range m.Triangles {
			want = min(want, r.meets(m.Points[c[0]], m.Points[c[1]], m.Points[c[2]]))
		}
		if hit, ok := tree.Cast(origin, direction); !ok || math.Abs(hit.Distance-want) > 1e-9 || want > 100+1e-6 {
			t.Fatalf("hit %v at %g; the nearest triangle is at %g, and the vertex at 100", ok, hit.Distance, want)
		}
		if _, ok := tree.Cast(origin, direction.Scale(-1)); ok {
			t.Fatal("a ray that points away hits")
		}
	}
}

func TestRaysAlongAnAxis(t *testing.T) {
	tree := New([]mesh.Vec{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, [][3]mesh.Vertex{{0, 1, 2}})
	if hit, ok := tree.Cast(mesh.Vec{0, 0.5, 2}, mesh.Vec{0, 0, -1}); !ok || hit.At != (mesh.Vec{0, 0.5, 0}) {
		t.Errorf("a ray onto the edge gives %v, %v", hit, ok)
	}
	if _, ok := New(nil, nil).Cast(mesh.Vec{0, 0, 2}, mesh.Vec{0, 0, -1}); ok {
		t.Error("an empty tree is hit")
	}
}
