package start

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// prepared returns m as the search sees it: at unit size, with about so many even triangles.
func prepared(tb testing.TB, m *mesh.Mesh, frame mesh.Frame, triangles int) *mesh.Mesh {
	tb.Helper()
	coarse, err := remesh.Simplify(tb.Context(), remesh.Normalize(remesh.Refine(m, triangles), frame), triangles, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return coarse.Mesh
}

func randomFrame(seed uint64) mesh.Frame {
	rng := rand.New(rand.NewPCG(seed, 0))
	direction := func() mesh.Vec { return mesh.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()} }
	x := direction().Unit()
	y := x.Cross(direction()).Unit()
	return mesh.Frame{x, y, x.Cross(y)}
}

func mustBeValid(tb testing.TB, m *mesh.Mesh, ls []*loops.Loop) *loops.Structure {
	tb.Helper()
	s, err := loops.Build(m, ls)
	if err != nil {
		tb.Fatal(err)
	}
	if !s.Valid() {
		tb.Fatalf("%d loops with faults: %v", len(ls), s.Faults())
	}
	return s
}

func mustFind(tb testing.TB, m *mesh.Mesh, o Options) [][]*loops.Loop {
	tb.Helper()
	found, err := Find(tb.Context(), m, o)
	if err != nil {
		tb.Fatal(err)
	}
	if len(found) == 0 || len(found) > max(o.Count, 1) {
		tb.Fatalf("found %d structures, asked for %d", len(found), o.Count)
	}
	for _, ls := range found {
		mustBeValid(tb, m, ls)
	}
	return found
}

func fidelity(tb testing.TB, s *loops.Structure) float64 {
	tb.Helper()
	sketch, err := primal.NewBuilder(primal.NewSurface(s.Mesh)).Sketch(s, primal.Brief{Random: rand.New(rand.NewPCG(1, 1))})
	if err != nil {
		tb.Fatal(err)
	}
	return sketch.Fidelity
}

func TestAPolycubeGetsItsOwnDual(t *testing.T) {
	notched := shapes.Voxels(4, 4, 4, func(x, y, z int) bool { return x+y+z < 9 })
	for name, c := range map[string]struct {
		shape          *mesh.Mesh
		loops, corners int32
	}{
		"box":          {shapes.Box(3, 2, 1), 3, 8},
		"notched cube": {notched, 6, 14},
		"frame":        {shapes.Plate(1, 1), 10, 16},
		"9 holes":      {shapes.Plate(3, 3), 42, 80},
		"50 holes":     {shapes.Plate(10, 5), 183, 408},
	} {
		t.Run(name, func(t *testing.T) {
			m := remesh.Normalize(c.shape, mesh.Identity())
			found := mustFind(t, m, Options{Count: 4})
			var corners int32
			for _, n := range newSurface(m, nil).judge(mustBeValid(t, m, found[0])).signature {
				corners += n
			}
			if len(found) != 1 || int32(len(found[0])) != c.loops || corners != c.corners {
				t.Errorf("%d structures, the first with %d loops and %d corners; want 1, %d, %d",
					len(found), len(found[0]), corners, c.loops, c.corners)
			}
		})
	}
}

func TestStartsFitTheShape(t *testing.T) {
	for name, c := range map[string]struct {
		shape *mesh.Mesh
		frame mesh.Frame
		loss  float64
	}{
		"sphere":        {shapes.Sphere(10), randomFrame(1), 0.03},
		"torus":         {shapes.Torus(40, 16, 0.35), mesh.Identity(), 0.03},
		"slanted ring":  {shapes.Torus(80, 8, 0.05), randomFrame(2), 0.08},
		"trefoil":       {shapes.Trefoil(100, 8, 0.3), mesh.Identity(), 0.08},
		"drilled block": {shapes.DrilledBlock(4, 0.3), mesh.Identity(), 0.01},
		"pinholes":      {shapes.DrilledPlate(2, 1, 3, 0.02, 1), randomFrame(3), 0.03},
		"thin sheet":    {shapes.DrilledPlate(2, 2, 3, 0.3, 0.02), randomFrame(4), 0.03},
		"limbs":         {shapes.Limbs(3, 0.09, 1), mesh.Identity(), 0.15},
	} {
		t.Run(name, func(t *testing.T) {
			m, best := prepared(t, c.shape, c.frame, 2000), 0.0
			for _, ls := range mustFind(t, m, Options{Seed: 1, Count: 4}) {
				best = max(best, fidelity(t, mustBeValid(t, m, ls)))
			}
			if loss := m.Ceiling(mesh.Identity()) - best; loss > c.loss {
				t.Errorf("the best start is %.3f below the ceiling, want at most %v", loss, c.loss)
			}
		})
	}
}

