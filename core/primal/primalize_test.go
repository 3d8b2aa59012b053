package primal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/start"
)

// edit adds or removes one random loop, and keeps the count near a target.
func edit(tb testing.TB, s *loops.Structure, router *loops.Router, random *rand.Rand, target int) {
	tb.Helper()
	for {
		next := slices.Clone(s.Loops)
		if i := random.IntN(len(next)); random.IntN(2*target) < len(next) {
			if !s.Removable(i) {
				continue
			}
			next = slices.Delete(next, i, i+1)
		} else {
			h := mesh.HalfEdge(random.IntN(3 * len(s.Mesh.Triangles)))
			q := loops.Request{Axis: mesh.Axis(random.IntN(3)), Through: []mesh.HalfEdge{h}}
			if courses := s.Courses(q.Axis, s.RegionOf(s.Mesh.From(h))); len(courses) > 0 && random.IntN(2) == 0 {
				q.Course = courses[random.IntN(len(courses))]
			}
			l, err := router.Route(s, q)
			if err != nil {
				continue
			}
			next = append(next, l)
		}
		if err := s.Rebuild(next); err != nil || !s.Valid() {
			tb.Fatal(err, s.Faults())
		}
		return
	}
}

func TestEveryValidStructurePrimalizes(t *testing.T) {
	for name, m := range map[string]*mesh.Mesh{
		"tetrahedron": shapes.Tetrahedron(), "box": shapes.Box(1, 1, 1), "ell": shapes.Ell(),
		"small sphere": shapes.Sphere(2), "sphere": shapes.Sphere(6),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, err := loops.Build(m, loops.Venn(m, 0))
			if err != nil {
				t.Fatal(err)
			}
			walk(t, s, 400)
		})
	}
}

func TestStructuresWithHandlesPrimalize(t *testing.T) {
	for _, m := range []*mesh.Mesh{shapes.Plate(1, 1), shapes.Plate(2, 1), shapes.Torus(12, 6, 0.4)} {
		found, err := start.Find(t.Context(), remesh.Normalize(m, mesh.Identity()), start.Options{Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		s, err := loops.Build(m, found[0])
		if err != nil {
			t.Fatal(err)
		}
		walk(t, s, 120)
	}
}

// walk checks the segmentation, and the sketch's fidelity, after each of many random edits.
func walk(t *testing.T, s *loops.Structure, edits int) {
	t.Helper()
	m, random := s.Mesh, rand.New(rand.NewPCG(7, 7))
	router := loops.NewRouter(loops.NewWeights(m, 4))
	builder := primal.NewBuilder(primal.NewSurface(remesh.Normalize(m, mesh.Identity())))
	var sketch *primal.Sketch
	target := len(s.Loops) + 4
	for i := range edits {
		edit(t, s, router, random, target)
		o := primal.Options{Frame: mesh.Identity(), InputVertices: len(m.Points), Paper: i%3 == 0}
		got, err := builder.Primalize(t.Context(), s, o)
		if err == nil {
			err = audit.Check(got)
		}
		if err == nil {
			err = audit.SameSurface(m, got.Mesh)
		}
		if err == nil && o.Paper {
			sketch, err = builder.PaperSketch(s)
		} else if err == nil {
			sketch, err = builder.Sketch(s, primal.Brief{Floor: -2, Random: random})
		}
		if err != nil {
			t.Fatalf("edit %d, %d loops: %v", i, len(s.Loops), err)
		}
		if len(sketch.Corners) != got.CornerCount() || o.Paper && math.Abs(sketch.Fidelity-got.Fidelity()) > 1e-6 {
			t.Fatalf("edit %d: the sketch has %d corners and fidelity %v, the segmentation %d and %v",
				i, len(sketch.Corners), sketch.Fidelity, got.CornerCount(), got.Fidelity())
		}
	}
}
