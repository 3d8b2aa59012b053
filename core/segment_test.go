package core_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"loopcube/core"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// peanut is a smooth shape that a cube fits badly.
func peanut(n int) *mesh.Mesh {
	return shapes.Map(shapes.Sphere(n), func(p mesh.Vec) mesh.Vec {
		waist := 0.3 + p[0]*p[0]
		return mesh.Vec{1.7 * p[0], waist*p[1] + 0.6*p[0]*p[0], waist * p[2]}
	})
}

func brief(generations int) core.Options {
	o := core.DefaultOptions()
	o.Generations = generations
	return o
}

// checked fails the test unless a result is a valid segmentation of the input.
func checked(tb testing.TB, input *mesh.Mesh) func(*core.Result, error) *core.Result {
	return func(r *core.Result, err error) *core.Result {
		tb.Helper()
		if err == nil {
			err = errors.Join(audit.Check(r.Segmentation), audit.SameSurface(input, r.Segmentation.Mesh))
		}
		if err != nil {
			tb.Fatal(err)
		}
		return r
	}
}

func TestPolycubesComeOutExactly(t *testing.T) {
	for corners, m := range map[int]*mesh.Mesh{8: shapes.Box(1, 1, 1), 12: shapes.Ell(), 16: shapes.Plate(1, 1), 80: shapes.Plate(3, 3)} {
		s := checked(t, m)(core.Segment(t.Context(), m, core.DefaultOptions())).Segmentation
		if math.Abs(s.Fidelity()-1) > 1e-12 || s.CornerCount() != corners {
			t.Errorf("fidelity %v with %d corners, want 1 with %d", s.Fidelity(), s.CornerCount(), corners)
		}
		if added := len(s.Mesh.Points) - len(m.Points); added > len(m.Points) {
			t.Errorf("%d corners: %d vertices were added to %d", corners, added, len(m.Points))
		}
	}
}

func TestEvolutionImprovesOnACube(t *testing.T) {
	m := shapes.Voxels(3, 2, 1, func(x, y, _ int) bool { return y == 0 || x == 1 })
	paper := core.PaperOptions()
	paper.Generations = 0
	cube := checked(t, m)(core.Segment(t.Context(), m, paper))
	if n := cube.Segmentation.CornerCount(); n != 8 {
		t.Fatalf("the paper's start has %d corners", n)
	}
	paper.Generations = 12
	for _, o := range []core.Options{brief(12), paper} {
		got := checked(t, m)(cube.Model.Segment(t.Context(), cube.Loops, o)).Segmentation.Fidelity()
		if got < cube.Segmentation.Fidelity()+0.03 {
			t.Errorf("paper %v: fidelity went from %v to %v", o.Paper, cube.Segmentation.Fidelity(), got)
		}
	}
}

func TestResultDependsOnTheSeedOnly(t *testing.T) {
	m := peanut(14)
	run := func(m *mesh.Mesh, seed uint64, workers int) *core.Result {
		o := brief(3)
		o.Seed, o.Workers = seed, workers
		return checked(t, m)(core.Segment(t.Context(), m, o))
	}
	one, three := run(m, 1, 1), run(m, 1, 3)
	if diff := cmp.Diff(one.Loops, three.Loops); diff != "" || !slices.Equal(one.Segmentation.Mesh.Points, three.Segmentation.Mesh.Points) {
		t.Error("workers changed the result")
	}
	far := run(shapes.Map(m, func(p mesh.Vec) mesh.Vec { return p.Scale(1000).Add(mesh.Vec{3e5, -2e4, 7e3}) }), 1, 2)
	if len(one.Loops) != len(far.Loops) || math.Abs(one.Segmentation.Fidelity()-far.Segmentation.Fidelity()) > 1e-9 {
		t.Error("scale and offset changed the result")
	}
	if cmp.Equal(one.Loops, run(m, 2, 2).Loops) {
		t.Error("the seed changed nothing")
	}
}

// The borders of so fine a mesh are polished in slabs.
func TestWorkersDrawTheSameLongBorders(t *testing.T) {
	m := shapes.Torus(300, 40, 0.3)
	run := func(workers int) *core.Result {
		o := brief(0)
		o.Workers = workers
		return checked(t, m)(core.Segment(t.Context(), m, o))
	}
	one, five := run(1), run(5)
	if !cmp.Equal(one.Segmentation.Paths, five.Segmentation.Paths) || !cmp.Equal(one.Loops, five.Loops) {
		t.Error("workers changed the result")
	}
	if fidelity, ceiling := one.Segmentation.Fidelity(), m.Ceiling(mesh.Identity()); fidelity < ceiling-0.003 {
		t.Errorf("fidelity %v, of at most %v", fidelity, ceiling)
	}
}