func TestEveryRoundCanStartAKnot(t *testing.T) {
	m := prepared(t, shapes.Trefoil(60, 6, 0.4), randomFrame(5), 720)
	s := newSearcher(m, Options{Seed: 1})
	for round := range 4 {
		s.found = nil
		if err := s.round(t.Context(), round, recipesOf(round, s.Count, false), false); err != nil || len(s.found) == 0 {
			t.Errorf("round %d found nothing: %v", round, err)
		}
	}
}

func TestTheSeedAloneDecidesTheStarts(t *testing.T) {
	m := prepared(t, shapes.Trefoil(80, 6, 0.3), mesh.Identity(), 960)
	one := mustFind(t, m, Options{Seed: 7, Count: 4, Workers: 1})
	if !reflect.DeepEqual(one, mustFind(t, m, Options{Seed: 7, Count: 4, Workers: 5, Budget: time.Hour})) {
		t.Error("the workers or the budget changed the result")
	}
	if reflect.DeepEqual(one, mustFind(t, m, Options{Seed: 8, Count: 4})) {
		t.Error("another seed gave the same result")
	}
	polycubes := map[signature]bool{}
	for _, ls := range one {
		polycubes[newSurface(m, nil).judge(mustBeValid(t, m, ls)).signature] = true
	}
	if len(one) < 2 || len(polycubes) != len(one) {
		t.Errorf("%d starts are %d different polycubes", len(one), len(polycubes))
	}
}

func TestCancellingIsNoFailureButASpentBudgetIs(t *testing.T) {
	m := remesh.Normalize(shapes.Trefoil(80, 6, 0.3), mesh.Identity())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, m, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := Find(t.Context(), m, Options{Budget: time.Nanosecond}); !errors.As(err, new(*Failure)) {
		t.Errorf("out of time: %v", err)
	}
}

func TestAFailureHoldsTheClosestAttempt(t *testing.T) {
	m := remesh.Normalize(shapes.Torus(24, 10, 0.4), mesh.Identity())
	partial := section.All(m, mesh.Z, 0.01)
	_, _, err := Complete(t.Context(), m, partial, Options{Budget: time.Nanosecond})
	var failure *Failure
	if !errors.As(err, &failure) || !slices.Equal(failure.Closest, partial) || len(failure.Where) == 0 {
		t.Fatalf("got %v, want the given loops and their faults", err)
	}
}

