package remesh

import (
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
