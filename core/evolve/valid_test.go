package evolve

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

// seeded returns a small search on a shape, with its first population.
func seeded(t *testing.T, shape *mesh.Mesh, change func(*Settings)) *Search {
	t.Helper()
	m := remesh.Normalize(shape, mesh.Identity())
	s := Settings{Seed: 1, Alpha: 4, Beta: 0.001, Tau: 0.3, Mu: 4, Lambda: 4, Chi: 4, AddMax: 2, RemoveMin: 1, RemoveMax: 2, Workers: 1}
	change(&s)
	var starts [][]*loops.Loop
	cubes := 8
	e, err := New(m, s)
	if err == nil && m.Genus() > 0 {
		cubes = 0
		starts, err = start.Find(t.Context(), m, start.Options{Seed: 1, Workers: 1})
	}
	if err == nil {
		err = e.Seed(t.Context(), starts, cubes, true)
	}
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// Every mutant is kept, however poor, so the walks reach structures that selection rarely lets through.
func TestMutantsOfHighGenusStayValid(t *testing.T) {
	const changes, auditEvery, mostSteps = 100, 25, 10000
	mutations := map[string]func(*worker, *Individual) (*Individual, error){
		"own":   func(w *worker, x *Individual) (*Individual, error) { return w.mutate(x, math.Inf(-1)) },
		"paper": paper{}.mutate,
		"paper with random courses": func(w *worker, x *Individual) (*Individual, error) {
			w.RandomCourses = true
			return paper{}.mutate(w, x)
		},
	}
	for name, shape := range map[string]*mesh.Mesh{
		"cabin": remesh.Refine(shapes.Cabin(3), 1500), "plate": remesh.Refine(shapes.Plate(3, 2), 800), "block": shapes.DrilledBlock(3, 0.4),
	} {
		e := seeded(t, shape, func(s *Settings) { s.Beta, s.Tau, s.AddMax = 0, 0.6, 1 })
		for kind, mutate := range mutations {
			t.Run(name+"/"+kind, func(t *testing.T) {
				w, x, changed := e.workers[0], e.Best(), 0
				w.random, w.RandomCourses = rand.New(rand.NewPCG(1, 2)), false
				for step := 0; changed < changes && step < mostSteps; step++ {
					w.place = mesh.Face(w.random.IntN(len(w.mesh.Triangles)))
					y, err := w.attempt(func(*worker, int) (*Individual, error) {
						if err := w.load(x.Loops); err != nil {
							return nil, err
						}
						return mutate(w, x)
					}, 0)
					if err != nil {
						t.Fatalf("step %d: %v", step, err)
					}
					if y == nil {
						continue
					}
					if !slices.Equal(x.Loops, y.Loops) {
						if changed++; changed%auditEvery == 0 {
							auditIndividual(t, w, y)
						}
					}
					x = y
				}
				if changed < changes {
					t.Errorf("only %d mutations changed the loops", changed)
				}
			})
		}
	}
}

// auditIndividual draws an individual's segmentation, and checks it and its corners independently.
func auditIndividual(t *testing.T, w *worker, x *Individual) {
	t.Helper()
	s, err := loops.Build(w.mesh, x.Loops)
	if err != nil {
		t.Fatal(err)
	}
	o := primal.Options{Frame: mesh.Identity(), InputVertices: len(w.mesh.Points), Paper: true}
	drawn, err := primal.NewBuilder(w.surface).Primalize(t.Context(), s, o)
	if err == nil {
		err = audit.Check(drawn)
	}
	if err != nil {
		t.Fatal(err)
	}
	if drawn.CornerCount() != len(x.Sketch.Corners) {
		t.Errorf("the sketch has %d corners, the segmentation %d", len(x.Sketch.Corners), drawn.CornerCount())
	}
}