func TestCompleteKeepsRoutedLoops(t *testing.T) {
	m := prepared(t, shapes.Torus(40, 16, 0.35), randomFrame(6), 1280)
	router, rng := loops.NewRouter(loops.NewWeights(m, 4)), rand.New(rand.NewPCG(1, 2))
	s, err := loops.Build(m, nil)
	for err == nil && len(s.Loops) < 5 {
		h := mesh.HalfEdge(rng.IntN(3 * len(m.Triangles)))
		axis := mesh.NearestLabel(m.Points[m.To(h)].Sub(m.Points[m.From(h)])).Axis()
		l, noLoop := router.Route(s, loops.Request{Axis: axis, Through: []mesh.HalfEdge{h}, Free: true})
		if noLoop != nil {
			continue
		}
		partial := append(slices.Clip(s.Loops), l)
		if dropped := mustComplete(t, m, partial); len(dropped) > 0 {
			t.Errorf("of %d loops, %v were dropped", len(partial), dropped)
		}
		err = s.Rebuild(partial)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// mustComplete checks that the result is valid, and holds exactly the loops not reported as dropped.
func mustComplete(t *testing.T, m *mesh.Mesh, partial []*loops.Loop) []int {
	t.Helper()
	ls, dropped, err := Complete(t.Context(), m, partial, Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	mustBeValid(t, m, ls)
	for i, l := range partial {
		if slices.Contains(ls, l) == slices.Contains(dropped, i) {
			t.Errorf("loop %d: dropped is %v, which the result belies", i, dropped)
		}
	}
	return dropped
}

func TestCompleteRestoresADeletedLoop(t *testing.T) {
	m := prepared(t, shapes.Torus(30, 12, 0.35), mesh.Identity(), 720)
	whole := mustFind(t, m, Options{Seed: 1})[0]
	if ls, dropped, err := Complete(t.Context(), m, whole, Options{}); err != nil || len(dropped) > 0 || !slices.Equal(ls, whole) {
		t.Fatalf("a valid structure came back changed: %v, %v", dropped, err)
	}
	for i := range whole {
		if dropped := mustComplete(t, m, slices.Delete(slices.Clone(whole), i, i+1)); len(dropped) > 0 {
			t.Errorf("without loop %d, %v were dropped", i, dropped)
		}
	}
	mustComplete(t, m, nil)
}

func TestCompleteNamesTheLoopsThatCannotStay(t *testing.T) {
	m := remesh.Normalize(shapes.Sphere(8), mesh.Identity())
	x, y, z := section.All(m, mesh.X, 0.01)[0], section.All(m, mesh.Y, 0.02)[0], section.All(m, mesh.Z, 0.03)[0]
	for name, c := range map[string]struct {
		partial []*loops.Loop
		dropped []int
	}{
		"crossing its own axis": {[]*loops.Loop{x, z, {Axis: mesh.X, Steps: y.Steps}}, []int{2}},
		"a pinned loop wins":    {[]*loops.Loop{x, {Axis: mesh.X, Steps: y.Steps, Pinned: true}}, []int{0}},
		"on top of another":     {[]*loops.Loop{x, {Axis: mesh.Y, Steps: x.Steps}, z}, []int{1}},
	} {
		if dropped := mustComplete(t, m, c.partial); !slices.Equal(dropped, c.dropped) {
			t.Errorf("%s: dropped %v, want %v", name, dropped, c.dropped)
		}
	}
	if _, _, err := Complete(t.Context(), m, []*loops.Loop{{Steps: x.Steps[1:]}}, Options{}); err == nil {
		t.Error("an open loop was accepted")
	}
}

// BenchmarkFind starts each shape under another seed and rotation in every iteration.
func BenchmarkFind(b *testing.B) {
	type generated struct {
		name string
		make func(seed uint64) *mesh.Mesh
	}
	all := []generated{
		{"torus", func(uint64) *mesh.Mesh { return shapes.Torus(80, 24, 0.35) }},
		{"trefoil", func(uint64) *mesh.Mesh { return shapes.Trefoil(200, 10, 0.25) }},
		{"drilled-block", func(uint64) *mesh.Mesh { return shapes.DrilledBlock(6, 0.2) }},
		{"pinholes", func(uint64) *mesh.Mesh { return shapes.DrilledPlate(3, 2, 4, 0.02, 1) }},
		{"thin-sheet", func(uint64) *mesh.Mesh { return shapes.DrilledPlate(3, 2, 4, 0.3, 0.02) }},
		{"50-holes", func(uint64) *mesh.Mesh { return shapes.DrilledPlate(10, 5, 4, 0.3, 0.5) }},
	}
	for genus := 3; genus <= 8; genus++ {
		all = append(all, generated{fmt.Sprint("limbs-", genus), func(seed uint64) *mesh.Mesh { return shapes.Limbs(genus, 0.045, seed) }})
	}
	for _, shape := range all {
		b.Run(shape.name, func(b *testing.B) {
			seed, count := uint64(0), 0
			for b.Loop() {
				b.StopTimer()
				seed++
				m := shape.make(seed)
				m = prepared(b, m, randomFrame(seed), 3000+200*m.Genus())
				b.StartTimer()
				count += len(mustFind(b, m, Options{Seed: seed, Count: 4})[0])
			}
			b.ReportMetric(float64(count)/float64(seed), "loops")
		})
	}
}

func TestAHurriedSearchKeepsItsFirstStart(t *testing.T) {
	m := prepared(t, shapes.Trefoil(80, 6, 0.3), mesh.Identity(), 960)
	all, hurried := mustFind(t, m, Options{Seed: 7, Count: 8}), mustFind(t, m, Options{Seed: 7, Count: 8, Hurry: time.Nanosecond})
	if len(all) < 2 || len(hurried) != 1 {
		t.Errorf("%d starts in a hurry, and %d otherwise", len(hurried), len(all))
	}
}
