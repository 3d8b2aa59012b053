package remesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

func TestRefineKeepsTheSurface(t *testing.T) {
	m := shapes.Ell()
	fine := Refine(m, 2000)
	if err := audit.SameSurface(m, fine); err != nil || len(fine.Triangles) < 500 || !slices.Equal(fine.Points[:len(m.Points)], m.Points) {
		t.Errorf("%d triangles, %v", len(fine.Triangles), err)
	}
	if Refine(fine, 2000) != fine {
		t.Error("a fine mesh was refined again")
	}
}

func TestSimplifyKeepsGenusAndSharpEdges(t *testing.T) {
	m := Normalize(Refine(shapes.Plate(2, 2), 20000), mesh.Identity())
	c, err := Simplify(t.Context(), m, 1500, nil)
	if err != nil {
		t.Fatal(err)
	}
	if len(c.Mesh.Triangles) > 1500 || c.Mesh.Genus() != 4 || c.Mesh.Ceiling(mesh.Identity()) < 1-1e-9 {
		t.Errorf("%d triangles, genus %d, ceiling %v", len(c.Mesh.Triangles), c.Mesh.Genus(), c.Mesh.Ceiling(mesh.Identity()))
	}
}

func TestSimplifyGetsThroughNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	m := shapes.Map(shapes.Sphere(40), func(p mesh.Vec) mesh.Vec {
		return p.Add(mesh.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Scale(0.05))
	})
	c, err := Simplify(t.Context(), Normalize(m, mesh.Identity()), 200, nil)
	if err != nil || len(c.Mesh.Triangles) > 600 {
		t.Errorf("%d triangles, %v", len(c.Mesh.Triangles), err)
	}
}

func TestLoopsSurviveTheWayDownAndUp(t *testing.T) {
	m := Normalize(shapes.Sphere(16), mesh.Identity())
	build := func(m *mesh.Mesh, ls []*loops.Loop) *loops.Structure {
		s, err := loops.Build(m, ls)
		if err != nil || !s.Valid() {
			t.Fatal("not valid: ", err)
		}
		return s
	}
	s, router, random := build(m, loops.Venn(m, 0)), loops.NewRouter(loops.NewWeights(m, 4)), rand.New(rand.NewPCG(3, 4))
	for len(s.Loops) < 12 {
		q := loops.Request{Axis: mesh.Axis(random.IntN(3)), Through: []mesh.HalfEdge{mesh.HalfEdge(random.IntN(3 * len(m.Triangles)))}}
		if l, err := router.Route(s, q); err == nil {
			s = build(m, append(s.Loops, l))
		}
	}
	c, err := Simplify(t.Context(), m, 300, s)
	if err != nil {
		t.Fatal(err)
	}
	down := build(c.Mesh, c.Lower(s.Loops))
	up := build(m, c.Lift(down.Loops))
	if len(c.Mesh.Triangles) >= len(m.Triangles)*3/4 || len(down.Crossings) != len(s.Crossings) || len(up.Crossings) != len(s.Crossings) {
		t.Errorf("%d triangles; crossings %d, %d, %d", len(c.Mesh.Triangles), len(s.Crossings), len(down.Crossings), len(up.Crossings))
	}
}

// fannedPrism returns a flat cylinder whose ends are fans of slivers, as CAD programs export them.
func fannedPrism(t *testing.T, sides int) *mesh.Mesh {
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(sides))
		points = append(points, mesh.Vec{cos, sin, 0}, mesh.Vec{cos, sin, 0.05})
		low, next := mesh.Vertex(2*i), mesh.Vertex(2*((i+1)%sides))
		triangles = append(triangles, [3]mesh.Vertex{low, next, next + 1}, [3]mesh.Vertex{low, next + 1, low + 1})
		if low > 0 && next > 0 {
			triangles = append(triangles, [3]mesh.Vertex{0, next, low}, [3]mesh.Vertex{1, low + 1, next + 1})
		}
	}
	m, err := mesh.New(points, triangles)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestRefineFacesReplacesFansOfSlivers(t *testing.T) {
	m := fannedPrism(t, 200)
	halved, flipped := Refine(m, 4000), RefineFaces(m, make([]int32, len(m.Triangles)), 4000)
	if err := audit.SameSurface(m, flipped); err != nil || !slices.Equal(flipped.Points[:len(m.Points)], m.Points) {
		t.Errorf("the surface moved: %v", err)
	}
	if 2*len(flipped.Triangles) > len(halved.Triangles) {
		t.Errorf("%d triangles, and %d by halving alone", len(flipped.Triangles), len(halved.Triangles))
	}
}