func TestInterruptedSearchReturnsItsBest(t *testing.T) {
	m, o := peanut(10), core.DefaultOptions()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Progress = func(p core.Progress) {
		if p.Generation == 2 {
			cancel()
		}
	}
	r, err := core.Segment(ctx, m, o)
	if !errors.Is(err, context.Canceled) || r == nil || checked(t, m)(r, nil).Generations != 2 {
		t.Errorf("result %v, error %v", r, err)
	}
	o.Progress, o.TimeLimit = nil, time.Nanosecond
	if r := checked(t, m)(core.Segment(t.Context(), m, o)); r.Generations != 0 {
		t.Errorf("%d generations ran after the time limit", r.Generations)
	}
}

// edgesOf returns the edges that each loop crosses, wherever it begins.
func edgesOf(ls []*loops.Loop) [][]mesh.HalfEdge {
	edges := make([][]mesh.HalfEdge, len(ls))
	for i, l := range ls {
		for _, step := range l.Steps {
			edges[i] = append(edges[i], step.Edge)
		}
		slices.Sort(edges[i])
	}
	return edges
}

func TestPinnedLoopsStay(t *testing.T) {
	m := shapes.Box(2, 1, 1)
	start := checked(t, m)(core.Segment(t.Context(), m, brief(0)))
	s, err := loops.Build(start.Model.Mesh, start.Loops)
	if err != nil {
		t.Fatal(err)
	}
	var spare *loops.Loop
	for h := mesh.HalfEdge(0); spare == nil; h++ {
		spare, err = start.Model.NewRouter(8).Route(s, loops.Request{Axis: mesh.X, Through: []mesh.HalfEdge{h}})
		if err != nil && !errors.Is(err, loops.ErrNoLoop) {
			t.Fatal(err)
		}
	}
	for _, pinned := range []bool{false, true} {
		var from []*loops.Loop
		for _, l := range append(start.Loops, spare) {
			from = append(from, &loops.Loop{Axis: l.Axis, Steps: l.Steps, Pinned: pinned})
		}
		got := checked(t, m)(start.Model.Segment(t.Context(), from, brief(4))).Loops
		if pinned && !cmp.Equal(edgesOf(got), edgesOf(from)) || !pinned && len(got) != 3 {
			t.Errorf("pinned %v: %d loops of 4 are left, or a pinned one moved", pinned, len(got))
		}
	}
}

func TestOrientFindsTheBoxesAxes(t *testing.T) {
	x := mesh.Vec{3, 1, -2}.Unit()
	z := x.Cross(mesh.Vec{0.2, 1, 0.5}).Unit()
	m, o := shapes.Map(shapes.Ell(), mesh.Frame{x, z.Cross(x), z}.Apply), brief(4)
	o.Orient = true
	s := checked(t, m)(core.Segment(t.Context(), m, o)).Segmentation
	if math.Abs(s.Fidelity()-1) > 1e-9 || s.CornerCount() != 12 {
		t.Errorf("fidelity %v with %d corners", s.Fidelity(), s.CornerCount())
	}
	if got := core.BestFrame(shapes.Ell()); got != mesh.Identity() {
		t.Errorf("an aligned model got the frame %v", got)
	}
}

func TestMoveCorner(t *testing.T) {
	m := shapes.Sphere(14)
	r := checked(t, m)(core.Segment(t.Context(), m, brief(0)))
	s, err := loops.Build(r.Model.Mesh, r.Loops)
	if err != nil {
		t.Fatal(err)
	}
	for v := mesh.Vertex(0); int(v) < len(m.Points); v += 97 {
		corner := int(s.RegionOf(v))
		moved := checked(t, m)(r.Model.MoveCorner(t.Context(), r, corner, v)).Segmentation
		if got := moved.Mesh.Points[moved.Corners[corner].Vertex]; got != m.Points[v] {
			t.Errorf("corner %d is at %v, want %v", corner, got, m.Points[v])
		}
		if _, err := r.Model.MoveCorner(t.Context(), r, corner+1, v); err == nil {
			t.Error("a corner left its region")
		}
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	o := core.DefaultOptions()
	o.Beta, o.Mu = math.NaN(), 0
	if _, err := core.Segment(t.Context(), shapes.Ell(), o); err == nil || !strings.Contains(err.Error(), "beta") || !strings.Contains(err.Error(), "mu") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkGeneration(b *testing.B) {
	o := core.DefaultOptions()
	o.Workers = 1
	optimizer, err := core.NewModel(peanut(40), false).NewOptimizer(b.Context(), nil, o)
	for err == nil && b.Loop() {
		err = optimizer.Step(b.Context())
	}
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkPrimalize(b *testing.B) {
	m := peanut(40)
	r := checked(b, m)(core.Segment(b.Context(), m, brief(5)))
	for b.Loop() {
		if _, err := r.Model.Primalize(b.Context(), r.Loops); err != nil {
			b.Fatal(err)
		}
	}
}
